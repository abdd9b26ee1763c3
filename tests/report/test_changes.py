"""What a run's report says of the differences from an old schedule."""

from dataclasses import replace

import numpy as np

from isleplan_report import Changes, load_run
from isleplan_report.analysis.curves import best_by_generation
from isleplan_report.figures.search import convergence
from isleplan_report.gantt.content import Gantt
from isleplan_report.gantt.interactive import interactive
from isleplan_report.gantt.marks import MOVED, NEW
from isleplan_report.gantt.printed import printed
from isleplan_report.records.plan import Plan
from isleplan_report.sections.run_report import run_report


def test_the_tables_give_each_change_with_dates(changed_run):
    report = run_report(load_run(changed_run), changed_run)
    assert report.conclusion.endswith(
        "4 operations changed, and 1 is new. Of its orders, 1 is now late, 1 is later and 1 is earlier."
    )
    orders, operations, new = (table.shown_as[0].rows for table in report.sections[0].blocks[1:])
    assert orders == [
        ["pin", "late", "2027-01-04 07:00", "2027-01-04 07:00", "2027-01-04 08:00", 1],
        ["gear", "later", None, "2027-01-04 11:00", "2027-01-04 18:00", 7],
        ["bush", "earlier", None, "2027-01-05 15:00", "2027-01-04 08:00", -31],
    ]
    assert [row[1:6] for row in operations] == [
        ["bore", "worker", "goes from Lee to Kim", "lathe", "lathe"],
        ["cut", "order", "overtakes gear (hob)", "saw", "saw"],
        ["hob", "machine", "goes from <old> mill to saw", "<old> mill", "saw"],
        ["ream", "dropped", "its part takes another branch", "lathe", None],
    ]
    assert operations[0][6:] == ["2027-01-04 07:00", "2027-01-04 06:00", "Lee", "Kim"]
    assert new == [["rush", "nip", "saw", "2027-01-05 02:00", "2027-01-05 04:00", ""]]


def test_moved_and_new_operations_are_marked(changed_run, one_column):
    gantt = Gantt.of(Plan.of(load_run(changed_run)))
    assert (gantt.marked(MOVED), gantt.marked(NEW), gantt.by_worker().marked(MOVED)) == ([0, 2, 3], [4], [0])
    page = interactive(gantt).html
    assert (page.count('href="#moved" data-part'), page.count('href="#new" data-part')) == (3, 1)
    assert "moved: goes from &lt;old&gt; mill to saw\nit was to start at 2027-01-04 09:00" in page
    assert "<old>" not in page
    badges = [line.get_xdata().tolist() for line in printed(gantt).axes[0].lines if line.get_marker() == MOVED.marker]
    assert badges == [[1, 1, 11]]


def test_no_change_is_said_only_if_there_was_an_old_schedule(run_file):
    run = load_run(run_file)
    assert "What changed" not in [section.title for section in run_report(run, run_file).sections]
    section = run_report(replace(run, changes=Changes([], [], [])), run_file).sections[0]
    assert section.blocks == ["Against the old schedule, no operation changed. Its orders finish as before."]


def test_with_a_change_cost_the_convergence_is_of_the_total(run_file, one_column):
    run = load_run(run_file)
    run = replace(
        run,
        config=run.config | {"change-cost": 30.0},
        trace=replace(run.trace, best=run.trace.best + 60),
        improvements=replace(run.improvements, value=run.improvements.values + 60),
    )
    assert np.array_equal(best_by_generation(run)[1], run.trace.best.min(axis=1))
    assert convergence(run).axes[0].get_ylabel().replace("\n", " ") == "best total with changes"
    [caption] = [chart.caption for chart in run_report(run, run_file).charts if chart.name == "convergence"]
    assert "the makespan plus 30 for each change. Island" in caption
