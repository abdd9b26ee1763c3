"""The bars that a chart singles out with a frame and a badge: those that break a rule, have moved or are new."""

from collections import defaultdict
from dataclasses import dataclass

from ..analysis.changes import change_words, new_operations
from ..records.clock import moment_text
from ..records.plan import Plan

_MOST_RULES = 5  # In one tooltip.


@dataclass(frozen=True)
class Badge:
    """Badges differ in their sign too, for those who cannot tell the colours apart."""

    name: str
    meaning: str
    colour: str
    sign: str  # An SVG path around the origin.
    marker: str  # Matplotlib's nearest to the sign.


BROKEN = Badge("broken", "breaks a rule", "#e00000", "M-2.3-2.3l4.6 4.6m0-4.6l-4.6 4.6", "x")
MOVED = Badge("moved", "moved", "#6a1b9a", "M-1.2-2.8L1.8 0l-3 2.8", "4")
NEW = Badge("new", "new", "#00701f", "M-3 0h6M0-3v6", "+")
BADGES = BROKEN, MOVED, NEW


@dataclass(frozen=True)
class Mark:
    badge: Badge
    remarks: list[str]


def marks_of(plan: Plan) -> dict[int, Mark]:
    """By operation, which need not be one that is done."""
    messages: defaultdict[int, list[str]] = defaultdict(list)
    for rule in plan.broken:
        for operation in rule.operations:
            messages[operation].append(rule.message)
    marks = {operation: Mark(BROKEN, _first_few(own)) for operation, own in messages.items()}
    for change in plan.changes.operations if plan.changes else []:
        old_start = f"it was to start at {moment_text(plan.instance, change.old_start)}"
        marks[change.operation] = Mark(MOVED, [f"moved: {change_words(plan, change)}", old_start])
    return marks | {operation: Mark(NEW, ["new"]) for operation in new_operations(plan)}


def _first_few(messages: list[str]) -> list[str]:
    more = len(messages) - _MOST_RULES
    return [*messages[:_MOST_RULES], f"and {more:,} more"] if more > 0 else messages
