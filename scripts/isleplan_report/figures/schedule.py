"""A schedule's Gantt chart, and its machines' utilisation."""

import os
from dataclasses import dataclass

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ..analysis.measures import machine_times, plant_moves
from ..arrays import Floats, Integers, spread_rows
from ..records.run import Instance, Run
from ..text import for_plot
from .chart import BLUE, GREY, INK, PALETTE, RASTER_ABOVE, WIDTH, ink_on, legend_below, panels, text_width

_BAR = 0.74  # Of a row's height.
_PLANT_GAP = 0.45  # Rows.
_MOST_ARROWS = 12
_MOST_LABELS = 3000
_HATCH = "//////"  # Of setups.
_BAND, _SETUP = "#f3f5f8", "#59636f"
# Paul Tol's "light" scheme, for parts beyond the first palette.
_PART_COLOURS = (*PALETTE, "#77aadd", "#ee8866", "#eedd88", "#ffaabb", "#99ddff", "#44bb99", "#bbcc33", "#dddddd")


@dataclass(frozen=True)
class _Rows:
    """Where the machines lie on the vertical axis."""

    centre: Floats  # By machine.
    inches: float  # Of one row.

    @staticmethod
    def of(instance: Instance) -> "_Rows":
        centre = _places(instance)
        count = centre[-1] + 1
        return _Rows(centre, min(float(np.clip(9 / count, 0.2, 0.46)), 40 / count))


def _places(instance: Instance) -> Floats:
    return np.asarray(np.arange(len(instance.machines)) + _PLANT_GAP * instance.plant_of, np.float64)


def colours_repeat(instance: Instance) -> bool:
    return len(instance.parts) > len(_PART_COLOURS)


def part_prefix(instance: Instance) -> str:
    """What the parts' names have in common before a number; the bars' labels leave it out."""
    prefix = os.path.commonprefix(instance.parts).rstrip("0123456789")
    numbered = all(name[len(prefix) :].isdecimal() for name in instance.parts)
    return prefix if numbered and colours_repeat(instance) else ""


def gantt(run: Run) -> Figure:
    instance, schedule = run.instance, run.schedule
    rows = _Rows.of(instance)
    figure, (axes,) = panels(0.8 + rows.inches * (rows.centre[-1] + 1))
    _frame(axes, run, rows)
    y = rows.centre[schedule.machine]
    colours = [_PART_COLOURS[part % len(_PART_COLOURS)] for part in instance.part_of]
    bars = PolyCollection(list(_boxes(schedule.start, schedule.end, y)))
    bars.set(facecolor=colours, edgecolor="white", linewidth=0.4 if len(y) < 2000 else 0)
    needed = schedule.setup > 0
    boxes = _boxes(schedule.start - schedule.setup, schedule.start, y)[needed]
    setups = PathCollection([Path.make_compound_path_from_polys(boxes)])  # Hatching is slow, and done once a path.
    setups.set(facecolor="white", edgecolor=_SETUP, hatch=_HATCH, linewidth=0)
    for shapes in bars, setups:
        axes.add_collection(shapes, autolim=False).set(rasterized=len(y) > RASTER_ABOVE, zorder=2)

    key: list[tuple[Artist, str]] = []
    if not colours_repeat(instance):
        key += [(Patch(color=colour), name) for name, colour in zip(instance.parts, _PART_COLOURS, strict=False)]
    if needed.any():
        key.append((Patch(facecolor="white", edgecolor=_SETUP, hatch=_HATCH, linewidth=0.4), "setup"))
    if moves := plant_moves(run):
        key.append((_mark_moves(axes, run, rows, moves), "from another plant"))
    legend_below(figure, key)
    figure.draw_without_rendering()  # Settles the width of the axes, and so what fits in a bar.
    _label_bars(axes, run, rows, colours)
    return figure


