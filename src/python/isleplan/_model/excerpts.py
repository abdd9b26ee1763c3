"""Has the library judge one addition to a draft, which may not be a whole instance yet.

An excerpt is a small instance of the addition and the things that it names, filled up with stand-ins. So a check costs
about the same however large the draft is. Each function raises a ValueError that begins with `what`.
"""

import re
from collections.abc import Collection, Iterable

from .._native import core
from .._values import json_text
from .draft import Draft, Part
from .setups import Keys

_STAND_IN = "…"
# The places that are the excerpt's own, and would mislead.
_OWN_PLACES = re.compile(
    r"^instance: ((plants|workers|calendars|parts)\[\d+\](\.(operations|choices|machines)\[\d+\])?(\.|: ))?"
    r"|, already given to \S+$",
    re.MULTILINE,
)


def check(draft: Draft, what: str, keys: Keys, machines: Iterable[str] = (), workers: Iterable[str] = ()) -> None:
    """`keys` are those of the excerpt's top level, and name these machines and workers."""
    excerpt: Keys = {
        **{key: draft.keys[key] for key in ("clock", "now") if key in draft.keys},
        "plants": [{"name": _STAND_IN, "machines": [_STAND_IN, *_among(draft.plant_of, machines)]}],
        "workers": [{"name": name} for name in _among(draft.workers, workers)],
        "parts": [_part(_STAND_IN)],
    }
    text = json_text(what, excerpt | keys, draft.time_unit)
    try:
        core.validate(text)
    except ValueError as error:
        faults = _OWN_PLACES.sub("", str(error)).splitlines()
        raise ValueError("\n".join(f"{what}: {fault}" for fault in faults)) from None


def check_time(draft: Draft, what: str, time: object) -> None:
    operation = _operation(_STAND_IN, wait="" if time is None else time)
    try:
        check(draft, what, {"parts": [{"name": _STAND_IN, "operations": [operation]}]})
    except ValueError as error:
        raise ValueError(str(error).replace(": wait: ", ": ")) from None


def check_plant(draft: Draft, what: str, name: str, transport: object) -> None:
    others = [{"name": name, "machines": [_STAND_IN * 2]}] if name in draft.plants else []
    check(draft, what, {"plants": [*others, {"name": name, "machines": [_STAND_IN]}]})
    check_time(draft, f"{what}: transport", transport)


def check_machine(draft: Draft, what: str, name: str, keys: Keys) -> None:
    machines = [_STAND_IN, *[name] * (1 + (name in draft.plant_of))]
    check(draft, what, keys | {"plants": [{"name": _STAND_IN, "machines": machines}]})


def check_worker(draft: Draft, what: str, name: str, machines: list[str]) -> None:
    check(draft, what, {"workers": [{"name": name, "machines": machines}] * (1 + (name in draft.workers))}, machines)


def check_part(draft: Draft, what: str, keys: Keys) -> None:
    others = [_part(keys["name"])] if keys["name"] in draft.parts else []
    check(draft, what, {"parts": [*others, _part(keys["name"]) | keys]})


def check_operation(draft: Draft, what: str, part: Part, operation: Keys) -> None:
    """For one that is new to the part."""
    name = operation["name"]
    siblings = _among(part.operations, [*operation.get("after", []), *[name] * (name in part.operations)])
    own = {"name": part.name, "operations": [*map(_operation, siblings), operation]}
    parts = [own, *_components(draft, part, operation.get("needs", []))]
    check(draft, what, {"parts": parts}, _machines_of(operation), _workers_of(operation))


def check_precedence(draft: Draft, what: str, part: Part, earlier: str, later: str) -> None:
    operations = [
        _operation(name, after=[*each.get("after", []), *[earlier] * (name == later)])
        for name, each in part.operations.items()
    ]
    check(
        draft, what, {"parts": [{"name": part.name, "in_order": part.keys.get("in_order"), "operations": operations}]}
    )


def check_needs(draft: Draft, what: str, part: Part, needs: list[str]) -> None:
    check(draft, what, {"parts": [_part(part.name, needs), *_components(draft, part, needs)]})


def check_choices(draft: Draft, what: str, part: Part, choices: list[Keys]) -> None:
    """The stand-in is for operations still to come, without which the part might skip everything."""
    operations = [*map(_operation, [*part.operations, _STAND_IN])]
    check(draft, what, {"parts": [{"name": part.name, "operations": operations, "choices": choices}]})


def check_fixed(draft: Draft, what: str, part: Part, operation: Keys, fixed: Keys) -> None:
    """What comes before it may yet be fixed, and so is left out."""
    machines = _among(draft.plant_of, [*_machines_of(operation), fixed["machine"]])
    workers = [{"name": name, "machines": [*{*own} & {*machines}]} for name, own in draft.workers.items()]
    own = {"name": part.name, "operations": [{"name": operation["name"], "times": operation["times"], "fixed": fixed}]}
    check(draft, what, {"parts": [own], "workers": workers}, machines)


def check_calendar(draft: Draft, what: str, calendar: Keys) -> None:
    """It is kept off the stand-in, whose operation might fit no shift."""
    own: Keys = {"machines": []} | calendar
    check(draft, what, {"calendars": [own]}, own["machines"], own.get("workers", []))


def check_setups(draft: Draft, what: str, families: list[str], times: object) -> None:
    own = {"name": _STAND_IN, "operations": [_operation(_STAND_IN, family=next(iter(families), None))]}
    check(draft, what, {"parts": [own], "setup": {"families": families, "times": times}})


def _among(known: Collection[str], named: Iterable[str]) -> list[str]:
    """Those that are named; but all if one is unknown, so that the library can suggest the nearest."""
    names = list(dict.fromkeys(named))
    return names if all(name in known for name in names) else list(known)


def _operation(name: str, **keys: object) -> Keys:
    return {"name": name, "times": {_STAND_IN: 0}, **keys}


def _part(name: str, needs: Iterable[str] = ()) -> Keys:
    return {"name": name, "operations": [_operation(_STAND_IN, needs=list(needs))]}


def _components(draft: Draft, part: Part, needs: list[str]) -> list[Keys]:
    """All parts that `needs` lead to, since a cycle may pass through any."""
    found: dict[str, Keys] = {}
    waiting = _among(draft.parts, needs)
    while waiting:
        if (name := waiting.pop()) != part.name and name not in found:
            own = draft.parts[name].components()
            found[name] = _part(name, own)
            waiting += own
    return list(found.values())


def _keys_of(value: object) -> list[str]:
    return list(value) if isinstance(value, dict) else []


def _machines_of(operation: Keys) -> list[str]:
    return _keys_of(operation.get("times")) + _keys_of(operation.get("setup"))


def _workers_of(operation: Keys) -> list[str]:
    return [name for machine in _keys_of(operation.get("times")) for name in _keys_of(operation["times"][machine])]
