"""How the commands make, show and take shops with workers and assemblies."""

import csv
import json
from pathlib import Path

import pytest

PUMPS = Path(__file__).resolve().parents[2] / "examples" / "pumps.json"
QUICK = ("--algorithm", "ga", "--population", 4, "--generations", 1, "--threads", 1)


def test_the_summary_names_workers_and_components(isleplan):
    def part(name, machine, time, **more):
        return {"name": name, "lot": 2, "operations": [{"name": "make", "times": {machine: time}, "setup": 1, **more}]}

    shop = {
        "plants": [{"name": "north", "machines": ["cell"]}, {"name": "south", "machines": ["bench", "tank"]}],
        "workers": [{"name": "setter", "machines": ["cell"]}, {"name": "fitter"}],
        "unattended": ["cell"],
        "parts": [
            part("pump", "bench", {"fitter": 3}, needs=["case", "seal"]),
            part("case", "cell", 9),
            part("seal", "tank", 2),
        ],
    }
    (isleplan.folder / "shop.json").write_text(json.dumps(shop))
    lines = isleplan("solve", "shop.json", *QUICK).stdout.splitlines()
    assert lines[:8] == [
        "part  route: operation (machine, worker)",
        "pump  make (bench, fitter; needs case, seal)",
        "case  make (cell, setter)",
        "seal  make (tank)",
        "",
        "worker  busy for",
        "fitter  7 in 1 operation",
        "setter  1 in 1 operation",
    ]
    assert "1 move between plants" in lines


def test_the_examples_schedule_is_checked_with_its_workers(isleplan):
    isleplan.solve(PUMPS, *QUICK, "--schedule", "plan.csv", "--out", "run.h5")
    plan = isleplan.folder / "plan.csv"
    assert isleplan("check", PUMPS, "plan.csv").stdout.startswith("valid")
    assert isleplan("convert", "run.h5", "--schedule", "-").stdout == plan.read_text()
    assert isleplan("convert", "run.h5").stdout == isleplan("convert", PUMPS).stdout
    assert {row["worker"] for row in csv.DictReader(plan.read_text().splitlines()) if row["operation"] == "test"} == {
        "fitter-1"
    }
    plan.write_text(plan.read_text().replace("fitter-1", "turner"))
    assert "turner" in isleplan("check", PUMPS, "plan.csv", code=1).stdout


@pytest.mark.parametrize("kind", ["--choices", "--shape=stages", "--shape=far-twins", "--machines-per-plant=1"])
def test_a_generated_factory_is_solved(isleplan, kind):
    isleplan("generate", "--parts", 14, kind, "--due", "--calendars", "--workers", "--assemblies", "-o", "shop.json")
    shop = json.loads((isleplan.folder / "shop.json").read_text())
    needed = {name for part in shop["parts"] for each in part["operations"] for name in each.get("needs", [])}
    assert needed == {part["name"] for part in shop["parts"] if "due" not in part} != set()
    isleplan.solve("shop.json", *QUICK, "--schedule", "plan.csv")
    assert all(row["worker"] for row in csv.DictReader((isleplan.folder / "plan.csv").read_text().splitlines()))
    assert isleplan("check", "shop.json", "plan.csv").stdout.startswith("valid")


def test_the_note_on_a_file_with_times_by_worker_names_them(isleplan):
    (isleplan.folder / "shop.fjs").write_text("1 2 3\n2 1 1 2 1 5 3 6 1 2 1 2 4\n")
    note = isleplan("convert", "shop.fjs").stderr
    assert "J1, takes 5 on M1 by W1 or 6 on M1 by W3, then 4 on M2 by W2" in note
