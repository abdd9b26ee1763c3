"""Process plans, objectives and decimal times, through the real program."""

import csv
import json
from decimal import Decimal
from pathlib import Path

import pytest

CASES = Path(__file__).resolve().parents[2] / "instances/cases/beyond"
OPTIMA = list(csv.DictReader((CASES / "optima.csv").read_text().splitlines()))
NESTED = CASES / "nested-choice.json"
URGENT = CASES / "wait-for-the-urgent.json"


def write(isleplan, name, shop):
    (isleplan.folder / name).write_text(json.dumps(shop))
    return name


def exact_result(isleplan, *arguments):
    return json.loads(isleplan("solve", *arguments, "--json").stdout, parse_float=Decimal)


@pytest.fixture
def shop(isleplan):
    """A shop with choices and due dates, in shop.json, whose search does not end at a lower bound."""
    isleplan("generate", "--parts", 5, "--seed", 2, "--choices", "--due", "-o", "shop.json")
    return json.loads((isleplan.folder / "shop.json").read_text())


@pytest.fixture
def small(algorithm):
    """The options of a short search."""
    return ("--algorithm", algorithm, "--population", 12 if algorithm == "ga" else 2)


@pytest.mark.parametrize("case", OPTIMA, ids=lambda case: f"{case['file']} {case['objective']}")
def test_each_case_reaches_its_optimum(isleplan, case):
    file = CASES / case["file"]
    result = exact_result(isleplan, file, "--objective", case["objective"], "--generations", 3, "-o", "run.h5")
    assert (result["objective"], result["value"]) == (case["objective"], Decimal(case["optimum"]))
    assert result["value_bound"] <= result["value"]
    assert result["lower_bound"] <= result["makespan"] == Decimal(case["makespan"])
    assert isleplan("check", file, "run.h5").stdout.split()[:2] == ["valid", f"makespan={case['makespan']}"]


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ([[["cast"], ["rough", "drill"]], [["drill"], ["pierce"]]], "neither is inside the other"),
        ([[["cast"], ["forge"]]], '"forge"'),
        ([[["cast", "rough", "drill", "pierce"], []]], "skip every operation"),
        ([[["cast", "cast"], ["rough"]]], "twice"),
        ([[]], "no branch"),
    ],
)
def test_bad_choices_are_refused_by_name(isleplan, choices, cause):
    bad = json.loads(NESTED.read_text())
    bad["parts"][0]["choices"] = [{"name": f"way {at}", "branches": each} for at, each in enumerate(choices, 1)]
    message = isleplan.refuses("solve", write(isleplan, "bad.json", bad))
    assert 'choice "way 1" of part "flange"' in message
    assert cause in message


def test_check_names_the_choice_that_is_broken(isleplan):
    rows = ["flange,rough,mill,0,4", "flange,pierce,laser,4,9", "plate,drill,drill,0,8", "flange,drill,drill,9,12"]
    (isleplan.folder / "both.csv").write_text("\n".join(["part,operation,machine,start,end", *rows]))
    assert isleplan("check", NESTED, "both.csv", code=1).stdout.startswith('choice 2 of part "flange" is broken')
    assert 'choice 2 of part "flange"' in isleplan("solve", NESTED, "--start-from", "both.csv").stderr


def test_the_summary_and_the_run_file_name_the_branches(isleplan):
    summary = isleplan("solve", NESTED, "--generations", 3, "-o", "run.h5").stdout
    assert "choice 1: 2 (rough, pierce); choice 2: 2 (pierce)" in summary
    run = isleplan.outcome("run.h5")
    assert (run["best/branch"], run["best/machine"]) == ([1, 1], [-1, 1, -1, 3, 2])


def test_the_summary_and_check_tell_what_is_late(isleplan):
    summary = isleplan("solve", URGENT, "--objective", "makespan", "--generations", 3, "-o", "run.h5").stdout
    assert "urgent  late by 7: due 6, finished 13, weight 5" in summary
    assert isleplan("check", "run.h5").stdout == "valid makespan=13 tardiness=35\n"
    assert "no part is late\n\ntardiness 0," in isleplan("solve", URGENT, "--generations", 3).stdout


def test_convert_keeps_choices_and_due_dates(isleplan, shop):
    assert all("due" in part for part in shop["parts"])
    assert any("choices" in part for part in shop["parts"])
    assert json.loads(isleplan("convert", "shop.json").stdout) == shop


@pytest.mark.usefixtures("shop")
def test_a_start_schedule_with_choices_is_never_worsened(isleplan, small):
    good = isleplan.solve("shop.json", "--population", 2, "--generations", 1, "--schedule", "good.csv")
    again = isleplan.solve("shop.json", *small, "--seed", 9, "--generations", 0, "--start-from", "good.csv")
    assert again["value"] <= good["value"]


