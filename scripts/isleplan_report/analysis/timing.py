"""What an instance says of its times: calendars, waits, transport, workers, components and fixed work."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Any

import numpy as np

from ..arrays import Integers, Times
from ..records.plan import Plan
from .hours import Hours
from .shifts import Shifts


class Timing:
    """Its arrays are by operation and in ticks, unless they say otherwise."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.definition = plan.instance.definition
        self._scale: int = 10**plan.decimals
        self.operations: list[dict[str, Any]] = [each for p in self.definition["parts"] for each in p["operations"]]
        self.has_calendars = bool(self.definition.get("calendars"))
        self.now = self.ticks(self.definition.get("now", 0))
        schedule = plan.schedule
        self.setup, self.start, self.end = map(self.all_ticks, (schedule.setup, schedule.start, schedule.end))
        self.earliest = self.all_ticks(plan.earliest)
        self.wait = self.all_ticks(np.array([each.get("wait", 0) for each in self.operations]))
        self.is_fixed = np.array(["fixed" in each for each in self.operations])
        self.worker: Integers = np.full_like(schedule.machine, -1) if schedule.worker is None else schedule.worker
        unattended = set(self.definition.get("unattended", []))
        runs_alone = np.array([machine in unattended for machine in plan.instance.machines])
        self.is_attended = (self.worker >= 0) & ~runs_alone[schedule.machine]
        self.worker_released: Integers = np.where(self.is_attended, self.end, self.start)
        self._shifts = Shifts(plan.instance, self.ticks)

    def ticks(self, time: float) -> int:
        return round(time * self._scale)

    def all_ticks(self, times: Times) -> Integers:
        scaled = times * self._scale
        return (scaled if scaled.dtype.kind == "i" else scaled.round()).astype(np.int64)

    def units(self, ticks: int) -> float:
        return int(ticks) / self._scale if self._scale > 1 else int(ticks)

    def all_units(self, ticks: Integers) -> Times:
        return ticks / self._scale if self._scale > 1 else ticks

    @cached_property
    def machine_hours(self) -> list[Hours]:
        return [self._shifts.of(machine) for machine in range(len(self.plan.instance.machines))]

    @cached_property
    def worker_hours(self) -> list[Hours]:
        """By worker. A calendar that all of a worker's machines have counts as the worker's too."""
        used: defaultdict[int, set[int]] = defaultdict(set)
        for worker, machine in zip(self.worker.tolist(), self.plan.schedule.machine.tolist(), strict=True):
            used[worker].add(machine)
        return [self._shifts.of_worker(worker, used[worker]) for worker in range(len(self.plan.instance.workers))]

    @cached_property
    def setup_hours(self) -> list[Hours]:
        """When its machine and its worker are both open."""
        return list(map(self._shifts.of, self.plan.schedule.machine.tolist(), self.worker.tolist()))

    @cached_property
    def work_hours(self) -> list[Hours]:
        attendants = np.where(self.is_attended, self.worker, -1)
        return list(map(self._shifts.of, self.plan.schedule.machine.tolist(), attendants.tolist()))

    @cached_property
    def work(self) -> Integers:
        """Without its pauses."""
        if not self.has_calendars:
            return self.end - self.start
        return _open_times(self.work_hours, self.end) - _open_times(self.work_hours, self.start)

    @cached_property
    def setup_begin(self) -> Integers:
        """A setup is taken to be done as late as it can. That of a fact may not have had its time."""
        starts = _open_times(self.setup_hours, self.start) if self.has_calendars else self.start
        begins = np.maximum(starts - self.setup, 0)
        has_setup = (self.setup > 0) & (starts > 0)
        for operation in np.flatnonzero(has_setup).tolist() if self.has_calendars else []:
            begins[operation] = self.setup_hours[operation].moment_at(int(begins[operation]))
        return np.where(has_setup, begins, self.start)

    @cached_property
    def finish(self) -> Integers:
        """By part: when its last wait is over."""
        finish, done = np.zeros(len(self.plan.instance.parts), np.int64), self.plan.schedule.done
        np.maximum.at(finish, self.plan.instance.part_of[done], (self.end + self.wait)[done])
        return finish

    @cached_property
    def components(self) -> dict[int, list[int]]:
        """For each operation that is done and needs parts: the last operation of each of those."""
        needs = {
            each: names for each in self.plan.schedule.done.tolist() if (names := self.operations[each].get("needs"))
        }
        routes = dict(zip(self.plan.instance.parts, self.plan.routes(), strict=True)) if needs else {}
        last = {name: max(reversed(route), key=self.end.item) for name, route in routes.items() if route}
        return {operation: [last[name] for name in names if name in last] for operation, names in needs.items()}

    def has_slack(self, operation: int) -> bool:
        """Whether it starts later than the rules ask, as a person's schedule may."""
        return bool(self.start[operation] > self.earliest[operation])

    def is_fact(self, operation: int) -> bool:
        return bool(self.is_fixed[operation] and self.start[operation] < self.now)

    def is_unbroken(self, operation: int) -> bool:
        """Whether its work or its setup may not pause."""
        has_unbroken_setup = self.definition.get("setup", {}).get("unbroken") and self.setup[operation] > 0
        return self.has_calendars and bool(self.operations[operation].get("unbroken") or has_unbroken_setup)

    def transport(self, before: int, operation: int) -> int:
        """Between the machines of two operations."""
        plant_of, (source, target) = self.plan.instance.plant_of, self.plan.schedule.machine[[before, operation]]
        table, row, column = self.definition.get("plant_transport", 0), plant_of[source], plant_of[target]
        if row == column:
            first = np.searchsorted(plant_of, row)
            table, row, column = self.definition["plants"][row].get("transport", 0), source - first, target - first
        return 0 if source == target else self.ticks(table[row][column] if isinstance(table, list) else table)

    def leaves(self, before: int, operation: int) -> int:
        """When `before` has done the first load for the next operation of its route, or hands its part over."""
        instance, machine = self.plan.instance, self.plan.schedule.machine
        part, hours = self.definition["parts"][instance.part_of[before]], self.work_hours[before]
        lot, unit_time = part.get("lot", 1), self._unit_time(before)
        start, end = int(self.start[before]), int(self.end[before])
        if hours.after(start, lot * unit_time) != end:  # A fact with an end of its own.
            return end
        if instance.part_of[before] != instance.part_of[operation]:
            share = ceil(Fraction(str(part.get("hand_over", 1))) * lot * unit_time / self._scale) * self._scale
            return hours.after(start, min(share, lot * unit_time))
        source, target = machine[before], machine[operation]
        if source == target or instance.plant_of[source] != instance.plant_of[target]:
            return end
        return hours.after(start, min(part.get("unit_load", self.definition.get("unit_load", lot)), lot) * unit_time)

    def arrives(self, before: int, operation: int) -> int:
        """When that which `leaves` is at the machine of `operation`."""
        return self.leaves(before, operation) + int(self.wait[before]) + self.transport(before, operation)

    def component_to_end_with(self, operation: int) -> int | None:
        """The last operation of a component whose rest would come too late if `operation` began before its earliest."""
        hours = self.work_hours[operation]
        end = hours.after(int(self.earliest[operation]), int(self.work[operation]))
        for last in self.components.get(operation, []):
            whole = int(self.end[last] + self.wait[last]) + self.transport(last, operation)
            if self.arrives(last, operation) < whole and hours.open_before(end - 1) <= hours.open_before(whole - 1):
                return last
        return None

    def _unit_time(self, operation: int) -> int:
        instance = self.plan.instance
        time = self.operations[operation]["times"][instance.machines[self.plan.schedule.machine[operation]]]
        return self.ticks(time[instance.workers[self.worker[operation]]] if isinstance(time, dict) else time)


def _open_times(hours: Sequence[Hours], moments: Integers) -> Integers:
    return np.array([own.open_before(moment) for own, moment in zip(hours, moments.tolist(), strict=True)])
