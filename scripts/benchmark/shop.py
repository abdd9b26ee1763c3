"""An instance as the driver and the CP-SAT peer see it, and the timing rule of docs/model.md.

The file must be valid: `isleplan convert` writes one from any layout. Times are in ticks, `scale` to a unit.
"""

import csv
import json
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

Table = int | list[list[int]]

Choice = list[frozenset[int]]
"""The operations of each branch."""


def named_by(choice: Choice) -> frozenset[int]:
    return frozenset().union(*choice)


def lookup(table: Table, source: int, target: int) -> int:
    return table[source][target] if isinstance(table, list) else table


def largest(table: Table) -> int:
    return max(map(max, table)) if isinstance(table, list) else table


@dataclass(frozen=True)
class Machine:
    name: str
    plant: int
    place: int  # within its plant
    available_from: int
    setups: Table
    initial_family: int | None


@dataclass(frozen=True, eq=False)
class Part:
    name: str
    lot: int
    unit_load: int
    release: int
    operations: range
    due: int | None
    weight: int
    choices: list[Choice]  # Outer ones come first.


@dataclass(frozen=True)
class Operation:
    name: str
    part: Part
    family: int
    unit_times: dict[int, int]  # by machine
    after: list[int]

    def duration(self, machine: int) -> int:
        return self.part.lot * self.unit_times[machine]

    @property
    def shortest(self) -> int:
        return self.part.lot * min(self.unit_times.values())


class Step(NamedTuple):
    """An operation on a machine."""

    operation: int
    machine: int


class Lag(NamedTuple):
    """Times after the start of a route's previous step."""

    arrival: int  # of the first load
    start: int  # the earliest that never runs dry


Schedule = dict[Step, int]
"""Start times, in an order that agrees with every route and machine sequence."""


