"""Benchmarks of search quality. Run from the project's root; docs/benchmarks.md has the results."""

import argparse
import sys
from fnmatch import fnmatch
from pathlib import Path

from .driver import CORES, Driver, Job
from .records import SOLVERS, read_records
from .sets import ROOT, SETS
from .shop import Shop
from .tables import markdown


def run(arguments: argparse.Namespace) -> None:
    def time_limit(usual: float) -> float:
        """Rounded as in the results, so that a job is found among them."""
        return float(f"{(arguments.time_limit or usual) * arguments.time_scale:g}")

    jobs = [
        Job(arguments.solver, each.name, instance, time_limit(each.seconds), seed)
        for each in (SETS[name] for name in arguments.sets)
        for instance in each.instances(arguments.public)
        if any(fnmatch(instance.name, pattern) for pattern in arguments.instances)
        for seed in arguments.seeds or range(1, each.seeds + 1)
    ]
    if not jobs:
        raise ValueError("no instance of these sets matches")
    Driver(arguments.program.absolute(), arguments.results).run_missing(jobs)


def tables(arguments: argparse.Namespace) -> None:
    from .figure import draw  # Each command needs only its own libraries.

    records = read_records(arguments.results)
    if not records:
        raise ValueError(f"no runs in {arguments.results}")
    (arguments.results / "tables.md").write_text(markdown(records), encoding="utf-8")
    draw(records, arguments.figure, arguments.results / "convergence.png")
    print(f"wrote tables.md and convergence.png in {arguments.results}")


def peer(arguments: argparse.Namespace) -> None:
    from .cp_sat import solve

    shop = Shop(arguments.instance)
    outcome = solve(shop, arguments.schedule, arguments.time_limit, arguments.workers, arguments.seed)
    for seconds, makespan in outcome.improvements:
        print(f"{seconds:8.3f} s  {makespan}")
    print(f"makespan={outcome.makespan} lower_bound={outcome.lower_bound}")


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(prog="python3 -m scripts.benchmark", description=__doc__)
    commands = main.add_subparsers(required=True, metavar="COMMAND")
    results = argparse.ArgumentParser(add_help=False)
    results.add_argument("--results", type=Path, default=ROOT / "results" / "benchmarks", help="the CSV files' folder")

    command = commands.add_parser("run", parents=[results], help="do the runs that the results folder lacks")
    command.set_defaults(action=run)
    command.add_argument("--public", type=Path, help="the folder of the public files, with best_known.csv")
    command.add_argument("--solver", choices=SOLVERS, default="memetic")
    command.add_argument("--sets", nargs="+", choices=list(SETS), default=list(SETS))
    command.add_argument("--instances", nargs="+", default=["*"], metavar="PATTERN", help="such as mk10 or 'mk0*'")
    command.add_argument("--seeds", nargs="+", type=int, metavar="SEED", help="in place of each set's own")
    command.add_argument("--time-limit", type=float, metavar="SECONDS", help="in place of each set's own")
    command.add_argument("--time-scale", type=float, default=1, metavar="FACTOR", help="multiplies the time limits")
    command.add_argument("--program", type=Path, default=ROOT / "build" / "isleplan")

    command = commands.add_parser("tables", parents=[results], help="write the tables and the figure")
    command.set_defaults(action=tables)
    command.add_argument("--figure", nargs="+", default=["plants-20x86", "mk10", "13a"], metavar="INSTANCE")

    command = commands.add_parser("cp-sat", help="solve one JSON instance with CP-SAT")
    command.set_defaults(action=peer)
    command.add_argument("instance", type=Path)
    command.add_argument("--schedule", type=Path, required=True, metavar="FILE.csv")
    command.add_argument("--time-limit", type=float, default=10, metavar="SECONDS")
    command.add_argument("--workers", type=int, default=CORES)
    command.add_argument("--seed", type=int, default=1)
    return main


if __name__ == "__main__":
    options = parser().parse_args()
    try:
        options.action(options)
    except ModuleNotFoundError as missing:
        sys.exit(f"benchmark: {missing}; pip install -r scripts/benchmark/requirements.txt")
    except (OSError, ValueError) as error:
        sys.exit(f"benchmark: {error}")
