"""An instance as the CP-SAT model sees it, and the timing rule of docs/model.md and factory.md.

The file must be valid and have no dates: `isleplan convert` writes such a one. Times are in ticks, `scale` to a unit.
"""

import csv
import json
from collections import Counter
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import ceil
from pathlib import Path
from typing import Any, NamedTuple

from .hours import Calendar, Hours

NOBODY = -1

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
    setups: Table
    available_from: int
    initial_family: int | None  # These two take in its facts.
    hours: Hours
    unattended: bool


@dataclass(frozen=True)
class Worker:
    name: str
    machines: list[str]
    calendars: list[Calendar]
    available_from: int = 0  # After the worker's facts.


class Fixed(NamedTuple):
    machine: int
    worker: int
    start: int
    end: int | None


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
    hand_over: Fraction


@dataclass(frozen=True)
class Operation:
    name: str
    part: Part
    family: int
    unit_times: dict[int, int]  # by machine: the least of any worker
    staffed_times: dict[tuple[int, int], int]  # by machine and worker
    after: list[int]
    needs: list[str]
    setups: dict[int, int]  # Its own, by machine.
    wait: int
    unbroken: bool
    fixed: Fixed | None

    def duration(self, machine: int) -> int:
        return self.part.lot * self.unit_times[machine]

    @property
    def shortest(self) -> int:
        return self.part.lot * min(self.unit_times.values())


class Step(NamedTuple):
    """An operation on a machine, with a worker."""

    operation: int
    machine: int
    worker: int = NOBODY


class Lag(NamedTuple):
    """Times after the start of a route's previous step."""

    arrival: int  # of the first load
    start: int  # the earliest that never runs dry


Schedule = dict[Step, int]
"""Start times, in an order that agrees with every route and sequence. The facts are not in it."""


def _read_with_scale(text: str) -> tuple[dict[str, Any], int]:
    """The file, and the ticks to a unit that make all its times whole. A `hand_over` is no time."""
    decimals: Counter[Decimal] = Counter()

    def decimal(number: str) -> Decimal:
        decimals[Decimal(number)] += 1
        return Decimal(number)

    data, scale = json.loads(text, parse_float=decimal), 1
    times = decimals - Counter(part["hand_over"] for part in data["parts"] if "hand_over" in part)
    while any(time * scale % 1 for time in times):
        scale *= 10
    return data, scale


