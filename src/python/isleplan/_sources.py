"""Instances, schedules and options, from all the forms that a call takes to those of the compiled module."""

import datetime
import os
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from ._options import Path, ReadingOptions
from ._result import Best, Result
from ._sheets import Sheet, is_frame, rows_of
from ._values import cell_text, json_text, plain

if TYPE_CHECKING:
    from pandas import DataFrame

    from ._model import Model

Instance: TypeAlias = "Model | Mapping[str, Any] | DataFrame | Path"
Schedule: TypeAlias = "Result | Best | Iterable[Mapping[str, Any]] | DataFrame | Path"
Source: TypeAlias = tuple[bytes, bool, list[Sheet]]  # The JSON or the path, whether it is a path, and sheets.
Cells: TypeAlias = list[list[bytes]]
Values: TypeAlias = dict[str, bool | int | float | bytes | Cells]

_DURATIONS = "time_limit", "checkpoint_every", "rank_timeout"


def instance_source(instance: Any, time_unit: str | None = None) -> Source:
    """`time_unit` is the option, which must not give a Model's times another meaning."""
    if isinstance(instance, str | os.PathLike):
        return path_bytes(instance), True, []
    if is_frame(instance):
        return b"", False, [(b"", rows_of(instance))]
    if isinstance(instance, Mapping) and instance and all(map(is_frame, instance.values())):
        return b"", False, [(str(name).encode(), rows_of(frame)) for name, frame in instance.items()]
    if hasattr(instance, "_valid_json"):  # A Model, whose module imports this one.
        return instance._valid_json(time_unit), False, []
    shop = plain("instance", instance)
    clock = shop.get("clock") if isinstance(shop, dict) else None
    return json_text("instance", shop, clock.get("unit") if isinstance(clock, dict) else None), False, []


def schedule_source(schedule: Any, what: str = "schedule") -> bytes | Cells:
    """The path, or the cells of a schedule file."""
    if isinstance(schedule, str | os.PathLike):
        return path_bytes(schedule)
    if is_frame(schedule):
        return [[text for text, _ in row] for row in rows_of(schedule)]
    given = schedule.schedule if isinstance(schedule, Result | Best) else schedule
    rows = plain(what, list(given) if isinstance(given, Iterable) else given)
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise ValueError(f"{what}: found {reprlib.repr(rows)}, expected a result, a DataFrame, dicts or a path")
    columns = list({column: None for row in rows for column in row})
    return _cells([columns, *([row.get(column) for column in columns] for row in rows)])


def option_values(options: Mapping[str, object]) -> Values:
    """Without those that are None. A list of edges also says how many islands there are."""
    values = {name: _option(name, value) for name, value in options.items() if value is not None}
    edges = values.get("topology")
    if isinstance(edges, list) and not values.keys() & {"islands", "config", "resume"}:
        values["islands"] = 1 + max((int(end) for edge in edges for end in edge if end.isdigit()), default=0)
    return values


def reading_values(options: ReadingOptions) -> Values:
    """As `option_values`, but only for the options of reading."""
    for name in options.keys() - ReadingOptions.__optional_keys__:
        raise TypeError(f"got an unexpected keyword argument {name!r}")
    return option_values(options)


def path_bytes(path: Path) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError(f"found {path!r}, expected the name of a file")
    return encoded


def _option(name: str, given: object) -> bool | int | float | bytes | Cells:
    if name == "topology" and not isinstance(given, str):
        return _topology(given)
    if isinstance(given, str | os.PathLike):
        return os.fsencode(given)
    if name in ("start_from", "actuals"):
        return schedule_source(given, name)
    if name == "column" and isinstance(given, Mapping):
        given = [f"{column}={heading}" for column, headings in given.items() for heading in _one_or_several(headings)]
    if name in ("column", "shifts") and isinstance(given, Sequence):
        return "\n".join(map(str, given)).encode()
    place = f"--{name.replace('_', '-')}"
    value = plain(place, given)
    if name in ("start", "now") and isinstance(value, str):
        return value.encode()
    if name in _DURATIONS and isinstance(value, datetime.timedelta):
        return value.total_seconds()
    if not isinstance(value, int | float):
        raise ValueError(f"{place}: found {reprlib.repr(given)}, expected one number, text or path")
    return str(value).encode() if isinstance(value, int) and value.bit_length() > 63 else value


def _one_or_several(given: object) -> Sequence[object]:
    return given if isinstance(given, list | tuple) else [given]


def _topology(given: object) -> bytes | Cells:
    if isinstance(given, os.PathLike):
        return b"file:" + os.fsencode(given).removeprefix(b"file:")
    edges = plain("topology", list(given) if isinstance(given, Iterable) else given)
    if not isinstance(edges, list) or not all(isinstance(edge, list) and edge for edge in edges):
        raise ValueError(f"topology: found {reprlib.repr(given)}, expected a name, a path or pairs (from, to)")
    return _cells(edges) or b"isolated"


def _cells(rows: Iterable[Iterable[object]]) -> Cells:
    return [[cell_text(value).encode() for value in row] for row in rows]
