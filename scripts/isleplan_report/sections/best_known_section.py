"""Results against the best known values: the table that papers print."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np

from ..document.page import Section
from ..document.tables import EXACT, Cell, Column, Table
from ..records.run import Outcome
from ..text import listed, number, quoted

Outcomes = Mapping[str, Mapping[str, Sequence[Outcome]]]  # By instance and configuration.

SIDE_BY_SIDE = 3  # Configurations. More would not fit on a page.
_COLUMNS = (
    Column("instance"),
    Column("best_known", EXACT),
    Column("configuration"),
    Column("runs", "d"),
    Column("best", EXACT),
    Column("mean", ".1f"),
    Column("best_gap_percent", ".2f"),
    Column("mean_gap_percent", ".2f"),
    Column("mean_seconds", ".2f"),
    Column("new_record"),
)
_SHOWN_COLUMNS = (
    Column("best", EXACT),
    Column("mean", ".1f"),
    Column("gap", ".2f", title="gap %"),
    Column("seconds", ".2f", title="time s"),
)
_CAPTION = (
    "The best and the mean value, the gap and the mean search time. The gap is the mean's excess over the best "
    "known value, in percent of that value. An asterisk marks a new record."
)


@dataclass(frozen=True)
class _Entry:
    """Of one configuration on one instance, in the order of the CSV file's columns."""

    runs: int
    best: float
    mean: float
    best_gap: float | None
    mean_gap: float | None
    seconds: float

    @staticmethod
    def of(outcomes: Sequence[Outcome], known: float | None) -> "_Entry":
        values = [outcome.value for outcome in outcomes]
        best, mean = min(values), float(np.mean(values))
        best_gap, mean_gap = (None if known is None else gap(each, known) for each in (best, mean))
        seconds = float(np.mean([outcome.seconds for outcome in outcomes]))
        return _Entry(len(outcomes), best, mean, best_gap, mean_gap, seconds)

    @property
    def is_record(self) -> bool:
        return self.best_gap is not None and self.best_gap < 0


_Entries = dict[str, dict[str, _Entry]]


def gap(value: float, known: float) -> float | None:
    """In percent. Above a best known value of 0 there is none."""
    if known == 0:
        return None if value else 0.0
    return 100 * (value - known) / known


def best_known_section(outcomes: Outcomes, known: Mapping[str, float], headings: Mapping[str, str]) -> Section:
    """`headings` has the words for each configuration, in the table's order."""
    entries = {
        instance: {name: _Entry.of(runs, known.get(instance)) for name, runs in by_name.items()}
        for instance, by_name in outcomes.items()
    }
    rows: list[list[Cell]] = [
        [instance, known.get(instance), name, *astuple(entry), "yes" if entry.is_record else "no"]
        for instance, by_name in entries.items()
        for name, entry in by_name.items()
    ]
    names = [name for name in headings if any(name in by_name for by_name in entries.values())]
    groups = [names[first : first + SIDE_BY_SIDE] for first in range(0, len(names), SIDE_BY_SIDE)]
    decimals = max(runs[0].decimals for by_name in outcomes.values() for runs in by_name.values())
    shown = [_side_by_side(entries, known, {name: headings[name] for name in group}, decimals) for group in groups]
    table = Table("best-known", _CAPTION, _COLUMNS, rows, shown_as=shown)
    return Section("Against the best known", [_records(entries, known), table])


def best_known_cautions(outcomes: Outcomes, known: Mapping[str, float]) -> list[str]:
    cautions = []
    if missing := [quoted(instance) for instance in outcomes if instance not in known]:
        cautions.append(f"The table of best known values has none for {listed(missing)}.")
    bounds = {name: max(runs[0].value_bound for runs in by_name.values()) for name, by_name in outcomes.items()}
    if impossible := [quoted(name) for name, bound in bounds.items() if known.get(name, bound) < bound]:
        cautions.append(
            f"The best known value lies below the lower bound on {listed(impossible)}, so it is of another problem."
        )
    return cautions


def _records(entries: _Entries, known: Mapping[str, float]) -> str:
    records = [
        f"{number(min(entry.best for entry in by_name.values()))} on {quoted(instance)} "
        f"(against {number(known[instance])})"
        for instance, by_name in entries.items()
        if any(entry.is_record for entry in by_name.values())
    ]
    if not records:
        return "No run beats a best known value."
    return f"{'New records' if len(records) > 1 else 'A new record'}: {listed(records, 20)}."


def _side_by_side(entries: _Entries, known: Mapping[str, float], headings: Mapping[str, str], decimals: int) -> Table:
    """A row for each instance, and four columns for each configuration."""
    own = [replace(each, number_format=f".{decimals + 1}f") if each.key == "mean" else each for each in _SHOWN_COLUMNS]
    columns = [*_COLUMNS[:2], *(replace(each, group=words) for words in headings.values() for each in own)]
    rows: list[list[Cell]] = [
        [instance, known.get(instance), *(cell for name in headings for cell in _cells(by_name.get(name)))]
        for instance, by_name in entries.items()
        if by_name.keys() & headings.keys()
    ]
    if len(rows) > 1:
        rows.append(["mean", None, *(cell for name in headings for cell in _means(entries, name))])
    return Table("best-known", _CAPTION, columns, rows)


def _cells(entry: _Entry | None) -> list[Cell]:
    if entry is None:
        return [None] * len(_SHOWN_COLUMNS)
    return [f"*{number(entry.best)}" if entry.is_record else entry.best, entry.mean, entry.mean_gap, entry.seconds]


def _means(entries: _Entries, name: str) -> list[Cell]:
    """Over the instances that have a gap."""
    own = [by_name[name] for by_name in entries.values() if name in by_name]
    figures = [(entry.mean_gap, entry.seconds) for entry in own if entry.mean_gap is not None]
    return [None, None, *(np.mean(figures, axis=0).tolist() if figures else [None, None])]
