"""When a machine is open. Its pauses are listed one by one, as far as they are asked for, which CP-SAT needs anyway."""

from bisect import bisect_right
from typing import NamedTuple

from .errors import Refusal

Spans = list[tuple[int, int]]
NEVER = 10**30
MOST_EDGES = 100_000


class Calendar(NamedTuple):
    period: int | None
    open: Spans
    also_open: Spans
    closed: Spans

    def open_around(self, moment: int) -> Spans:
        if self.period is None:
            return [(-NEVER, NEVER)]
        origins = [(moment // self.period + turn) * self.period for turn in (-1, 0, 1)]
        return [(origin + begin, origin + end) for origin in origins for begin, end in self.open] + self.also_open

    def is_open(self, moment: int) -> bool:
        is_inside = [any(a <= moment < b for a, b in spans) for spans in (self.open_around(moment), self.closed)]
        return is_inside == [True, False]

    def next_edge(self, moment: int) -> int:
        edges = (edge for span in self.open_around(moment) + self.closed for edge in span)
        return min((edge for edge in edges if edge > moment), default=NEVER)


class Pause(NamedTuple):
    open_time: int  # How long the machine has been open when it begins.
    length: int


class Hours:
    """A machine's *open time* is how long it has been open since 0. It must open again after every pause."""

    def __init__(self, calendars: list[Calendar]) -> None:
        self.calendars = calendars
        self._moments, self._open_times = [0], [0]

    def _extend(self) -> None:
        if len(self._moments) > MOST_EDGES:
            raise Refusal(f"a machine's calendars open or close over {MOST_EDGES:,} times before the work is done")
        moment = self._moments[-1]
        edge = min((calendar.next_edge(moment) for calendar in self.calendars), default=NEVER)
        is_open = all(calendar.is_open(moment) for calendar in self.calendars)
        self._moments.append(edge)
        self._open_times.append(self._open_times[-1] + (edge - moment) * is_open)

    def open_before(self, moment: int) -> int:
        while self._moments[-1] <= moment:
            self._extend()
        place = bisect_right(self._moments, moment) - 1
        return min(self._open_times[place] + moment - self._moments[place], self._open_times[place + 1])

    def moment_at(self, open_time: int) -> int:
        """The open moment that has so much open time before it."""
        while self._open_times[-1] <= open_time:
            self._extend()
        place = bisect_right(self._open_times, open_time) - 1
        return self._moments[place] + open_time - self._open_times[place]

    def after(self, moment: int, work: int) -> int:
        """The first moment by which `work` of open time has passed."""
        return self.moment_at(self.open_before(moment) + work - 1) + 1 if work else moment

    def first_stretch(self, moment: int, length: int) -> int:
        """The first moment, from that one on, which is followed by so much open time without a pause."""
        while self.open_before(moment + length) - self.open_before(moment) < length:
            moment = self.moment_at(self.pauses(moment + length - 1)[-1].open_time)
        return moment

    def pauses_more_than(self, most: int, until: int) -> bool:
        """It looks no further than it must."""
        moment = 1
        while moment < until and len(self.pauses(moment)) <= most:
            moment *= 2
        return len(self.pauses(min(moment, until))) > most

    def pauses(self, until: int) -> list[Pause]:
        """Those that begin before `until`, or then."""
        last = self.open_before(until)
        self.moment_at(last)
        lengths: dict[int, int] = {}
        for place, open_time in enumerate(self._open_times[:-1]):
            if open_time == self._open_times[place + 1] <= last:
                lengths[open_time] = lengths.get(open_time, 0) + self._moments[place + 1] - self._moments[place]
        return [Pause(*each) for each in lengths.items()]
