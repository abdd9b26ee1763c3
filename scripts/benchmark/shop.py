"""An instance as the CP-SAT peer sees it, and the timing rule of docs/model.md.

The file must be valid: `isleplan convert` writes one from any layout.
"""

import csv
import json
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

Table = int | list[list[int]]


def lookup(table: Table, source: int, target: int) -> int:
    return table[source][target] if isinstance(table, list) else table


@dataclass(frozen=True)
class Machine:
    name: str
    plant: int
    place: int  # within its plant
    available_from: int
    setups: Table


@dataclass(frozen=True)
class Part:
    name: str
    lot: int
    unit_load: int
    release: int
    operations: range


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
    def __init__(self, path: Path) -> None:
        data = json.loads(path.read_text(encoding="utf-8-sig"))
        setup = data.get("setup", {})
        self.attached: bool = setup.get("mode", "attached") == "attached"
        self.transport: list[Table] = [plant.get("transport", 0) for plant in data["plants"]]
        self.plant_transport: Table = data.get("plant_transport", 0)

        busy, tables = data.get("available_from", {}), setup.get("by_machine", {})
        self.machines = [
            Machine(name, index, place, busy.get(name, 0), tables.get(name, setup.get("times", 0)))
            for index, plant in enumerate(data["plants"])
            for place, name in enumerate(plant["machines"])
        ]
        machines = {machine.name: index for index, machine in enumerate(self.machines)}
        names = {o["name"]: i for i, o in enumerate(o for part in data["parts"] for o in part["operations"])}
        families = {family: index for index, family in enumerate(setup.get("families", names))}

        self.parts: list[Part] = []
        self.operations: list[Operation] = []
        for entry in data["parts"]:
            lot, first = entry.get("lot", 1), len(self.operations)
            load = min(lot, entry.get("unit_load", data.get("unit_load", lot)))
            members = range(first, first + len(entry["operations"]))
            self.parts.append(Part(entry["name"], lot, load, entry.get("release", 0), members))
            for operation in entry["operations"]:
                # Families need no list when every table is a single number.
                family = families.get(operation.get("family", operation["name"]), 0)
                times = {machines[name]: time for name, time in operation["times"].items()}
                after = [names[name] for name in operation.get("after", [])]
                self.operations.append(Operation(operation["name"], self.parts[-1], family, times, after))

    def steps(self, operation: int) -> list[Step]:
        return [Step(operation, machine) for machine in self.operations[operation].unit_times]

    def duration(self, step: Step) -> int:
        return self.operations[step.operation].duration(step.machine)

    def setup(self, before: Step, step: Step) -> int:
        source, target = self.operations[before.operation], self.operations[step.operation]
        return lookup(self.machines[step.machine].setups, source.family, target.family)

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

    def write_schedule(self, schedule: Schedule, path: Path) -> None:
        with path.open("w", encoding="utf-8", newline="") as file:
            rows = csv.writer(file, lineterminator="\n")
            rows.writerow(["part", "operation", "machine", "start", "end", "order"])
            for order, (step, start) in enumerate(schedule.items()):
                operation, machine = self.operations[step.operation], self.machines[step.machine]
                end = start + self.duration(step)
                rows.writerow([operation.part.name, operation.name, machine.name, start, end, order])
