"""The Gantt chart as a figure of its own, or on given axes."""

from dataclasses import dataclass

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ..analysis.measures import time_span
from ..arrays import Floats, Times, spread_rows
from ..figures.chart import as_title
from ..figures.layout import full_width, legend_below, legend_under, panels
from ..figures.style import CLOSED, INK, SETUP_HATCH, ink_on, settings
from ..records.clock import Clock
from ..text import counted, for_plot, number
from .content import (
    BAR,
    BUSY_COLOUR,
    CLOSED_OPACITY,
    CRITICAL_FRAME,
    LATE_COLOUR,
    LOAD_COLOURS,
    PERIODS,
    SETUP_COLOUR,
    Gantt,
    part_colour,
)
from .date_axis import date_ticks
from .marks import BADGES

_PLANT_GAP = 0.45  # Rows.
_MOST_ARROWS = 12
_MOST_LABELS = 3000
_KEY_ENTRIES_AN_INCH = 8
_PRINTED_HEIGHT = 4.6  # Inches of rows, which leave room on a page for the key.
_BAND = "#f3f5f8"
_NOW = "#0b6e4f"  # As in gantt.css.

_Legend = list[tuple[Artist, str]]


@dataclass(frozen=True)
class _Rows:
    """Where the machines, or the workers, lie on the vertical axis."""

    centre: Floats  # By row.
    inches: float  # Of one row.

    @staticmethod
    def of(gantt: Gantt) -> "_Rows":
        centre = np.arange(len(gantt.rows.names)) + (0.0 if gantt.shows_loads else _PLANT_GAP) * gantt.rows.plant_of
        count, width = centre[-1] + 1, full_width()
        tallest = 7.5 if gantt.shows_loads else 4 * width
        tallest = tallest if width > 8 else _PRINTED_HEIGHT
        return _Rows(centre, min(float(np.clip(0.55 * width / count, 0.2, 0.46)), tallest / count))


def printed(gantt: Gantt) -> Figure:
    rows = _Rows.of(gantt)
    figure, (axes,) = panels(0.8 + rows.inches * (rows.centre[-1] + 1))
    legend_below(figure, _draw(axes, gantt, rows))
    if not gantt.shows_loads:
        figure.draw_without_rendering()  # Settles the width of the axes, and so what fits in a bar.
        _label_bars(axes, gantt, rows)
    return figure


def draw_on(axes: Axes, gantt: Gantt) -> None:
    """Draws on axes of the caller's, at their present size, with the key under them."""
    width, height = axes.bbox.size / axes.figure.dpi
    with mpl.rc_context(settings(max(width, 1))):
        centre = _Rows.of(gantt).centre
        rows = _Rows(centre, height / (centre[-1] + 1.3))
        earlier = set(axes.collections)
        legend_under(axes, _draw(axes, gantt, rows))
        if not gantt.shows_loads:
            _label_bars(axes, gantt, rows)
    for shapes in set(axes.collections) - earlier:
        shapes.set_urls([None])  # Only `render` turns these links into titles.


