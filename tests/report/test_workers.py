"""Runs with workers and assemblies."""

import csv
from itertools import pairwise

import numpy as np
import pytest

from isleplan_report import load_run
from isleplan_report.analysis.critical_path import critical_path
from isleplan_report.analysis.delays import Chains
from isleplan_report.analysis.timing import Timing
from isleplan_report.gantt.content import Gantt
from isleplan_report.records.plan import Plan


def rows(table):
    return table.read_text().splitlines()[1:]


def test_a_late_order_is_explained_through_its_component_and_a_worker(isleplan, report, assembly_run, tmp_path):
    exports = ["--tables", tmp_path, "--figures", tmp_path, "--figure-format", "svg"]
    assert report(assembly_run, "--out", tmp_path / "r.html", *exports)[0] == 0
    assert rows(tmp_path / "late-chains.csv") == [
        "pump,0,1,1,0,fixed,mill,cell,its start is fixed,case,fitter",
        "pump,1,9,8,0,work,mill,cell,cell works on it,case,fitter",
        "pump,9,11,2,0,transport,build,bench,it travels to bench,,fitter",
        "pump,11,14,3,0,work,build,bench,bench works on it,,fitter",
        "shaft,0,1,1,0,worker,turn,lathe,fitter first does case (mill),,fitter",
        "shaft,1,5,4,0,work,turn,lathe,lathe works on it,,fitter",
    ]
    assert rows(tmp_path / "late-causes.csv") == ["pump,0,1,0,0,0,11,0,2,0", "shaft,0,0,0,0,0,4,0,0,1"]
    assert rows(tmp_path / "assemblies.csv") == [
        "pump,build,bench,11,component,case comes from cell (mill),shaft,5,case,11"
    ]
    assert rows(tmp_path / "critical-path.csv") == [
        "case,mill,cell,1,1,9,fixed,fitter",
        "pump,build,bench,0,11,14,component,fitter",
    ]
    assert rows(tmp_path / "worker-load.csv")[0].startswith("fitter,3,7,1,3,3,72.7")
    assert isleplan("check", assembly_run, tmp_path / "timetable.csv") == "valid makespan=14 tardiness=5\n"
    assert all(words in (tmp_path / "gantt-workers.svg").read_text() for words in (">fitter<", "needs shaft and case"))


def test_a_component_that_is_handed_over_early_holds_back_the_end(solve):
    sheets = {"name": "sheets", "hand_over": 0.25, "operations": [{"name": "print", "times": {"press": 10}}]}
    book = {"name": "book", "operations": [{"name": "bind", "times": {"binder": 2}, "needs": ["sheets"]}]}
    run = load_run(solve({"plants": [{"name": "shop", "machines": ["press", "binder"]}], "parts": [book, sheets]}))
    chain = [(link.cause, link.end) for link in Chains(Timing(Plan.of(run))).of(0)]
    assert chain == [("work", 3), ("component", 8), ("work", 10)]
    assert [step.waits_for for step in critical_path(Plan.of(run))] == ["nothing", "component"]


def test_every_chain_in_a_factory_accounts_for_all_of_its_parts_time(solve):
    timing = Timing(Plan.of(load_run(solve("factories/factory-60x260"))))
    chains = list(map(Chains(timing).of, range(60)))
    for chain, finish in zip(chains, timing.finish, strict=True):
        assert (chain[0].begin, chain[-1].end) == (0, finish)
        assert all(one.end == other.begin for one, other in pairwise(chain))
    links = [link for chain in chains for link in chain]
    assert {link.cause for link in links} >= {"busy", "worker", "closed", "setup", "work", "wait", "transport"}
    assert all(
        timing.worker[each.others[-1]] == timing.worker[each.operation] for each in links if each.cause == "worker"
    )
    assert max(len({timing.plan.instance.part_of[link.operation] for link in chain}) for chain in chains) > 2


@pytest.mark.parametrize("name", ["workers-50x215", "assemblies-50x215"])
def test_a_delay_to_a_step_of_the_critical_path_breaks_a_rule_for_the_next(isleplan, solve, tmp_path, name):
    file = solve(f"factories/{name}")
    run = load_run(file)
    timetable = list(csv.DictReader(isleplan("convert", file, "--schedule", "-").splitlines()))
    steps = [step for step in critical_path(Plan.of(run)) if step.waits_for in ("worker", "component")]
    assert steps
    for step in steps[:8]:
        delayed = run.instance.operations[step.before]
        with (tmp_path / "late.csv").open("w", newline="") as late:
            writer = csv.DictWriter(late, timetable[0])
            writer.writeheader()
            for row in timetable:
                writer.writerow(row | {key: int(row[key]) + (row["operation"] == delayed) for key in ("start", "end")})
        objections = isleplan("check", file, tmp_path / "late.csv", code=1)
        assert f'"{run.instance.operations[step.operation]}"' in objections


def test_the_workers_of_a_run_are_those_of_its_schedule(assembly_run, late_run):
    run, plain = load_run(assembly_run), load_run(late_run)
    assert (run.instance.workers, plain.instance.workers, plain.schedule.worker) == (["fitter"], [], None)
    assert np.array_equal(run.schedule.worker, [0, 0, 0])


def test_a_pause_for_the_worker_or_for_the_machine_is_shaded_in_the_others_row(solve):
    shop = {
        "plants": [{"name": "shop", "machines": ["lathe", "mill"]}],
        "workers": [{"name": "turner", "machines": ["lathe", "mill"]}],
        "calendars": [{"workers": ["turner"], "closed": [[2, 5]]}, {"machines": ["lathe"], "closed": [[4, 7]]}],
        "parts": [{"name": "shaft", "operations": [{"name": "turn", "times": {"lathe": 6}}]}],
    }
    gantt = Gantt.of(Plan.of(load_run(solve(shop))))
    assert sorted(gantt.closed) == [(0, 2, 4), (0, 4, 7)]
    assert sorted(gantt.by_worker().closed) == [(0, 2, 5), (0, 5, 7)]


def test_of_two_causes_in_one_pause_the_critical_path_takes_the_later(solve):
    parts = [{"name": name, "operations": [{"name": "turn", "times": {"lathe": 4}}]} for name in "ab"]
    parts[0]["operations"][0]["fixed"] = {"machine": "lathe", "start": 0}
    parts[1]["release"] = 6
    shop = {"plants": [{"name": "shop", "machines": ["lathe"]}], "parts": parts, "calendars": [{"closed": [[4, 9]]}]}
    assert [step.waits_for for step in critical_path(Plan.of(load_run(solve(shop))))] == ["release"]
