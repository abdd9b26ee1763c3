"""The machines or the workers of a shop, and how the schedule uses them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Floats, Integers, Times
from .hours import Hours
from .measures import available_from, time_span
from .timing import Timing


@dataclass(frozen=True)
class Resources:
    timing: Timing
    kind: Literal["machine", "worker"]
    names: list[str]
    plants: list[str]  # Workers belong to none, and count as one plant without a name.
    plant_of: Integers
    hours: list[Hours]
    available_from: Times
    of: Integers  # By operation: which one it takes, or -1.
    held_until: Times  # By operation.
    work: Times  # By operation: how long it is worked on while it holds one.

    @staticmethod
    def machines(timing: Timing) -> "Resources":
        instance, schedule = timing.plan.instance, timing.plan.schedule
        own = instance.machines, instance.plants, instance.plant_of, timing.machine_hours, available_from(instance)
        return Resources(timing, "machine", *own, schedule.machine, schedule.end, timing.all_units(timing.work))

    @staticmethod
    def workers(timing: Timing) -> "Resources":
        names = timing.plan.instance.workers
        zeros = np.zeros(len(names), np.int64)
        until, work = timing.all_units(timing.worker_released), timing.all_units(timing.work * timing.is_attended)
        return Resources(timing, "worker", names, [""], zeros, timing.worker_hours, zeros, timing.worker, until, work)

    @property
    def served(self) -> Integers:
        """The operations that take one."""
        return np.flatnonzero(self.of >= 0)

    def counts(self) -> Integers:
        return np.bincount(self.of[self.served], minlength=len(self.names))

    def busy_times(self) -> tuple[Floats, Floats]:
        """Each one's time at work without pauses, and its time in setups."""
        work, setup = np.zeros((2, len(self.names)))
        served = self.served
        np.add.at(work, self.of[served], self.work[served])
        np.add.at(setup, self.of[served], self.timing.plan.schedule.setup[served])
        return work, setup

    def closed_times(self) -> Times:
        """Up to the makespan."""
        until = int(self.timing.finish.max())
        return self.timing.all_units(np.array([hours.closed_between(0, until) for hours in self.hours]))

    def loads(self, periods: int) -> Floats:
        """For each one and each equal period of the makespan: the share of it that goes on work."""
        schedule = self.timing.plan.schedule
        edges = np.linspace(0, time_span(self.timing.plan), periods + 1)
        loads = np.zeros((len(self.names), periods))
        order = np.lexsort((schedule.order, schedule.start, self.of))[-len(self.served) :]
        for own in np.split(order, np.flatnonzero(np.diff(self.of[order])) + 1):
            busy = np.cumsum(self.work[own])
            times = np.column_stack([schedule.start[own], self.held_until[own]])
            busy_by_then = np.column_stack([busy - self.work[own], busy])
            loads[self.of[own[0]]] = np.diff(np.interp(edges, times.ravel(), busy_by_then.ravel())) / edges[1]
        return loads
