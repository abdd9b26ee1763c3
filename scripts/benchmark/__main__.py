"""Benchmarks of search quality. Run from the project's root; docs/benchmarks.md has the results."""

import argparse
import sys
from fnmatch import fnmatch
from pathlib import Path

from isleplan_prove.shop import Shop

from .driver import CORES, Driver, Job
from .records import SOLVERS, Record, read_records
from .scoreboard import scoreboard
from .sets import ROOT, SETS
from .tables import grouped, markdown

EXAMPLES = """examples:
  python3 -m scripts.benchmark run --public FOLDER --results mine --sets jsp-hard --time-limit 20 --seeds 1 2 3
  python3 -m scripts.benchmark run --public FOLDER --results old --sets rdata --program OTHER/isleplan
  python3 -m scripts.benchmark run --public FOLDER --results mine --sets rdata --baseline old
  python3 -m scripts.benchmark run --results peer --sets due --solver cp-sat
  python3 -m scripts.benchmark tables --results mine"""
RUN = """Does the runs that the results folder lacks, on two threads, and prints a table for each set. To repeat a run,
name another folder. Every schedule must pass `isleplan check`, and one of up to 1 MB the driver's own checker too.
The best schedule that beats a best known value is kept in the folder's schedules/."""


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
    baseline = read_baseline(arguments.baseline, arguments.sets) if arguments.baseline else {}
    records = Driver(arguments.program.absolute(), arguments.results).run_missing(jobs)
    for name, own in grouped(records, lambda record: record.set).items():
        print(f"\n{scoreboard(own, [job.instance for job in jobs if job.set == name], baseline.get(name, []))}")


def read_baseline(folder: Path, sets: list[str]) -> dict[str, list[Record]]:
    by_set = grouped((record for record in read_records(folder) if record.set in sets), lambda record: record.set)
    if not by_set:
        raise ValueError(f"{folder} has no runs of these sets")
    for name, records in by_set.items():
        if len({(record.solver, record.time_limit) for record in records}) > 1:
            raise ValueError(f"{folder} has runs of {name} by several solvers or time limits; a baseline has one")
    return by_set


def sets_help() -> str:
    lines = (f"  {s.name:16} {s.seconds:2g} s {s.seeds:3}  {s.reference:15} {s.summary}" for s in SETS.values())
    return "\n".join(["sets, with their time limit, their number of seeds and what their gaps refer to:", *lines])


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

    shop = Shop.read(arguments.instance, arguments.objective)
    outcome = solve(shop, arguments.schedule, arguments.time_limit, arguments.workers, arguments.seed)
    for seconds, value in outcome.improvements:
        print(f"{seconds:8.3f} s  {value}")
    print(f"{shop.objective}={outcome.value} lower_bound={outcome.lower_bound}")


def parser() -> argparse.ArgumentParser:
    as_written = argparse.RawDescriptionHelpFormatter
    epilog = f"{EXAMPLES}\n\n{sets_help()}"
    main = argparse.ArgumentParser(
        "python3 -m scripts.benchmark", description=__doc__, epilog=epilog, formatter_class=as_written
    )
    commands = main.add_subparsers(required=True, metavar="COMMAND")
    results = argparse.ArgumentParser(add_help=False)
    results.add_argument("--results", type=Path, default=ROOT / "results" / "benchmarks", help="the CSV files' folder")

    command = commands.add_parser(
        "run",
        parents=[results],
        help="run sets, check every schedule and print tables",
        description=RUN,
        epilog=epilog,
        formatter_class=as_written,
    )
    command.set_defaults(action=run)
    command.add_argument("--public", type=Path, help="the folder of the public files, with best_known.csv")
    command.add_argument("--solver", choices=SOLVERS, default="memetic")
    command.add_argument(
        "--sets", nargs="+", choices=list(SETS), default=list(SETS), metavar="SET", help="by default all"
    )
    command.add_argument("--instances", nargs="+", default=["*"], metavar="PATTERN", help="such as mk10 or 'mk0*'")
    command.add_argument("--seeds", nargs="+", type=int, metavar="SEED", help="in place of each set's own")
    command.add_argument("--time-limit", type=float, metavar="SECONDS", help="in place of each set's own")
    command.add_argument("--time-scale", type=float, default=1, metavar="FACTOR", help="multiplies the time limits")
    command.add_argument("--program", type=Path, default=ROOT / "build" / "isleplan", help="by default build/isleplan")
    command.add_argument("--baseline", type=Path, metavar="FOLDER", help="other results, to compare with in the tables")

    command = commands.add_parser("tables", parents=[results], help="write the tables and the figure")
    command.set_defaults(action=tables)
    command.add_argument("--figure", nargs="+", default=["plants-20x86", "mk10", "13a"], metavar="INSTANCE")

    command = commands.add_parser("cp-sat", help="solve one JSON instance with CP-SAT")
    command.set_defaults(action=peer)
    command.add_argument("instance", type=Path)
    command.add_argument("--schedule", type=Path, required=True, metavar="FILE.csv")
    command.add_argument("--time-limit", type=float, default=10, metavar="SECONDS")
    command.add_argument("--objective", choices=["makespan", "tardiness", "flow-time"])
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
