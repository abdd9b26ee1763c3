"""A chain of operations that decides the makespan."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ..arrays import Integers
from ..records.run import Run
from .measures import available_from, releases

Cause = Literal["machine", "route", "release", "available_from", "nothing"]


@dataclass(frozen=True)
class Step:
    operation: int
    waits_for: Cause  # `machine` and `route` mean the step before this one.


def critical_path(run: Run) -> list[Step]:
    """From the first step to an operation that ends at the makespan. Of several such chains, it is one.

    A run's schedule starts every operation as early as it can. So one whose setup does not directly follow on its
    machine has waited for its part, and the timing rule need not be worked out again.
    """
    schedule = run.schedule
    on_machine, in_route = _predecessors(run, schedule.machine), _predecessors(run, run.instance.part_of)
    machine_free = np.where(on_machine < 0, available_from(run.instance)[schedule.machine], schedule.end[on_machine])
    follows_directly = abs(schedule.start - schedule.setup - machine_free) < run.outcome.tick / 2
    operation, steps = int(schedule.done[schedule.end[schedule.done].argmax()]), []
    while True:
        before = int((on_machine if follows_directly[operation] else in_route)[operation])
        if before < 0:
            break
        steps.append(Step(operation, "machine" if follows_directly[operation] else "route"))
        operation = before
    if follows_directly[operation]:
        steps.append(Step(operation, "available_from" if machine_free[operation] else "nothing"))
    else:
        steps.append(
            Step(operation, "release" if releases(run.instance)[run.instance.part_of[operation]] else "nothing")
        )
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
