"""A table as a plain value, and as HTML and CSV."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from ..text import for_csv, for_html, number

Cell = str | int | float | None

EXACT = "exact"  # The format of times and values, which are whole unless the instance has decimals.
PAGE_ROWS = 2000  # A browser is slow beyond; the exported table is whole.
OPEN_ROWS = 24  # Longer tables start folded.


@dataclass(frozen=True)
class Column:
    key: str  # Its name in a CSV file, which scripts rely on: in snake case, and listed in docs/reports.md.
    number_format: str | None = None  # A format specification, or EXACT; None for a column of text.
    title: str = ""  # For people, where the words of the key will not do.
    added: int = 0  # How many releases wrote the table without it.
    group: str = ""  # A heading above it and its neighbours of the same group.

    @property
    def heading(self) -> str:
        return self.title or self.key.replace("_", " ")

    def show(self, cell: Cell) -> str:
        if cell is None:
            return ""
        if isinstance(cell, str):
            return cell
        return number(cell) if self.number_format == EXACT else format(cell, self.number_format or "")


@dataclass(frozen=True)
class Table:
    name: str  # Of its file, without the ending.
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    shown_as: Sequence["Table"] = ()  # What the page and LaTeX show in its place, one below the other.
    keys: int = 1  # The first columns, which say what a row is of. LaTeX repeats them if it has to split the table.


def csv_line(cells: Iterable[Cell]) -> str:
    return ",".join(map(_csv_cell, cells)) + "\n"


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, float):
        return number(cell) if 1e-6 <= cell < 1e-4 else f"{cell:.15g}"  # No time gets an exponent.
    return "" if cell is None else for_csv(cell) if isinstance(cell, str) else str(cell)


def csv_header(table: Table) -> str:
    return csv_line(column.key for column in table.columns)


def csv_marks(table: Table) -> list[str]:
    """The headers by which a report knows its own file, and those of earlier releases."""
    releases = range(max(column.added for column in table.columns) + 1)
    return [csv_line(column.key for column in table.columns if column.added <= release) for release in releases]


def to_csv(table: Table) -> str:
    return csv_header(table) + "".join(map(csv_line, table.rows))


def _groups(table: Table) -> list[tuple[str, int]]:
    """Each heading above the columns' own, and how many it spans. Empty if there are none."""
    spans = [(group, len(list(members))) for group, members in groupby(column.group for column in table.columns)]
    return spans if any(group for group, _ in spans) else []


def to_html(table: Table, place: int) -> str:
    shown = table.shown_as or [table]
    count = max(len(each.rows) for each in shown)
    caption = f"<b>Table {place}.</b> {for_html(table.caption)}"
    if count > PAGE_ROWS:
        caption += f" <i>The first {PAGE_ROWS:,} of {count:,} rows; <code>--tables</code> writes them all.</i>"
    elif count > OPEN_ROWS:
        caption += f" <i>{count:,} rows.</i>"
    body = "".join(map(_html_table, shown))
    return f"<details{' open' if count <= OPEN_ROWS else ''}><summary>{caption}</summary>\n{body}</details>"


def _html_table(table: Table) -> str:
    def row(tag: str, cells: Sequence[Cell]) -> str:
        shown = (
            f"<{tag}{'' if column.number_format is None else ' class=number'}>{for_html(column.show(cell))}</{tag}>"
            for column, cell in zip(table.columns, cells, strict=True)
        )
        return f"<tr>{''.join(shown)}</tr>\n"

    groups = "".join(f"<th colspan={span}>{for_html(group)}</th>" for group, span in _groups(table))
    head = (groups and f"<tr class=groups>{groups}</tr>") + row("th", [column.heading for column in table.columns])
    body = "".join(row("td", cells) for cells in table.rows[:PAGE_ROWS])
    return f"<div class=scroll><table><thead>{head}</thead><tbody>\n{body}</tbody></table></div>"
