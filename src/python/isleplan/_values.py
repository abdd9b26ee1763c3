"""Python's values in the forms that the C++ library reads. Whether they make sense is for the library to say."""

import datetime
import json
import math
import reprlib
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

_UNIT_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}
_PLAIN = {int, str, bool, type(None)}
_MICROSECOND = datetime.timedelta(microseconds=1)


class _Unfit(Exception):
    """A value that JSON cannot hold. Its place grows as the exception rises."""

    def __init__(self, value: object, expected: str = "a finite number, a text, a list or a dict") -> None:
        self.fault = f"found {reprlib.repr(value)}, expected {expected}"
        self.place = ""


def plain(what: str, value: object) -> Any:
    """With only the types of JSON, and timedelta. A ValueError names `what`."""
    try:
        return _plain(value)
    except _Unfit as unfit:
        raise ValueError(": ".join(filter(None, [what, unfit.place.removeprefix("."), unfit.fault]))) from None
    except RecursionError:
        raise ValueError(f"{what}: holds itself, or is nested too deeply") from None


def json_text(what: str, value: object, unit: object) -> bytes:
    """Of a plain value, with each timedelta counted in `unit`."""
    return json.dumps(value, ensure_ascii=False, default=lambda length: _in_unit(what, length, unit)).encode()


def cell_text(value: object) -> str:
    """A plain value as a table has it. No decimal context has a say."""
    if isinstance(value, float):
        return format(Decimal(repr(float(value))), "f").removesuffix(".0")
    if isinstance(value, datetime.timedelta):
        seconds = value.total_seconds()
        return f"{cell_text(seconds)} s" if seconds % 60 else f"{cell_text(seconds / 60)} min"
    return "" if value is None else str(value)


def _in_unit(what: str, length: datetime.timedelta, unit: object) -> float:
    seconds = _UNIT_SECONDS.get(str(unit).strip().lower().removesuffix("s"))
    if seconds is None:
        raise ValueError(f"{what}: found the timedelta {length}, which needs a Model's time_unit or a clock's unit")
    millionths = Fraction(length // _MICROSECOND, seconds)
    if millionths.denominator != 1:
        raise ValueError(f"{what}: found {length}, which is not exact in {unit} with six places; use a finer time_unit")
    return float(millionths / 1_000_000)


def _plain(value: Any) -> Any:
    """NumPy is recognised by its methods, which spares importing it."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, dict | Mapping):
        return {
            key if type(key) is str else _key(key): member if type(member) in _PLAIN else _member(key, member)
            for key, member in value.items()
        }
    if isinstance(value, list | tuple | range):
        if set(map(type, value)) <= _PLAIN:  # Rows of setup times are most of many instances.
            return list(value)
        return [_member(index, member) for index, member in enumerate(value)]
    if isinstance(value, float | Decimal | Fraction):
        if not math.isfinite(value):
            raise _Unfit(value, "a finite number")
        return float(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(timespec="seconds")  # A date has no fractions, but `datetime.now()` does.
    if isinstance(value, datetime.date):
        return value.isoformat()
    if hasattr(value, "tolist"):
        return _plain(_as_printed(value).tolist())
    if isinstance(value, int | str | datetime.timedelta):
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
    """A float32 of 0.1 means 0.1 and not the 0.10000000149 that it widens to, and a date no count of nanoseconds."""
    dtype = getattr(numbers, "dtype", None)
    kind = getattr(dtype, "kind", None)
    if kind == "f" and getattr(dtype, "itemsize", 8) != 8:
        return numbers.astype(str).astype(float)
    if kind in ("m", "M") and str(dtype).endswith("[ns]"):
        return numbers.astype(f"{kind}8[us]")
    return numbers
