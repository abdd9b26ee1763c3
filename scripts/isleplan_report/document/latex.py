"""A table as LaTeX that fits the page of the class `article`, and needs no package but booktabs.

Text that is too wide is wrapped. Columns that still do not fit go into a further `tabular`, and so do rows that do
not fit a page.
"""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from ..text import for_latex, printable
from .tables import Column, Table

LATEX_MARK = "% Written by isleplan-report. Needs the booktabs package."

# Lengths are in points.
_WIDTH, _GAP = 340, 6
_NARROWEST, _ROOMY = 56, 130  # Of wrapped text: to keep a table in one piece, and once it is split anyway.
_LINES = 48  # Of one tabular. A page holds 57.
_OPENING = rf"{{\fontsize{{8}}{{9.5}}\selectfont\setlength{{\tabcolsep}}{{{_GAP // 2}pt}}%"
_WIDTHS = {  # Of Computer Modern at that size, rounded up.
    **dict.fromkeys("ijlf.,:;'!|[]`", 2.7),
    **dict.fromkeys(" rst-()I", 3.5),
    **dict.fromkeys("0123456789acegozvxyk/*$", 4.5),
    **dict.fromkeys("bdhnpqu", 4.8),
}
_WIDE, _WIDEST = 7.2, 9.0
_WORD = re.compile(r"[^ =/_,-]*[=/_,-]? ?")


@dataclass(frozen=True)
class _Column:
    column: Column
    cells: list[str]
    natural: float  # The width at which nothing is wrapped.


def _fits(part: Sequence[_Column], text_width: float) -> bool:
    widths = (each.natural if each.column.number_format else min(each.natural, text_width) for each in part)
    return sum(widths) + _GAP * (len(part) - 1) <= _WIDTH


def to_latex(table: Table) -> str:
    """Bare `tabular`s, so that the paper decides on the float and the caption."""
    tabulars = [tabular for each in table.shown_as or [table] for part in _parts(each) for tabular in _tabulars(part)]
    return f"{LATEX_MARK}\n{_OPENING}\n" + "\\par\\medskip\n\\noindent".join(tabulars).removesuffix("\n") + "}%\n"


@lru_cache(maxsize=4096)
def _width(text: str) -> float:
    return sum(_WIDTHS.get(c, _WIDEST if c in "MW" or not c.isascii() else _WIDE) for c in text)


def _parts(table: Table) -> Iterator[list[_Column]]:
    """Columns that fit side by side. Each part begins with the table's keys, and keeps a group together."""
    columns = []
    for place, column in enumerate(table.columns):
        cells = [unicodedata.normalize("NFC", printable(column.show(row[place]))) for row in table.rows]
        if column.number_format:
            cells = [re.sub("^-(?=[0-9])", "−", cell) for cell in cells]
        columns.append(_Column(column, cells, max(map(_width, [column.heading, *cells]))))
    text_width = _NARROWEST if _fits(columns, _NARROWEST) else _ROOMY / table.keys
    keys, part = columns[: table.keys], columns[: table.keys]
    for _, members in groupby(columns[table.keys :], lambda each: each.column.group or each.column.key):
        group = list(members)
        if len(part) > len(keys) and not _fits(part + group, text_width):
            yield part
            part = keys
        part = part + group
    yield part


def _widths(part: Sequence[_Column]) -> list[float]:
    """The columns of text share what the numbers leave, and the short ones take only what they need."""
    widths = [each.natural for each in part]
    texts = sorted((n for n, each in enumerate(part) if not each.column.number_format), key=widths.__getitem__)
    room = _WIDTH - _GAP * (len(part) - 1) - sum(widths) + sum(widths[place] for place in texts)
    for done, place in enumerate(texts):
        widths[place] = min(widths[place], max(room / (len(texts) - done), _NARROWEST))
        room -= widths[place]
    return widths


def _tabulars(part: Sequence[_Column]) -> Iterator[str]:
    widths = _widths(part)
    alignment = "".join("r" if each.column.number_format else "l" for each in part)

    def line(cells: Sequence[str]) -> str:
        return " & ".join(map(_cell, cells, widths)) + r" \\"

    header = [*_groups(part, widths), line([each.column.heading for each in part])]
    for rows in _pages(list(zip(*(each.cells for each in part), strict=True)), widths):
        body = [r"\toprule", *header, r"\midrule", *map(line, rows), r"\bottomrule"]
        yield "\n".join([rf"\begin{{tabular}}{{@{{}}{alignment}@{{}}}}", *body, r"\end{tabular}", ""])


def _pages(rows: Sequence[Sequence[str]], widths: Sequence[float]) -> Iterator[Sequence[Sequence[str]]]:
    first = lines = 0
    for place, row in enumerate(rows):
        height = max(map(_lines, row, widths))
        if lines and lines + height > _LINES:
            yield rows[first:place]
            first, lines = place, 0
        lines += height
    yield rows[first:]


def _pieces(text: str, width: float) -> list[str]:
    """A line may break after each. They are words, or the letters of one that is too long."""
    return [piece for word in _WORD.findall(text) for piece in ([word] if 0 < _width(word) <= width - 1 else word)]


def _lines(text: str, width: float) -> int:
    if _width(text) <= width:
        return 1
    lines, used = 1, 0.0
    for piece in map(_width, _pieces(text, width)):
        lines, used = (lines + 1, piece) if used + piece > width else (lines, used + piece)
    return lines


def _cell(text: str, width: float, alignment: str = r"\raggedright", anchor: str = "t") -> str:
    if _width(text) <= width:
        return for_latex(text)
    pieces = (for_latex(piece) + ("" if piece.endswith(" ") else r"\allowbreak{}") for piece in _pieces(text, width))
    return rf"\parbox[{anchor}]{{{math.floor(width)}pt}}{{{alignment}\strut {''.join(pieces)}\strut}}"


def _groups(part: Sequence[_Column], widths: Sequence[float]) -> list[str]:
    """The line of headings above the columns' own, with its rules. Nothing if there are none."""
    headings, rules, last = [], "", 0
    for group, members in groupby(each.column.group for each in part):
        span = len(list(members))
        heading = _cell(printable(group), sum(widths[last : last + span]) + _GAP * (span - 1), r"\centering", "b")
        headings.append(rf"\multicolumn{{{span}}}{{c}}{{{heading}}}" if group else " & " * (span - 1))
        rules += rf"\cmidrule(lr){{{last + 1}-{last + span}}}" if group else ""
        last += span
    return [" & ".join(headings) + r" \\", rules] if rules else []
