"""When a machine is open, as a map between moments and its open time. All times are whole ticks."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial, reduce
from itertools import accumulate, pairwise
from math import lcm

Span = tuple[int, int]


@dataclass(frozen=True)
class Calendar:
    period: int | None
    open: tuple[Span, ...]
    also_open: tuple[Span, ...]
    closed: tuple[Span, ...]


def _covered(spans: Iterable[Span], depth: int = 1) -> list[Span]:
    """Where at least `depth` spans lie on each other."""
    changes: Counter[int] = Counter()
    for begin, end in spans:
        changes[begin] += 1
        changes[end] -= 1
    edges: list[int] = []
    count = 0
    for moment in sorted(changes):
        count += changes[moment]
        if (count >= depth) != len(edges) % 2:
            edges.append(moment)
    return list(zip(edges[::2], edges[1::2], strict=True))


class _Cycle:
    """Hours that repeat."""

    def __init__(self, period: int, spans: Sequence[Span]) -> None:
        self.period = period
        wrapped = [(0, end - period) for _, end in spans if end > period]
        self.spans = _covered([*((begin, min(end, period)) for begin, end in spans), *wrapped])
        self._ends = [end for _, end in self.spans]
        self._before = [0, *accumulate(end - begin for begin, end in self.spans)]

    def meet(self, other: "_Cycle") -> "_Cycle":
        if self._before[-1] == self.period or other._before[-1] == other.period:
            return other if self._before[-1] == self.period else self
        period = lcm(self.period, other.period) if self.spans and other.spans else 1
        repeated = [
            (origin + begin, origin + end)
            for cycle in (self, other)
            for origin in range(0, period, cycle.period)
            for begin, end in cycle.spans
        ]
        return _Cycle(period, _covered(repeated, 2))

    def open_before(self, moment: int) -> int:
        turns, within = divmod(moment, self.period)
        place = bisect_right(self._ends, within)
        begun = max(within - self.spans[place][0], 0) if place < len(self.spans) else 0
        return turns * self._before[-1] + self._before[place] + begun

    def moment_at(self, open_time: int) -> int:
        turns, within = divmod(open_time, self._before[-1])
        place = bisect_right(self._before, within) - 1
        return turns * self.period + self.spans[place][0] + within - self._before[place]


_ALWAYS, _NEVER = _Cycle(1, [(0, 1)]), _Cycle(1, [])


def _pieces(calendars: Sequence[Calendar]) -> Iterator[tuple[int, _Cycle]]:
    """Each moment from which the machine follows another cycle."""

    @cache
    def cycle_of(deciding: tuple[int, ...]) -> _Cycle:
        own = (_Cycle(calendars[place].period or 1, calendars[place].open) for place in deciding)
        return reduce(_Cycle.meet, own, _ALWAYS)

    changes: defaultdict[int, Counter[int | None]] = defaultdict(Counter, {0: Counter()})
    for place, calendar in enumerate(calendars):
        for key, spans in (place, calendar.also_open), (None, calendar.closed):
            for begin, end in spans:
                changes[begin][key] += 1
                changes[end][key] -= 1
    repeating = [place for place, calendar in enumerate(calendars) if calendar.period]
    in_force: Counter[int | None] = Counter()
    for moment in sorted(changes):
        in_force.update(changes[moment])
        yield moment, _NEVER if in_force[None] else cycle_of(tuple(each for each in repeating if not in_force[each]))


class Hours:
    def __init__(self, calendars: Sequence[Calendar]) -> None:
        pieces = list(_pieces(calendars))
        self._moments = [moment for moment, _ in pieces]
        self._cycles = [cycle for _, cycle in pieces]
        self._before, self._offsets = [0], [0]
        for (_, earlier), (moment, cycle) in pairwise(pieces):
            self._before.append(self._offsets[-1] + earlier.open_before(moment))
            self._offsets.append(self._before[-1] - cycle.open_before(moment))

    def open_before(self, moment: int) -> int:
        place = bisect_right(self._moments, moment) - 1
        return self._offsets[place] + self._cycles[place].open_before(moment)

    def moment_at(self, open_time: int) -> int:
        """The open moment that has so much open time before it. There must be one."""
        place = bisect_right(self._before, open_time) - 1
        return self._cycles[place].moment_at(open_time - self._offsets[place])

    def after(self, moment: int, work: int) -> int:
        """The first moment by which `work` of open time has passed."""
        return self.moment_at(self.open_before(moment) + work - 1) + 1 if work else moment

    def closed_between(self, begin: int, end: int) -> int:
        return end - begin - self.open_before(end) + self.open_before(begin)

    def closed_spans(self, until: int, moment: int = 0) -> Iterator[Span]:
        while self.closed_between(moment, until):
            begin = moment + bisect_right(range(moment + 1, until), 0, key=partial(self.closed_between, moment))
            is_last = self.open_before(begin) == self.open_before(until)
            moment = until if is_last else self.moment_at(self.open_before(begin))
            yield begin, moment
