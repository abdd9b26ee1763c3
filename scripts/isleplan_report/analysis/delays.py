"""Why a part finishes when it does: where all its time goes, as its first load sees it."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal

from .measures import available_from
from .timing import Timing

Cause = Literal["material", "now", "fixed", "busy", "closed", "unbroken", "loads", "setup", "work", "wait", "transport"]
MOST_NAMED = 3


@dataclass(frozen=True)
class Link:
    """A span of time, in ticks, that ends where the next link begins."""

    cause: Cause
    operation: int
    begin: int
    end: int
    closed: int  # How much of it the machine that it depends on is closed.
    others: tuple[int, ...] = ()  # The last few operations that a busy machine does first.
    other_count: int = 0


class Chains:
    def __init__(self, timing: Timing) -> None:
        run = timing.run
        self._timing, self._routes = timing, run.routes()
        self._machine: list[int] = run.schedule.machine.tolist()
        self._available = timing.all_ticks(available_from(run.instance)).tolist()
        self._sequences: list[list[int]] = [[] for _ in run.instance.machines]
        self._place: dict[int, int] = {}
        for operation in run.by_start():
            sequence = self._sequences[self._machine[operation]]
            self._place[operation] = len(sequence)
            sequence.append(operation)
        # Facts may overlap, so a machine is free only once all of them have ended.
        self._free = [list(accumulate(timing.end[each].tolist(), max)) for each in self._sequences]
        self._links: list[Link] = []

    def of(self, part: int) -> list[Link]:
        """From time 0 to the part's finish."""
        timing, route = self._timing, self._routes[part]
        self._links = []
        release = timing.ticks(timing.definition["parts"][part].get("release", 0))
        self._add("material", route[0], min(release, timing.start[route[0]]))
        for operation, following in zip(route, [*route[1:], None], strict=True):
            self._add_queue(operation)
            self._add_work(operation, following)
        self._add("wait", route[-1], timing.finish[part])
        return self._links

    @property
    def _reached(self) -> int:
        return self._links[-1].end if self._links else 0

    def _closed_until(self, operation: int, end: int) -> int:
        return self._timing.hours[self._machine[operation]].closed_between(self._reached, int(end))

    def _add(self, cause: Cause, operation: int, end: int, others: tuple[int, ...] = (), count: int = 0) -> None:
        if end > self._reached:
            closed = self._closed_until(operation, end) if cause in ("busy", "closed", "setup", "work") else 0
            self._links.append(Link(cause, operation, self._reached, int(end), closed, others, count))

    def _add_queue(self, operation: int) -> None:
        """What lies between the arrival of its first load and its start."""
        timing, machine, place = self._timing, self._machine[operation], self._place[operation]
        start, begin = int(timing.start[operation]), int(timing.setup_begin[operation])
        if timing.is_fixed[operation]:
            return self._add("fixed", operation, start)
        self._add("now", operation, timing.now)
        self._add("busy", operation, self._available[machine])
        if (first := bisect_right(self._free[machine], self._reached, hi=place)) < place:
            others = tuple(self._sequences[machine][max(first, place - MOST_NAMED) : place])
            self._add("busy", operation, self._free[machine][place - 1], others, place - first)
        if begin > self._reached:
            self._add(self._cause_of_idling(operation, begin), operation, begin)
        return self._add("setup", operation, start)

    def _cause_of_idling(self, operation: int, until: int) -> Cause:
        """The first load is there, and the machine has nothing else to do."""
        if self._closed_until(operation, until) == until - self._reached:
            return "closed"
        hours, start = self._timing.hours[self._machine[operation]], int(self._timing.start[operation])
        opens_then = any(hours.closed_between(moment - 1, moment) for moment in (until, start))
        return "unbroken" if self._timing.is_unbroken(operation) and opens_then else "loads"

    def _add_work(self, operation: int, following: int | None) -> None:
        timing = self._timing
        if following is None:
            return self._add("work", operation, timing.end[operation])
        target, limit = self._machine[following], timing.start[following]  # A fact need not have waited.
        leaves = timing.first_load_leaves(operation, target)
        rested = leaves + timing.wait[operation]
        self._add("work", operation, min(leaves, limit))
        self._add("wait", operation, min(rested, limit))
        return self._add(
            "transport", following, min(rested + timing.transport(self._machine[operation], target), limit)
        )
