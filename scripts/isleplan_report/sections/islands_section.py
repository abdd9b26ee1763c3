"""What a study's report shows of the islands on one instance: topologies side by side, and the number of islands."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

import numpy as np

from ..analysis import curves
from ..analysis.island_counts import lines_over_islands
from ..analysis.legend_names import legend_names
from ..analysis.migration import varies_migration
from ..document.page import Block
from ..document.tables import Cell, Column, Table
from ..figures import progress
from ..figures.chart import Chart
from ..figures.migrants import migrants
from ..figures.progress import MOST_SERIES
from ..figures.study import against_islands
from ..inference.comparison import Comparison
from ..records.study import Result, Study
from ..text import quoted
from .series import only_runs, selection, series_of

_MOST_BARS = 24  # Two rows of such panels fill a page.
_COUNTS = {
    "sent": "sent",
    "accepted": "accepted",
    "improved": "better on arrival",
    "led_to_best": "led to a new best",
}


def topologies(study: Study, comparison: Comparison, stem: str, *, plotted: bool) -> list[Block]:
    if not varies_migration(study, comparison.instance):
        return []
    results = study.results[comparison.instance]
    if any(result.migrants is None for runs in results.values() for result in runs):
        return ["This study.h5 did not record migrants or single islands. A report of the study's folder shows them."]
    table = _table(study, comparison, stem)
    return [table, *_migrants(study, comparison, stem), *_curves(study, comparison, stem)] if plotted else [table]


def _mean_count(results: Sequence[Result], kind: str) -> float | None:
    """None unless every run recorded it."""
    counts = [getattr(result.migrants, kind) for result in results]
    return None if None in counts else float(np.mean(counts))


def _has_islands(result: Result) -> bool:
    return result.takeover is not None and len(result.takeover.delay) > 0


def _table(study: Study, comparison: Comparison, stem: str) -> Table:
    rows: list[list[Cell]] = []
    for name, results in study.results[comparison.instance].items():
        rows.append([name, *(_mean_count(results, kind) for kind in _COUNTS)])
        traced = list(filter(_has_islands, results))
        rows[-1] += (
            [float(curves.islands_apart(traced).median[-1]), curves.half_way(traced)] if traced else [None, None]
        )
    columns = [Column("configuration"), *(Column(key, ",.1f", title=title) for key, title in _COUNTS.items())]
    columns += [Column("apart_percent", ".2f", title="apart %"), Column("spread_generations", "d", title="spread")]
    caption = (
        f"Migrants in a run on {quoted(comparison.instance)}, on average. “Apart” is how far the worst island's best "
        "ends above the run's, and “spread” the generations until half the others match a new best, if they do."
    )
    if any(_mean_count(results, "led_to_best") is None for results in study.results[comparison.instance].values()):
        caption += " Where “led to a new best” is empty, it was not recorded."
    return Table(f"{stem}-migration", caption, columns, rows)


def _migrants(study: Study, comparison: Comparison, stem: str) -> Iterator[Chart]:
    results = dict(islice(study.results[comparison.instance].items(), _MOST_BARS))
    means = {title: [_mean_count(runs, kind) for runs in results.values()] for kind, title in _COUNTS.items()}
    recorded = {title: [each or 0 for each in values] for title, values in means.items() if None not in values}
    if not any(recorded["sent"]):
        return
    caption = "Migrants in a run, on average. Each panel has its own scale."
    caption += "" if len(recorded) == len(means) else " How often they led to a new best was not recorded."
    caption += "" if len(results) == len(comparison.names) else f" Shown are the first {len(results)} configurations."
    words = legend_names(study)
    yield Chart(f"{stem}-migrants", caption, partial(migrants, [words[name] for name in results], recorded))


def _curves(study: Study, comparison: Comparison, stem: str) -> Iterator[Chart]:
    shown = series_of(study, study.results[comparison.instance], comparison.names)
    if series := only_runs(list(shown.values()), _has_islands):
        ending = f"the median over seeds, between the quartiles.{selection(comparison, shown)}"
        caption = f"How far the worst island's best lies above the best island's: {ending}"
        yield Chart(f"{stem}-islands-apart", caption, partial(progress.islands_apart, series))
        caption = (
            "How fast an improvement spreads. Isolated islands show how much of this is each island's own search. "
            f"A curve is the share of the other islands that match a new best of the run's first half: {ending}"
        )
        yield Chart(f"{stem}-takeover", caption, partial(progress.takeover, series))


def quality_against_islands(study: Study, comparison: Comparison, stem: str) -> Iterator[Chart]:
    lines = lines_over_islands([study.configurations[name] for name in study.results[comparison.instance]])
    values = {
        words: {count: comparison.values[name] for count, name in line.items()}
        for words, line in islice(lines.items(), MOST_SERIES)
    }
    if values:
        caption = "Quality against the number of islands: the median over seeds, between the quartiles."
        caption += "" if len(values) == len(lines) else f" Shown are the first {len(values)} of {len(lines)} lines."
        yield Chart(f"{stem}-islands", caption, partial(against_islands, values, comparison.quantity))
