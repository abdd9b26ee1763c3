"""Calendars, waits, fixed work, dates, workers and assemblies, through the real program."""

import csv
import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "instances/cases/factory"
OPTIMA = list(csv.DictReader((CASES / "optima.csv").read_text().splitlines()))
BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "docs/factory.md").read_text(), re.MULTILINE | re.DOTALL)
MANUAL = dict(BLOCKS[:2])
WHEEL = BLOCKS[2][1]


@pytest.fixture
def shop(isleplan):
    """shop.json: a shop on shifts, with facts and a fixed start from a plan of its own."""
    shop = json.loads(isleplan("generate", "--parts", 6, "--seed", 3, "--due", 0.5, "--calendars").stdout)
    (isleplan.folder / "shop.json").write_text(json.dumps(shop))
    isleplan.solve("shop.json", "--generations", 0, "--schedule", "plan.csv", "--out", "plan.h5")
    rows = list(csv.DictReader((isleplan.folder / "plan.csv").read_text().splitlines()))
    operations = {each["name"]: each for part in shop["parts"] for each in part["operations"]}
    for row in rows[:9]:
        operations[row["operation"]]["fixed"] = {"machine": row["machine"], "start": row["start_date"]}
    shop["now"] = rows[7]["start_date"]
    (isleplan.folder / "shop.json").write_text(json.dumps(shop))
    return shop


@pytest.mark.parametrize("case", OPTIMA, ids=lambda case: case["file"])
def test_each_case_reaches_its_optimum(isleplan, case):
    result = isleplan.solve(CASES / case["file"], "--generations", 3, "--threads", 1, "-o", "run.h5")
    assert (result["objective"], result["value"]) == (case["objective"], int(case["optimum"]))
    assert result["value_bound"] <= result["value"]
    assert isleplan("check", CASES / case["file"], "run.h5").stdout.split()[1] == f"makespan={case['makespan']}"


def test_the_manuals_shop_is_told_in_dates(isleplan):
    (isleplan.folder / "shop.json").write_text(MANUAL["json"])
    summary = isleplan("solve", "shop.json", "--generations", 2, "--schedule", "plan.csv").stdout
    assert MANUAL["text"] in summary
    assert "all is finished at 2027-01-11 17:00" in summary
    assert (isleplan.folder / "plan.csv").read_text().endswith(",2027-01-11 06:00,2027-01-11 15:00\n")
    assert json.loads(isleplan("convert", "shop.json").stdout)["now"] == 81
    assert json.loads(isleplan("convert", "shop.json", "--dates").stdout)["now"] == "2027-01-07 09:00"


def test_the_manuals_wheel_has_its_workers(isleplan):
    (isleplan.folder / "shop.json").write_text(WHEEL)
    assert isleplan.solve("shop.json", "--generations", 2, "--schedule", "plan.csv")["makespan"] == 12
    rows = csv.DictReader((isleplan.folder / "plan.csv").read_text().splitlines())
    assert [(row["part"], row["worker"]) for row in rows] == [("hub", "sawyer"), ("rim", "sawyer"), ("wheel", "sawyer")]
    assert isleplan("check", "shop.json", "plan.csv").stdout == "valid makespan=12\n"


def test_workers_and_components_have_one_result_on_any_ranks_and_in_two_legs(isleplan, algorithm):
    shop = ROOT / "instances/factories/factory-20x86.json"
    search = (shop, "--algorithm", algorithm, "--population", 2, "--islands", 3, "--migration-interval", 1)
    isleplan.solve(*search, "--generations", 2, "--threads", 1, "--out", "whole.h5", "--schedule", "plan.csv")
    isleplan.solve(*search, "--generations", 1, "--threads", 2, "--out", "legs.h5", ranks=2)
    isleplan.solve(*search, "--generations", 2, "--out", "legs.h5", "--resume", ranks=3)
    whole = isleplan.outcome("whole.h5")
    assert isleplan.outcome("legs.h5") == whole
    again = isleplan.solve(*search, "--generations", 0, "--start-from", "plan.csv", "--out", "again.h5")
    assert again["value"] <= whole["best@value"]


def test_one_seed_has_one_result_on_any_ranks_and_in_two_legs(isleplan, shop, algorithm):
    search = ("shop.json", "--algorithm", algorithm, "--population", 2, "--islands", 3, "--migration-interval", 1)
    isleplan.solve(*search, "--generations", 3, "--threads", 1, "--out", "whole.h5")
    isleplan.solve(*search, "--generations", 1, "--threads", 2, "--out", "legs.h5", ranks=2)
    isleplan.solve(*search, "--generations", 3, "--out", "legs.h5", "--resume", ranks=3)
    whole = isleplan.outcome("whole.h5")
    assert (whole["@format_version"], whole["@generations"]) == (3, 3)
    assert isleplan.outcome("legs.h5") == whole

    shop["calendars"].append({"closed": [["2027-03-01", "2027-03-01"]]})
    (isleplan.folder / "shop.json").write_text(json.dumps(shop))
    assert "the calendars differ" in isleplan.refuses("solve", *search, "--out", "legs.h5", "--resume")


def test_a_shop_of_facts_alone_is_solved_at_once(isleplan):
    shop = json.loads(MANUAL["json"])
    del shop["parts"][1]
    (isleplan.folder / "shop.json").write_text(json.dumps(shop))
    result = isleplan.solve("shop.json", "--islands", 2, "--out", "run.h5")
    assert (result["makespan"], result["stop"]) == (90, "optimal")
    assert isleplan("check", "run.h5").stdout == "valid makespan=90\n"


def test_a_study_runs_on_shifts(isleplan):
    (isleplan.folder / "study.toml").write_text(
        f'instances = ["{CASES / "dated.json"}"]\nseeds = 1\n[fixed]\ngenerations = 3\n'
        '[vary]\nalgorithm = ["ga", "memetic"]\n'
    )
    isleplan("study", "study.toml", "--out", "study")
    assert [isleplan.outcome(run)["best@value"] for run in isleplan.folder.glob("study/runs/*.h5")] == [3120, 3120]


def test_bad_calendars_are_refused_once_on_many_ranks(isleplan):
    (isleplan.folder / "shop.json").write_text(MANUAL["json"].replace('"oven": 9', '"oven": 17'))
    message = isleplan.refuses("solve", "shop.json", ranks=2)
    assert message.count('parts[1].operations[1]: operation "harden" of part "gear" fits no shift') == 1