class Shop:
    def __init__(self, text: str, objective: str | None = None, scale: int | None = None) -> None:
        data, least_scale = _read_with_scale(text)
        self.scale = scale or least_scale
        setup = data.get("setup", {})
        self.attached: bool = setup.get("mode", "attached") == "attached"
        self.unbroken_setups: bool = setup.get("unbroken", False)
        self.now = self.ticks(data.get("now", 0))
        self.has_calendars = bool(data.get("calendars"))
        self.transport = [self._table(plant.get("transport", 0)) for plant in data["plants"]]
        self.plant_transport = self._table(data.get("plant_transport", 0))

        names = [operation["name"] for part in data["parts"] for operation in part["operations"]]
        self._families = {family: index for index, family in enumerate(setup.get("families", names))}
        self.machines = self._read_machines(data)
        self.machine_named = {machine.name: index for index, machine in enumerate(self.machines)}
        self.workers = self._read_workers(data)
        self.worker_named = {"": NOBODY} | {worker.name: index for index, worker in enumerate(self.workers)}
        self._crews = [
            [worker.name for worker in self.workers if machine.name in worker.machines] or [""]
            for machine in self.machines
        ]
        self._joint_hours: dict[tuple[int, int], Hours] = {}
        self.parts: list[Part] = []
        self.operations: list[Operation] = []
        for entry in data["parts"]:
            self._read_part(entry, data)
        self.part_named = {part.name: part for part in self.parts}
        self.objective = objective or ("makespan" if all(part.due is None for part in self.parts) else "tardiness")
        self._read_facts()

    @classmethod
    def read(cls, path: Path, objective: str | None = None) -> "Shop":
        return cls(path.read_text(encoding="utf-8-sig"), objective)

    def _table(self, table: Any) -> Table:
        return [list(map(self.ticks, row)) for row in table] if isinstance(table, list) else self.ticks(table)

    def _read_machines(self, data: dict[str, Any]) -> list[Machine]:
        setup, busy = data.get("setup", {}), data.get("available_from", {})
        common = self._table(setup.get("times", 0))
        tables = {name: self._table(table) for name, table in setup.get("by_machine", {}).items()}
        # Families need no list when every table is a single number.
        initial = {name: self._families.get(family, 0) for name, family in setup.get("initial", {}).items()}
        return [
            Machine(
                name,
                index,
                place,
                tables.get(name, common),
                self.ticks(busy.get(name, 0)),
                initial.get(name),
                Hours(self._read_calendars(data, "machines", name)),
                name in data.get("unattended", []),
            )
            for index, plant in enumerate(data["plants"])
            for place, name in enumerate(plant["machines"])
        ]

    def _read_workers(self, data: dict[str, Any]) -> list[Worker]:
        return [
            Worker(entry["name"], entry.get("machines", []), self._read_calendars(data, "workers", entry["name"]))
            for entry in data.get("workers", [])
        ]

    def _read_calendars(self, data: dict[str, Any], kind: str, name: str) -> list[Calendar]:
        """`kind` is "machines" or "workers". A calendar with neither key applies to every machine."""

        def calendar(entry: dict[str, Any]) -> Calendar:
            spans = ([(self.ticks(a), self.ticks(b)) for a, b in entry.get(key, [])] for key in Calendar._fields[1:])
            return Calendar(self.ticks(entry["period"]) if "open" in entry else None, *spans)

        def applies(entry: dict[str, Any]) -> bool:
            return name in entry[kind] if kind in entry else kind == "machines" and "workers" not in entry

        return [calendar(entry) for entry in data.get("calendars", []) if applies(entry)]

    def _read_facts(self) -> None:
        """Of those that start together, the one that ends first comes first."""
        fixed = {self.steps(index)[0]: each.fixed for index, each in enumerate(self.operations) if each.fixed}
        self.needed_by_fixed = {part for step in fixed for part in self.components(step.operation)}
        ends = {step: self.end(step, each.start) for step, each in fixed.items()}
        in_order = sorted(fixed, key=lambda step: (fixed[step].start, ends[step], len(self._before(step.operation))))
        self.facts: Schedule = {step: fixed[step].start for step in in_order if fixed[step].start < self.now}
        self.fixed_later = [step for step in in_order if step not in self.facts]
        self.last_facts = {
            self.operations[step.operation].part: step for step in sorted(self.facts, key=ends.__getitem__)
        }
        for step in self.facts:
            machine, family = self.machines[step.machine], self.operations[step.operation].family
            free = max(machine.available_from, ends[step])
            self.machines[step.machine] = replace(machine, available_from=free, initial_family=family)
            if step.worker != NOBODY:
                worker = self.workers[step.worker]
                free = max(worker.available_from, self.worker_released(step, fixed[step].start))
                self.workers[step.worker] = replace(worker, available_from=free)

    def _before(self, operation: int) -> set[int]:
        found: set[int] = set()
        latest = {operation}
        while latest := {each for own in latest for each in self.operations[own].after} - found:
            found |= latest
        return found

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
            hand_over=Fraction(entry.get("hand_over", 1)),
        )
        self.parts.append(part)
        listed = "families" in data.get("setup", {})
        for index, operation in enumerate(entry["operations"], first):
            family = self._families.get(operation.get("family", operation["name"]), 0) if listed else index
            after = {named[name] for name in operation.get("after", [])}
            if entry.get("in_order") and index > first:
                after.add(index - 1)
            own = *self._read_times(operation), sorted(after), list(operation.get("needs", []))
            self.operations.append(Operation(operation["name"], part, family, *own, *self._read_demands(operation)))

    def _read_times(self, entry: dict[str, Any]) -> tuple[dict[int, int], dict[tuple[int, int], int]]:
        least: dict[int, int] = {}
        staffed: dict[tuple[int, int], int] = {}
        for name, time in entry["times"].items():
            machine = self.machine_named[name]
            by_worker = time if isinstance(time, dict) else dict.fromkeys(self._crews[machine], time)
            staffed |= {(machine, self.worker_named[worker]): self.ticks(own) for worker, own in by_worker.items()}
            least[machine] = self.ticks(min(by_worker.values()))
        return least, staffed

    def _read_demands(self, entry: dict[str, Any]) -> tuple[dict[int, int], int, bool, Fixed | None]:
        own = entry.get("setup", {})
        by_name = own if isinstance(own, dict) else dict.fromkeys(entry["times"], own)
        setups = {self.machine_named[name]: self.ticks(time) for name, time in by_name.items()}
        fixed = entry.get("fixed")
        if fixed:
            end = self.ticks(fixed["end"]) if "end" in fixed else None
            worker = self.worker_named[fixed.get("worker", "")]
            fixed = Fixed(self.machine_named[fixed["machine"]], worker, self.ticks(fixed["start"]), end)
        return setups, self.ticks(entry.get("wait", 0)), entry.get("unbroken", False), fixed

    @property
    def is_plain(self) -> bool:
        """Whether the time from one start to the next is the same at any moment, and only machines tie parts."""
        special = any(each.wait or each.fixed or each.needs for each in self.operations)
        return not (self.has_calendars or self.now or self.workers or special)

    def ticks(self, time: int | Decimal) -> int:
        return int(time * self.scale)

    def in_units(self, ticks: int) -> float:
        return ticks if self.scale == 1 else ticks / self.scale

    def steps(self, operation: int) -> list[Step]:
        own = self.operations[operation]
        return [Step(operation, *way) for way in ([own.fixed[:2]] if own.fixed else own.staffed_times)]

    def components(self, operation: int) -> list[Part]:
        return [self.part_named[name] for name in self.operations[operation].needs]

    def is_fact(self, operation: int) -> bool:
        return self.steps(operation)[0] in self.facts

    def hours(self, step: Step) -> Hours:
        """In which its work goes on."""
        machine = self.machines[step.machine]
        return machine.hours if machine.unattended else self.setup_hours(step)

    def setup_hours(self, step: Step) -> Hours:
        """In which its machine and its worker are both open."""
        own, key = self.machines[step.machine].hours, (step.machine, step.worker)
        if step.worker == NOBODY or not self.workers[step.worker].calendars:
            return own
        if key not in self._joint_hours:
            self._joint_hours[key] = Hours([*own.calendars, *self.workers[step.worker].calendars])
        return self._joint_hours[key]

    def first_free(self, step: Step) -> int:
        """When its machine and its worker are rid of their facts."""
        worker_free = 0 if step.worker == NOBODY else self.workers[step.worker].available_from
        return max(self.machines[step.machine].available_from, worker_free)

    def first_fit(self, step: Step, start: int, setup: int) -> int:
        """The first open moment from `start` on at which nothing unbroken meets a pause."""
        whole_setup = setup * self.unbroken_setups
        whole_work = self.duration(step) * self.operations[step.operation].unbroken
        while True:
            set_up = self.setup_hours(step).first_stretch(start - whole_setup, whole_setup) + whole_setup
            if (start := self.hours(step).first_stretch(set_up, max(whole_work, 1))) == set_up:
                return start

    def worker_released(self, step: Step, start: int) -> int:
        return start if self.machines[step.machine].unattended else self.end(step, start)

    def end(self, step: Step, start: int) -> int:
        fixed = self.operations[step.operation].fixed
        return self.hours(step).after(start, self.duration(step)) if not fixed or fixed.end is None else fixed.end

    def unit_time(self, step: Step) -> int:
        return self.operations[step.operation].staffed_times[step.machine, step.worker]

    def duration(self, step: Step) -> int:
        return self.operations[step.operation].part.lot * self.unit_time(step)

    def work_until_hand_over(self, step: Step) -> int:
        """It is rounded up to a whole unit."""
        work = self.duration(step)
        return min(ceil(self.operations[step.operation].part.hand_over * work / self.scale) * self.scale, work)

    def component_arrival(self, last: Step, start: int, step: Step) -> Lag:
        """As `arrival`, for a component whose last step starts then. The step may not end before all of it has come."""
        own, hours, lag = self.hours(last), self.hours(step), self.wait_and_transport(last, step)
        end, work = self.end(last, start), self.duration(step)
        leaves = (
            own.after(start, self.work_until_hand_over(last)) if end == own.after(start, self.duration(last)) else end
        )
        arrival = hours.open_before(leaves + lag)
        to_end_with = hours.open_before(max(end + lag - 1, 0)) - work + 1 if work else hours.open_before(end + lag)
        return Lag(arrival, max(arrival, to_end_with))

    def setup(self, before: Step | None, step: Step) -> int:
        """`before` is None for a machine's first step."""
        machine = self.machines[step.machine]
        source = self.operations[before.operation].family if before else machine.initial_family
        operation = self.operations[step.operation]
        change = 0 if source is None else lookup(machine.setups, source, operation.family)
        return change + operation.setups.get(step.machine, 0)

    def moves_in_loads(self, before: Step, step: Step) -> bool:
        return (
            before.machine != step.machine and self.machines[before.machine].plant == self.machines[step.machine].plant
        )

    def wait_and_transport(self, before: Step, step: Step) -> int:
        source, target = self.machines[before.machine], self.machines[step.machine]
        if self.moves_in_loads(before, step):
            travel = lookup(self.transport[source.plant], source.place, target.place)
        else:
            travel = 0 if source is target else lookup(self.plant_transport, source.plant, target.plant)
        return self.operations[before.operation].wait + travel

    def arrival(self, before: Step, start: int, step: Step) -> Lag:
        """In the step's open time, if the step before it in its route starts then."""
        if not self.has_calendars and before not in self.facts:
            return Lag(*(start + each for each in self.lag(before, step)))
        part, lag = self.operations[step.operation].part, self.wait_and_transport(before, step)
        made, used = self.unit_time(before), self.unit_time(step)
        leaves = {0: self.end(before, start)}
        if self.moves_in_loads(before, step) and leaves[0] == self.hours(before).after(start, part.lot * made):
            pieces = {ahead: min(ahead + part.unit_load, part.lot) for ahead in range(0, part.lot, part.unit_load)}
            leaves = {ahead: self.hours(before).after(start, done * made) for ahead, done in pieces.items()}
        demands = [self.hours(step).open_before(moment + lag) - ahead * used for ahead, moment in leaves.items()]
        return Lag(demands[0], max(demands))

    def first_arrival(self, step: Step) -> Lag:
        """The same for the first step of a route that is no fact."""
        part = self.operations[step.operation].part
        if fact := self.last_facts.get(part):
            return self.arrival(fact, self.facts[fact], step)
        release = self.hours(step).open_before(part.release)
        return Lag(release, release)

    def lag(self, before: Step, step: Step) -> Lag:
        """Without calendars."""
        travel = self.wait_and_transport(before, step)
        if not self.moves_in_loads(before, step):
            return Lag(self.duration(before) + travel, self.duration(before) + travel)
        part = self.operations[step.operation].part
        made, used = self.unit_time(before), self.unit_time(step)
        last = (part.lot - 1) // part.unit_load * part.unit_load
        binding = (0, max(0, last - part.unit_load), last)  # pieces ahead of the loads that can run dry
        start = max(min(ahead + part.unit_load, part.lot) * made - ahead * used for ahead in binding)
        return Lag(part.unit_load * made + travel, start + travel)

    def makespan(self, schedule: Schedule) -> int:
        return max(self.finishes(schedule).values())

    def counted_from(self, part: Part) -> int | None:
        """When a part begins to add to a weighted sum, if it ever does."""
        return {"tardiness": part.due, "flow-time": part.release}[self.objective]

    def finishes(self, schedule: Schedule) -> dict[Part, int]:
        finishes: dict[Part, int] = {}
        for step, start in (self.facts | schedule).items():
            operation = self.operations[step.operation]
            finishes[operation.part] = max(finishes.get(operation.part, 0), self.end(step, start) + operation.wait)
        return finishes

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
            rows.writerow(["part", "operation", "machine", "start", "end", "order", *["worker"] * bool(self.workers)])
            names = {index: name for name, index in self.worker_named.items()}
            for order, (step, start) in enumerate((self.facts | schedule).items()):
                operation, machine = self.operations[step.operation], self.machines[step.machine]
                times = (f"{Decimal(time) / self.scale:f}" for time in (start, self.end(step, start)))
                worker = [names[step.worker]] * bool(self.workers)
                rows.writerow([operation.part.name, operation.name, machine.name, *times, order, *worker])
