"""What a report says of the operations that need components."""

from collections import Counter
from collections.abc import Iterator

from ..analysis.critical_path import Step, Waits
from ..analysis.timing import Timing
from ..document.page import Section
from ..document.tables import EXACT, Cell, Column, Table
from ..text import counted
from .dated_tables import dated


def assemblies_sections(timing: Timing) -> Iterator[Section]:
    if not timing.components:
        return
    waits = Waits(timing)
    steps = [waits.of(operation) for operation in timing.plan.by_start() if operation in timing.components]
    causes = Counter(step.waits_for for step in steps)
    summary = (
        f"{counted(len(steps), 'operation')} {'needs' if len(steps) == 1 else 'need'} components. "
        f"The start is decided by a component for {causes['component']:,}, by the machine for {causes['machine']:,}"
        + (f" and by the worker for {causes['worker']:,}." if timing.plan.instance.workers else ".")
    )
    columns = [Column("part"), Column("operation"), Column("machine"), Column("start", EXACT)]
    columns += [Column("waits_for"), Column("what"), Column("first_component"), Column("first_arrives", EXACT)]
    columns += [Column("last_component"), Column("last_arrives", EXACT)]
    caption = "What each assembly waited for, and when the first and the last of its components arrived."
    table = Table("assemblies", caption, columns, [_row(timing, step) for step in steps], keys=2)
    yield Section("Assemblies", [summary, dated(table, timing.plan.instance, "start", "first_arrives", "last_arrives")])


def _row(timing: Timing, step: Step) -> list[Cell]:
    instance, operation = timing.plan.instance, step.operation
    arrivals = sorted((timing.arrives(last, operation), last) for last in timing.components[operation])
    row: list[Cell] = [instance.parts[instance.part_of[operation]], instance.operations[operation]]
    row += [instance.machines[timing.plan.schedule.machine[operation]], timing.units(timing.start[operation])]
    row += [step.waits_for, _words(timing, step)]
    for moment, last in arrivals[0], arrivals[-1]:
        row += [instance.parts[instance.part_of[last]], timing.units(moment)]
    return row


def _words(timing: Timing, step: Step) -> str:
    instance, before = timing.plan.instance, step.before
    if before is None:
        return ""
    part, name = instance.parts[instance.part_of[before]], instance.operations[before]
    machine = instance.machines[timing.plan.schedule.machine[before]]
    if step.waits_for in ("component", "route"):
        return f"{part} comes from {machine} ({name})"
    busy = machine if step.waits_for == "machine" else instance.workers[timing.worker[before]]
    return f"{busy} first does {part} ({name})"