class Shop:
    def __init__(self, path: Path, objective: str | None = None) -> None:
        self.scale = 1
        data = json.loads(path.read_text(encoding="utf-8-sig"), parse_float=self._decimal)
        setup = data.get("setup", {})
        self.attached: bool = setup.get("mode", "attached") == "attached"
        self.transport = [self._table(plant.get("transport", 0)) for plant in data["plants"]]
        self.plant_transport = self._table(data.get("plant_transport", 0))

        names = [operation["name"] for part in data["parts"] for operation in part["operations"]]
        self._families = {family: index for index, family in enumerate(setup.get("families", names))}
        self.machines = self._read_machines(data)
        self.machine_named = {machine.name: index for index, machine in enumerate(self.machines)}
        self.parts: list[Part] = []
        self.operations: list[Operation] = []
        for entry in data["parts"]:
            self._read_part(entry, data)
        self.objective = objective or ("makespan" if all(part.due is None for part in self.parts) else "tardiness")

    def _decimal(self, text: str) -> Decimal:
        number = Decimal(text)
        while number * self.scale % 1:
            self.scale *= 10
        return number

    def _table(self, table: Any) -> Table:
        return [list(map(self.ticks, row)) for row in table] if isinstance(table, list) else self.ticks(table)

    def _read_machines(self, data: dict[str, Any]) -> list[Machine]:
        setup, busy = data.get("setup", {}), data.get("available_from", {})
        common = self._table(setup.get("times", 0))
        tables = {name: self._table(table) for name, table in setup.get("by_machine", {}).items()}
        # Families need no list when every table is a single number.
        initial = {name: self._families.get(family, 0) for name, family in setup.get("initial", {}).items()}
        return [
            Machine(name, index, place, self.ticks(busy.get(name, 0)), tables.get(name, common), initial.get(name))
            for index, plant in enumerate(data["plants"])
            for place, name in enumerate(plant["machines"])
        ]

    def _read_part(self, entry: dict[str, Any], data: dict[str, Any]) -> None:
        lot, first = entry.get("lot", 1), len(self.operations)
        named = {operation["name"]: first + place for place, operation in enumerate(entry["operations"])}
        choices = [
            [frozenset(named[name] for name in branch) for branch in choice["branches"]]
            for choice in entry.get("choices", [])
        ]
        part = Part(
            name=entry["name"],
            lot=lot,
            unit_load=min(lot, entry.get("unit_load", data.get("unit_load", lot))),
            release=self.ticks(entry.get("release", 0)),
            operations=range(first, first + len(named)),
            due=self.ticks(entry["due"]) if "due" in entry else None,
            weight=entry.get("weight", 1),
            choices=sorted(choices, key=lambda choice: -len(named_by(choice))),
        )
        self.parts.append(part)
        listed = "families" in data.get("setup", {})
        for index, operation in enumerate(entry["operations"], first):
            family = self._families.get(operation.get("family", operation["name"]), 0) if listed else index
            times = {self.machine_named[name]: self.ticks(time) for name, time in operation["times"].items()}
            after = {named[name] for name in operation.get("after", [])}
            if entry.get("in_order") and index > first:
                after.add(index - 1)
            self.operations.append(Operation(operation["name"], part, family, times, sorted(after)))

    def ticks(self, time: int | Decimal) -> int:
        return int(time * self.scale)

    def in_units(self, ticks: int) -> float:
        return ticks if self.scale == 1 else ticks / self.scale

    def steps(self, operation: int) -> list[Step]:
        return [Step(operation, machine) for machine in self.operations[operation].unit_times]

    def duration(self, step: Step) -> int:
        return self.operations[step.operation].duration(step.machine)

    def setup(self, before: Step | None, step: Step) -> int:
        """`before` is None for a machine's first step."""
        machine = self.machines[step.machine]
        source = self.operations[before.operation].family if before else machine.initial_family
        return 0 if source is None else lookup(machine.setups, source, self.operations[step.operation].family)

    def lag(self, before: Step, step: Step) -> Lag:
        source, target = self.machines[before.machine], self.machines[step.machine]
        if before.machine == step.machine or source.plant != target.plant:
            travel = 0 if source.plant == target.plant else lookup(self.plant_transport, source.plant, target.plant)
            return Lag(self.duration(before) + travel, self.duration(before) + travel)

        travel = lookup(self.transport[source.plant], source.place, target.place)
        part = self.operations[step.operation].part
        made, used = (self.operations[each.operation].unit_times[each.machine] for each in (before, step))
        last = (part.lot - 1) // part.unit_load * part.unit_load
        binding = (0, max(0, last - part.unit_load), last)  # pieces ahead of the loads that can run dry
        start = max(min(ahead + part.unit_load, part.lot) * made - ahead * used for ahead in binding)
        return Lag(part.unit_load * made + travel, start + travel)

    def makespan(self, schedule: Schedule) -> int:
        return max(start + self.duration(step) for step, start in schedule.items())

    def counted_from(self, part: Part) -> int | None:
        """When a part begins to add to a weighted sum, if it ever does."""
        return {"tardiness": part.due, "flow-time": part.release}[self.objective]

    def finishes(self, schedule: Schedule) -> dict[Part, int]:
        return {self.operations[step.operation].part: start + self.duration(step) for step, start in schedule.items()}

    def value(self, schedule: Schedule) -> int:
        if self.objective == "makespan":
            return self.makespan(schedule)
        return sum(
            part.weight * max(0, finish - since)
            for part, finish in self.finishes(schedule).items()
            if (since := self.counted_from(part)) is not None
        )

    def write_schedule(self, schedule: Schedule, path: Path) -> None:
        with path.open("w", encoding="utf-8", newline="") as file:
            rows = csv.writer(file, lineterminator="\n")
            rows.writerow(["part", "operation", "machine", "start", "end", "order"])
            for order, (step, start) in enumerate(schedule.items()):
                operation, machine = self.operations[step.operation], self.machines[step.machine]
                times = (f"{Decimal(time) / self.scale:f}" for time in (start, start + self.duration(step)))
                rows.writerow([operation.part.name, operation.name, machine.name, *times, order])
