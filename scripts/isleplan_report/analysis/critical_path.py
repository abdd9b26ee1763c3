"""What each operation waits for, and a chain of such operations that decides the makespan."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ..arrays import Integers
from ..records.plan import Plan
from .measures import available_from, releases
from .timing import Timing

Cause = Literal[
    "machine", "worker", "route", "component", "release", "available_from", "now", "fixed", "slack", "nothing"
]


@dataclass(frozen=True)
class Step:
    operation: int
    waits_for: Cause
    before: int | None = None  # The operation that it waits for, if the cause is one of the first four.


class Waits:
    """An operation without slack starts as early as it can.

    So one whose setup does not directly follow on its machine, its worker or an arrival has waited for later loads,
    and the timing rule need not be worked out again. One that may not pause has waited for whichever was ready last.
    """

    def __init__(self, timing: Timing) -> None:
        plan = timing.plan
        self._timing = timing
        self._on_machine = _predecessors(plan, plan.schedule.machine)
        self._with_worker = _predecessors(plan, timing.worker)
        self._in_route = _predecessors(plan, plan.instance.part_of)
        self._available = timing.all_ticks(available_from(plan.instance))[plan.schedule.machine]
        self._release = timing.all_ticks(releases(plan.instance))[plan.instance.part_of]
        self._is_attached = timing.definition.get("setup", {}).get("mode", "attached") == "attached"

    def of(self, operation: int) -> Step:
        timing = self._timing
        if timing.is_fixed[operation]:
            return Step(operation, "fixed")
        if timing.has_slack(operation):
            return Step(operation, "slack")
        (free, for_resource), (arrival, for_supply) = self._resources_free(operation), self._supplied(operation)
        setup = int(timing.setup[operation])
        follows_supply = self._follows(operation, arrival, setup * self._is_attached)
        # Both follow if they come in one pause, and then the later one counts.
        if self._follows(operation, free, setup) and not (follows_supply and arrival > free and self._is_attached):
            return for_resource
        if follows_supply:
            return for_supply
        if (unfinished := timing.component_to_end_with(operation)) is not None:
            return Step(operation, "component", unfinished)
        ready, for_part = self._part_ready(operation)
        if timing.is_unbroken(operation):
            return max((ready, for_part), (arrival, for_supply), (free, for_resource), key=lambda each: each[0])[1]
        return for_part

    def _supplied(self, operation: int) -> tuple[int, Step]:
        """When its first load and all of its components have arrived."""
        timing, (ready, own) = self._timing, self._part_ready(operation)
        found = [(ready if own.before is None else timing.arrives(own.before, operation), own)]
        for last in timing.components.get(operation, []):
            found.append((timing.arrives(last, operation), Step(operation, "component", last)))
        return max(found, key=lambda each: each[0])

    def _follows(self, operation: int, moment: int, setup: int) -> bool:
        """Whether only the setup lies between that moment and its start."""
        hours = (self._timing.setup_hours if setup else self._timing.work_hours)[operation]
        return hours.open_before(int(self._timing.start[operation])) - setup == hours.open_before(moment)

    def _resources_free(self, operation: int) -> tuple[int, Step]:
        timing, on_machine, with_worker = self._timing, self._on_machine[operation], self._with_worker[operation]
        available = int(self._available[operation])
        found = []
        if on_machine >= 0:
            found.append((int(timing.end[on_machine]), Step(operation, "machine", on_machine)))
        if with_worker >= 0:
            found.append((int(timing.worker_released[with_worker]), Step(operation, "worker", with_worker)))
        found.append((available, Step(operation, "available_from" if available else "nothing")))
        found.append((timing.now, Step(operation, "now")))
        return max(found, key=lambda each: each[0])

    def _part_ready(self, operation: int) -> tuple[int, Step]:
        if (before := self._in_route[operation]) >= 0:
            return int(self._timing.end[before] + self._timing.wait[before]), Step(operation, "route", before)
        release = int(self._release[operation])
        return release, Step(operation, "release" if release else "nothing")


def critical_path(plan: Plan) -> list[Step]:
    """From the first step to an operation that finishes at the makespan. Of several such chains, it is one."""
    timing, done = Timing(plan), plan.schedule.done
    waits = Waits(timing)
    steps = [waits.of(int(done[(timing.end + timing.wait)[done].argmax()]))]
    while (before := steps[-1].before) is not None:
        steps.append(waits.of(before))
    return steps[::-1]


def blocks(path: list[Step], kind: Literal["machine", "worker"]) -> list[tuple[int, int]]:
    """The first and the last operation of each stretch of the path that keeps one machine, or one worker, busy."""
    starts = [place for place, step in enumerate(path) if step.waits_for != kind]
    return [(path[start].operation, path[end - 1].operation) for start, end in pairwise([*starts, len(path)])]


def _predecessors(plan: Plan, group: Integers) -> list[int]:
    """By operation: the one before it among those of its group, or -1. The group -1 is none."""
    order = np.lexsort((plan.schedule.order, plan.schedule.start, group))
    order = order[(plan.schedule.machine[order] >= 0) & (group[order] >= 0)]
    before = np.full(len(group), -1)
    before[order[1:]] = np.where(group[order[1:]] == group[order[:-1]], order[:-1], -1)
    found: list[int] = before.tolist()
    return found
