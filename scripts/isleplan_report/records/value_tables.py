"""CSV files of values by instance, as people and spreadsheets write them."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import TypeVar

from ..errors import InputError
from ..text import listed, printable, quoted

_DELIMITERS = ",;\t|"
_UNKNOWN = {"", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null", "none"}
_NUMBER = re.compile(r"\+?\d{1,18}([.,]\d+)?(e\+?\d{1,2})?", re.ASCII)
_AMBIGUOUS = re.compile(r"\+?[1-9]\d{0,2}[.,]\d{3}")

_Line = tuple[int, list[str]]  # Its number, and its cells.
_Entry = TypeVar("_Entry")


@dataclass(frozen=True)
class Row:
    place: str  # Its file and line.
    header: Sequence[str]  # As it is written.
    cells: Mapping[str, str]  # By the plain name of each column.

    def number(self, column: str) -> float | None:
        """None if the cell says that there is none."""
        if [plain(name) for name in self.header].count(column) > 1:
            raise InputError(f"{self.place}: the header names `{printable(column)}` twice")
        return None if plain(self.cells[column]) in _UNKNOWN else _number(self.cells[column], self.place)

    def seconds(self) -> float | None:
        """Timers write three decimals, so here a point or a comma never separates thousands."""
        text = plain(self.cells.get("seconds", ""))
        if text not in _UNKNOWN and not re.fullmatch(r"\d{1,18}([.,]\d+)?(e[+-]?\d{1,2})?", text, re.ASCII):
            raise InputError(f"{self.place}: found the seconds {shown(text)}, expected a number from 0 up")
        return None if text in _UNKNOWN else float(text.replace(",", "."))

    def instance(self, column: str) -> str:
        """The plain name of the instance that the value in `column` is of."""
        if not self.cells["instance"].strip():
            raise InputError(f"{self.place}: the value {shown(self.cells[column])} has no instance")
        return plain(self.cells["instance"])


def match_instances(table: Mapping[str, _Entry], instances: Mapping[str, str]) -> dict[str, _Entry]:
    """What a table by plain names has for the instances, which are given as name and file."""
    keys = {name: _keys(name, file) for name, file in instances.items()}
    users = Counter(key for own in keys.values() for key in set(own))
    entries = {}
    for name, own in keys.items():
        rows = [key for key in own if key in table and (users[key] == 1 or key == plain(name))]
        if rows:
            entries[name] = table[rows[0]]
    return entries


def _keys(name: str, file: str) -> list[str]:
    """What a row may call an instance, the most exact first: the end of its path, its name, or its file's name."""
    folders = PurePosixPath(file).parts
    ends = [PurePosixPath(*folders[first:]) for first in range(len(folders))]
    spellings = [spelling for end in ends for spelling in (str(end), str(end).removesuffix(end.suffix))]
    return [plain(key) for key in (*spellings[:-2], name, *spellings[-2:])]


def plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().casefold().replace("\\", "/")


def read_rows(path: Path, columns: Sequence[str]) -> Iterator[Row]:
    """The header is the first line that has these columns and two cells, under any delimiter. Raises InputError."""
    text, names = _read_text(path), [f"`{column}`" for column in columns]
    for delimiter in _DELIMITERS:
        lines = _lines(text, delimiter, path)
        for line, cells in lines:
            header = [plain(cell) for cell in cells]
            if len(header) < 2 or any(column not in header for column in columns):
                continue
            if any(header.count(column) > 1 for column in columns):
                raise InputError(f"{path}:{line}: the header names {' or '.join(names)} twice")
            return _below(cells, columns, lines, path)
    expected = listed(names if len(names) > 1 else [*names, "the values"])
    raise InputError(f"{path}: expected a header with the columns {expected}, and found none")


def _below(header: list[str], columns: Sequence[str], lines: Iterator[_Line], path: Path) -> Iterator[Row]:
    names = [plain(name) for name in header]
    for line, cells in lines:
        if any(cell.strip() for cell in cells[len(header) :]):
            raise InputError(f"{path}:{line}: has more cells than the header; write numbers without separators")
        by_column = dict.fromkeys(names, "") | dict(zip(names, cells, strict=False))
        if any(plain(by_column[column]) != column for column in columns):  # Files that were joined repeat the header.
            yield Row(f"{path}:{line}", header, by_column)


def _lines(text: str, delimiter: str, path: Path) -> Iterator[_Line]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from ((reader.line_num, cells) for cells in reader if cells and not cells[0].startswith("#"))
    except csv.Error as error:
        raise InputError(f"{path}:{reader.line_num}: is not CSV: {error}") from error


def _read_text(path: Path) -> str:
    try:
        content = path.read_bytes()
        return content.decode("utf-16" if content.startswith((codecs.BOM_LE, codecs.BOM_BE)) else "utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise InputError(f"{path}: is not UTF-8 text; save it as “CSV UTF-8”") from error


def _number(text: str, place: str) -> float:
    digits = re.sub(r"(?<=\d) (?=\d{3}\b)", "", plain(text))  # A space between digits can only separate thousands.
    if _AMBIGUOUS.fullmatch(digits):
        raise InputError(
            f"{place}: the value {shown(text)} may have decimals or a separator of thousands; "
            f"write {re.sub('[.,]', '', digits)} or {digits.replace(',', '.')}0"
        )
    if not _NUMBER.fullmatch(digits):
        raise InputError(f"{place}: found the value {shown(text)}, expected a number from 0 up, such as 4151")
    return float(digits.replace(",", "."))


def shown(cell: str) -> str:
    return quoted(printable(cell[:60]))
