"""Finished runs on disk: a CSV file per solver, a row per run."""

import csv
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from decimal import ROUND_CEILING, Context, Decimal
from pathlib import Path

from .sets import read_table

SOLVERS = ("memetic", "ga", "cp-sat")

Improvements = list[tuple[float, int]]
"""The seconds and the makespan of each new best."""


@dataclass(frozen=True)
class Outcome:
    makespan: int
    lower_bound: int
    seconds: float
    improvements: Improvements


@dataclass(frozen=True)
class Record:
    solver: str
    set: str
    instance: str
    time_limit: float
    seed: int
    best_known: int
    outcome: Outcome

    @property
    def gap(self) -> float:
        """Percent above the best known makespan."""
        return 100 * (self.outcome.makespan - self.best_known) / self.best_known

    def seconds_to_reach(self, makespan: float) -> float:
        return next((seconds for seconds, best in self.outcome.improvements if best <= makespan), float("inf"))


def thinned(improvements: Iterable[tuple[float, int]]) -> Improvements:
    """Times rounded up to two digits, and the best makespan at each: small enough to keep under version control."""
    two_digits = Context(prec=2, rounding=ROUND_CEILING)
    rounded = ((float(two_digits.plus(Decimal(str(seconds)))), makespan) for seconds, makespan in improvements)
    # Islands run side by side, so a better makespan may have been found earlier than a worse one.
    kept: Improvements = []
    for seconds, makespan in sorted(rounded):
        if not kept or makespan < kept[-1][1]:
            kept.append((seconds, makespan))
    return kept


def append_record(folder: Path, record: Record) -> None:
    row = asdict(record)
    row |= row.pop("outcome")
    row["time_limit"], row["seconds"] = f"{record.time_limit:g}", f"{record.outcome.seconds:.3f}"
    row["improvements"] = " ".join(f"{seconds:g}:{best}" for seconds, best in thinned(record.outcome.improvements))
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / f"{record.solver}.csv").open("a", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(row), lineterminator="\n")
        if file.tell() == 0:
            writer.writeheader()
        writer.writerow(row)


def read_records(folder: Path) -> list[Record]:
    paths = (folder / f"{solver}.csv" for solver in SOLVERS)
    return [parse_record(row) for path in paths if path.exists() for row in read_table(path)]


def parse_record(row: dict[str, str]) -> Record:
    pairs = (pair.split(":") for pair in row["improvements"].split())
    improvements = [(float(seconds), int(makespan)) for seconds, makespan in pairs]
    outcome = Outcome(int(row["makespan"]), int(row["lower_bound"]), float(row["seconds"]), improvements)
    time_limit, seed, best_known = float(row["time_limit"]), int(row["seed"]), int(row["best_known"])
    return Record(row["solver"], row["set"], row["instance"], time_limit, seed, best_known, outcome)
