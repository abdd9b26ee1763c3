"""The table of `--best-known`: a CSV file with the columns `instance` and `value`."""

from collections.abc import Mapping
from pathlib import Path

from ..errors import InputError
from .value_tables import match_instances, read_rows, shown


def read_best_known(path: Path, instances: Mapping[str, str]) -> dict[str, float]:
    """The values that the table has for the instances, which are given as name and file. Raises InputError."""
    table: dict[str, float] = {}
    for row in read_rows(path, ["instance", "value"]):
        if (value := row.number("value")) is not None and table.setdefault(row.instance("value"), value) != value:
            raise InputError(
                f"{row.place}: {shown(row.cells['instance'])} already has another value; keep one row for it"
            )
    if not table:
        raise InputError(f"{path}: has no values below its header")
    return match_instances(table, instances)
