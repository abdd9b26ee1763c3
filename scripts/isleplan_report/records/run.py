"""A run file as plain values. docs/reports.md says where in the file each field comes from."""

import json
from dataclasses import MISSING, dataclass, field, fields
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import h5py
import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Integers, Times
from .changes import Changes, parse_changes
from .sealed import RUN_FORMAT, read_sealed

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Value = str | int | float
_QUANTITIES = {"tardiness": "weighted tardiness", "flow-time": "weighted flow time"}
Record = TypeVar("Record", bound="DataclassInstance")


@dataclass(frozen=True)
class Instance:
    """The names in an instance, in the order by which a run counts them."""

    name: str
    plants: list[str]
    machines: list[str]
    parts: list[str]
    operations: list[str]
    plant_of: Integers  # By machine.
    part_of: Integers  # By operation.
    definition: dict[str, Any]  # The whole instance file.
    workers: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Outcome:
    stop: str
    search_version: int
    generations: int
    evaluations: int
    seconds: float
    makespan: float  # Times and values are int unless the instance has decimal times.
    lower_bound: float  # Of the makespan.
    objective: str = "makespan"
    decimals: int = 0
    weighted_sum: float | None = None  # These two are None if the objective is the makespan.
    weighted_sum_bound: float | None = None

    @property
    def value(self) -> float:
        return self.makespan if self.weighted_sum is None else self.weighted_sum

    @property
    def value_bound(self) -> float:
        return self.lower_bound if self.weighted_sum_bound is None else self.weighted_sum_bound

    @property
    def quantity(self) -> str:
        """The objective, in words."""
        return _QUANTITIES.get(self.objective, self.objective)

    @property
    def tick(self) -> float:
        """The least difference between two times."""
        return 10.0**-self.decimals

    @property
    def finished(self) -> bool:
        return self.stop not in ("running", "signal")


@dataclass(frozen=True)
class Schedule:
    """By operation. A skipped one has machine -1."""

    priority: Integers
    order: Integers
    machine: Integers
    setup: Times
    start: Times
    end: Times
    branch: Integers | None = None  # By choice; -1 if an outer choice leaves it out.
    worker: Integers | None = None  # -1 for nobody. It is None if the instance has no workers.

    @property
    def done(self) -> Integers:
        """The operations that are not skipped."""
        return np.flatnonzero(self.machine >= 0)


@dataclass(frozen=True)
class Trace:
    """`generation` is by row. The others are by row and island in a run, and by row in a study."""

    generation: Integers
    best: Times
    mean: Floats
    diversity: Floats
    evaluations: Integers
    seconds: Floats


@dataclass(frozen=True)
class Improvements:
    """Each new best over all islands."""

    generation: Integers
    island: Integers
    makespan: Times
    evaluations: Integers
    seconds: Floats
    value: Times | None = None  # None if the file has only the makespan, which is then the objective.

    @property
    def values(self) -> Times:
        return self.makespan if self.value is None else self.value


@dataclass(frozen=True)
class Migration:
    """By edge."""

    sent: Integers
    accepted: Integers
    improved: Integers
    led_to_best: Integers | None = None  # None if the file did not record it.


@dataclass(frozen=True)
class Run:
    instance: Instance
    config: dict[str, Value]
    config_files: dict[str, str]  # The text of each file that an option names.
    provenance: dict[str, Value]
    outcome: Outcome
    schedule: Schedule
    trace: Trace
    improvements: Improvements
    edges: Integers
    migration: Migration
    first_search_version: int  # Differs from the outcome's if the run was resumed across versions.
    changes: Changes | None = None  # None unless it started from a schedule.

    @property
    def islands(self) -> int:
        return int(self.config["islands"])

    def by_start(self) -> list[int]:
        """The operations that are done, in an order of which every route and machine sequence is a subsequence."""
        return operations_by_start(self.schedule)

    def routes(self) -> list[list[int]]:
        """By part: its operations in the order that it visits them."""
        return routes_in(self.instance, self.schedule)


def operations_by_start(schedule: Schedule) -> list[int]:
    done = schedule.done
    return [int(each) for each in done[np.lexsort((schedule.order[done], schedule.start[done]))]]


def routes_in(instance: Instance, schedule: Schedule) -> list[list[int]]:
    routes: list[list[int]] = [[] for _ in instance.parts]
    for operation in operations_by_start(schedule):
        routes[instance.part_of[operation]].append(operation)
    return routes


