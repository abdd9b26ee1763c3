"""Why a part finishes when it does: where all its time goes, as its first load sees it.

Where an operation waits for a component, the chain before it is that component's.
"""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Literal

from ..arrays import Integers
from .hours import Hours
from .measures import available_from, releases
from .timing import Timing

Cause = Literal[
    "material",
    "now",
    "fixed",
    "slack",
    "busy",
    "worker",
    "closed",
    "away",
    "unbroken",
    "loads",
    "component",
    "setup",
    "work",
    "wait",
    "transport",
]
MOST_NAMED = 3


@dataclass(frozen=True)
class Link:
    """A span of time, in ticks, that ends where the next link begins."""

    cause: Cause
    operation: int
    begin: int
    end: int
    closed: int  # How much of it the machine or the worker that it depends on is closed.
    others: tuple[int, ...] = ()  # The last few operations that it waits for.
    other_count: int = 0


class _Queues:
    """The sequences of the machines, or of the workers."""

    def __init__(self, order: list[int], resource_of: Integers, released: Integers) -> None:
        self._resource_of: list[int] = resource_of.tolist()
        self._sequences: dict[int, list[int]] = {}
        self._place: dict[int, int] = {}
        for operation in order:
            sequence = self._sequences.setdefault(self._resource_of[operation], [])
            self._place[operation] = len(sequence)
            sequence.append(operation)
        # Facts may overlap, so a machine or a worker is free only once all of them have ended.
        self._free = {key: list(accumulate(released[own].tolist(), max)) for key, own in self._sequences.items()}

    def ahead(self, operation: int, moment: int) -> tuple[int, tuple[int, ...], int]:
        """When those that are still ahead of it at that moment are over, the last few of them, and their count."""
        resource, place = self._resource_of[operation], self._place[operation]
        first = bisect_right(self._free[resource], moment, hi=place)
        if resource < 0 or first == place:
            return moment, (), 0
        named = self._sequences[resource][max(first, place - MOST_NAMED) : place]
        return self._free[resource][place - 1], tuple(named), place - first


class Chains:
    def __init__(self, timing: Timing) -> None:
        plan, order = timing.plan, timing.plan.by_start()
        self._timing, self._routes = timing, plan.routes()
        self._in_route = {after: before for route in self._routes for before, after in pairwise(route)}
        self._machine: list[int] = plan.schedule.machine.tolist()
        self._available = timing.all_ticks(available_from(plan.instance)).tolist()
        self._release: list[int] = timing.all_ticks(releases(plan.instance))[plan.instance.part_of].tolist()
        self._machines = _Queues(order, plan.schedule.machine, timing.end)
        self._workers = _Queues(order, timing.worker, timing.worker_released)
        self._links: list[Link] = []

    def of(self, part: int) -> list[Link]:
        """From time 0 to the part's finish."""
        timing, path = self._timing, [self._routes[part][-1]]
        while (before := self._supplier(path[-1])) is not None:
            path.append(before)
        path.reverse()
        self._links = []
        self._add("material", path[0], min(self._release[path[0]], timing.start[path[0]]))
        for operation, following in zip(path, [*path[1:], None], strict=True):
            self._add_queue(operation)
            self._add_work(operation, following)
        self._add("wait", path[-1], timing.finish[part])
        return self._links

    def _supplier(self, operation: int) -> int | None:
        """The operation whose first load or whose part arrives last. None stands for the part's own material."""
        timing, before = self._timing, self._in_route.get(operation)
        if operation not in timing.components or timing.is_fact(operation):
            return before
        arrivals = {before: self._release[operation] if before is None else timing.arrives(before, operation)}
        arrivals |= {last: timing.arrives(last, operation) for last in timing.components[operation]}
        return max(arrivals, key=arrivals.__getitem__)

    @property
    def _reached(self) -> int:
        return self._links[-1].end if self._links else 0

    def _hours(self, cause: Cause, operation: int) -> Hours | None:
        """Those in which a link of this cause makes progress; None for all hours."""
        timing = self._timing
        if cause in ("busy", "closed"):
            return timing.machine_hours[self._machine[operation]]
        if cause in ("worker", "away", "setup"):
            return timing.setup_hours[operation]
        return timing.work_hours[operation] if cause == "work" else None

    def _add(self, cause: Cause, operation: int, end: int, others: tuple[int, ...] = (), count: int = 0) -> None:
        if end > self._reached:
            hours = self._hours(cause, operation)
            closed = hours.closed_between(self._reached, int(end)) if hours else 0
            self._links.append(Link(cause, operation, self._reached, int(end), closed, others, count))

    def _add_queue(self, operation: int) -> None:
        """What lies between the arrival of its first load and its start."""
        timing = self._timing
        start, begin = int(timing.start[operation]), int(timing.setup_begin[operation])
        if timing.is_fixed[operation]:
            return self._add("fixed", operation, start)
        self._add("now", operation, timing.now)
        self._add("busy", operation, self._available[self._machine[operation]])
        self._add("busy", operation, *self._machines.ahead(operation, self._reached))
        self._add("worker", operation, *self._workers.ahead(operation, self._reached))
        self._add_idling(operation, self._earliest_begin(operation))
        self._add("slack", operation, begin)
        return self._add("setup", operation, start)

    def _earliest_begin(self, operation: int) -> int:
        """When its setup would begin if it had no slack."""
        timing = self._timing
        if not timing.has_slack(operation):
            return int(timing.setup_begin[operation])
        hours, start, setup = (
            timing.setup_hours[operation],
            int(timing.earliest[operation]),
            int(timing.setup[operation]),
        )
        return hours.moment_at(hours.open_before(start) - setup) if setup else start

    def _add_idling(self, operation: int, until: int) -> None:
        if until > self._reached:
            cause = self._cause_of_idling(operation, until)
            last = self._timing.component_to_end_with(operation) if cause == "loads" else None
            if last is None:
                self._add(cause, operation, until)
            else:
                self._add("component", operation, until, (last,), 1)

    def _cause_of_idling(self, operation: int, until: int) -> Cause:
        """The first load is there, and the machine and the worker have nothing else to do."""
        timing = self._timing
        hours = (timing.setup_hours if timing.setup[operation] else timing.work_hours)[operation]
        if timing.machine_hours[self._machine[operation]].closed_between(self._reached, until) == until - self._reached:
            return "closed"
        if hours.closed_between(self._reached, until) == until - self._reached:
            return "away"
        opens_then = any(
            hours.closed_between(moment - 1, moment) for moment in (until, int(timing.earliest[operation]))
        )
        return "unbroken" if timing.is_unbroken(operation) and opens_then else "loads"

    def _add_work(self, operation: int, following: int | None) -> None:
        timing = self._timing
        if following is None:
            return self._add("work", operation, timing.end[operation])
        leaves, limit = timing.leaves(operation, following), timing.start[following]  # A fact need not have waited.
        self._add("work", operation, min(leaves, limit))
        self._add("wait", operation, min(leaves + timing.wait[operation], limit))
        return self._add("transport", following, min(timing.arrives(operation, following), limit))
