"""Where an axis of dates has its ticks. gantt.js does the same for a zoomed view."""

from datetime import datetime
from math import ceil, floor

from ..records.clock import Clock
from ..text import number

_HOUR, _DAY = 3600, 86400
STEPS = [1, 5, 15, 60, 300, 900, _HOUR, 3 * _HOUR, 6 * _HOUR, 12 * _HOUR, _DAY, 2 * _DAY, 7 * _DAY]  # Then doubling.
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def seconds_since_monday(clock: Clock) -> int:
    midnight = datetime.combine(clock.start, datetime.min.time())
    return clock.start.weekday() * _DAY + (clock.start - midnight).seconds


def date_ticks(clock: Clock, span: float, most: int) -> list[tuple[float, str]]:
    """The times from 0 to `span` and their labels. Steps count from the Monday before the clock's start."""
    seconds, offset = span * clock.unit_seconds, seconds_since_monday(clock)
    step = next((each for each in STEPS if each * most >= seconds), STEPS[-1])
    while step * most < seconds:
        step *= 2
    counts = range(ceil(offset / step), floor((offset + seconds) / step) + 1)
    return [(time, _label(clock, time, step)) for time in ((n * step - offset) / clock.unit_seconds for n in counts)]


def _label(clock: Clock, time: float, step: int) -> str:
    if not (date := clock.at(time)):
        return number(time)
    text = date.isoformat(" ")
    return f"{_WEEKDAYS[date.weekday()]} {text[:10] if step >= _DAY else text[5:16] if step >= 60 else text[11:]}"
