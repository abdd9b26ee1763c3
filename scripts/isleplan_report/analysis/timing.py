"""What a run's instance says of its times: calendars, waits, transport and fixed work."""

from functools import cache, cached_property
from typing import Any

import numpy as np

from ..arrays import Integers, Times
from ..records.run import Run
from .hours import Calendar, Hours, Span


class Timing:
    """Its arrays are by operation and in ticks, unless they say otherwise."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.definition = run.instance.definition
        self._scale: int = 10**run.outcome.decimals
        self.operations: list[dict[str, Any]] = [each for p in self.definition["parts"] for each in p["operations"]]
        self.has_calendars = bool(self.definition.get("calendars"))
        self.now = self.ticks(self.definition.get("now", 0))
        schedule = run.schedule
        self.setup, self.start, self.end = map(self.all_ticks, (schedule.setup, schedule.start, schedule.end))
        self.wait = self.all_ticks(np.array([each.get("wait", 0) for each in self.operations]))
        self.is_fixed = np.array(["fixed" in each for each in self.operations])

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
    def hours(self) -> list[Hours]:
        """By machine. Those with the same calendars share theirs."""
        entries = self.definition.get("calendars", [])
        calendars = [self._calendar(entry) for entry in entries]
        machines = self.run.instance.machines
        places: dict[str, list[int]] = {machine: [] for machine in machines}
        for place, entry in enumerate(entries):
            for machine in entry.get("machines", machines):
                places[machine].append(place)
        hours_of = cache(lambda own: Hours([calendars[place] for place in own]))
        return [hours_of(tuple(places[machine])) for machine in machines]

    def _calendar(self, entry: dict[str, Any]) -> Calendar:
        def spans(key: str) -> tuple[Span, ...]:
            return tuple((self.ticks(begin), self.ticks(end)) for begin, end in entry.get(key, []))

        return Calendar(self.ticks(entry.get("period", 0)) or None, spans("open"), spans("also_open"), spans("closed"))

    def open_times(self, moments: Integers) -> Integers:
        """For how long each operation's machine has been open at its moment."""
        if not self.has_calendars:
            return moments
        pairs = zip(self.run.schedule.machine.tolist(), moments.tolist(), strict=True)
        return np.array([self.hours[machine].open_before(moment) for machine, moment in pairs])

    @cached_property
    def work(self) -> Integers:
        """Without its pauses."""
        return self.open_times(self.end) - self.open_times(self.start)

    @cached_property
    def setup_begin(self) -> Integers:
        """A setup is taken to be done as late as it can. That of a fact may not have had its time."""
        begins = np.maximum(self.open_times(self.start) - self.setup, 0)
        for operation in np.flatnonzero(self.setup > 0).tolist() if self.has_calendars else []:
            begins[operation] = self.hours[self.run.schedule.machine[operation]].moment_at(int(begins[operation]))
        return np.where(self.setup > 0, begins, self.start)

    @cached_property
    def finish(self) -> Integers:
        """By part: when its last wait is over."""
        finish, done = np.zeros(len(self.run.instance.parts), np.int64), self.run.schedule.done
        np.maximum.at(finish, self.run.instance.part_of[done], (self.end + self.wait)[done])
        return finish

    def closed_times(self) -> Integers:
        """By machine, up to the makespan."""
        return np.array([hours.closed_between(0, int(self.finish.max())) for hours in self.hours])

    def is_unbroken(self, operation: int) -> bool:
        """Whether its work or its setup may not pause."""
        has_unbroken_setup = self.definition.get("setup", {}).get("unbroken") and self.setup[operation] > 0
        return self.has_calendars and bool(self.operations[operation].get("unbroken") or has_unbroken_setup)

    def transport(self, source: int, target: int) -> int:
        """Between two machines."""
        plant_of = self.run.instance.plant_of
        table, row, column = self.definition.get("plant_transport", 0), plant_of[source], plant_of[target]
        if row == column:
            first = np.searchsorted(plant_of, row)
            table, row, column = self.definition["plants"][row].get("transport", 0), source - first, target - first
        return 0 if source == target else self.ticks(table[row][column] if isinstance(table, list) else table)

    def first_load_leaves(self, operation: int, target: int) -> int:
        """When the first load for the machine `target` is done."""
        instance, source = self.run.instance, int(self.run.schedule.machine[operation])
        part = self.definition["parts"][instance.part_of[operation]]
        lot, start = part.get("lot", 1), int(self.start[operation])
        load = min(part.get("unit_load", self.definition.get("unit_load", lot)), lot)
        unit_time = self.ticks(self.operations[operation]["times"][instance.machines[source]])
        is_near = source != target and instance.plant_of[source] == instance.plant_of[target]
        if is_near and self.hours[source].after(start, lot * unit_time) == self.end[operation]:
            return self.hours[source].after(start, load * unit_time)
        return int(self.end[operation])
