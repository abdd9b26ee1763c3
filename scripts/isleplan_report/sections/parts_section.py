"""What a report says of late parts and of process plans."""

from collections.abc import Iterator

from ..analysis.measures import exact
from ..analysis.parts import LatePart, has_due_dates, picks
from ..analysis.timing import Timing
from ..document.page import Section
from ..document.tables import EXACT, Cell, Column, Table
from ..records.plan import Plan
from ..text import counted, number
from .dated_tables import dated
from .delays_section import delay_tables


def lateness(plan: Plan, late: list[LatePart]) -> str:
    """A sentence, or nothing if no part is due."""
    if not late:
        return "No part is late." if has_due_dates(plan) else ""
    count = f"{len(late):,} of {counted(len(plan.instance.parts), 'part')} {'is' if len(late) == 1 else 'are'} late"
    if plan.outcome and plan.outcome.objective == "tardiness":
        return f"{count}."
    total = exact(plan, sum(each.weight * each.late_by for each in late))
    remark = ", which this run did not try to lower" if plan.outcome else ""
    return f"{count}, with a weighted tardiness of {number(total)}{remark}."


def parts_sections(plan: Plan, late: list[LatePart]) -> Iterator[Section]:
    if late:
        yield Section(
            "Late parts",
            [dated(_late_table(plan, late), plan.instance, "due", "end"), *delay_tables(Timing(plan), late)],
        )
    if plan.schedule.branch is not None and len(plan.schedule.branch):
        done, count = len(plan.schedule.done), len(plan.instance.operations)
        summary = f"The plans take {done:,} of {counted(count, 'operation')}, and skip {count - done:,}."
        yield Section("Process plans", [summary, _choices_table(plan)])


def _late_table(plan: Plan, late: list[LatePart]) -> Table:
    rows: list[list[Cell]] = [
        [plan.instance.parts[p.part], p.due, p.end, p.late_by, p.weight, exact(plan, p.weight * p.late_by)]
        for p in late
    ]
    columns = [Column(key, EXACT) for key in ("due", "end", "late_by", "weight", "weighted_tardiness")]
    return Table("late-parts", "The parts that end after they are due, worst first.", [Column("part"), *columns], rows)


def _choices_table(plan: Plan) -> Table:
    rows: list[list[Cell]] = [
        [plan.instance.parts[pick.part], pick.choice, pick.branch, ", ".join(pick.done), ", ".join(pick.skipped)]
        for pick in picks(plan)
    ]
    columns = [Column("part"), Column("choice"), Column("branch", "d"), Column("done"), Column("skipped")]
    caption = "The branch that each choice took, counted from 1. A choice inside a branch that was not taken has none."
    return Table("choices", caption, columns, rows)