def load_run(path: str | PathLike[str]) -> Run:
    """Reads a run file or a checkpoint. Raises InputError if it is missing, damaged, foreign or too new."""
    with read_sealed(Path(path), RUN_FORMAT) as file:
        return read_run(file)


def read_run(file: h5py.File) -> Run:
    return Run(
        instance=instance_of(json.loads(file["instance"][()])),
        config=_attributes(file["config"]),
        config_files={name: text.asstr(errors="replace")[()] for name, text in file["config"].items()},
        provenance=_attributes(file["provenance"]),
        outcome=read_outcome(file),
        schedule=read_record(file["best"], Schedule),
        trace=read_record(file["trace"], Trace),
        improvements=read_record(file["improvements"], Improvements),
        edges=_read_numbers(file["topology"], "edges"),
        migration=read_record(file["migration"], Migration),
        first_search_version=read_first_search_version(file),
        changes=parse_changes(file["best/changes"][()]) if "changes" in file["best"] else None,
    )


def read_first_search_version(file: h5py.File) -> int:
    recorded = h5py.h5a.exists(file.id, b"first_search_version")
    return int(_read_attribute(file, "first_search_version" if recorded else "search_version"))


def read_outcome(file: h5py.File) -> Outcome:
    top, best = file.attrs, file["best"]
    objective = top.get("objective", "makespan")
    return Outcome(
        stop=top["stop"],
        search_version=int(_read_attribute(file, "search_version")),
        generations=int(_read_attribute(file, "generations")),
        evaluations=int(_read_attribute(file, "evaluations")),
        seconds=float(_read_attribute(file, "seconds")),
        makespan=_read_attribute(best, "makespan"),
        lower_bound=_read_attribute(best, "lower_bound"),
        objective=objective,
        decimals=int(top.get("decimals", 0)),
        weighted_sum=None if objective == "makespan" else _read_attribute(best, "value"),
        weighted_sum_bound=None if objective == "makespan" else _read_attribute(best, "value_bound"),
    )


def read_record(group: h5py.Group, record: type[Record]) -> Record:
    """Each field from the dataset of its name. Older files may lack those that have a default."""
    names = [each.name for each in fields(record) if each.default is MISSING or each.name in group]
    return record(**{name: _read_numbers(group, name) for name in names})


def _read_numbers(group: h5py.Group, name: str) -> NDArray[Any]:
    """In 64 bits. It has less overhead than `group[name][()]`, which counts over the runs of a large study."""
    dataset = h5py.h5d.open(group.id, name.encode())
    is_whole = dataset.get_type().get_class() == h5py.h5t.INTEGER
    numbers = np.empty(dataset.shape, np.int64 if is_whole else np.float64)
    dataset.read(h5py.h5s.ALL, h5py.h5s.ALL, numbers, h5py.h5t.NATIVE_INT64 if is_whole else h5py.h5t.NATIVE_DOUBLE)
    return numbers


def _read_attribute(group: h5py.Group, name: str) -> float:
    """A number, with less overhead than `group.attrs[name]`. It is an int if it is stored as one."""
    attribute = h5py.h5a.open(group.id, name.encode())
    number = np.empty(attribute.shape, np.int64 if attribute.get_type().get_class() == h5py.h5t.INTEGER else np.float64)
    attribute.read(number)
    return cast(float, number.item())


def _attributes(group: h5py.Group) -> dict[str, Value]:
    return {name: value if isinstance(value, str) else value.item() for name, value in group.attrs.items()}


def instance_of(definition: dict[str, Any]) -> Instance:
    plants, parts = definition["plants"], definition["parts"]
    return Instance(
        name=definition.get("name", ""),
        plants=[plant["name"] for plant in plants],
        machines=[machine for plant in plants for machine in plant["machines"]],
        parts=[part["name"] for part in parts],
        operations=[operation["name"] for part in parts for operation in part["operations"]],
        plant_of=np.repeat(np.arange(len(plants)), [len(plant["machines"]) for plant in plants]),
        part_of=np.repeat(np.arange(len(parts)), [len(part["operations"]) for part in parts]),
        definition=definition,
        workers=[worker["name"] for worker in definition.get("workers", [])],
    )
