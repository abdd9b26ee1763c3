"""What became of each part: the branches that it took, and whether it is late."""

from dataclasses import dataclass

from ..records.plan import Plan
from .measures import exact
from .timing import Timing


@dataclass(frozen=True)
class LatePart:
    part: int
    last_operation: int
    due: float
    end: float  # With the last wait.
    late_by: float
    weight: int


@dataclass(frozen=True)
class Pick:
    part: int
    choice: str  # Its name, or its place in the part, from 1.
    branch: int | None  # From 1; None if an outer choice leaves this one out.
    done: list[str]  # Of the operations that the choice names.
    skipped: list[str]


def has_due_dates(plan: Plan) -> bool:
    return any("due" in part for part in plan.instance.definition["parts"])


def late_parts(plan: Plan) -> list[LatePart]:
    """The greatest weighted tardiness first."""
    if not has_due_dates(plan):
        return []
    late, timing = [], Timing(plan)
    for place, (part, route) in enumerate(zip(plan.instance.definition["parts"], plan.routes(), strict=True)):
        end = timing.units(timing.finish[place])
        if route and (late_by := exact(plan, end - part.get("due", end))) > 0:
            late.append(LatePart(place, route[-1], part["due"], end, late_by, part.get("weight", 1)))
    return sorted(late, key=lambda each: -each.weight * each.late_by)


def picks(plan: Plan) -> list[Pick]:
    """One for each choice, in the instance's order."""
    instance, found = plan.instance, []
    branches = iter([] if plan.schedule.branch is None else plan.schedule.branch.tolist())
    for place, (part, route) in enumerate(zip(instance.definition["parts"], plan.routes(), strict=True)):
        taken = {instance.operations[operation] for operation in route}
        for count, choice in enumerate(part.get("choices", []), 1):
            named = dict.fromkeys(name for branch in choice["branches"] for name in branch)
            done, skipped = [name for name in named if name in taken], [name for name in named if name not in taken]
            found.append(Pick(place, choice.get("name") or str(count), next(branches) + 1 or None, done, skipped))
    return found
