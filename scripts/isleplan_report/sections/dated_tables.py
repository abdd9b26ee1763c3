"""Tables whose moments a person reads as dates."""

from dataclasses import replace

from ..document.tables import Cell, Column, Table
from ..records.clock import Clock, moment_text
from ..records.run import Instance


def dated(table: Table, instance: Instance, *keys: str) -> Table:
    """With a clock, the file gains a column KEY_date for each of `keys`, and the page shows those for the numbers."""
    clock = Clock.of(instance)
    if not clock:
        return table
    places = [place for place, column in enumerate(table.columns) if column.key in keys]

    def date(cell: Cell) -> Cell:
        return moment_text(instance, cell) if isinstance(cell, int | float) else cell

    shown = replace(
        table,
        caption=f"{table.caption} Lengths of time are in {clock.unit}.",
        columns=[replace(each, number_format=None) if each.key in keys else each for each in table.columns],
        rows=[[date(cell) if place in places else cell for place, cell in enumerate(row)] for row in table.rows],
    )
    return replace(
        table,
        caption=shown.caption,
        columns=[*table.columns, *(Column(f"{table.columns[place].key}_date", added=2) for place in places)],
        rows=[[*row, *(own[place] for place in places)] for row, own in zip(table.rows, shown.rows, strict=True)],
        shown_as=[shown],
    )
