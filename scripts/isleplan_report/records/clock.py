"""An instance's clock, which ties its times to dates."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from ..text import number
from .run import Instance

_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}


@dataclass(frozen=True)
class Clock:
    start: datetime
    unit: str

    @staticmethod
    def of(instance: Instance) -> "Clock | None":
        clock = instance.definition.get("clock")
        return Clock(datetime.fromisoformat(clock["start"]), clock["unit"]) if clock else None

    @property
    def unit_seconds(self) -> int:
        return _SECONDS[self.unit]

    def at(self, time: float) -> datetime | None:
        """To the second. It is None outside the years 1 to 9999."""
        try:
            return self.start + timedelta(seconds=(float(time) * self.unit_seconds + 0.5) // 1)
        except OverflowError:
            return None


def moment_text(instance: Instance, time: float) -> str:
    """A date as the schedule file has it, or a number if there is no clock."""
    clock = Clock.of(instance)
    date = clock.at(time) if clock else None
    return date.isoformat(" ", "seconds" if date.second else "minutes") if date else number(time)


def length_text(instance: Instance, time: float) -> str:
    """With its unit, if there is a clock."""
    clock = Clock.of(instance)
    if not clock:
        return number(time)
    return f"{number(time)} {clock.unit.removesuffix('s') if time == 1 else clock.unit}"
