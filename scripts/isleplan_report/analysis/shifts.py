"""Which calendars apply to a machine, to a worker, and to the two together."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from ..records.run import Instance
from .hours import Calendar, Hours, Span


class Shifts:
    """Those with the same calendars share their hours."""

    def __init__(self, instance: Instance, ticks: Callable[[float], int]) -> None:
        self._instance = instance
        entries = instance.definition.get("calendars", [])
        self._of_machine: dict[str, set[int]] = {name: set() for name in instance.machines}
        self._of_worker: dict[str, set[int]] = {name: set() for name in instance.workers}
        for place, entry in enumerate(entries):
            for machine in entry.get("machines", [] if "workers" in entry else instance.machines):
                self._of_machine[machine].add(place)
            for worker in entry.get("workers", []):
                self._of_worker[worker].add(place)
        self._hours = cache(lambda places: Hours([_calendar(entries[place], ticks) for place in sorted(places)]))
        self.of = cache(self._together)

    def _together(self, machine: int, worker: int = -1) -> Hours:
        own = self._of_worker[self._instance.workers[worker]] if worker >= 0 else set()
        return self._hours(frozenset(self._of_machine[self._instance.machines[machine]] | own))

    def of_worker(self, worker: int, used: Iterable[int]) -> Hours:
        """With the calendars that all have of the machines that the worker lists or has `used`."""
        instance = self._instance
        listed = instance.definition["workers"][worker].get("machines", [])
        machines = [*listed, *(instance.machines[each] for each in used)] or instance.machines
        common = set.intersection(*(self._of_machine[name] for name in machines))
        return self._hours(frozenset(common | self._of_worker[instance.workers[worker]]))


def _calendar(entry: dict[str, Any], ticks: Callable[[float], int]) -> Calendar:
    def spans(key: str) -> tuple[Span, ...]:
        return tuple((ticks(begin), ticks(end)) for begin, end in entry.get(key, []))

    return Calendar(ticks(entry.get("period", 0)) or None, spans("open"), spans("also_open"), spans("closed"))
