"""The class that users build with."""

import datetime
import difflib
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, TypeAlias, Unpack

from .. import _calls
from .._listener import Progress
from .._native import core
from .._options import Options, Path, ReadingOptions, TimeUnit, Whole
from .._result import Best, Result
from .._sources import Instance, path_bytes
from .._values import json_text, plain
from . import excerpts
from .draft import Draft, Part, Plant
from .origins import Origins
from .pair_table import PairTable
from .setups import Keys, Setups

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Time: TypeAlias = SupportsFloat | datetime.timedelta
Moment: TypeAlias = Time | datetime.date | str
Names: TypeAlias = Iterable[str]  # A lone str is one name.


class Model:
    """Builds an instance. The arguments are the keys of the instance file, and things are known by their names.

    Add a thing before you name it. Each call is checked at once: a mistake raises ValueError, and changes nothing.
    Dates need `start`. Numbers and timedeltas count in `time_unit`, which with a `start` is minutes by default.
    `plant_transport` and `setup` hold for each pair that gets no time of its own.
    """

    def __init__(
        self,
        name: str | None = None,
        *,
        start: datetime.date | str | None = None,
        time_unit: TimeUnit | None = None,
        unit_load: Whole | None = None,
        plant_transport: Time = 0,
        setup: Time = 0,
        setup_mode: Literal["attached", "detached"] = "attached",
        unbroken_setups: bool = False,
        note: str | None = None,
    ) -> None:
        what = "model"
        time_unit = time_unit or (None if start is None else "minutes")
        clock = None if start is None else {"start": start, "unit": time_unit}
        keys = _given(what, name=name, note=note, unit_load=unit_load, clock=clock)
        setups = Setups(_given(what, mode=setup_mode, unbroken=unbroken_setups), PairTable(plain(what, setup)))
        self._draft = draft = Draft(keys, time_unit, PairTable(plain(what, plant_transport)), setups)
        self._origins = Origins()
        unit_alone = {"clock": {"start": "2000-01-01", "unit": time_unit}} if time_unit else {}
        excerpts.check(draft, what, unit_alone | keys | {"setup": setups.keys})
        excerpts.check_time(draft, f"{what}: plant_transport", draft.plant_transport.default)
        excerpts.check_time(draft, f"{what}: setup", setups.times.default)

    @classmethod
    def read(cls, source: Instance, /, **reading: Unpack[ReadingOptions]) -> "Model":
        """From whatever `isleplan.read` takes. The order of a part's operations is then in their `after` alone."""
        model = cls()
        model._draft = Draft.of(_calls.read(source, **reading))
        return model

    @classmethod
    def from_dict(cls, shop: Mapping[str, Any], /) -> "Model":
        """From the JSON form."""
        return cls.read(shop)

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, as `isleplan.read` gives it."""
        return _calls.read(self)

    def write(self, path: Path, /, *, dates: bool = False) -> None:
        """Writes a workbook if the name ends in .xlsx, and else JSON, whose moments are numbers unless `dates`."""
        core.write(self._valid_json(), path_bytes(path), dates)

    def solve(
        self,
        *,
        progress: Callable[[Progress], object] | None = None,
        on_best: Callable[[Best], object] | None = None,
        comm: "Intracomm | None" = None,
        **options: Unpack[Options],
    ) -> Result:
        """The same as `isleplan.solve(model, ...)`."""
        return _calls.solve(self, progress=progress, on_best=on_best, comm=comm, **options)

    def add_plant(self, name: str, *, transport: Time = 0) -> str:
        """`transport` is the time between any two of its machines. Like each `add_`, it returns the name."""
        name, what = _named("plant", name)
        time = plain(what, transport)
        excerpts.check_plant(self._draft, what, name, time)
        self._origins.note(f"plants[{len(self._draft.plants)}]")
        self._draft.plants[name] = Plant([], PairTable(time))
        return name

    def add_machine(
        self,
        name: str,
        plant: str | None = None,
        *,
        available_from: Moment | None = None,
        unattended: bool = False,
        initial_family: str | None = None,
    ) -> str:
        """A model of one plant need neither add nor name it."""
        draft = self._draft
        name, what = _named("machine", name)
        if plant is None and len(draft.plants) > 1:
            raise ValueError(f"{what}: found no plant, expected one of {', '.join(draft.plants)}")
        plant = next(iter(draft.plants), "plant") if plant is None else _known("plant", plant, draft.plants)
        busy = _given(what, **{name: available_from})
        initial = {} if initial_family is None else {name: _name("family", initial_family)}
        excerpts.check_machine(draft, what, name, {"available_from": busy, "setup": {"initial": initial}})
        draft.plants.setdefault(plant, Plant([], PairTable())).machines.append(name)
        draft.plant_of[name] = plant
        draft.keys.setdefault("available_from", {}).update(busy)
        draft.keys.setdefault("unattended", []).extend([name] if unattended else [])
        draft.setups.keys.setdefault("initial", {}).update(initial)
        draft.setups.known |= dict.fromkeys(initial.values())
        return name

    def add_worker(self, name: str, machines: Names = ()) -> str:
        """A machine that some worker lists needs one of those who list it."""
        name, what = _named("worker", name)
        own = _names(what, machines)
        excerpts.check_worker(self._draft, what, name, own)
        self._draft.workers[name] = own
        return name

    def add_part(
        self,
        name: str,
        *,
        lot: Whole = 1,
        unit_load: Whole | None = None,
        release: Moment | None = None,
        due: Moment | None = None,
        weight: Whole = 1,
        in_order: bool = False,
        hand_over: SupportsFloat | None = None,
    ) -> str:
        """With `in_order`, each of its operations comes after the one that was added before."""
        name, what = _named("part", name)
        keys = _given(what, name=name, lot=lot, unit_load=unit_load, release=release, due=due)
        keys |= _given(what, weight=weight, in_order=in_order, hand_over=hand_over)
        excerpts.check_part(self._draft, what, keys)
        self._origins.note(self._draft.add_part(keys).place)
        return name

    def add_operation(
        self,
        part: str,
        name: str,
        times: Mapping[str, Time | Mapping[str, Time]],
        *,
        after: Names = (),
        needs: Names = (),
        family: str | None = None,
        setup: Time | Mapping[str, Time] | None = None,
        wait: Time | None = None,
        unbroken: bool = False,
    ) -> str:
        """`times` has the time for one piece on each machine that can do it, or there for each worker who can."""
        own, setups = self._part(part), self._draft.setups
        name = _name("operation", name)
        what = _title(own, name)
        keys = _given(what, name=name, times=times, setup=setup, wait=wait, unbroken=unbroken)
        keys |= {"after": _names(what, after), "needs": _names(what, needs)}
        keys |= {} if family is None else {"family": _name("family", family)}
        excerpts.check_operation(self._draft, what, own, keys)
        if setups.declared and (family is not None or setups.has_matrix):
            _known("family", keys.get("family", name), setups.known)
        self._origins.note(f"{own.place}.operations[{len(own.operations)}]")
        own.operations[name] = keys
        setups.known[keys.get("family", name)] = None
        return name

    def add_precedence(self, part: str, earlier: str, later: str) -> None:
        """The same as `after`, for two operations that are there already."""
        own, operation = self._operation(part, later)
        earlier = _name("operation", earlier)
        excerpts.check_precedence(self._draft, _title(own, operation["name"]), own, earlier, operation["name"])
        operation.setdefault("after", []).append(earlier)

    def add_component(self, part: str, operation: str, component: str) -> None:
        """The same as `needs`, for an operation that is there already."""
        own, keys = self._operation(part, operation)
        needs = [*keys.get("needs", []), _name("part", component)]
        excerpts.check_needs(self._draft, _title(own, keys["name"]), own, needs)
        keys["needs"] = needs

    def add_choice(self, part: str, branches: Iterable[Names], *, name: str | None = None) -> None:
        """One branch is done, and the operations that only the others name are skipped."""
        own = self._part(part)
        what = f'part "{own.name}"'
        choice = _given(what, name=name, branches=[_names(what, branch) for branch in _listed(branches)])
        choices = [*own.keys.get("choices", []), choice]
        excerpts.check_choices(self._draft, what, own, choices)
        self._origins.note(f"{own.place}.choices[{len(choices) - 1}]")
        own.keys["choices"] = choices

    def add_family(self, name: str) -> str:
        """Once a model lists families, an operation may name only those that it knows."""
        name, what = _named("family", name)
        excerpts.check_setups(self._draft, what, [name], 0)
        self._draft.setups.declare(name)
        return name

    def set_setup(self, source: str, target: str, time: Time, *, machine: str | None = None) -> None:
        """From one family to another, on one machine or on all. An operation with no family has its name as one."""
        source, target = (_known("family", name, self._draft.setups.known) for name in (source, target))
        what, machine = f'setup from "{source}" to "{target}"', self._machine_or_all(machine)
        excerpts.check_time(self._draft, what, value := plain(what, time))
        self._draft.setups.table(machine).set(source, target, value)

    def set_setups(self, families: Names, times: Iterable[Iterable[Time]], *, machine: str | None = None) -> None:
        """Adds the families, and sets a whole matrix [from][to] over them."""
        what, machine = "setups", self._machine_or_all(machine)
        names, matrix = _names(what, families), [plain(what, _listed(row)) for row in _listed(plain(what, times))]
        excerpts.check_setups(self._draft, what, names, matrix)
        for source, row in PairTable.of(matrix, names).rows.items():
            self._draft.setups.declare(source)
            self._draft.setups.table(machine).rows.setdefault(source, {}).update(row)

    def set_transport(self, source: str, target: str, time: Time) -> None:
        """From one machine to another of the same plant. The way back has its own time."""
        plant_of = self._draft.plant_of
        source, target = (_known("machine", name, plant_of) for name in (source, target))
        what = f'transport from "{source}" to "{target}"'
        if plant_of[source] != plant_of[target]:
            raise ValueError(f"{what}: they are in two plants, whose time set_plant_transport gives")
        excerpts.check_time(self._draft, what, value := plain(what, time))
        self._draft.plants[plant_of[source]].transport.set(source, target, value)

    def set_plant_transport(self, source: str, target: str, time: Time) -> None:
        """From one plant to another. The way back has its own time."""
        source, target = (_known("plant", name, self._draft.plants) for name in (source, target))
        what = f'transport from "{source}" to "{target}"'
        excerpts.check_time(self._draft, what, value := plain(what, time))
        self._draft.plant_transport.set(source, target, value)

    def add_calendar(
        self,
        open: str | Sequence[str | tuple[Time, Time]] | None = None,
        *,
        period: Time | None = None,
        also_open: Sequence[tuple[Moment, Moment]] | None = None,
        closed: Sequence[tuple[Moment, Moment]] | None = None,
        machines: Names | None = None,
        workers: Names | None = None,
    ) -> None:
        """`open` repeats, as "Mon-Fri 06:00-22:00" does. With neither machines nor workers, it is every machine's."""
        what = "calendar"
        named = {"machines": machines, "workers": workers}
        calendar = _given(what, open=open, period=period, also_open=also_open, closed=closed)
        calendar |= {key: _names(what, names) for key, names in named.items() if names is not None}
        excerpts.check_calendar(self._draft, what, calendar)
        self._draft.keys.setdefault("calendars", []).append(calendar)

    def set_now(self, now: Moment) -> None:
        """No free operation begins earlier, and a fixed one that does is a fact."""
        value = plain("model: now", now)
        excerpts.check(self._draft, "model", {"now": value})
        self._draft.keys["now"] = value

    def fix(
        self,
        part: str,
        operation: str,
        machine: str,
        start: Moment,
        *,
        end: Moment | None = None,
        worker: str | None = None,
    ) -> None:
        """The operation is done there and then. Only a fact may have an `end`, so call `set_now` first."""
        own, keys = self._operation(part, operation)
        what = _title(own, keys["name"])
        fixed = _given(what, machine=_name("machine", machine), start=start, end=end, worker=worker)
        excerpts.check_fixed(self._draft, what, own, keys, fixed)
        self._origins.note(f"{own.place_of(keys['name'])}.fixed")
        keys["fixed"] = fixed

    def __repr__(self) -> str:
        draft = self._draft
        operations = sum(len(part.operations) for part in draft.parts.values())
        return (
            f"<Model: plants={len(draft.plants)}, machines={len(draft.plant_of)}, workers={len(draft.workers)}, "
            f"parts={len(draft.parts)}, operations={operations}>"
        )

    def _valid_json(self, time_unit: str | None = None) -> bytes:
        own_unit = self._draft.time_unit
        if own_unit and time_unit and time_unit != own_unit:
            raise ValueError(f"time_unit: found {time_unit!r}, but the model counts {own_unit}")
        text = json_text("model", self._draft.json_form(), self._draft.time_unit)
        try:
            core.validate(text)
        except ValueError as error:
            raise ValueError(self._origins.explained(str(error))) from None
        return text

    def _part(self, name: str) -> Part:
        return self._draft.parts[_known("part", name, self._draft.parts)]

    def _operation(self, part: str, name: str) -> tuple[Part, Keys]:
        own = self._part(part)
        return own, own.operations[_known("operation", name, own.operations)]

    def _machine_or_all(self, name: str | None) -> str | None:
        return None if name is None else _known("machine", name, self._draft.plant_of)


def _given(what: str, /, **keys: object) -> Keys:
    """Plain, and without those that are None."""
    given: Keys = plain(what, {key: value for key, value in keys.items() if value is not None})
    return given


def _name(what: str, given: object) -> str:
    """A whole number is a name too, as in a file."""
    name = plain(what, given)
    if isinstance(name, bool) or not isinstance(name, str | int):
        raise ValueError(f"{what}: found {reprlib.repr(given)}, expected a name")
    return name if isinstance(name, str) else str(name)


def _named(kind: str, given: object) -> tuple[str, str]:
    """The name, and what messages call the thing."""
    name = _name(kind, given)
    return name, f'{kind} "{name}"'


def _listed(given: object) -> list[object]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _names(what: str, given: object) -> list[str]:
    return [] if given is None else [_name(what, name) for name in _listed(given)]


def _known(kind: str, given: object, known: Collection[str]) -> str:
    name = _name(kind, given)
    if name in known:
        return name
    hint = "".join(f'; did you mean "{nearest}"?' for nearest in difflib.get_close_matches(name, known, 1))
    raise ValueError(f'unknown {kind} "{name}", expected one from add_{kind}{hint}')


def _title(part: Part, operation: str) -> str:
    return f'operation "{operation}" of part "{part.name}"'
