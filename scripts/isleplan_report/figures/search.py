"""How one run's islands converged."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..analysis.curves import best_by_generation, searched_quantity
from ..arrays import Floats, Integers, spread_rows
from ..records.run import Run
from ..text import number
from .layout import close_up_helps, curve_panels, legend_below, short_numbers
from .style import BLUE, INK, PALETTE, VERMILION, curve

_MOST_ISLANDS = 256
_MOST_ROWS = 500


def convergence(run: Run) -> Figure:
    trace, outcome = run.trace, run.outcome
    generation, best = best_by_generation(run)
    top = trace.best[len(trace.best) // 10].max()
    margin = max(outcome.tick, 0.06 * (top - best[-1]))
    close = (best[-1] - margin, top + margin)
    figure, all_axes = curve_panels(2 if close_up_helps(close, (outcome.value_bound, trace.best.max())) else 1)
    for axes in all_axes:
        key = _islands(axes, trace.generation, trace.best, steps=True)
        (line,) = axes.plot(generation, best, color=INK, linewidth=1.6, drawstyle="steps-post", zorder=3)
        line.set(marker="o", markersize=4, markevery=[-1])
        _generation_axis(axes, generation[-1])
        axes.locator_params(axis="y", integer=True)
    bound = all_axes[0].axhline(outcome.value_bound, color=VERMILION, linestyle="--", linewidth=1.2)
    all_axes[0].set(ylabel=f"best {searched_quantity(run)}")
    if len(all_axes) == 2:
        all_axes[0].set(title="The whole run")
        all_axes[1].set(ylim=close, title="Close up")
    key += [(line, f"best of all, to {number(best[-1])}"), (bound, f"lower bound {number(outcome.value_bound)}")]
    legend_below(figure, key)
    return figure


def diversity(run: Run) -> Figure:
    trace = run.trace
    figure, (axes,) = curve_panels()
    key = _islands(axes, trace.generation, trace.diversity, steps=False)
    (line,) = axes.plot(trace.generation, trace.diversity.mean(axis=1), color=INK, linewidth=1.4, zorder=3)
    line.set(marker="o", markersize=4, markevery=[-1])
    _generation_axis(axes, trace.generation[-1])
    axes.set(ylabel="diversity", ylim=(0, min(1.02, max(0.01, 1.08 * trace.diversity.max()))))
    legend_below(figure, [*key, (line, "mean of all islands")])
    return figure


def _generation_axis(axes: Axes, last: int) -> None:
    axes.set(xlabel="generation", xlim=(0, max(1, last) * 1.015))
    axes.locator_params(axis="x", integer=True)
    axes.xaxis.set_major_formatter(short_numbers())


def _islands(axes: Axes, generation: Integers, values: Integers | Floats, *, steps: bool) -> list[tuple[Artist, str]]:
    """Draws a line for each island, and returns their entries for the legend."""
    count = values.shape[1]
    if count == 1:
        return []
    rows, shown = spread_rows(len(generation), _MOST_ROWS), spread_rows(count, _MOST_ISLANDS)
    across, up = (rows.repeat(2)[1:], rows.repeat(2)[:-1]) if steps else (rows, rows)
    if count <= len(PALETTE):
        curves = [axes.add_line(curve(island)) for island in range(count)]
        for island, line in enumerate(curves):
            line.set(data=(generation[across], values[up, island]), linewidth=0.9, markersize=3.5)
        return [(line, f"island {island}") for island, line in enumerate(curves)]
    lines = LineCollection([np.column_stack([generation[across], values[up, island]]) for island in shown])
    axes.add_collection(lines)
    lines.set(color=BLUE, linewidth=0.6, alpha=max(0.12, 2 / len(shown) ** 0.5), rasterized=count > 32)
    label = f"each of {count} islands" if count == len(shown) else f"{len(shown)} of {count:,} islands"
    return [(Line2D([], [], color=BLUE, linewidth=0.8), label)]
