"""What a study's report shows for one instance."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..analysis.curves import Effort
from ..analysis.effort import fair_efforts
from ..analysis.grid import grid
from ..analysis.legend_names import legend_names, phrase
from ..document.tables import EXACT, Cell, Column, Table
from ..figures import progress
from ..figures import study as figures
from ..figures.chart import Chart
from ..figures.progress import MOST_SERIES, Series
from ..figures.study import MOST_ROWS
from ..inference.comparison import Comparison
from ..inference.convergence import Speeds, target_of
from ..records.study import Result, Study
from ..text import number, quoted
from .islands_section import quality_against_islands
from .pair_tables import A12, HOLM_P
from .series import best_and_worst, only_runs, selection, series_of

_RESULT_COLUMNS = (
    Column("configuration"),
    Column("runs", "d"),
    Column("best", EXACT),
    Column("median", ".1f"),
    Column("mean", ".1f"),
    Column("standard_deviation", ".1f", title="s.d."),
    Column("worst", EXACT),
    Column("median_evaluations", ",.0f", title="evaluations"),
    Column("median_seconds", ".3f", title="seconds"),
    A12,
    HOLM_P,
)


def results_table(study: Study, comparison: Comparison, stem: str) -> Table:
    against_leader = {test.second: test for test in comparison.tests if test.first == 0}
    rows = []
    for place, (name, sample) in enumerate(comparison.values.items()):
        outcomes = [result.outcome for result in study.results[comparison.instance][name]]
        finals = [outcome.value for outcome in outcomes]
        row: list[Cell] = [name, len(sample), min(finals), comparison.medians[name], float(sample.mean())]
        row += [float(sample.std(ddof=1)) if len(sample) > 1 else None, max(finals)]
        row += [float(np.median([outcome.evaluations for outcome in outcomes]))]
        row += [float(np.median([outcome.seconds for outcome in outcomes]))]
        test = against_leader.get(place)
        rows.append(row + ([test.a12, test.holm_p] if test else [None, None]))
    caption = f"The final {comparison.quantity} on {quoted(comparison.instance)}, with the median effort. "
    if comparison.ranked:
        caption += "The rows are in order of mean rank"
        caption += ", after the control" if comparison.design.control in comparison.values else ""
        caption += ", with those that the race dropped last" if comparison.design.dropped else ""
        caption += "; A12 and p set the first against each other one."
    else:
        caption += "The rows are in the study's order."
    finer = f".{outcomes[0].decimals + 1}f"
    columns = [replace(each, number_format=finer) if each.number_format == ".1f" else each for each in _RESULT_COLUMNS]
    return Table(f"{stem}-results", caption, columns, rows)


def convergence_table(comparison: Comparison, speeds: Speeds, stem: str) -> Table:
    rows: list[list[Cell]] = []
    for name, finals in comparison.values.items():
        reached = speeds.to_target[name][finals <= speeds.target]
        spent = float(np.median(reached)) if len(reached) else None
        rows.append([name, len(finals), len(reached), spent, speeds.effort, float(speeds.area[name].mean())])
    columns = [Column("configuration"), Column("runs", "d"), Column("reached", "d")]
    columns += [Column("median_effort", ",.0f" if speeds.effort == "evaluations" else ".3f"), Column("unit")]
    caption = (
        f"The runs on {quoted(comparison.instance)} that reached {comparison.quantity} {number(speeds.target)}, what "
        "those had spent by then, and the mean area under the curve of all."
    )
    return Table(f"{stem}-convergence", caption, [*columns, Column("mean_area", ".6g")], rows)


def charts(study: Study, comparison: Comparison, stem: str, heat_map: Sequence[str] | None) -> list[Chart]:
    series = list(series_of(study, study.results[comparison.instance], comparison.names).values())
    return [
        _spread(study, comparison, series, stem),
        *_convergence(study, comparison, series, stem),
        _time_to_target(study, comparison, series, stem),
        *_diversity(study, comparison, series, stem),
        *(_heat_map(study, comparison, heat_map, stem) if comparison.ranked and not comparison.design.dropped else []),
        *quality_against_islands(study, comparison, stem),
    ]


def _spread(study: Study, comparison: Comparison, series: list[Series], stem: str) -> Chart:
    words = legend_names(study)
    shown = {words[name]: comparison.values[name] for name in best_and_worst(comparison.names, MOST_ROWS)}
    caption = f"The final {comparison.quantity}: a dot for each run, with the median and the quartiles."
    draw = partial(figures.spread, shown, {each.name: each.style for each in series}, comparison.quantity)
    return Chart(f"{stem}-spread", caption + selection(comparison, shown), draw)


def _convergence(study: Study, comparison: Comparison, series: list[Series], stem: str) -> Iterator[Chart]:
    efforts: dict[Effort, str] = {"evaluations": "evaluations", "seconds": "time"}
    for effort, word in efforts.items():
        caption = f"Convergence against {word}: the median over seeds, in a band between the quartiles."
        caption += selection(comparison, series)
        if effort not in fair_efforts(study, comparison.names):
            caption += " An evaluation is another amount of work in each algorithm, so compare algorithms by time."
        yield Chart(f"{stem}-convergence-{word}", caption, partial(progress.convergence, series, effort))


def _time_to_target(study: Study, comparison: Comparison, series: list[Series], stem: str) -> Chart:
    target, origin = target_of(study, comparison.samples[0])
    caption = f"Time to target: the share of runs that have reached {comparison.quantity} {number(target)}, {origin}."
    caption += selection(comparison, series)
    draw = partial(progress.time_to_target, series, target, fair_efforts(study, comparison.names))
    return Chart(f"{stem}-time-to-target", caption, draw)


def _heat_map(study: Study, comparison: Comparison, options: Sequence[str] | None, stem: str) -> Iterator[Chart]:
    configurations = [study.configurations[name] for name in study.results[comparison.instance]]
    if cells := grid(configurations, comparison.values, options):
        caption = f"Median final {comparison.quantity} by {' and '.join(cells.options)}; darker is better."
        caption += " A cell pools the runs of all values of the other options." if cells.pooled else ""
        yield Chart(f"{stem}-heat-map", caption, partial(figures.heat_map, cells, comparison.quantity))


def _diversity(study: Study, comparison: Comparison, series: list[Series], stem: str) -> list[Chart]:
    """By topology; but by configuration, which is finer, while they all fit."""
    by_topology: defaultdict[str, list[Result]] = defaultdict(list)
    for name, results in study.results[comparison.instance].items():
        options = study.configurations[name].options
        by_topology["one island" if options.get("islands", 1) == 1 else str(options.get("topology", "ring"))] += results
    grouping = "configuration"
    if len(series) < len(comparison.names) and 1 < len(by_topology) <= MOST_SERIES:
        series = [
            Series(phrase("topology", name), style, results)
            for style, (name, results) in enumerate(by_topology.items())
        ]
        grouping = "topology"
    traced = only_runs(series, lambda result: len(result.trace.generation))
    caption = f"Diversity by {grouping}, averaged over a run's islands: the median and the quartiles."
    return [Chart(f"{stem}-diversity", caption, partial(progress.diversity, traced))] if traced else []
