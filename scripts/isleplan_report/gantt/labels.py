"""Short labels that tell parts apart."""

import re
from collections import defaultdict
from collections.abc import Sequence
from os.path import commonprefix

from ..text import printable

_SHORT = 4  # Characters. Names and pieces this short are kept whole.
_LONGEST = 8
_MOST_PLACES = 12  # Of a name's pieces, only so many from each end are tried.
_PIECE = re.compile(r"\d+|[^\W\d_]+")


def part_labels(names: Sequence[str]) -> list[str]:
    """A distinct label for each name: `4198` for `Gear WO-2026-4198`. If no short piece will do, they are numbered."""
    names = [printable(name) for name in names]
    labels = names if max(map(len, names)) <= _SHORT else _shorten([_PIECE.findall(name) for name in names], pieces=3)
    if len(set(labels)) == len(labels) and all(0 < len(label.strip()) <= _LONGEST for label in labels):
        return labels
    return [f"#{number}" for number in range(1, len(names) + 1)]


def _shorten(names: list[list[str]], pieces: int, least: int = 3) -> list[str]:
    """Labels from at most `pieces` of each name's words and numbers. Only names that still look alike get more."""
    labels = _most_telling(names, least)
    alike: defaultdict[str, list[int]] = defaultdict(list)
    for index, label in enumerate(labels):
        alike[label].append(index)
    for label, indices in alike.items():
        if pieces > 1 and 1 < len(indices) < len(names):
            for index, more in zip(indices, _shorten([names[i] for i in indices], pieces - 1, least=1), strict=True):
                labels[index] = f"{label}-{more}" if label[-1:].isdecimal() == more[:1].isdecimal() else label + more
    return labels


def _most_telling(names: list[list[str]], least: int) -> list[str]:
    """Each name's piece at the one place that tells most of them apart. Of equals, the one with the shortest labels."""
    count = min(max(map(len, names)), _MOST_PLACES)
    places = [*range(-1, -count - 1, -1), *range(count)]
    columns = [[name[place] if -len(name) <= place < len(name) else "" for name in names] for place in places]
    most = max((len(set(column) - {""}) for column in columns), default=0)
    candidates = [_trimmed(column, least) for column in columns if len(set(column) - {""}) == most]
    return min(candidates, key=lambda labels: max(map(len, labels)), default=[""] * len(names))


def _trimmed(pieces: list[str], least: int) -> list[str]:
    """Words keep their first letters, `least` or more. Long numbers lose the digits that they all start with."""
    if all(piece.isdecimal() for piece in pieces):
        shared = min(len(commonprefix(pieces)), max(0, min(map(len, pieces)) - _SHORT))
        return [piece[shared:] for piece in pieces]
    for length in range(least, _LONGEST + 1):
        trimmed = [piece if piece.isdecimal() else piece[:length] for piece in pieces]
        if len(set(trimmed)) == len(set(pieces)):
            return trimmed
    return pieces
