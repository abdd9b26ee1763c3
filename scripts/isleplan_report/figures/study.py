"""Configurations' values side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from ..analysis.grid import Grid
from ..arrays import Floats
from ..inference.statistics import Interval
from ..text import for_plot, number
from .layout import curve_panels, full_width, legend_below, named_rows, panels, x_axis
from .style import BLUE, CURVE_COLOURS, GREY, INK, curve, ink_on, shades, text_width

MOST_ROWS = 60


@dataclass(frozen=True)
class Estimate:
    name: str
    mean: float
    interval: Interval
    significant: bool


def spread(values: Mapping[str, Floats], styles: Mapping[str, int], quantity: str) -> Figure:
    figure, (axes,) = named_rows(list(values))
    for row, (name, sample) in enumerate(values.items()):
        colour = CURVE_COLOURS[styles[name]] if name in styles else GREY
        low, median, high = np.percentile(sample, [25, 50, 75])
        axes.fill_between([low, high], row - 0.33, row + 0.33, color=colour, alpha=0.25, linewidth=0)
        axes.plot([median, median], [row - 0.33, row + 0.33], color=INK, linewidth=1.8, zorder=3)
        offsets = (np.arange(len(sample)) * 0.618 + 0.5) % 1 - 0.5  # Evenly scattered, so that ties show.
        axes.plot(sample, row + 0.45 * offsets, "o", color=colour, markersize=3.2, rasterized=len(sample) > 200)
    axes.set_xlabel(f"final {quantity}")
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    return figure


def intervals(rows: Sequence[Estimate], label: str) -> Figure:
    figure, (axes,) = named_rows([row.name for row in rows])
    axes.axvline(0, color=INK, linewidth=0.8)
    for place, row in enumerate(rows):
        if None not in row.interval:
            axes.plot(np.array(row.interval), [place, place], color=BLUE, linewidth=1.4)
        axes.plot(row.mean, place, "o", color=BLUE, markersize=5, markerfacecolor=BLUE if row.significant else "white")
    axes.set_xlabel(label)
    return figure


def mean_ranks(ranks: Mapping[str, float], count: int) -> Figure:
    figure, (axes,) = named_rows(list(ranks))
    axes.plot(list(ranks.values()), range(len(ranks)), "o", color=BLUE, markersize=7, clip_on=False)
    axes.set(xlim=(0.9, count + 0.1), xlabel="mean rank (1 is best)")
    axes.grid(axis="y", visible=True)
    axes.locator_params(axis="x", integer=True)
    return figure


def against_islands(lines: Mapping[str, Mapping[int, Floats]], quantity: str) -> Figure:
    """`lines[name][islands]` are the final values."""
    figure, (axes,) = curve_panels()
    curves = [axes.add_line(curve(style)) for style in range(len(lines))]
    for line, points in zip(curves, lines.values(), strict=True):
        low, median, high = np.array([np.percentile(sample, [25, 50, 75]) for sample in points.values()]).T
        line.set(data=(list(points), median), markevery=None)
        axes.fill_between(list(points), low, high, color=line.get_color(), alpha=min(0.18, 0.5 / len(lines)), lw=0)
    x_axis(axes, "islands", logarithmic=True)
    axes.set_xticks(sorted({count for points in lines.values() for count in points}))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_ylabel(f"final {quantity}")
    legend_below(figure, list(zip(curves, lines, strict=True)) if len(lines) > 1 else [])
    return figure


def heat_map(grid: Grid, quantity: str) -> Figure:
    rows, columns = ([for_plot(str(value), 24) for value in values] for values in (grid.rows, grid.columns))
    margins = 1.7 if full_width() < 5 else 3.2
    width = min(full_width(), margins + 1.0 * len(columns))
    cell = (width - margins) / len(columns) * 72
    figure, (axes,) = panels(min(12, max(2.2, 0.9 + 0.38 * len(rows))), width=width)
    mesh = axes.pcolormesh(np.ma.masked_invalid(grid.medians), cmap=shades().reversed(), edgecolor="white", lw=1)
    figure.colorbar(mesh, ax=axes, label=f"median {quantity}", aspect=14)
    upright = max(text_width(column, 9) for column in columns) > cell
    axes.set_xticks(np.arange(len(columns)) + 0.5, columns, rotation=90 if upright else 0)
    axes.set_yticks(np.arange(len(rows)) + 0.5, rows)
    down, across = (for_plot(option.replace("-", " ")) for option in grid.options)
    axes.set(ylabel=down, xlabel=across, ylim=(len(rows), 0), frame_on=False)
    axes.tick_params(length=0)
    axes.grid(visible=False)
    colours = mesh.to_rgba(np.nan_to_num(grid.medians))
    for (row, column), median in np.ndenumerate(grid.medians):
        label = number(median)
        if not np.isnan(median) and text_width(label, 9) < cell:
            colour = ink_on(to_hex(tuple(colours[row, column])))
            axes.text(column + 0.5, row + 0.5, label, ha="center", va="center", color=colour)
    return figure
