"""Which configurations a figure shows, under which names and in which styles."""

from collections.abc import Callable, Mapping, Sequence, Sized
from dataclasses import replace

from ..analysis.legend_names import legend_names
from ..figures.progress import MOST_SERIES, Series
from ..inference.comparison import Comparison
from ..records.study import Result, Study


def best_and_worst(names: list[str], limit: int) -> list[str]:
    return names if len(names) <= limit else [*names[: limit - 1], names[-1]]


def series_of(study: Study, results: Mapping[str, Sequence[Result]], best_first: list[str]) -> dict[str, Series]:
    """By configuration. If there are styles enough, each keeps its own in every figure."""
    shown, words = best_and_worst(best_first, MOST_SERIES), legend_names(study)
    styled = study.configurations if len(study.configurations) <= MOST_SERIES else [n for n in results if n in shown]
    return {name: Series(words[name], style, results[name]) for style, name in enumerate(styled) if name in shown}


def only_runs(series: Sequence[Series], wanted: Callable[[Result], object]) -> list[Series]:
    """Without the series that have no such run."""
    return [replace(each, results=kept) for each in series if (kept := list(filter(wanted, each.results)))]


def selection(comparison: Comparison, shown: Sized) -> str:
    """For the caption of a figure that cannot hold every configuration."""
    if len(shown) == len(comparison.names):
        return ""
    first, last = ("best", "worst") if comparison.ranked and comparison.design.control is None else ("first", "last")
    return f" Shown are the {first} {len(shown) - 1} and the {last}."
