"""What a run's report says of the differences from an old schedule."""

import csv
import json
import shlex
from dataclasses import replace

import numpy as np

from isleplan_report import Changes, load_run
from isleplan_report.analysis.curves import best_by_generation
from isleplan_report.document.page import Command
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


def test_a_real_replanning(isleplan, report, tmp_path):
    """The old saw is sold, so the gear goes to the new one, and waits there for a rush order."""

    def part(name, due, weight=1, release=0, **times):
        operations = [{"name": "cut", "times": times}]
        return {"name": name, "release": release, "due": due, "weight": weight, "operations": operations}

    def write(name, machines, parts):
        clock = {"start": "2027-01-04 06:00", "unit": "hours"}
        shop = {"clock": clock, "plants": [{"name": "shop", "machines": machines}], "parts": parts}
        (tmp_path / name).write_text(json.dumps(shop))

    def rows(table, *keys):
        with (tmp_path / f"{table}.csv").open() as stream:
            return [[row[key] for key in keys] for row in csv.DictReader(stream)]

    pin = part("pin", 2, new=2)
    write("monday.json", ["old", "new"], [pin, part("gear", 5, release=2, old=3, new=4)])
    write("today.json", ["new"], [pin, part("gear", 5, release=2, new=4), part("rush", 3, weight=9, new=1)])
    budget = "--generations", 2, "--threads", 1
    isleplan("solve", "monday.json", *budget, "--out", "monday.h5", cwd=tmp_path)
    again = "--start-from", "monday.h5", "--now", "2027-01-04 07:00", "--change-cost", 30
    isleplan("solve", "today.json", *again, *budget, "--out", "today.h5", cwd=tmp_path)

    code, said = report(tmp_path / "today.h5", "--tables", tmp_path)
    assert (code, "1 operation changed, and 1 is new. Of its orders, 1 is now late." in said) == (0, True), said
    assert rows("changed-operations", "part", "what", "old_start_date", "start_date") == [
        ["gear", "goes from old to new", "2027-01-04 08:00", "2027-01-04 09:00"]
    ]
    assert rows("changed-orders", "part", "change", "later_by") == [["gear", "late", "2"]]
    assert rows("new-operations", "part", "start") == [["rush", "2"]]
    run = load_run(tmp_path / "today.h5")
    assert (run.outcome.value, best_by_generation(run)[1][-1]) == (2, 32)
    [command] = [each for each in run_report(run, tmp_path).sections[-1].blocks if isinstance(each, Command)]
    isleplan(*shlex.split(command.line)[1:], "--out", "repeated.h5", cwd=tmp_path)
    assert load_run(tmp_path / "repeated.h5").changes == run.changes
