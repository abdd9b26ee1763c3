"""Python's values in the forms that the C++ library reads. Whether they make sense is for the library to say."""

import datetime
import json
import math
import os
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, SupportsFloat, TypeAlias, TypedDict, cast

Path: TypeAlias = str | os.PathLike[str]
Instance: TypeAlias = Mapping[str, Any] | Path
Schedule: TypeAlias = Iterable[Mapping[str, Any]] | Path
Option: TypeAlias = SupportsFloat | Path | datetime.date | Mapping[str, str] | Sequence[str] | None


class TableOptions(TypedDict, total=False):
    """The options that say how a table is read."""

    column: Mapping[str, str] | Sequence[str] | None
    time_unit: str | None
    start: str | datetime.date | None
    shifts: Sequence[str] | None
    date_order: str | None
    literal: bool | None


class _Unfit(Exception):
    """A value that JSON cannot hold. Its place grows as the exception rises."""

    def __init__(self, value: object, expected: str = "a finite number, a text, a list or a dict") -> None:
        self.fault = f"found {reprlib.repr(value)}, expected {expected}"
        self.place = ""


def instance_source(instance: Instance) -> tuple[bytes, bool]:
    """The JSON text or the path, and whether it is a path."""
    if isinstance(instance, str | os.PathLike):
        return _path(instance), True
    return json.dumps(_plain_at("instance", instance), ensure_ascii=False).encode(), False


def schedule_source(schedule: Schedule) -> bytes | list[list[bytes]]:
    """The path, or the cells of a schedule file."""
    if isinstance(schedule, str | os.PathLike):
        return _path(schedule)
    rows = _plain_at("schedule", list(schedule) if isinstance(schedule, Iterable) else schedule)
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise ValueError(f"schedule: found {reprlib.repr(rows)}, expected a path or a list of dicts")
    columns = list({column: None for row in rows for column in row})
    return [[_cell(column) for column in columns], *([_cell(row.get(column)) for column in columns] for row in rows)]


def option_values(options: Mapping[str, Option]) -> dict[str, bool | int | float | bytes]:
    """Without those that are None."""
    return {name: _option(name, value) for name, value in options.items() if value is not None}


def reading_values(options: Mapping[str, Option], tables: TableOptions) -> dict[str, bool | int | float | bytes]:
    """As `option_values`, but only for the options of reading."""
    for name in tables.keys() - TableOptions.__optional_keys__:
        raise TypeError(f"got an unexpected keyword argument {name!r}")
    return option_values({**options, **cast(Mapping[str, Option], tables)})


def _option(name: str, given: Option) -> bool | int | float | bytes:
    if isinstance(given, str | os.PathLike):
        return os.fsencode(given)
    if name == "start" and isinstance(given, datetime.date):
        return given.isoformat().encode()
    if name == "column" and isinstance(given, Mapping):
        given = [f"{column}={heading}" for column, heading in given.items()]
    if name in ("column", "shifts") and isinstance(given, Sequence):
        return "\n".join(map(str, given)).encode()
    place = f"--{name.replace('_', '-')}"
    value = _plain_at(place, given)
    if not isinstance(value, int | float):
        raise ValueError(f"{place}: found {reprlib.repr(given)}, expected one number, text or path")
    return str(value).encode() if isinstance(value, int) and value.bit_length() > 63 else value


def _path(path: Path) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError(f"found {path!r}, expected the name of a file")
    return encoded


def _cell(value: object) -> bytes:
    if isinstance(value, float):
        return format(Decimal(repr(value)).normalize(), "f").encode()
    return b"" if value is None else str(value).encode()


def _plain_at(name: str, value: object) -> Any:
    try:
        return _plain(value)
    except _Unfit as unfit:
        raise ValueError(": ".join(filter(None, [name, unfit.place.removeprefix("."), unfit.fault]))) from None
    except RecursionError:
        raise ValueError(f"{name}: holds itself, or is nested too deeply") from None


def _plain(value: Any) -> Any:
    """With only the types of JSON. NumPy is recognised by its methods, which spares importing it."""
    if value is None or type(value) in (int, str, bool):
        return value
    if isinstance(value, float | Decimal):
        if not math.isfinite(value):
            raise _Unfit(value, "a finite number")
        return float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {_key(key): _member(key, member) for key, member in value.items()}
    if isinstance(value, list | tuple | range):
        if set(map(type, value)) <= {int, str}:  # Rows of setup times are most of many instances.
            return list(value)
        return [_member(index, member) for index, member in enumerate(value)]
    if hasattr(value, "tolist"):
        return _plain(_as_printed(value).tolist())
    if isinstance(value, int | str):
        return value
    raise _Unfit(value)


def _member(key: object, value: object) -> Any:
    try:
        return _plain(value)
    except _Unfit as unfit:
        unfit.place = (f"[{key}]" if isinstance(key, int) else f".{key}") + unfit.place
        raise


def _key(key: object) -> str:
    name = _plain(key)
    if not isinstance(name, str | int):
        raise _Unfit(key, "a name as a key")
    return name if isinstance(name, str) else str(name)


def _as_printed(numbers: Any) -> Any:
    """A float32 of 0.1 means 0.1, and not the 0.10000000149 that it widens to."""
    kind = getattr(numbers, "dtype", None)
    if getattr(kind, "kind", None) == "f" and getattr(kind, "itemsize", 8) != 8:
        return numbers.astype(str).astype(float)
    return numbers
