"""How one run's islands converged."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..arrays import Floats, Integers, spread_rows
from ..records.run import Run
from .chart import BLUE, INK, PALETTE, VERMILION, legend_below, panels, short_numbers

_MOST_ISLANDS = 256
_MOST_ROWS = 500


def convergence(run: Run) -> Figure:
    trace = run.trace
    figure, (whole, close) = panels(3.5, 2)
    best = trace.best.min(axis=1)
    for axes in whole, close:
        key = _islands(axes, trace.generation, trace.best, steps=True)
        (line,) = axes.plot(trace.generation, best, color=INK, linewidth=1.6, drawstyle="steps-post")
        line.set(marker="o", markersize=4, markevery=[-1])
        axes.locator_params(axis="y", integer=True)
    bound = whole.axhline(run.outcome.lower_bound, color=VERMILION, linestyle="--", linewidth=1.2)
    whole.set(ylabel="best makespan", title="The whole run")

    top = trace.best[len(best) // 10].max()
    margin = max(1.0, 0.06 * (top - best[-1]))
    close.set(ylim=(best[-1] - margin, top + margin), title="Close up")
    key += [(line, "best of all islands"), (bound, f"lower bound {run.outcome.lower_bound}")]
    legend_below(figure, key)
    return figure


def diversity(run: Run) -> Figure:
    trace = run.trace
    figure, (axes,) = panels(2.7)
    key = _islands(axes, trace.generation, trace.diversity, steps=False)
    (line,) = axes.plot(trace.generation, trace.diversity.mean(axis=1), color=INK, linewidth=1.4)
    line.set(marker="o", markersize=4, markevery=[-1])
    axes.set(ylabel="diversity", ylim=(0, min(1.02, max(0.01, 1.08 * trace.diversity.max()))))
    legend_below(figure, [*key, (line, "mean of all islands")])
    return figure


def _islands(axes: Axes, generation: Integers, values: Integers | Floats, *, steps: bool) -> list[tuple[Artist, str]]:
    """Draws a line for each island, and returns their entries for the legend."""
    axes.set(xlabel="generation", xlim=(0, max(1, generation[-1]) * 1.015))
    axes.locator_params(axis="x", integer=True)
    axes.xaxis.set_major_formatter(short_numbers())
    count = values.shape[1]
    if count == 1:
        return []
    rows, shown = spread_rows(len(generation), _MOST_ROWS), spread_rows(count, _MOST_ISLANDS)
    across, up = (rows.repeat(2)[1:], rows.repeat(2)[:-1]) if steps else (rows, rows)
    lines = LineCollection([np.column_stack([generation[across], values[up, island]]) for island in shown])
    axes.add_collection(lines)
    if count <= len(PALETTE):
        lines.set(color=PALETTE[:count], linewidth=1)
        return [(Line2D([], [], color=PALETTE[island]), f"island {island}") for island in range(count)]
    lines.set(color=BLUE, linewidth=0.6, alpha=max(0.12, 2 / len(shown) ** 0.5), rasterized=count > 32)
    label = f"each of {count} islands" if count == len(shown) else f"{len(shown)} of {count:,} islands"
    return [(Line2D([], [], color=BLUE, linewidth=0.8), label)]
