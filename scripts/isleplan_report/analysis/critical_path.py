"""A chain of operations that decides the makespan."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ..arrays import Integers
from ..records.run import Run
from .measures import available_from, releases
from .timing import Timing

Cause = Literal["machine", "route", "release", "available_from", "now", "fixed", "nothing"]


@dataclass(frozen=True)
class Step:
    operation: int
    waits_for: Cause  # `machine` and `route` mean the step before this one.


def critical_path(run: Run) -> list[Step]:
    """From the first step to an operation that finishes at the makespan. Of several such chains, it is one.

    A run's schedule starts every operation as early as it can. So one whose setup does not directly follow on its
    machine has waited for its part, and the timing rule need not be worked out again. One that may not
    pause has waited for whichever of the two was ready later.
    """
    schedule, timing = run.schedule, Timing(run)
    on_machine, in_route = _predecessors(run, schedule.machine), _predecessors(run, run.instance.part_of)
    available = timing.all_ticks(available_from(run.instance))[schedule.machine]
    release = timing.all_ticks(releases(run.instance))[run.instance.part_of]
    last_end = np.where(on_machine < 0, 0, timing.end[on_machine])
    free = np.maximum(np.maximum(last_end, available), timing.now)
    follows_directly = timing.open_times(timing.start) - timing.setup == timing.open_times(free)
    part_ready = np.where(in_route < 0, release, timing.end[in_route] + timing.wait[in_route])

    def cause(operation: int) -> Cause:
        if timing.is_fixed[operation]:
            return "fixed"
        if not (
            follows_directly[operation] or (timing.is_unbroken(operation) and free[operation] > part_ready[operation])
        ):
            return "route" if in_route[operation] >= 0 else "release" if release[operation] else "nothing"
        if on_machine[operation] >= 0 and last_end[operation] == free[operation]:
            return "machine"
        return "now" if timing.now > available[operation] else "available_from" if free[operation] else "nothing"

    last = int(schedule.done[(timing.end + timing.wait)[schedule.done].argmax()])
    steps = [Step(last, cause(last))]
    while (waits_for := steps[-1].waits_for) in ("machine", "route"):
        before = int((on_machine if waits_for == "machine" else in_route)[steps[-1].operation])
        steps.append(Step(before, cause(before)))
    return steps[::-1]


def blocks(path: list[Step]) -> list[tuple[int, int]]:
    """The first and the last operation of each stretch of the path that stays on one machine without a pause."""
    starts = [place for place, step in enumerate(path) if step.waits_for != "machine"]
    return [(path[start].operation, path[end - 1].operation) for start, end in pairwise([*starts, len(path)])]


def _predecessors(run: Run, group: Integers) -> Integers:
    """By operation: the one before it among those of its group, or -1."""
    order = np.lexsort((run.schedule.order, run.schedule.start, group))
    order = order[run.schedule.machine[order] >= 0]
    before = np.full(len(group), -1)
    before[order[1:]] = np.where(group[order[1:]] == group[order[:-1]], order[:-1], -1)
    return before
