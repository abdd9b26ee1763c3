"""A second opinion on a schedule, which shares no code with `isleplan check`."""

from collections import Counter
from decimal import Decimal
from graphlib import TopologicalSorter
from pathlib import Path

from isleplan_prove.plans import is_plan
from isleplan_prove.shop import Part, Schedule, Shop, Step

from .dispatcher import Dispatcher
from .sets import read_table


def checked_schedule(shop: Shop, path: Path) -> Schedule:
    """Raises ValueError at the first broken rule."""
    named = {(operation.part.name, operation.name): index for index, operation in enumerate(shop.operations)}
    dispatcher = Dispatcher(shop)
    places: dict[int, int] = {}
    rows = sorted(read_table(path), key=lambda row: (Decimal(row["start"]), int(row["order"])))
    to_come = Counter(row["part"] for row in rows)
    if missing := [part.name for part in shop.parts if part.name not in to_come]:
        raise ValueError(f"the operations of {missing[0]} are none of its plans")
    for row in rows:
        what = f"operation {row['operation']} of {row['part']}"
        worker = shop.worker_named[row.get("worker", "")]
        step = Step(named[row["part"], row["operation"]], shop.machine_named[row["machine"]], worker)
        start, end = (shop.ticks(Decimal(row[column])) for column in ("start", "end"))
        if step.operation in places or step not in shop.steps(step.operation):
            raise ValueError(f"{what} is done twice, or on a machine or by a worker that cannot do it")
        fixed, is_fact = shop.operations[step.operation].fixed, step in shop.facts
        if not is_fact and any(to_come[name] for name in shop.operations[step.operation].needs):
            raise ValueError(f"{what} precedes a component")
        to_come[row["part"]] -= 1
        holds = (not fixed or start == fixed.start) and (is_fact or start == dispatcher.earliest_start(step, start))
        if end != shop.end(step, start) or not holds:
            raise ValueError(f"{what} cannot run from {row['start']} to {row['end']}")
        places[step.operation] = len(places)
        if not is_fact:
            dispatcher.append(step, start)
    for part in shop.parts:
        _check_route(shop, part, places)
    return dispatcher.schedule


def _check_route(shop: Shop, part: Part, places: dict[int, int]) -> None:
    if not is_plan(part, {operation for operation in part.operations if operation in places}):
        raise ValueError(f"the operations of {part.name} are none of its plans")
    latest: dict[int, int] = {}  # A skipped operation passes on the place of its latest predecessor.
    for operation in TopologicalSorter({each: shop.operations[each].after for each in part.operations}).static_order():
        before = max((latest[each] for each in shop.operations[operation].after), default=-1)
        if shop.operations[operation].fixed and operation not in places:
            raise ValueError(f"operation {shop.operations[operation].name} of {part.name} is fixed, but not done")
        latest[operation] = max(places[operation], before) if shop.is_fact(operation) else places.get(operation, before)
        if latest[operation] < before:
            raise ValueError(f"operation {shop.operations[operation].name} of {part.name} precedes a predecessor")
