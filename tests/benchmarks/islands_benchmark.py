"""Measure what more islands buy: the mean gap of N islands that each work for T seconds of one core.

From the project's root, on an idle machine:

    python3 tests/benchmarks/islands_benchmark.py RESULTS.csv FILE=BEST... --layouts 1:1 1:8 8:1 8:1:isolated

A layout is ISLANDS:MULTIPLE[:TOPOLOGY], where each island gets that multiple of T. Every run has one thread, and two
run at a time. Runs that RESULTS.csv already holds are not repeated.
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
    """A row of the results, without its makespan."""

    instance: str
    islands: int
    seconds: float  # For each island.
    topology: str
    seed: int


def solve(program: str, file: Path, run: Run) -> int:
    """The makespan of one run."""
    options = f"--islands {run.islands} --time-limit {run.islands * run.seconds} --seed {run.seed} --threads 1"
    topology = ["--topology", run.topology] if run.topology else []
    command = [program, "solve", str(file), *options.split(), *topology, "--quiet", "--json"]
    with tempfile.TemporaryDirectory() as folder:
        printed = subprocess.run([*command, "--out", f"{folder}/run.h5"], stdout=subprocess.PIPE, check=True).stdout
    return int(json.loads(printed)["makespan"])


def read_results(path: Path) -> dict[Run, int]:
    """The makespans of the runs that are done."""
    rows = list(csv.reader(path.read_text(encoding="utf-8").splitlines()))[1:] if path.exists() else []
    return {Run(row[0], int(row[1]), float(row[2]), row[3], int(row[4])): int(row[5]) for row in rows}


def write_results(path: Path, results: dict[Run, int]) -> None:
    """Replace the file."""
    rows = [(*Run._fields, "makespan"), *((*run, makespan) for run, makespan in sorted(results.items()))]
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")


def runs_of(layout: str, instance: str, arguments: argparse.Namespace) -> list[Run]:
    """One run for each seed."""
    islands, multiple, topology = [*layout.split(":"), ""][:3]
    seconds = float(multiple) * arguments.seconds
    return [Run(instance, int(islands), seconds, topology, seed) for seed in range(1, arguments.seeds + 1)]


def main() -> None:
    """Do the missing runs, and print each layout's gaps in percent."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("results", type=Path)
    parser.add_argument("instances", nargs="+", metavar="FILE=BEST", help="with the makespan that gaps refer to")
    parser.add_argument("--layouts", nargs="+", required=True)
    parser.add_argument("--seconds", type=float, default=6, help="T")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--program", default="build/isleplan")
    arguments = parser.parse_args()
    pairs = [text.rsplit("=", 1) for text in arguments.instances]
    files = {Path(file).stem: Path(file) for file, _ in pairs}
    best = {Path(file).stem: int(value) for file, value in pairs}

    results = read_results(arguments.results)
    wanted = [run for layout in arguments.layouts for name in files for run in runs_of(layout, name, arguments)]
    missing = [run for run in wanted if run not in results]
    with ThreadPoolExecutor(CORES) as pool:
        makespans = pool.map(lambda run: solve(arguments.program, files[run.instance], run), missing)
        for run, makespan in zip(missing, makespans, strict=True):
            results[run] = makespan
            write_results(arguments.results, results)

    print("layout", *files, "mean", sep="\t")
    for layout in arguments.layouts:
        gaps = [
            statistics.mean(100 * (results[run] / best[name] - 1) for run in runs_of(layout, name, arguments))
            for name in files
        ]
        print(layout, *(f"{gap:.2f}" for gap in [*gaps, statistics.mean(gaps)]), sep="\t")


if __name__ == "__main__":
    main()
