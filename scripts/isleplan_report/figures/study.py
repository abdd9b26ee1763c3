"""Configurations side by side."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Final

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter, PercentFormatter

from ..analysis import curves
from ..analysis.curves import Band, Effort
from ..analysis.grid import Grid
from ..arrays import Floats
from ..records.study import Result
from ..text import for_plot
from .chart import BLUE, GREY, INK, PALETTE, WIDTH, ink_on, legend_below, panels, shades, short_numbers, text_width

_COLOURS = (*PALETTE, INK)
MOST_SERIES = len(_COLOURS)
MOST_ROWS = 60

_DASHES: Final = ("-", "--", "-.", ":")


@dataclass(frozen=True)
class Series:
    """Runs that are drawn as one line."""

    name: str
    style: int  # Below MOST_SERIES.
    results: Sequence[Result]

    def line(self) -> Line2D:
        """Told apart by dashes as well, for print."""
        return Line2D([], [], color=_COLOURS[self.style], linestyle=_DASHES[self.style // 3], linewidth=1.6)


def convergence(series: Sequence[Series], effort: Effort) -> Figure:
    figure, (whole, close) = panels(3.3, 2)
    bands = [curves.convergence(each.results, effort) for each in series]
    for axes in whole, close:
        _draw_bands(axes, series, bands)
    _effort_axis(whole, effort, logarithmic=True)
    _effort_axis(close, effort, logarithmic=False)
    whole.set(ylabel="best makespan", title="The whole search")
    bottom, top = min(band.low[-1] for band in bands), max(band.high[-1] for band in bands)
    span = max(top - bottom, 2)
    close.set(ylim=(bottom - 0.08 * span, top + 0.6 * span), xlim=(0, None), title="Close up")
    close.locator_params(axis="y", integer=True)
    _legend(figure, series)
    return figure


def diversity(series: Sequence[Series]) -> Figure:
    figure, (axes,) = panels(3.0)
    _draw_bands(axes, series, [curves.diversity(each.results) for each in series])
    _effort_axis(axes, "evaluations", logarithmic=False)
    axes.set(ylabel="diversity within an island", ylim=(0, None), xlim=(0, None))
    _legend(figure, series)
    return figure


def time_to_target(series: Sequence[Series], target: float) -> Figure:
    figure, both = panels(3.0, 2, share_y=True)
    efforts: tuple[Effort, Effort] = ("evaluations", "seconds")
    for axes, effort in zip(both, efforts, strict=True):
        for each in series:
            reached = curves.to_target(each.results, effort, target)
            end = max(*reached[-1:], *(curves.spent(result, effort) for result in each.results), 0)
            shares = np.arange(len(reached) + 1) / len(each.results)
            _draw(axes, each, np.r_[0, reached, end], np.r_[shares, shares[-1]]).set_drawstyle("steps-post")
        _effort_axis(axes, effort, logarithmic=False)
        axes.set(xlim=(0, None), ylim=(-0.02, 1.02))
    both[0].set_ylabel(f"runs at {target:.17g} or better")
    both[0].yaxis.set_major_formatter(PercentFormatter(1))
    _legend(figure, series)
    return figure


def _draw(axes: Axes, series: Series, x: Floats, y: Floats) -> Line2D:
    """With a dot at the end, so that a search that ends at once still shows."""
    line = series.line()
    line.set(data=(x, y), marker="o", markersize=3.5, markevery=[-1])
    return axes.add_line(line)


def _draw_bands(axes: Axes, series: Sequence[Series], bands: Sequence[Band]) -> None:
    alpha = min(0.18, 0.5 / len(series))  # Bands that overlap must not hide the lines.
    for each, band in zip(series, bands, strict=True):
        axes.fill_between(band.effort, band.low, band.high, color=_COLOURS[each.style], alpha=alpha, linewidth=0)
        _draw(axes, each, band.effort, band.median)


def _legend(figure: Figure, series: Sequence[Series]) -> None:
    legend_below(figure, [(each.line(), each.name) for each in series])


def _effort_axis(axes: Axes, effort: Effort, *, logarithmic: bool) -> None:
    axes.set_xlabel(effort)
    if logarithmic:
        axes.set_xscale("log")
        axes.xaxis.set_minor_formatter(NullFormatter())
    axes.autoscale_view()
    left, right = axes.get_xlim()
    if logarithmic and right < 1000 * left:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(short_numbers())


def _named_rows(names: Sequence[str]) -> tuple[Figure, Axes]:
    labels = [textwrap.wrap(for_plot(name, 160), 55, break_on_hyphens=False) for name in names]
    figure, (axes,) = panels(0.75 + len(names) * max(0.3, 0.18 * max(map(len, labels))))
    axes.set_yticks(range(len(names)), ["\n".join(lines) for lines in labels])
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    return figure, axes


def spread(makespans: Mapping[str, Floats], styles: Mapping[str, int]) -> Figure:
    figure, axes = _named_rows(list(makespans))
    for row, (name, sample) in enumerate(makespans.items()):
        colour = _COLOURS[styles[name]] if name in styles else GREY
        low, median, high = np.percentile(sample, [25, 50, 75])
        axes.fill_between([low, high], row - 0.33, row + 0.33, color=colour, alpha=0.25, linewidth=0)
        axes.plot([median, median], [row - 0.33, row + 0.33], color=INK, linewidth=1.8, zorder=3)
        offsets = (np.arange(len(sample)) * 0.618 + 0.5) % 1 - 0.5  # Evenly scattered, so that ties show.
        axes.plot(sample, row + 0.45 * offsets, "o", color=colour, markersize=3.2, rasterized=len(sample) > 200)
    axes.set_xlabel("final makespan")
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.grid(axis="y", visible=False)
    return figure


def mean_ranks(ranks: Mapping[str, float], count: int) -> Figure:
    figure, axes = _named_rows(list(ranks))
    axes.plot(list(ranks.values()), range(len(ranks)), "o", color=BLUE, markersize=7, clip_on=False)
    axes.set(xlim=(0.9, count + 0.1), xlabel="mean rank (1 is best)")
    axes.locator_params(axis="x", integer=True)
    return figure


def heat_map(grid: Grid) -> Figure:
    rows, columns = ([for_plot(str(value), 24) for value in values] for values in (grid.rows, grid.columns))
    width = min(WIDTH, 3.2 + 1.0 * len(columns))
    cell = (width - 3.2) / len(columns) * 72
    figure, (axes,) = panels(min(12, max(2.2, 0.9 + 0.38 * len(rows))), width=width)
    mesh = axes.pcolormesh(np.ma.masked_invalid(grid.medians), cmap=shades().reversed(), edgecolor="white", lw=1)
    figure.colorbar(mesh, ax=axes, label="median makespan", aspect=14)
    upright = max(text_width(column, 9) for column in columns) > cell
    axes.set_xticks(np.arange(len(columns)) + 0.5, columns, rotation=90 if upright else 0)
    axes.set_yticks(np.arange(len(rows)) + 0.5, rows)
    axes.set(ylabel=for_plot(grid.options[0]), xlabel=for_plot(grid.options[1]), ylim=(len(rows), 0), frame_on=False)
    axes.tick_params(length=0)
    axes.grid(visible=False)
    colours = mesh.to_rgba(np.nan_to_num(grid.medians))
    for (row, column), median in np.ndenumerate(grid.medians):
        label = f"{median:.17g}"
        if not np.isnan(median) and text_width(label, 9) < cell:
            colour = ink_on(to_hex(tuple(colours[row, column])))
            axes.text(column + 0.5, row + 0.5, label, ha="center", va="center", color=colour)
    return figure
