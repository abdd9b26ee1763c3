"""A study's configurations as a table over two options."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..records.run import Value
from ..records.study import Configuration

_UNSET = "default"


@dataclass(frozen=True)
class Grid:
    options: tuple[str, str]  # Of the rows and of the columns.
    rows: list[Value]
    columns: list[Value]
    medians: Floats  # NaN where no run has finished.
    pooled: bool  # Whether a cell holds several configurations.


def varied_options(configurations: Sequence[Configuration]) -> dict[str, list[Value]]:
    """The options that differ, with their values; those with the most come first."""
    settings = [each.options | cell for each in configurations for cell in each.cells]
    varied = {}
    for name in dict.fromkeys(name for setting in settings for name in setting):
        values = list(dict.fromkeys(setting.get(name, _UNSET) for setting in settings))
        if len(values) > 1:
            varied[name] = values if any(isinstance(value, str) for value in values) else sorted(values)
    return dict(sorted(varied.items(), key=lambda item: -len(item[1])))


def grid(
    configurations: Sequence[Configuration], values: Mapping[str, Floats], chosen: Sequence[str] | None
) -> Grid | None:
    """Over the chosen options, or two that every configuration sets. None unless both vary."""
    varied = varied_options(configurations)
    options = chosen or [name for name, values in varied.items() if _UNSET not in values][:2]
    if len(varied.keys() & set(options)) < 2:
        return None
    rows, columns = (varied[name] for name in options)
    members: defaultdict[tuple[int, int], set[str]] = defaultdict(set)
    for each in configurations:
        for cell in each.cells:
            row, column = ((each.options | cell).get(name, _UNSET) for name in options)
            members[rows.index(row), columns.index(column)].add(each.name)
    if not chosen and len(members) <= max(len(rows), len(columns)):
        return None  # One option follows from the other.
    medians = np.full((len(rows), len(columns)), np.nan)
    for place, names in members.items():
        medians[place] = np.median(np.concatenate([values[name] for name in names]))
    return Grid((options[0], options[1]), rows, columns, medians, any(len(names) > 1 for names in members.values()))
