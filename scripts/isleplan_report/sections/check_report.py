"""What the report of an instance and a schedule table says, and in which order."""

from collections.abc import Sequence
from pathlib import Path

from ..document.page import Report, Section
from ..document.tables import Cell, Column, Table
from ..gantt.content import Gantt
from ..records.plan import BrokenRule, Plan
from ..text import counted, number
from .parts_section import lateness
from .plan_sections import plan_facts, plan_sections
from .schedule_section import gantt_charts

_KIND = "Isleplan schedule"
_NOT_JUDGED = "The times are not checked until these faults are mended, so more rules may be broken."


def check_report(plan: Plan, instance_path: Path, schedule_path: Path, warnings: Sequence[str]) -> Report:
    title = f"{plan.instance.name or instance_path.name}: {schedule_path.name}"
    return (_broken if plan.broken else _valid)(plan, title, warnings)


def _valid(plan: Plan, title: str, warnings: Sequence[str]) -> Report:
    gantt, makespan = Gantt.of(plan), number(plan.makespan)
    conclusion = (
        f"The schedule keeps every rule, and has makespan {makespan}. {lateness(plan, list(gantt.late.values()))}"
    )
    facts = [("makespan", makespan), *plan_facts(plan)]
    return Report(_KIND, title, conclusion.rstrip(), warnings, facts, plan_sections(gantt))


def _broken(plan: Plan, title: str, warnings: Sequence[str]) -> Report:
    """Paths, delays and loads are left out, since they would explain what cannot be done."""
    count, drawn = len(plan.broken), len(plan.schedule.done)
    first = f"{'. The first' if count > 1 else ''}: {plan.broken[0].message}"
    charts = gantt_charts(Gantt.of(plan)) if drawn else []
    return Report(
        kind=_KIND,
        title=title,
        conclusion=f"The schedule breaks {counted(count, 'rule')}{first}.",
        cautions=[*warnings, *([] if plan.times_judged else [_NOT_JUDGED])],
        facts=[("broken rules", f"{count:,}"), ("operations drawn", f"{drawn:,}")],
        sections=[
            Section("Broken rules", [_rules_table(plan)]),
            Section("Schedule", charts or ["No row names an operation and a machine of this shop."]),
        ],
    )


def _rules_table(plan: Plan) -> Table:
    def row(rule: BrokenRule) -> list[Cell]:
        if not rule.operations:
            return [None, None, rule.message]
        instance, first = plan.instance, rule.operations[0]
        return [instance.parts[instance.part_of[first]], instance.operations[first], rule.message]

    columns = [Column("part"), Column("operation"), Column("message")]
    caption = "Each broken rule, under the line of the table that was most likely changed."
    return Table("broken-rules", caption, columns, list(map(row, plan.broken)), keys=2)
