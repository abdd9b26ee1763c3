"""The column that a table of operations has only in a shop with workers."""

from ..analysis.timing import Timing
from ..document.tables import Cell, Column


def worker_columns(timing: Timing) -> list[Column]:
    return [Column("worker", added=3)] if timing.plan.instance.workers else []


def worker_cells(timing: Timing, operation: int) -> list[Cell]:
    names, worker = timing.plan.instance.workers, timing.worker[operation]
    return [names[worker] if worker >= 0 else ""] if names else []
