"""How far the lower bound lies below the best schedule, and how much of release 1.1.0's gap it closes.

usage: bounds_benchmark.py PROGRAM RELEASE

The best value is the least of one run of 3 s on one thread and of the values that are shipped with the instances.
"""

import csv
import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

INSTANCES = Path(__file__).resolve().parents[2] / "instances"
SEARCH = "--time-limit 3"
NO_SEARCH = "--algorithm ga --islands 1 --population 2 --generations 0"

SHAPES = [
    f"--shape {name} --parts {parts}"
    for name, parts in [("campaigns", 70), ("far-twins", 40), ("stages", 30), ("streaming", 60)]
]
PLANTS = ["--parts 12", "--parts 30", "--parts 80", "--parts 25 --choices"]
SHIPPED = {
    "shapes": ["shapes/*[!e]-50.json", "shapes/*-due-50.json"],
    "plants": ["plants-*.json", "ragged-*.json", "choices-[0-9]*.json", "due-*.json", "choices-due-*.json"],
    "factories": ["shifts-*.json", "factories/*.json"],
}
UNKNOWN_TO_THE_RELEASE = {"factories"}
GENERATED = {
    "new shapes": [*SHAPES, *(f"{options} --due 0.9" for options in SHAPES)],
    "new plants": [*PLANTS, *(f"{options} --due 0.9" for options in PLANTS)],
}
TIMED = ["moon-5x21", "plants-20x86", "plants-200x860", "due-20x86", "due-200x860"]


def output_of(*words: object) -> str:
    return subprocess.run([str(word) for word in words], capture_output=True, text=True, check=True).stdout


def solved(program: str, instance: Path, options: str, folder: Path) -> dict[str, float]:
    output = "--json", "--quiet", "--force", "--threads", 1, "--out", folder / "run.h5"
    result: dict[str, float] = json.loads(output_of(program, "solve", instance, *options.split(), *output))
    return result


def shipped_values() -> dict[str, float]:
    columns = "best_known", "release_24s", "annealer_60s", "plan_first"
    tables = [INSTANCES / "beyond.csv", INSTANCES / "shifts.csv", *INSTANCES.rglob("reference.csv")]
    rows = (row for table in tables for row in csv.DictReader(table.read_text().splitlines()))
    return {Path(row["file"]).stem: min(float(row[name]) for name in columns if row.get(name)) for row in rows}


def print_set(name: str, instances: dict[str, Path], programs: list[str], folder: Path) -> None:
    known, shares = shipped_values(), []
    for title, instance in instances.items():
        run = solved(programs[0], instance, SEARCH, folder)
        best, bound = min(run["value"], known.get(title, run["value"])), run["value_bound"]
        left = (best - bound) / best if best else 0
        if name in UNKNOWN_TO_THE_RELEASE:
            print(f"| `{title}` | {best:,.0f} | | {bound:,} | | {left:.1%} |", flush=True)
            continue
        earlier = solved(programs[1], instance, NO_SEARCH, folder)["value_bound"]
        shares.append((bound - earlier) / (best - earlier) if best > earlier else 1)
        print(f"| `{title}` | {best:,.0f} | {earlier:,} | {bound:,} | {shares[-1]:.0%} | {left:.1%} |", flush=True)
    if shares:
        print(f"| **{name}**, mean | | | | **{mean(shares):.0%}** | |")


def least_seconds(program: str, instance: Path, folder: Path) -> float:
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    times = []
    for _ in range(5):
        before = used()
        solved(program, instance, NO_SEARCH, folder)
        times.append(used() - before)
    return min(times)


def print_times(programs: list[str], folder: Path) -> None:
    large = folder / "100000-operations.json"
    large.write_text(output_of(programs[0], "generate", "--parts", 23256, "--operations", 100_000, "--due"))
    print("\n| CPU time of a run without search | earlier | now |\n|---|--:|--:|")
    for instance in [*(INSTANCES / f"{name}.json" for name in TIMED), large]:
        now, earlier = (1000 * least_seconds(program, instance, folder) for program in programs)
        print(f"| `{instance.stem}` | {earlier:,.0f} ms | {now:,.0f} ms |")


def main(programs: list[str], folder: Path) -> None:
    print("| instance | best | earlier bound | bound | closed | left |\n|---|--:|--:|--:|--:|--:|")
    for name, patterns in SHIPPED.items():
        files = (file for each in patterns for file in sorted(INSTANCES.glob(each), key=lambda own: own.name))
        print_set(name, {file.stem: file for file in files}, programs, folder)
    for name, shops in GENERATED.items():
        paths = {options: folder / f"{number}.json" for number, options in enumerate(shops)}
        for options, path in paths.items():
            path.write_text(output_of(programs[0], "generate", "--seed", 7, *options.split()))
        print_set(name, paths, programs, folder)
    print_times(programs, folder)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1:], Path(scratch))
