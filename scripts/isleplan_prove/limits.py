"""What the model cannot state exactly, or not in a size that the solver can use."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from .errors import Refusal
from .horizon import hours_in_use, sure_horizon
from .shop import Schedule, Shop

MOST_PAUSES = 200
MOST_LITERALS = 1_000_000
MOST_TICKS = 2**53  # The solver reports its bound as a double.

# A key that the program learns must be an error here until the model knows it too.
_KEYS = {
    "": "version name note unit_load plants plant_transport available_from parts setup calendars workers unattended "
    "now clock",
    "plants": "name machines transport",
    "setup": "mode unbroken families times by_machine initial",
    "calendars": "machines workers period open also_open closed",
    "workers": "name machines",
    "parts": "name lot unit_load release due weight hand_over in_order operations choices",
    "choices": "name branches",
    "operations": "name times after needs family setup wait unbroken fixed",
    "fixed": "machine worker start end",
}
_NAMESAKES = {("operations", "setup"), ("calendars", "workers")}  # These hold names, and no keys.


def refuse_unknown_keys(definition: dict[str, Any]) -> None:
    def unknown(entry: Any, kind: str) -> Iterator[str]:
        for each in entry if isinstance(entry, list) else [entry]:
            for key, value in each.items():
                if key not in _KEYS[kind].split():
                    yield key
                elif key in _KEYS and isinstance(value, dict | list) and (kind, key) not in _NAMESAKES:
                    yield from unknown(value, key)

    for key in unknown(definition, ""):
        raise Refusal(f"the model does not know the key {key!r}")


def exact_horizon(shop: Shop, known: Schedule) -> int:
    """A horizon that holds an optimum. Raises Refusal if the model would not be exact, or too large."""
    if shop.value(known) >= MOST_TICKS:
        raise Refusal(f"its {shop.objective} is 2^53 units of the last decimal place or more, which CP-SAT rounds")
    _refuse_above(_pairs(shop), "pairs of operations that may be neighbours")
    horizon = sure_horizon(shop, known, MOST_PAUSES)
    if horizon is None:
        advice = "" if shop.objective == "makespan" else "; a due date and a weight for each order make that sooner"
        raise Refusal(f"a machine pauses over {MOST_PAUSES} times before an optimal schedule is sure to end{advice}")
    if shop.has_calendars:
        pauses = {hours: len(hours.pauses(horizon)) for hours in hours_in_use(shop)}
        crossings = (
            -(-operation.part.lot // operation.part.unit_load) * (2 * pauses.get(shop.hours(step), 0) + 1)
            for index, operation in enumerate(shop.operations)
            for step in shop.steps(index)
        )
        _refuse_above(sum(crossings), "pairs of a load and a pause")
    return horizon


def _pairs(shop: Shop) -> int:
    on_machine = Counter(machine for operation in shop.operations for machine in operation.unit_times)
    return sum(count**2 for count in [*on_machine.values(), *(len(part.operations) for part in shop.parts)])


def _refuse_above(count: int, what: str) -> None:
    if count > MOST_LITERALS:
        raise Refusal(f"it has {count:,} {what}, and the model takes at most {MOST_LITERALS:,}")
