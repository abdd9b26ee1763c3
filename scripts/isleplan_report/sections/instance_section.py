"""What a study's report shows for one instance."""

from collections import defaultdict
from collections.abc import Iterator, Sequence, Sized
from dataclasses import replace
from functools import partial

import numpy as np

from ..analysis.comparison import Comparison
from ..analysis.curves import Effort
from ..analysis.grid import grid
from ..document.tables import Cell, Column, Table
from ..figures import study as figures
from ..figures.chart import Chart
from ..figures.study import MOST_ROWS, MOST_SERIES, Series
from ..records.study import Result, Study
from ..text import quoted

_A12, _HOLM_P = Column("a12", ".2f", title="A12"), Column("holm_p", ".2g", title="Holm p")
_RESULT_COLUMNS = (
    Column("configuration"),
    Column("runs", "d"),
    Column("best", "d"),
    Column("median", ".1f"),
    Column("mean", ".1f"),
    Column("standard_deviation", ".1f", title="s.d."),
    Column("worst", "d"),
    Column("median_evaluations", ",.0f", title="evaluations"),
    Column("median_seconds", ".3f", title="seconds"),
    _A12,
    _HOLM_P,
)
_TEST_COLUMNS = (Column("first"), Column("second"), _A12, Column("p", ".2g"), _HOLM_P, Column("significant"))


def results_table(study: Study, comparison: Comparison, stem: str) -> Table:
    against_leader = {test.second: test for test in comparison.tests if test.first == 0}
    rows = []
    for place, (name, sample) in enumerate(comparison.makespans.items()):
        outcomes = [result.outcome for result in study.results[comparison.instance][name]]
        row: list[Cell] = [name, len(sample), int(sample.min()), comparison.medians[name], float(sample.mean())]
        row += [float(sample.std(ddof=1)) if len(sample) > 1 else None, int(sample.max())]
        row += [float(np.median([outcome.evaluations for outcome in outcomes]))]
        row += [float(np.median([outcome.seconds for outcome in outcomes]))]
        test = against_leader.get(place)
        rows.append(row + ([test.a12, test.holm_p] if test else [None, None]))
    caption = f"Final makespans on {quoted(comparison.instance)}, with the median effort. "
    if comparison.ranked:
        caption += "The rows are in order of mean rank; A12 and p set the first against each other one."
    else:
        caption += "The rows are in the study's order."
    return Table(f"{stem}-results", caption, _RESULT_COLUMNS, rows)


def tests_table(comparison: Comparison, stem: str) -> Table:
    names = comparison.names
    rows: list[list[Cell]] = [
        [
            names[test.first],
            names[test.second],
            test.a12,
            test.p,
            test.holm_p,
            "yes" if comparison.differs(test) else "no",
        ]
        for test in comparison.tests
    ]
    caption = f"Mann-Whitney tests of every pair on {quoted(comparison.instance)}."
    return Table(f"{stem}-tests", caption, _TEST_COLUMNS, rows)


def charts(study: Study, comparison: Comparison, stem: str, heat_map: Sequence[str] | None) -> list[Chart]:
    series = _series(study, comparison)
    return [
        _spread(comparison, series, stem),
        *_convergence(comparison, series, stem),
        _time_to_target(study, comparison, series, stem),
        *_diversity(study, comparison, series, stem),
        *(_heat_map(study, comparison, heat_map, stem) if comparison.ranked else []),
    ]


def _spread(comparison: Comparison, series: list[Series], stem: str) -> Chart:
    shown = {name: comparison.makespans[name] for name in _best_and_worst(comparison.names, MOST_ROWS)}
    caption = f"Final makespans: a dot for each run, with the median and the quartiles.{_selection(comparison, shown)}"
    return Chart(f"{stem}-spread", caption, partial(figures.spread, shown, {each.name: each.style for each in series}))


def _convergence(comparison: Comparison, series: list[Series], stem: str) -> Iterator[Chart]:
    efforts: dict[Effort, str] = {"evaluations": "evaluations", "seconds": "time"}
    for effort, word in efforts.items():
        caption = f"Convergence against {word}: the median over seeds, in a band between the quartiles."
        caption += _selection(comparison, series)
        yield Chart(f"{stem}-convergence-{word}", caption, partial(figures.convergence, series, effort))


def _time_to_target(study: Study, comparison: Comparison, series: list[Series], stem: str) -> Chart:
    target, origin = _target(study, comparison)
    caption = f"Time to target: the share of runs that have reached makespan {target:.17g}, {origin}."
    caption += _selection(comparison, series)
    return Chart(f"{stem}-time-to-target", caption, partial(figures.time_to_target, series, target))


def _heat_map(study: Study, comparison: Comparison, options: Sequence[str] | None, stem: str) -> Iterator[Chart]:
    configurations = [study.configurations[name] for name in study.results[comparison.instance]]
    if cells := grid(configurations, comparison.makespans, options):
        caption = f"Median final makespan by {' and '.join(cells.options)}; darker is better."
        caption += " A cell pools the runs of all values of the other options." if cells.pooled else ""
        yield Chart(f"{stem}-heat-map", caption, partial(figures.heat_map, cells))


def _selection(comparison: Comparison, shown: Sized) -> str:
    """For the caption of a figure that cannot hold every configuration."""
    if len(shown) == len(comparison.names):
        return ""
    first, last = ("best", "worst") if comparison.ranked else ("first", "last")
    return f" Shown are the {first} {len(shown) - 1} and the {last}."


def _best_and_worst(names: list[str], limit: int) -> list[str]:
    return names if len(names) <= limit else [*names[: limit - 1], names[-1]]


def _series(study: Study, comparison: Comparison) -> list[Series]:
    """If there are colours enough, a configuration keeps its own on every instance."""
    results = study.results[comparison.instance]
    shown = _best_and_worst(comparison.names, MOST_SERIES)
    styled = study.configurations if len(study.configurations) <= MOST_SERIES else [n for n in results if n in shown]
    return [Series(name, style, results[name]) for style, name in enumerate(styled) if name in shown]


def _target(study: Study, comparison: Comparison) -> tuple[float, str]:
    targets = {study.configurations[name].options.get("target") for name in comparison.names}
    if len(targets) == 1 and (target := targets.pop()) is not None:
        return float(target), "the study's target"
    finals = np.sort(np.concatenate(list(comparison.makespans.values())))
    return float(finals[(len(finals) - 1) // 2]), "the median of all runs"


def _diversity(study: Study, comparison: Comparison, series: list[Series], stem: str) -> list[Chart]:
    """By topology; but by configuration, which is finer, while they all fit."""
    by_topology: defaultdict[str, list[Result]] = defaultdict(list)
    for name, results in study.results[comparison.instance].items():
        options = study.configurations[name].options
        by_topology["one island" if options.get("islands", 1) == 1 else str(options.get("topology", "ring"))] += results
    grouping = "configuration"
    if len(series) < len(comparison.names) and 1 < len(by_topology) <= MOST_SERIES:
        series = [Series(name, style, results) for style, (name, results) in enumerate(by_topology.items())]
        grouping = "topology"
    traced = [
        replace(each, results=kept)
        for each in series
        if (kept := [result for result in each.results if len(result.trace.generation)])
    ]
    caption = f"Diversity by {grouping}, averaged over a run's islands: the median and the quartiles."
    return [Chart(f"{stem}-diversity", caption, partial(figures.diversity, traced))] if traced else []
