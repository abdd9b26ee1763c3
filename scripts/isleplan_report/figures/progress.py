"""Configurations' progress, as a curve for each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from ..analysis import curves
from ..analysis.curves import Band, Effort
from ..arrays import Floats
from ..records.study import Result
from ..text import number
from .layout import close_up_helps, curve_panels, legend_below, x_axis
from .style import CURVE_COLOURS, curve

MOST_SERIES = len(CURVE_COLOURS)


@dataclass(frozen=True)
class Series:
    """Runs that are drawn as one line."""

    name: str
    style: int  # Below MOST_SERIES.
    results: Sequence[Result]


def convergence(series: Sequence[Series], effort: Effort) -> Figure:
    bands = [curves.convergence(each.results, effort) for each in series]
    bottom, top = min(band.low[-1] for band in bands), max(band.high[-1] for band in bands)
    outcome = series[0].results[0].outcome
    span = max(top - bottom, 2 * outcome.tick)
    close = (bottom - 0.08 * span, top + 0.6 * span)
    figure, all_axes = curve_panels(2 if close_up_helps(close, (bottom, max(band.high[0] for band in bands))) else 1)
    for axes in all_axes:
        _draw_bands(axes, series, bands)
        x_axis(axes, effort, logarithmic=axes is all_axes[0])
        axes.locator_params(axis="y", integer=True)
    all_axes[0].set(ylabel=f"best {outcome.quantity}")
    if len(all_axes) == 2:
        all_axes[0].set(title="The whole search")
        all_axes[1].set(ylim=close, title="Close up")
    return _with_legend(figure, series)


def diversity(series: Sequence[Series]) -> Figure:
    return _from_zero(series, curves.diversity, "evaluations", "diversity within an island")


def islands_apart(series: Sequence[Series]) -> Figure:
    return _from_zero(series, curves.islands_apart, "generation", "islands apart, %")


def takeover(series: Sequence[Series]) -> Figure:
    figure, (axes,) = curve_panels()
    _draw_bands(axes, series, [curves.takeover(each.results) for each in series])
    x_axis(axes, "generations after a new best", logarithmic=True)
    _share_axis(axes, "other islands as good")
    return _with_legend(figure, series)


def time_to_target(series: Sequence[Series], target: float, efforts: Sequence[Effort]) -> Figure:
    figure, all_axes = curve_panels(len(efforts), share_y=True)
    for axes, effort in zip(all_axes, efforts, strict=True):
        for each in series:
            reached = curves.to_target(each.results, effort, target)
            end = max(*reached[-1:], *(curves.spent(result, effort) for result in each.results), 0)
            shares = np.arange(len(reached) + 1) / len(each.results)
            _draw(axes, each, np.r_[0, reached, end], np.r_[shares, shares[-1]]).set_drawstyle("steps-post")
        x_axis(axes, effort)
    _share_axis(all_axes[0], f"runs at {number(target)} or better")
    return _with_legend(figure, series)


def targets_reached(series: Sequence[Series], references: Sequence[Floats], efforts: Sequence[Effort]) -> Figure:
    """`references` has, for each series, the value that each of its runs is measured against."""
    figure, all_axes = curve_panels(len(efforts), share_y=True)
    for axes, effort in zip(all_axes, efforts, strict=True):
        for each, values in zip(series, references, strict=True):
            _draw(axes, each, *curves.targets_reached(each.results, values, effort))
        x_axis(axes, effort, logarithmic=True)
    _share_axis(all_axes[0], "targets reached")
    return _with_legend(figure, series)


def _from_zero(series: Sequence[Series], band: Callable[[Sequence[Result]], Band], across: str, up: str) -> Figure:
    figure, (axes,) = curve_panels()
    _draw_bands(axes, series, [band(each.results) for each in series])
    x_axis(axes, across)
    axes.set(ylabel=up, ylim=(0, None))
    return _with_legend(figure, series)


def _share_axis(axes: Axes, label: str) -> None:
    axes.set(ylabel=label, ylim=(-0.03, 1.03))
    axes.yaxis.set_major_formatter(PercentFormatter(1))


def _draw(axes: Axes, series: Series, x: Floats, y: Floats) -> Line2D:
    """With a marker at the end, so that a search that ends at once still shows."""
    line, end = curve(series.style), curve(series.style)
    line.set(data=(x, y))
    end.set(data=(x[-1:], y[-1:]), markevery=None)
    axes.add_line(end)
    return axes.add_line(line)


def _draw_bands(axes: Axes, series: Sequence[Series], bands: Sequence[Band]) -> None:
    alpha = min(0.18, 0.5 / len(series))  # Bands that overlap must not hide the lines.
    for each, band in zip(series, bands, strict=True):
        axes.fill_between(band.effort, band.low, band.high, color=CURVE_COLOURS[each.style], alpha=alpha, linewidth=0)
        _draw(axes, each, band.effort, band.median)


def _with_legend(figure: Figure, series: Sequence[Series]) -> Figure:
    legend_below(figure, [(curve(each.style), each.name) for each in series])
    return figure
