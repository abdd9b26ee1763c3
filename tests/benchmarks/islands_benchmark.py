"""Measure what more islands buy: the mean gap of N islands that each work for T seconds of one core.

From the project's root, on an idle machine:

    python3 tests/benchmarks/islands_benchmark.py RESULTS.csv FILE[=BEST]... --layouts 1:1 1:8 8:1 8:1:isolated

A layout is ISLANDS:MULTIPLE[:TOPOLOGY], where each island gets that multiple of T. Every run has one thread, and two
run at a time. Runs that RESULTS.csv already holds are not repeated. Without BEST, gaps refer to the first layout.
With --generations, T is a number of generations, so the runs repeat exactly and can share a busy machine.
"""

import argparse
import csv
import json
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

CORES = 2


class Run(NamedTuple):
    """A row of the results, without its value."""

    instance: str
    islands: int
    budget: float  # For each island.
    unit: str  # Seconds or generations.
    topology: str
    seed: int


def solve(program: str, file: Path, run: Run) -> int:
    """The objective's value after one run."""
    budget = f"--time-limit {run.islands * run.budget}" if run.unit == "seconds" else f"--generations {run.budget:.0f}"
    options = f"--islands {run.islands} {budget} --seed {run.seed} --threads 1"
    topology = ["--topology", run.topology] if run.topology else []
    command = [program, "solve", str(file), *options.split(), *topology, "--quiet", "--json"]
    with tempfile.TemporaryDirectory() as folder:
        printed = subprocess.run([*command, "--out", f"{folder}/run.h5"], stdout=subprocess.PIPE, check=True).stdout
    return int(json.loads(printed)["value"])


def read_results(path: Path) -> dict[Run, int]:
    """The values of the runs that are done."""
    rows = list(csv.reader(path.read_text(encoding="utf-8").splitlines()))[1:] if path.exists() else []
    return {Run(row[0], int(row[1]), float(row[2]), row[3], row[4], int(row[5])): int(row[6]) for row in rows}


def write_results(path: Path, results: dict[Run, int]) -> None:
    """Replace the file."""
    rows = [(*Run._fields, "value"), *((*run, value) for run, value in sorted(results.items()))]
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")


def runs_of(layout: str, instance: str, arguments: argparse.Namespace) -> list[Run]:
    """One run for each seed."""
    islands, multiple, topology = [*layout.split(":"), ""][:3]
    budget, unit = (arguments.generations, "generations") if arguments.generations else (arguments.seconds, "seconds")
    seeds = range(1, arguments.seeds + 1)
    return [Run(instance, int(islands), float(multiple) * budget, unit, topology, seed) for seed in seeds]


def gap_text(values: list[int], reference: float) -> str:
    """The mean gap in percent, and its standard error."""
    gaps = [100 * (value / reference - 1) for value in values]
    error = f" ± {statistics.stdev(gaps) / len(gaps) ** 0.5:.2f}" if len(gaps) > 1 else ""
    return f"{statistics.mean(gaps):.2f}{error}"


def main() -> None:
    """Do the missing runs, and print each layout's gaps."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("results", type=Path)
    parser.add_argument("instances", nargs="+", metavar="FILE[=BEST]", help="with the value that gaps refer to")
    parser.add_argument("--layouts", nargs="+", required=True)
    parser.add_argument("--seconds", type=float, default=2, help="T")
    parser.add_argument("--generations", type=int, help="T, in place of --seconds")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--program", default="build/isleplan")
    arguments = parser.parse_args()
    pairs = [text.partition("=")[::2] for text in arguments.instances]
    files = {Path(file).stem: Path(file) for file, _ in pairs}
    best = {Path(file).stem: int(value) for file, value in pairs if value}

    results = read_results(arguments.results)
    wanted = [run for layout in arguments.layouts for name in files for run in runs_of(layout, name, arguments)]
    missing = [run for run in wanted if run not in results]
    with ThreadPoolExecutor(CORES) as pool:
        values = pool.map(lambda run: solve(arguments.program, files[run.instance], run), missing)
        for run, value in zip(missing, values, strict=True):
            results[run] = value
            write_results(arguments.results, results)

    print("instance", *arguments.layouts, sep="\t")
    for name in files:
        by_layout = [[results[run] for run in runs_of(layout, name, arguments)] for layout in arguments.layouts]
        reference = best.get(name, statistics.mean(by_layout[0]))
        print(name, *(gap_text(each, reference) for each in by_layout), sep="\t")


if __name__ == "__main__":
    main()