def _draw(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    """All but the key and the labels of the bars."""
    _frame(axes, gantt, rows)
    if gantt.shows_loads:
        _draw_loads(axes, gantt)
        drawings = _draw_critical_path, _draw_busy_machines, _draw_closed, _mark_now, _draw_marks
        return [entry for draw in drawings for entry in draw(axes, gantt, rows)]
    legend = _draw_bars(axes, gantt, rows)
    marks = _draw_setups, _draw_critical_path, _mark_moves, _mark_releases, _mark_late
    for draw in *marks, _draw_busy_machines, _draw_closed, _draw_fixed, _mark_now, _draw_marks:
        legend += draw(axes, gantt, rows)
    return legend


def _frame(axes: Axes, gantt: Gantt, rows: _Rows) -> None:
    instance = gantt.plan.instance
    count, letters = len(gantt.rows.names), int(2.2 * full_width())
    named = spread_rows(count, count if rows.inches >= 0.12 else int(count * rows.inches / 0.25))
    axes.set_yticks(rows.centre[named], [for_plot(gantt.rows.names[row], letters) for row in named])
    axes.tick_params(axis="y", length=0)
    axes.set(xlim=(0, time_span(gantt.plan) * 1.005), ylim=(rows.centre[-1] + 0.65, -0.65), xlabel="time")
    axes.xaxis.set_major_locator(MaxNLocator(int(full_width()), integer=not gantt.plan.decimals, steps=[1, 2, 5, 10]))
    if clock := Clock.of(instance):
        ticks = date_ticks(clock, time_span(gantt.plan), max(int(0.8 * full_width()), 3))
        axes.set_xticks([time for time, _ in ticks], [label.replace(" ", "\n", 1) for _, label in ticks])
        axes.set(xlabel="")
    axes.grid(axis="y", visible=False)
    axes.spines["left"].set_visible(False)
    axes.axvline(gantt.plan.makespan, color=INK, linewidth=0.9, linestyle="--")
    axes.set_title(_heading(gantt), loc="right")
    for plant in np.unique(gantt.rows.plant_of) if len(gantt.rows.plants) > 1 else []:
        own = rows.centre[gantt.rows.plant_of == plant]
        axes.axhspan(own[0] - 0.55, own[-1] + 0.55, color=_BAND, linewidth=0, zorder=0)
        if len(own) * rows.inches >= 0.12:
            name = for_plot(instance.plants[plant], letters)
            axes.text(1.01, own.mean(), name, transform=axes.get_yaxis_transform(), va="center", weight="bold")


def _heading(gantt: Gantt) -> str:
    plan, outcome = gantt.plan, gantt.plan.outcome
    if plan.broken:
        return counted(len(plan.broken), "broken rule")
    value = f"{outcome.quantity} {number(outcome.value)}, " if outcome and outcome.objective != "makespan" else ""
    return f"{value}{'finished' if Clock.of(plan.instance) else 'makespan'} {gantt.moment(plan.makespan)}"


def _boxes(left: Times, right: Times, y: Floats, height: float = BAR) -> Floats:
    top, bottom = y - height / 2, y + height / 2
    return np.array([[left, top], [right, top], [right, bottom], [left, bottom]]).transpose(2, 0, 1)


def _draw_boxes(axes: Axes, boxes: Floats, meaning: str, zorder: float = 2, **style: str | float) -> _Legend:
    """As one path, since hatching is slow and done once a path."""
    if not len(boxes):
        return []
    shapes = PathCollection([Path.make_compound_path_from_polys(boxes)])
    axes.add_collection(shapes, autolim=False).set(zorder=zorder, **style)
    swatch = Patch()
    swatch.set(**style)
    return [(swatch, meaning)]


def _draw_loads(axes: Axes, gantt: Gantt) -> None:
    loads = gantt.rows.loads(PERIODS)
    extent = (0, time_span(gantt.plan), len(loads) - 0.5, -0.5)
    image = axes.imshow(loads, LOAD_COLOURS, vmin=0, vmax=1, extent=extent, aspect="auto", interpolation="none")
    image.set_zorder(2)
    axes.figure.colorbar(image, ax=axes, label="load", format=PercentFormatter(1), shrink=0.5)


def _draw_bars(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    instance, schedule = gantt.plan.instance, gantt.plan.schedule
    done = gantt.rows.served
    bars = PolyCollection(list(_boxes(schedule.start, gantt.rows.held_until, rows.centre[gantt.rows.of])[done]))
    bars.set(facecolor=[part_colour(part) for part in instance.part_of[done]], edgecolor="white", zorder=2)
    bars.set(linewidth=0.4 if len(done) < 2000 else 0, urls=[as_title(gantt.title(each)) for each in done.tolist()])
    axes.add_collection(bars, autolim=False)
    if len(instance.parts) > _KEY_ENTRIES_AN_INCH * full_width():
        return []
    return [
        (Patch(color=part_colour(part)), name if name == label else f"{label}: {for_plot(name)}")
        for part, (label, name) in enumerate(zip(gantt.labels, instance.parts, strict=True))
    ]


def _draw_setups(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    schedule = gantt.plan.schedule
    boxes = _boxes(gantt.setup_begin, schedule.start, rows.centre[gantt.rows.of])
    boxes = boxes[(schedule.setup > 0) & (gantt.rows.of >= 0)]
    return _draw_boxes(axes, boxes, "setup", facecolor="white", edgecolor=SETUP_COLOUR, hatch=SETUP_HATCH, linewidth=0)


def _draw_critical_path(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    first, last = np.array(gantt.critical_blocks, np.int64).reshape(-1, 2).T
    y = rows.centre[gantt.rows.of[first]]
    boxes = _boxes(gantt.setup_begin[first], gantt.rows.held_until[last], y, CRITICAL_FRAME)
    width = min(1.4, max(0.5, 6 * rows.inches))
    return _draw_boxes(axes, boxes, "critical path", zorder=3, facecolor="none", edgecolor="black", linewidth=width)


def _draw_busy_machines(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    until = gantt.rows.available_from
    boxes = _boxes(np.zeros_like(until), until, rows.centre)[until > 0]
    meaning = "machine not yet free"
    return _draw_boxes(axes, boxes, meaning, facecolor=BUSY_COLOUR, edgecolor="white", hatch="xxxx", linewidth=0)


def _draw_closed(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    if not gantt.closed:
        return []
    row, begin, end = (np.array(column) for column in zip(*gantt.closed, strict=True))
    boxes = _boxes(begin, end, rows.centre[row], 1)
    return _draw_boxes(axes, boxes, "closed", zorder=2.5, facecolor=CLOSED, alpha=CLOSED_OPACITY, linewidth=0)


def _draw_fixed(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    boxes = _boxes(gantt.plan.schedule.start, gantt.rows.held_until, rows.centre[gantt.rows.of])
    boxes = boxes[gantt.timing.is_fixed & (gantt.rows.of >= 0)]
    return _draw_boxes(axes, boxes, "fixed", facecolor="none", edgecolor="#00000070", hatch="...", linewidth=0.6)


def _mark_now(axes: Axes, gantt: Gantt, _: _Rows) -> _Legend:
    now = gantt.timing.units(gantt.timing.now)
    return [(axes.axvline(now, color=_NOW, linewidth=1.4, zorder=5), "now")] if now else []


def _mark_moves(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    schedule, moves = gantt.plan.schedule, gantt.moves
    if not moves:
        return []
    y = rows.centre[schedule.machine]
    arrivals = [after for _, after in moves]
    (marks,) = axes.plot(schedule.start[arrivals], y[arrivals] - BAR / 2, "v", color=INK, zorder=5, clip_on=False)
    size = float(np.clip(rows.inches * (18 if len(moves) < 1000 else 12), 2, 7))
    marks.set(markersize=size, markeredgecolor="white", markeredgewidth=0.4)
    for before, after in moves if len(moves) <= _MOST_ARROWS else []:
        path = [schedule.end[before], schedule.start[after]], [y[before], y[after] - BAR / 2]
        axes.plot(*path, color=INK, linewidth=0.7, linestyle=":", marker="o", markersize=2.5, markevery=[0], zorder=3)
    return [(marks, "from another plant")]


def _mark_releases(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    if not gantt.releases:
        return []
    y = rows.centre[gantt.plan.schedule.machine[list(gantt.releases)]] + BAR / 2
    (marks,) = axes.plot(list(gantt.releases.values()), y, "^", color="white", markeredgecolor=INK, zorder=5)
    marks.set(markersize=float(np.clip(rows.inches * 16, 2, 6)), markeredgewidth=0.7)
    return [(marks, "release")]


def _mark_late(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    if not (last := [each.last_operation for each in gantt.late_in_rows]):
        return []
    (marks,) = axes.plot(
        gantt.rows.held_until[last], rows.centre[gantt.rows.of[last]], "D", color=LATE_COLOUR, zorder=6
    )
    marks.set(markersize=float(np.clip(rows.inches * 18, 2, 6)), markeredgecolor="white", markeredgewidth=0.6)
    marks.set_clip_on(False)
    return [(marks, "ends late")]


def _draw_marks(axes: Axes, gantt: Gantt, rows: _Rows) -> _Legend:
    legend: _Legend = []
    size = float(np.clip(rows.inches * 28, 4, 8))
    for badge in filter(gantt.marked, BADGES):
        marked = gantt.marked(badge)
        start, end = gantt.plan.schedule.start[marked], gantt.rows.held_until[marked]
        y, colour = rows.centre[gantt.rows.of[marked]], badge.colour
        _draw_boxes(axes, _boxes(start, end, y), badge.meaning, 3.5, facecolor="none", edgecolor=colour, linewidth=1.1)
        place = (start + end) / 2, y - BAR / 2
        axes.plot(*place, "o", color="white", markeredgecolor=colour, markersize=size, zorder=7, clip_on=False)
        (signs,) = axes.plot(*place, badge.marker, color=colour, markersize=0.6 * size, zorder=7, clip_on=False)
        legend.append((signs, badge.meaning))
    return legend


def _label_bars(axes: Axes, gantt: Gantt, rows: _Rows) -> None:
    size = float(np.clip(rows.inches * BAR * 72 * 0.42, 6, 8))
    if size > rows.inches * BAR * 72:
        return
    points = axes.bbox.width / axes.figure.dpi * 72 / axes.get_xlim()[1]
    lengths, served = gantt.rows.held_until - gantt.plan.schedule.start, gantt.rows.served
    for operation in served[np.argsort(-lengths[served])[:_MOST_LABELS]]:
        start, end = gantt.label_span(operation)
        room = (end - start) * points - 1.5
        if label := gantt.bar_label(operation, room, size):
            x, y = (start + end) / 2, rows.centre[gantt.rows.of[operation]]
            colour = ink_on(part_colour(gantt.plan.instance.part_of[operation]))
            axes.text(
                x, y, label, size=size, color=colour, ha="center", va="center_baseline", zorder=4, in_layout=False
            )
