"""Finished runs on disk: a CSV file per solver, a row per run."""

import csv
import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from decimal import ROUND_CEILING, Context, Decimal
from pathlib import Path

from .sets import read_number, read_table

SOLVERS = ("memetic", "ga", "cp-sat")
_COLUMNS = "solver set instance time_limit seed best_known makespan lower_bound seconds improvements value"

Improvements = list[tuple[float, float]]
"""The seconds and the value of each new best."""


@dataclass(frozen=True)
class Outcome:
    value: float  # Of the instance's objective, as are the bound and the improvements.
    lower_bound: float
    seconds: float
    improvements: Improvements
    makespan: float


@dataclass(frozen=True)
class Record:
    solver: str
    set: str
    instance: str
    time_limit: float
    seed: int
    best_known: float  # Or whatever else the set's gaps refer to.
    outcome: Outcome

    @property
    def gap(self) -> float:
        """Percent above the best known value."""
        if self.best_known == 0:
            return math.inf if self.outcome.value else 0
        return 100 * (self.outcome.value - self.best_known) / self.best_known

    def seconds_to_reach(self, value: float) -> float:
        return next((seconds for seconds, best in self.outcome.improvements if best <= value), math.inf)


def thinned(improvements: Iterable[tuple[float, float]]) -> Improvements:
    """Times rounded up to two digits, and the best value at each: small enough to keep under version control."""
    two_digits = Context(prec=2, rounding=ROUND_CEILING)
    rounded = ((float(two_digits.plus(Decimal(str(seconds)))), value) for seconds, value in improvements)
    # Islands run side by side, so a better value may have been found earlier than a worse one.
    kept: Improvements = []
    for seconds, value in sorted(rounded):
        if not kept or value < kept[-1][1]:
            kept.append((seconds, value))
    return kept


def append_record(folder: Path, record: Record) -> None:
    """Writes the file anew, since an older one lacks the column `value`."""
    row = asdict(record)
    row |= row.pop("outcome")
    row["time_limit"], row["seconds"] = f"{record.time_limit:g}", f"{record.outcome.seconds:.3f}"
    row["improvements"] = " ".join(f"{seconds:g}:{best}" for seconds, best in thinned(record.outcome.improvements))
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{record.solver}.csv"
    rows = [*(read_table(path) if path.exists() else []), row]
    with path.with_suffix(".tmp").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, _COLUMNS.split(), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    path.with_suffix(".tmp").replace(path)


def read_records(folder: Path) -> list[Record]:
    paths = (folder / f"{solver}.csv" for solver in SOLVERS)
    return [parse_record(row) for path in paths if path.exists() for row in read_table(path)]


def parse_record(row: dict[str, str]) -> Record:
    pairs = (pair.split(":") for pair in row["improvements"].split())
    outcome = Outcome(
        value=read_number(row.get("value") or row["makespan"]),
        lower_bound=read_number(row["lower_bound"]),
        seconds=float(row["seconds"]),
        improvements=[(float(seconds), read_number(value)) for seconds, value in pairs],
        makespan=read_number(row["makespan"]),
    )
    time_limit, seed, best_known = float(row["time_limit"]), int(row["seed"]), read_number(row["best_known"])
    return Record(row["solver"], row["set"], row["instance"], time_limit, seed, best_known, outcome)
