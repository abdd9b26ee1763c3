"""A moment by which some optimal schedule is finished. Only within such a horizon does the solver's bound hold."""

from collections.abc import Iterator
from graphlib import TopologicalSorter

from .hours import Hours
from .plans import needed_branches
from .shop import Part, Schedule, Shop, Step, largest


def sure_horizon(shop: Shop, known: Schedule, most_pauses: int) -> int | None:
    """It is None if a machine pauses more often than that before it. `known` is any valid schedule."""
    makespan = shop.makespan(known)
    if shop.objective == "makespan":
        horizons = [makespan]
    else:
        # No part of an optimal schedule costs more than all of the known one.
        latest = _latest_finishes(shop, shop.value(known))
        free = [operation for part in shop.parts if part not in latest for operation in part.operations]
        begin = max(_all_ready(shop), *latest.values(), 0)
        horizons = [_end_in_a_row(shop, begin, free, most_pauses)]
        if len(free) < len(shop.operations):
            everything = list(range(len(shop.operations)))
            horizons.append(_end_in_a_row(shop, _all_ready(shop), everything, most_pauses, horizons[0]))
    horizon = max(makespan, min(horizons))
    return None if _pauses_too_often(shop, horizon, most_pauses) else horizon


def _latest_finishes(shop: Shop, value: int) -> dict[Part, int]:
    """Of the parts that have a cost, and of the components that those surely need."""
    latest = {
        part: since + value // part.weight
        for part in shop.parts
        if (since := shop.counted_from(part)) is not None and part.weight
    }
    needs = {
        part: [own for each in part.operations if not needed_branches(shop, each) for own in shop.components(each)]
        for part in shop.parts
    }
    for part in reversed(list(TopologicalSorter(needs).static_order())):
        for component in needs[part] if part in latest else []:
            latest[component] = min(latest[part], latest.get(component, latest[part]))
    return latest


def _all_ready(shop: Shop) -> int:
    """From then on nothing waits but for the work on free operations."""
    fixed = ((shop.steps(index)[0], each.fixed.start) for index, each in enumerate(shop.operations) if each.fixed)
    return max(
        shop.now,
        *(part.release for part in shop.parts),
        *(machine.available_from for machine in shop.machines),
        *(shop.end(step, start) + shop.operations[step.operation].wait for step, start in fixed),
    )


def _end_in_a_row(shop: Shop, begin: int, operations: list[int], most_pauses: int, enough: int | None = None) -> int:
    """When the operations are finished at the latest if none waits without need after `begin`.

    One of them may be under way then, which takes no longer than to start anew. It returns early, with a moment that is
    too late to be of use, once it passes `enough` or too many pauses.
    """
    travel = max(map(largest, [shop.plant_transport, *shop.transport]))
    setups = dict(_longest_setups(shop, {each for each in operations if not shop.operations[each].fixed}))
    if not shop.has_calendars:
        longest: dict[int, int] = {}
        for step, setup in setups.items():
            own = travel + setup + shop.duration(step) + shop.operations[step.operation].wait
            longest[step.operation] = max(longest.get(step.operation, 0), own)
        return begin + sum(longest.values())
    for _ in {step.operation for step in setups}:
        if (enough is not None and begin > enough) or _pauses_too_often(shop, begin, most_pauses):
            break
        begin = max(
            shop.end(step, shop.first_fit(step, shop.setup_hours(step).after(begin + travel, setup), setup))
            + shop.operations[step.operation].wait
            for step, setup in setups.items()
        )
    return begin


def _longest_setups(shop: Shop, operations: set[int]) -> Iterator[tuple[Step, int]]:
    on_machine: list[list[Step]] = [[] for _ in shop.machines]
    for step in _all_steps(shop):
        on_machine[step.machine].append(step)
    for steps in on_machine:
        for step in (each for each in steps if each.operation in operations):
            others = [None, *(each for each in steps if each.operation != step.operation)]
            yield step, max(shop.setup(before, step) for before in others)


def _all_steps(shop: Shop) -> Iterator[Step]:
    return (step for each in range(len(shop.operations)) if not shop.is_fact(each) for step in shop.steps(each))


def hours_in_use(shop: Shop) -> set[Hours]:
    return {hours for step in _all_steps(shop) for hours in (shop.hours(step), shop.setup_hours(step))}


def _pauses_too_often(shop: Shop, until: int, most: int) -> bool:
    return shop.has_calendars and any(hours.pauses_more_than(most, until) for hours in hours_in_use(shop))