def hundredth(value, is_time=False):
    """A generated shop, or a piece of one, with each time divided by 100."""
    times = ("times", "transport", "plant_transport", "due")
    if isinstance(value, dict):
        return {key: hundredth(item, is_time or key in times) for key, item in value.items()}
    if isinstance(value, list):
        return [hundredth(item, is_time) for item in value]
    return value / 100 if is_time else value


@pytest.mark.parametrize("objective", ["makespan", "tardiness", "flow-time"])
def test_a_hundredth_of_each_time_gives_a_hundredth_of_the_result(isleplan, shop, small, objective):
    search = (*small, "--objective", objective, "--generations", 1)
    whole = exact_result(isleplan, "shop.json", *search, "-o", "whole.h5")
    fine = exact_result(isleplan, write(isleplan, "fine.json", hundredth(shop)), *search, "-o", "fine.h5")
    for key in "makespan", "lower_bound", "value", "value_bound":
        assert fine[key] * 100 == whole[key]
    starts, stored = isleplan.outcome("whole.h5")["best/start"], isleplan.outcome("fine.h5")
    assert stored["best/start_ticks"] == starts
    assert stored["best/start"] == [start / 100 for start in starts]


def test_a_target_is_a_value_of_the_objective_in_the_files_unit(isleplan, shop):
    search = (write(isleplan, "fine.json", hundredth(shop)), "--algorithm", "ga", "--objective", "flow-time")
    best = exact_result(isleplan, *search, "--generations", 0)["value"]
    assert isleplan.solve(*search, "--generations", 0, "--target", best)["stop"] == "target"
    assert isleplan.solve(*search, "--generations", 0, "--target", best - Decimal("0.001"))["stop"] == "generations"


@pytest.mark.usefixtures("shop")
@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_one_seed_gives_one_result_over_ranks_threads_and_legs(isleplan, small, objective):
    search = ("shop.json", *small, "--objective", objective, "--islands", 3, "--migration-interval", 1)
    isleplan.solve(*search, "--generations", 3, "--threads", 1, "-o", "whole.h5")
    isleplan.solve(*search, "--generations", 1, "--threads", 1, "-o", "legs.h5", ranks=3)
    isleplan.solve("legs.h5", "--resume", "--generations", 3, "--threads", 2)
    whole = isleplan.outcome("whole.h5")
    assert whole["@generations"] == 3
    assert sum(whole["migration/sent"]) > 0
    assert isleplan.outcome("legs.h5") == whole


def test_a_run_is_not_resumed_for_another_objective(isleplan):
    isleplan("solve", URGENT, "--generations", 1, "-o", "run.h5")
    assert "started with tardiness" in isleplan.refuses("solve", "run.h5", "--resume", "--objective", "makespan")


def heavy_shop(weight):
    """Two parts that are due at once, so that the least tardiness is `weight` times 1 + 3 million."""
    parts = [
        {"name": name, "due": 0, "weight": weight, "operations": [{"name": "cut", "times": {"saw": time}}]}
        for name, time in (("long", 2 * 10**6), ("short", 10**6))
    ]
    return {"plants": [{"name": "shop", "machines": ["saw"]}], "parts": parts}


def test_a_huge_weighted_sum_is_exact(isleplan, small):
    weight = 7 * 10**11 + 1
    result = isleplan.solve(write(isleplan, "heavy.json", heavy_shop(weight)), *small, "--generations", 3)
    assert result["value"] == weight * 4 * 10**6


def test_a_weighted_sum_that_could_wrap_is_refused(isleplan):
    file = write(isleplan, "heavy.json", heavy_shop(2**53))
    for objective in "tardiness", "flow-time":
        assert "2^62" in isleplan.refuses("solve", file, "--objective", objective)
    summary = isleplan("solve", file, "--objective", "makespan", "--generations", 1, "-o", "run.h5").stdout
    assert "makespan 3000000" in summary
    assert isleplan("check", "run.h5").stdout == f"valid makespan=3000000 tardiness>={2**62}\n"


@pytest.mark.parametrize(
    ("file", "objective", "version"),
    [
        ("../greedy-trap.json", "makespan", 1),
        ("../greedy-trap.json", "flow-time", 2),
        ("wait-for-the-urgent.json", "makespan", 2),
        ("nested-choice.json", "makespan", 2),
        ("decimal-times.json", "makespan", 2),
        ("initial-family.json", "makespan", 2),
    ],
)
def test_only_what_the_first_release_would_misread_has_a_newer_format(isleplan, file, objective, version):
    isleplan("solve", CASES / file, "--objective", objective, "--algorithm", "ga", "--generations", 0, "-o", "run.h5")
    assert isleplan.outcome("run.h5")["@format_version"] == version
