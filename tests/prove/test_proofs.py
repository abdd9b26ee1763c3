"""`isleplan prove` finds true optima, and refuses what it cannot prove."""

import csv
import json
import signal
import time
from pathlib import Path

import pytest

from isleplan_prove.shop import Shop

pytest.importorskip("ortools", reason="OR-Tools is not installed: see scripts/benchmark/requirements.txt")

from benchmark.greedy import greedy_schedule
from isleplan_prove.proof import search, state

OBJECTIVES = ["makespan", "tardiness", "flow-time"]
CASES = [
    pytest.param(table.parent / row["file"], row.get("objective", "makespan"), float(row["optimum"]), id=row["file"])
    for table in sorted((Path(__file__).resolve().parents[2] / "instances" / "cases").rglob("optima.csv"))
    for row in csv.DictReader(table.read_text().splitlines())
]


@pytest.mark.parametrize(("name", "optimum"), [("moon-5x21-fixed", 1363), ("moon-5x21", 1229)])
def test_it_proves_the_optima_of_the_paper(isleplan, name, optimum):
    run = isleplan.poor_run(isleplan.instances / f"{name}.json")
    before = Path("run.h5").read_bytes()
    Path("run-better.csv").write_text("mine")
    proof = isleplan.prove()
    assert (proof["value"], proof["value_bound"], proof["optimal"], proof["stop"]) == (
        optimum,
        optimum,
        True,
        "optimal",
    )
    assert (proof["run_value"], proof["own_bound"]) == (run["value"], run["value_bound"])
    assert isleplan("check", "run.h5", proof["schedule"]) == f"valid makespan={optimum}\n"
    assert (Path("run.h5").read_bytes(), Path("run-better.csv").read_text()) == (before, "mine")


@pytest.mark.parametrize(("case", "objective", "optimum"), CASES)
def test_it_proves_the_optimum_of_a_case(isleplan, case, objective, optimum):
    isleplan.poor_run(case, "--objective", objective)
    proof = isleplan.prove()
    assert proof["value"] == proof["value_bound"] == optimum


@pytest.mark.parametrize("seed", range(60))
def test_it_finds_the_optimum_of_exhaustive_search(isleplan, seed):
    tiny, objective = isleplan.tiny_shop(seed), OBJECTIVES[seed // 3 % 3]
    isleplan.poor_run(tiny["instance"], "--objective", objective)
    proof = isleplan.prove("--threads", 1, "--schedule", "best.xlsx")
    assert proof["value"] == proof["value_bound"] == tiny[objective]
    assert f"makespan={proof['makespan']}" in isleplan("check", "shop.json", "best.xlsx").split()


@pytest.mark.parametrize("seed", range(60, 260))
def test_the_model_finds_it_without_a_bound_to_help(isleplan, seed):
    tiny, objective = isleplan.tiny_shop(seed), OBJECTIVES[seed // 3 % 3]
    shop = Shop(json.dumps(tiny["instance"]), objective)
    bound, schedule = search(state(shop, greedy_schedule(shop), 0), 1, lambda: False)
    assert bound == shop.value(schedule) == tiny[objective]


def test_it_ends_at_its_time_limit_with_what_it_has(isleplan):
    run = isleplan.poor_run(isleplan.instances / "plants-10x43.json")
    proof = isleplan.prove("--time-limit", 2, "--threads", 1)
    assert (proof["stop"], proof["optimal"]) == ("time", False)
    assert run["value_bound"] <= proof["value_bound"] < proof["value"] <= run["value"]


def test_the_time_limit_counts_the_building_of_the_model(isleplan):
    isleplan.poor_run(isleplan.instances / "plants-200x860.json")
    assert "neither a better schedule nor a better bound" in isleplan("prove", "run.h5", "--time-limit", 0.5)


def test_a_signal_ends_it_with_what_it_has(isleplan):
    run = isleplan.poor_run(isleplan.instances / "plants-10x43.json")
    process = isleplan.start("prove", "run.h5", "--json", "--threads", 1)
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
    while not children.read_text():
        time.sleep(0.01)
    process.send_signal(signal.SIGTERM)
    proof = json.loads(process.communicate()[0])
    assert (process.returncode, proof["stop"]) == (75, "signal")
    assert proof["value"] <= run["value"]


def tangle(scale=1, **keys):
    """Three parts on two machines, whose flow time the bounds of a run do not reach."""
    routes = [[("saw", 3), ("mill", 5)], [("mill", 4), ("saw", 6)], [("saw", 7), ("mill", 2)]]
    parts = [
        {
            "name": f"part{number}",
            "in_order": True,
            "operations": [{"name": machine, "times": {machine: time * scale}} for machine, time in route],
        }
        for number, route in enumerate(routes)
    ]
    return {"plants": [{"name": "shop", "machines": ["saw", "mill"]}], "parts": parts, **keys}


@pytest.mark.parametrize(
    ("shop", "cause"),
    [
        (tangle(1000, calendars=[{"machines": ["saw"], "period": 10, "open": [[0, 9]]}]), "pauses over 200 times"),
        (tangle(2**48), "2^53"),
    ],
)
def test_what_the_model_cannot_state_is_refused_with_the_cause(isleplan, shop, cause):
    isleplan.poor_run(shop, "--objective", "flow-time")
    assert cause in isleplan("prove", "run.h5", code=2)


def test_a_replanning_is_proved_with_its_facts_unless_changes_have_a_cost(isleplan):
    isleplan.poor_run(isleplan.instances / "moon-5x21.json", "--schedule", "old.csv")
    replanning = isleplan.instances / "moon-5x21.json", "--start-from", "old.csv", "--now", 400
    isleplan.poor_run(*replanning)
    proof = isleplan.prove("--schedule", "new.csv")
    assert proof["optimal"]
    assert proof["value"] > 1229
    isleplan("check", "run.h5", "new.csv")

    isleplan.poor_run(*replanning, "--change-cost", 5)
    assert "--change-cost" in isleplan("prove", "run.h5", code=2)


def test_a_shop_that_is_too_large_is_refused(isleplan):
    isleplan("generate", "--parts", 1000, "--out", "large.json")
    isleplan.poor_run("large.json")
    assert "pairs of operations" in isleplan("prove", "run.h5", code=2)


@pytest.mark.parametrize(
    ("answer", "finding"),
    [
        ('{"bound": 10**6, "steps": request["steps"]}', "beats its bound"),
        ('{"bound": 0, "steps": request["steps"][::-1]}', "nothing is proved"),
    ],
)
def test_a_wrong_answer_is_not_believed(isleplan, tmp_path, answer, finding):
    isleplan.poor_run(isleplan.instances / "moon-5x21.json")
    script = "import json, os, sys\nif 'isleplan_prove' == sys.orig_argv[-1]:\n    request = json.load(sys.stdin)\n"
    (tmp_path / "sitecustomize.py").write_text(
        f"{script}    print(json.dumps({answer}), flush=True)\n    os._exit(0)\n"
    )
    assert finding in isleplan("prove", "run.h5", code=1, PYTHONPATH=str(tmp_path))
