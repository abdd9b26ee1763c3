"""The tables of `--baseline`: values that were published, or that another solver found."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError
from .value_tables import Row, match_instances, plain, read_rows

_SOLVER = ("solver", "algorithm", "method", "configuration")  # The first of them that a table has names the solver.
_NOT_SOLVERS = {"instance", "seed", "seconds", "size", "jobs", "machines", "parts", "operations", "n", "m", ""}


@dataclass(frozen=True)
class Runs:
    values: list[float] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)  # Those that are known.


Baselines = Mapping[str, Mapping[str, Runs]]  # By solver and instance.


def read_baselines(paths: Sequence[Path], instances: Mapping[str, str]) -> Baselines:
    """What the tables have for the instances, which are given as name and file. Raises InputError."""
    baselines: dict[str, dict[str, Runs]] = {}
    for path in paths:
        for solver, table in _read_solvers(path).items():
            if solver in baselines:
                raise InputError(f"{path}: an earlier baseline is named {solver} too; give each its own `solver`")
            baselines[solver] = match_instances(table, instances)
    return baselines


def _read_solvers(path: Path) -> Baselines:
    solvers: defaultdict[str, defaultdict[str, Runs]] = defaultdict(lambda: defaultdict(Runs))
    for row in read_rows(path, ["instance"]):
        for solver, column in _solver_columns(row, path.stem):
            if (value := row.number(column)) is not None:
                runs = solvers[solver][row.instance(column)]
                runs.values.append(value)
                if column == "value" and (seconds := row.seconds()) is not None:
                    runs.seconds.append(seconds)
    if not solvers:
        raise InputError(f"{path}: has no values below its header; expected a column `value`, or one for each solver")
    return solvers


def _solver_columns(row: Row, unnamed: str) -> Iterator[tuple[str, str]]:
    """A row has either a `value` of one solver, or a column for each."""
    if "value" in row.cells:
        yield next((row.cells[column].strip() for column in _SOLVER if column in row.cells), "") or unnamed, "value"
    else:
        yield from ((name.strip(), plain(name)) for name in row.header if plain(name) not in _NOT_SOLVERS)
