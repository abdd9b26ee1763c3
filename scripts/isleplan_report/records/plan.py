"""An instance with a schedule: all that the charts and tables of a schedule need, whoever made it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..arrays import Times
from .changes import Changes
from .run import Instance, Outcome, Run, Schedule, operations_by_start, routes_in


@dataclass(frozen=True)
class BrokenRule:
    message: str
    operations: list[int]  # Those that it concerns.


@dataclass(frozen=True)
class Plan:
    """If it breaks rules, any operation may be missing, and a part may have none."""

    instance: Instance
    schedule: Schedule
    decimals: int
    makespan: float
    earliest: Times  # By operation: when it could start if all that is ahead of it stayed as it is.
    outcome: Outcome | None = None  # None unless it is a run's.
    changes: Changes | None = None
    broken: Sequence[BrokenRule] = ()
    times_judged: bool = True

    @staticmethod
    def of(run: Run) -> "Plan":
        """A search starts every operation as early as it can."""
        outcome, best = run.outcome, run.schedule
        return Plan(run.instance, best, outcome.decimals, outcome.makespan, best.start, outcome, run.changes)

    def by_start(self) -> list[int]:
        return operations_by_start(self.schedule)

    def routes(self) -> list[list[int]]:
        return routes_in(self.instance, self.schedule)
