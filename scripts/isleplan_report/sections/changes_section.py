"""What a run's report says of the differences from the schedule that it started from."""

from collections import Counter
from collections.abc import Iterator

from ..analysis.changes import change_words, new_operations, worker_name
from ..analysis.measures import exact
from ..document.page import Section
from ..document.tables import EXACT, Cell, Column, Table
from ..records.changes import ChangedOperation, Changes
from ..records.plan import Plan
from ..text import counted, listed
from .dated_tables import dated

_OPERATION_KINDS = {
    "machine": "to another machine",
    "worker": "to another worker",
    "order": "ahead of earlier work",
    "dropped": "dropped for another branch",
}
_ORDER_KINDS = {"late": "now late", "later": "later", "earlier": "earlier"}


def changes_summary(plan: Plan) -> str:
    """Two sentences, or nothing if there was no old schedule."""
    if not (changes := plan.changes):
        return ""
    count, new = len(changes.operations), len(new_operations(plan))
    moved = f"{counted(count, 'operation')} changed" if count else "no operation changed"
    added = f", and {new:,} {'is' if new == 1 else 'are'} new" if new else ""
    kinds = Counter(order.kind for order in changes.orders)
    orders = [
        f"{n:,} {'is' if n == 1 else 'are'} {words}" for kind, words in _ORDER_KINDS.items() if (n := kinds[kind])
    ]
    finishes = f"Of its orders, {listed(orders)}." if orders else "Its orders finish as before."
    return f"Against the old schedule, {moved}{added}. {finishes}"


def changes_sections(plan: Plan) -> Iterator[Section]:
    if changes := plan.changes:
        tables = _orders(plan, changes), _operations(plan, changes), _new_operations(plan)
        yield Section("What changed", [changes_summary(plan), *(table for table in tables if table.rows)])


def _orders(plan: Plan, changes: Changes) -> Table:
    instance, rows = plan.instance, []
    for order in sorted(changes.orders, key=lambda each: (each.kind != "late", each.old_finish - each.finish)):
        due, later_by = instance.definition["parts"][order.part].get("due"), order.finish - order.old_finish
        rows.append(
            [instance.parts[order.part], order.kind, due, order.old_finish, order.finish, exact(plan, later_by)]
        )
    columns = [Column("part"), Column("change")]
    columns += [Column(key, EXACT) for key in ("due", "old_finish", "finish", "later_by")]
    caption = "The orders that finish at another time. Those that were not late and now are come first."
    return dated(Table("changed-orders", caption, columns, rows), instance, "due", "old_finish", "finish")


def _operations(plan: Plan, changes: Changes) -> Table:
    columns = [Column(key) for key in ("part", "operation", "change", "what", "old_machine", "machine")]
    columns += [Column("old_start", EXACT), Column("start", EXACT)]
    columns += [Column("old_worker"), Column("worker")] * bool(plan.instance.workers)
    rows = [_changed_row(plan, change)[: len(columns)] for change in changes.operations]
    kinds = Counter(change.kind for change in changes.operations)
    counts = listed([f"{kinds[kind]:,} {words}" for kind, words in _OPERATION_KINDS.items() if kinds[kind]])
    caption = f"The operations that changed: {counts}. One that only starts at another time is no change."
    return dated(Table("changed-operations", caption, columns, rows, keys=2), plan.instance, "old_start", "start")


def _changed_row(plan: Plan, change: ChangedOperation) -> list[Cell]:
    part, name, machine, start, _, worker = _booking(plan, change.operation)
    what = change_words(plan, change)
    return [
        part,
        name,
        change.kind,
        what,
        change.old_machine,
        machine,
        change.old_start,
        start,
        change.old_worker,
        worker,
    ]


def _new_operations(plan: Plan) -> Table:
    columns = [Column("part"), Column("operation"), Column("machine"), Column("start", EXACT), Column("end", EXACT)]
    columns += [Column("worker")] * bool(plan.instance.workers)
    rows = [_booking(plan, operation)[: len(columns)] for operation in new_operations(plan)]
    table = Table("new-operations", "The operations that the old schedule did not have.", columns, rows, keys=2)
    return dated(table, plan.instance, "start", "end")


def _booking(plan: Plan, operation: int) -> list[Cell]:
    """Its part, name, machine, start, end and worker. A skipped one has only the first two."""
    instance, schedule = plan.instance, plan.schedule
    names: list[Cell] = [instance.parts[instance.part_of[operation]], instance.operations[operation]]
    if (machine := schedule.machine[operation]) < 0:
        return [*names, None, None, None, None]
    times = schedule.start[operation].item(), schedule.end[operation].item()
    return [*names, instance.machines[machine], *times, worker_name(plan, operation)]
