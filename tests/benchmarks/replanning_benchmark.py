"""Measure replanning: the curve of tardiness against changes, and what the old plan is worth as a start.

From the project's root, on an idle machine:

    python3 tests/benchmarks/replanning_benchmark.py RESULTS.csv instances/factories/factory-60x260.json

A quarter of the way through a good plan, the machine with the most work in the next 15 hours closes for those, and a
rush order comes: a copy of the first part that needs no component, of five times the weight and due in a day.
"""

import argparse
import csv
import json
import statistics
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

HOUR = 60  # The shops count minutes.
BREAKDOWN = 15 * HOUR
HUGE = 10**9

Shop = dict[str, Any]


def disturbed(shop: Shop, plan: list[dict[str, str]], now: int) -> Shop:
    """The shop with the breakdown and the rush order."""
    work: Counter[str] = Counter()
    for row in plan:
        work[row["machine"]] += max(min(int(row["end"]), now + BREAKDOWN) - max(int(row["start"]), now), 0)
    breakdown = {"machines": [work.most_common(1)[0][0]], "closed": [[now, now + BREAKDOWN]]}
    model = next(part for part in shop["parts"] if not any("needs" in each for each in part["operations"]))
    rush = model | {"name": "rush", "release": now, "due": now + 24 * HOUR, "weight": 5 * model.get("weight", 1)}
    return shop | {"calendars": [*shop.get("calendars", []), breakdown], "parts": [*shop["parts"], rush]}


def measure(arguments: argparse.Namespace, folder: Path) -> list[dict[str, Any]]:
    """A row for each run."""

    def run(*words: object) -> str:
        command = [arguments.program, *map(str, words)]
        return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout

    def solve(*words: object) -> dict[str, Any]:
        result: dict[str, Any] = json.loads(run("solve", *words, "--threads", 2, "--quiet", "--json", "--force"))
        return result

    first = solve(arguments.instance, "--time-limit", arguments.first, "--out", "old.h5", "--schedule", "old.csv")
    now = first["makespan"] // 4
    plan = list(csv.DictReader((folder / "old.csv").read_text().splitlines()))
    (folder / "shop.json").write_text(json.dumps(disturbed(json.loads(run("convert", "old.h5")), plan, now)))
    again = ("shop.json", "--start-from", "old.h5", "--now", now, "--out", "new.h5")
    ways = [("old plan", cost, arguments.seconds) for cost in (0, *arguments.costs, HUGE)]
    rows = []
    for seed in range(1, arguments.seeds + 1):
        for start, cost, seconds in dict.fromkeys([*ways, ("old plan", 0, 1), ("nothing", 0, 10)]):
            words = (*again, "--change-cost", cost) if start == "old plan" else ("new.h5", "--out", "cold.h5")
            result = solve(*words, "--time-limit", seconds, "--seed", seed)
            changes = result["changes"] if start == "old plan" else ""
            way = {"start": start, "cost": cost, "seconds": seconds}
            rows.append(way | {"seed": seed, "value": result["value"], "changes": changes})
    return rows


def main() -> None:
    """Write the runs, and print their means."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("results", type=Path)
    parser.add_argument("instance", type=lambda text: Path(text).resolve())
    parser.add_argument("--costs", type=int, nargs="*", default=[10, 30, 100, 300, 1000])
    parser.add_argument("--first", type=float, default=30, help="the seconds for the old plan")
    parser.add_argument("--seconds", type=float, default=3, help="the seconds for each new plan")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--program", type=lambda text: Path(text).resolve(), default="build/isleplan")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rows = measure(arguments, Path(folder))
    with arguments.results.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    print("start", "cost", "seconds", "value", "changes", sep="\t")
    for way in dict.fromkeys((row["start"], row["cost"], row["seconds"]) for row in rows):
        own = [row for row in rows if (row["start"], row["cost"], row["seconds"]) == way]
        means = [f"{statistics.mean(row[key] for row in own):.0f}" for key in ("value", "changes") if own[0][key] != ""]
        print(*way, *means, sep="\t")


if __name__ == "__main__":
    main()