def _frame(axes: Axes, run: Run, rows: _Rows) -> None:
    instance, makespan = run.instance, run.outcome.makespan
    named = spread_rows(len(instance.machines), len(instance.machines) if rows.inches >= 0.12 else 100)
    axes.set_yticks(rows.centre[named], [for_plot(instance.machines[machine], 22) for machine in named])
    axes.tick_params(axis="y", length=0)
    axes.set(xlim=(0, max(makespan, 1) * 1.005), ylim=(rows.centre[-1] + 0.65, -0.65), xlabel="time")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.grid(axis="y", visible=False)
    axes.spines["left"].set_visible(False)
    axes.axvline(makespan, color=INK, linewidth=0.9, linestyle="--")
    axes.set_title(f"makespan {makespan}", loc="right")
    for plant in np.unique(instance.plant_of) if len(instance.plants) > 1 else []:
        own = rows.centre[instance.plant_of == plant]
        axes.axhspan(own[0] - 0.55, own[-1] + 0.55, color=_BAND, linewidth=0, zorder=0)
        if len(own) * rows.inches >= 0.12:
            name = for_plot(instance.plants[plant], 18)
            axes.text(1.01, own.mean(), name, transform=axes.get_yaxis_transform(), va="center", weight="bold")


def _boxes(left: Integers, right: Integers, y: Floats) -> Floats:
    top, bottom = y - _BAR / 2, y + _BAR / 2
    return np.array([[left, top], [right, top], [right, bottom], [left, bottom]]).transpose(2, 0, 1)


def _mark_moves(axes: Axes, run: Run, rows: _Rows, moves: list[tuple[int, int]]) -> Line2D:
    schedule = run.schedule
    y = rows.centre[schedule.machine]
    arrivals = [after for _, after in moves]
    (marks,) = axes.plot(schedule.start[arrivals], y[arrivals] - _BAR / 2, "v", color=INK, zorder=5, clip_on=False)
    size = float(np.clip(rows.inches * (18 if len(moves) < 1000 else 12), 2, 7))
    marks.set(markersize=size, markeredgecolor="white", markeredgewidth=0.4, rasterized=len(moves) > RASTER_ABOVE)
    for before, after in moves if len(moves) <= _MOST_ARROWS else []:
        path = [schedule.end[before], schedule.start[after]], [y[before], y[after] - _BAR / 2]
        axes.plot(*path, color=INK, linewidth=0.7, linestyle=":", marker="o", markersize=2.5, markevery=[0], zorder=3)
    return marks


def _label_bars(axes: Axes, run: Run, rows: _Rows, colours: list[str]) -> None:
    """With the operation's name if the legend tells the part, and with the part's if it does not."""
    instance, schedule = run.instance, run.schedule
    size = min(8.0, rows.inches * _BAR * 72 * (0.42 if colours_repeat(instance) else 0.7))
    if size < 4:
        return
    size = max(size, 6.0)
    points = axes.get_position().width * WIDTH * 72 / axes.get_xlim()[1]
    lengths, prefix = schedule.end - schedule.start, part_prefix(instance)
    for operation in np.argsort(-lengths)[:_MOST_LABELS]:
        part = instance.parts[instance.part_of[operation]].removeprefix(prefix)
        label = for_plot(part if colours_repeat(instance) else instance.operations[operation])
        if text_width(label, size) + 1.5 <= lengths[operation] * points:
            x, y = schedule.start[operation] + lengths[operation] / 2, rows.centre[schedule.machine[operation]]
            text = axes.text(
                x, y, label, size=size, color=ink_on(colours[operation]), ha="center", va="center_baseline"
            )
            text.set(in_layout=False, zorder=4)


def utilisation(run: Run) -> Figure:
    instance = run.instance
    work, setup = (times / max(run.outcome.makespan, 1) for times in machine_times(run))
    x = _places(instance)
    named = spread_rows(len(x), len(x) if len(x) <= 70 else 40)
    names = [for_plot(instance.machines[machine], 22) for machine in named]
    width = min(WIDTH, 4.5 + 0.25 * len(x))
    longest = max(text_width(name, 9) for name in names) / 72
    upright = longest * (x[-1] + 1) > width - 1.4
    figure, (axes,) = panels(2.5 + (longest if upright else 0), width=width)
    working = axes.bar(x, work, color=BLUE, linewidth=0)
    setting_up = axes.bar(x, setup, bottom=work, color="white", edgecolor=GREY, hatch=_HATCH, linewidth=0.4)
    axes.set_xticks(x[named], names, rotation=90 if upright else 0)
    axes.set(xlim=(-0.7, x[-1] + 0.7), ylim=(0, 1), ylabel="share of the makespan")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(axis="x", visible=False)
    legend_below(figure, [(working[0], "work"), (setting_up[0], "setup")])
    return figure
