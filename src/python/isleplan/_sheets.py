"""A DataFrame as the cells of a sheet, which the C++ library reads as it reads a workbook's."""

import datetime
import re
import sys
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

from ._values import cell_text, plain

if TYPE_CHECKING:
    from pandas import DataFrame

Cell: TypeAlias = tuple[
    bytes, bool
]  # The text, and whether it is a number or a timedelta, whose point is a decimal one.
Sheet: TypeAlias = tuple[bytes, list[list[Cell]]]  # The name, and the rows with the header first.


def is_frame(value: object) -> "TypeGuard[DataFrame]":
    """Whoever has a DataFrame has imported pandas."""
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def rows_of(frame: "DataFrame") -> list[list[Cell]]:
    """The header comes first. The named levels of the index count as columns."""
    levels = [(name, at) for at, name in enumerate(frame.index.names) if name is not None and name not in frame.columns]
    columns: list[tuple[object, Any]] = [(name, frame.index.get_level_values(at)) for name, at in levels]
    cells = [_column(str(heading), values) for heading, values in [*columns, *frame.items()]]
    return [list(row) for row in zip(*cells, strict=True)]


def _column(heading: str, column: Any) -> list[Cell]:
    given = column.to_numpy() if column.dtype.kind == "f" else column  # Iterating would widen a float32.
    values = [None if is_missing else value for value, is_missing in zip(given, column.isna(), strict=True)]
    # As in `to_csv`, midnights alone are bare dates, which are due at the day's end.
    if all(value is None or _is_midnight(value) for value in values):
        values = [value and value.date() for value in values]
    return [(heading.strip().encode(), False), *map(_cell, values)]


def _is_midnight(value: object) -> bool:
    return isinstance(value, datetime.datetime) and value.tzinfo is None and value.time() == datetime.time()


def _cell(given: object) -> Cell:
    try:
        value = plain("", given)
    except ValueError:  # Its column may be one that is not read. Otherwise the reader names the place.
        value = str(given)
    if isinstance(value, list):
        return "; ".join(_listed(cell_text(each)) for each in value).encode(), False
    return cell_text(value).strip().encode(), type(value) in (int, float) or isinstance(value, datetime.timedelta)


def _listed(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""')) if re.search(r'[,;|/"]', name) else name
