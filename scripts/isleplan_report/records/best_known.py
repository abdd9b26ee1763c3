"""The table of `--best-known`: a CSV file with the columns `instance` and `value`."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath

from ..errors import InputError
from ..text import printable, quoted

_COLUMNS = ("instance", "value")
_DELIMITERS = ",;\t|"
_UNKNOWN = {"", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null", "none"}
_NUMBER = re.compile(r"\+?\d{1,18}([.,]\d+)?(e\+?\d{1,2})?", re.ASCII)
_AMBIGUOUS = re.compile(r"\+?[1-9]\d{0,2}[.,]\d{3}")

_Row = tuple[int, list[str]]  # Its line's number, and its cells.


def read_best_known(path: Path, instances: Mapping[str, str]) -> dict[str, float]:
    """The values that the table has for the instances, which are given as name and file. Raises InputError."""
    table = _read_table(path)
    keys = {name: _keys(name, file) for name, file in instances.items()}
    users = Counter(key for own in keys.values() for key in set(own))
    values = {}
    for name, own in keys.items():
        rows = [key for key in own if key in table and (users[key] == 1 or key == _plain(name))]
        if rows:
            values[name] = table[rows[0]]
    return values


def _keys(name: str, file: str) -> list[str]:
    """What a row may call an instance, the most exact first: the end of its path, its name, or its file's name."""
    folders = PurePosixPath(file).parts
    ends = [PurePosixPath(*folders[first:]) for first in range(len(folders))]
    spellings = [spelling for end in ends for spelling in (str(end), str(end).removesuffix(end.suffix))]
    return [_plain(key) for key in (*spellings[:-2], name, *spellings[-2:])]


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().casefold().replace("\\", "/")


def _read_table(path: Path) -> dict[str, float]:
    table: dict[str, float] = {}
    for line, (name, text) in _named_cells(path):
        if _plain(text) in _UNKNOWN:
            continue
        if not name.strip():
            raise InputError(f"{path}:{line}: the value {_shown(text)} has no instance")
        value = _number(text, f"{path}:{line}")
        if table.setdefault(_plain(name), value) != value:
            raise InputError(f"{path}:{line}: {_shown(name)} already has another value; keep one row for it")
    if not table:
        raise InputError(f"{path}: has no values below its header")
    return table


def _named_cells(path: Path) -> Iterator[_Row]:
    """Each row's instance and value. The header is the first line that names both columns, under any delimiter."""
    text = _read_text(path)
    for delimiter in _DELIMITERS:
        rows = _rows(text, delimiter, path)
        for line, cells in rows:
            header = [_plain(cell) for cell in cells]
            if any(column not in header for column in _COLUMNS):
                continue
            if any(header.count(column) > 1 for column in _COLUMNS):
                raise InputError(f"{path}:{line}: the header names `instance` or `value` twice")
            return _below(header, rows, path)
    raise InputError(f"{path}: expected a header with the columns `instance` and `value`, and found none")


def _below(header: list[str], rows: Iterator[_Row], path: Path) -> Iterator[_Row]:
    for line, cells in rows:
        if any(cell.strip() for cell in cells[len(header) :]):
            raise InputError(f"{path}:{line}: has more cells than the header; write numbers without separators")
        by_column = dict(zip(header, cells, strict=False))
        named = [by_column.get(column, "") for column in _COLUMNS]
        if tuple(map(_plain, named)) != _COLUMNS:  # Files that were joined repeat the header.
            yield line, named


def _rows(text: str, delimiter: str, path: Path) -> Iterator[_Row]:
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
    plain = re.sub(r"(?<=\d) (?=\d{3}\b)", "", _plain(text))  # A space between digits can only separate thousands.
    if _AMBIGUOUS.fullmatch(plain):
        raise InputError(
            f"{place}: the value {_shown(text)} may have decimals or a separator of thousands; "
            f"write {re.sub('[.,]', '', plain)} or {plain.replace(',', '.')}0"
        )
    if not _NUMBER.fullmatch(plain):
        raise InputError(f"{place}: found the value {_shown(text)}, expected a number from 0 up, such as 4151")
    return float(plain.replace(",", "."))


def _shown(cell: str) -> str:
    return quoted(printable(cell[:60]))
