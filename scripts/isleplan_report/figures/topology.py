"""The islands' graph, with the migrants that each edge carried."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import EllipseCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..arrays import Floats
from ..records.run import Run
from .layout import full_width, panels
from .style import INK, shades

_MOST_CELLS = 256


def is_dense(run: Run) -> bool:
    """Too many edges to tell apart as arrows."""
    edges_cross = not grid_columns(run) and run.config.get("topology") != "star"
    return run.islands > 400 or (edges_cross and len(run.edges) > 160)


def topology(run: Run) -> Figure:
    side = min(4.6 if run.islands <= 32 else 7.5, full_width() - 0.8)
    columns = 0 if is_dense(run) else grid_columns(run)
    height = side * ((run.islands / columns + 1) / (columns + 1) if columns else 1)
    figure, (axes,) = panels(max(height, 1.6), width=side + 1.2)
    drawn = _matrix(axes, run) if is_dense(run) else _graph(axes, run)
    figure.colorbar(drawn, ax=axes, label="migrants accepted", shrink=0.6, ticks=MaxNLocator(5, integer=True))
    return figure


def _scale(run: Run) -> Normalize:
    return Normalize(0, max(1, int(run.migration.accepted.max())))


def _matrix(axes: Axes, run: Run) -> ScalarMappable:
    """A cell for each edge; with more islands than pixels, a cell shows the busiest edge in it."""
    size = min(run.islands, _MOST_CELLS)
    cells = np.full((size, size), np.nan)
    source, target = run.edges.T * size // run.islands
    np.fmax.at(cells, (source, target), run.migration.accepted)
    last = run.islands - 0.5
    axes.set(xlabel="to island", ylabel="from island")
    axes.grid(visible=False)
    axes.locator_params(integer=True)
    return axes.imshow(cells, cmap=shades(), norm=_scale(run), extent=(-0.5, last, last, -0.5), interpolation="none")


def _graph(axes: Axes, run: Run) -> ScalarMappable:
    places, radius = _layout(run)
    starts, steps = places[run.edges[:, 0]], places[run.edges[:, 1]] - places[run.edges[:, 0]]
    if grid_columns(run):  # An edge that wraps around leaves by the border.
        wraps = np.abs(steps) > 1
        wraps[wraps[:, 1], 0] = False
        steps = np.where(wraps.any(axis=1, keepdims=True), -np.sign(steps) * wraps, steps)
    along = steps / np.linalg.norm(steps, axis=1, keepdims=True)
    edges = set(map(tuple, run.edges.tolist()))
    two_way = np.array([(target, source) in edges for source, target in run.edges.tolist()])
    aside = along[:, ::-1] * [1, -1] * radius * 0.3 * two_way[:, np.newaxis]
    starts, steps = starts + along * radius * 1.1 + aside, steps - along * radius * 2.2
    arrows = axes.quiver(
        *starts.T, *steps.T, run.migration.accepted, cmap=shades(), norm=_scale(run), angles="xy", scale_units="xy",
        scale=1, units="inches", width=0.028 if len(edges) <= 50 else 0.017, headwidth=3.6, headlength=4,
        headaxislength=3.6,
    )  # fmt: skip
    circles = EllipseCollection(
        2 * radius, 2 * radius, 0, units="xy", offsets=places, offset_transform=axes.transData, facecolor="white",
        edgecolor=INK, linewidth=0.9 if run.islands <= 64 else 0.4,
    )  # fmt: skip
    axes.add_collection(circles)
    extent = np.vstack([places - 1.3 * radius, places + 1.3 * radius, starts + steps])
    axes.set(xlim=(extent[:, 0].min(), extent[:, 0].max()), ylim=(extent[:, 1].min(), extent[:, 1].max()), aspect=1)
    axes.set_axis_off()
    points = radius / np.ptp(extent, axis=0).max() * (axes.figure.bbox.width / axes.figure.dpi - 1.2) * 72
    _number(axes, places, radius, points)
    return arrows


def _number(axes: Axes, places: Floats, radius: float, points: float) -> None:
    """Inside circles whose radius has enough points, or else beside some of them."""
    if points >= 4:
        for island, (x, y) in enumerate(places):
            axes.text(x, y, str(island), ha="center", va="center_baseline", size=min(9, 0.85 * points))
    else:
        for island in range(0, len(places), math.ceil(len(places) / 16)):
            x, y = places[island] * (1.05 + radius)
            axes.text(x, y, str(island), ha="center", va="center", size=8)


def grid_columns(run: Run) -> int:
    """Of the grid that a torus, or a ring too long for a circle, is drawn on; else 0."""
    side = math.isqrt(run.islands)
    if _is_long_ring(run):
        return side
    rows = max(rows for rows in range(1, side + 1) if run.islands % rows == 0)
    columns = run.islands // rows
    return columns if run.config.get("topology") == "torus" and rows > 1 and columns <= 20 else 0


def _is_long_ring(run: Run) -> bool:
    return run.config.get("topology") in ("ring", "biring") and run.islands > 40


def _layout(run: Run) -> tuple[Floats, float]:
    """The islands' centres, and their radius."""
    islands = np.arange(run.islands)
    if columns := grid_columns(run):
        row, column = np.divmod(islands, columns)
        if _is_long_ring(run):  # It winds to and fro.
            column = np.where(row % 2, columns - 1 - column, column)
        return np.column_stack([column, -row]).astype(np.float64), 0.24
    hub = int(run.config.get("topology") == "star" and run.islands > 2)
    angles = 2 * np.pi * (islands - hub) / (run.islands - hub)
    places = np.column_stack([np.sin(angles), np.cos(angles)])
    places[:hub] = 0
    return places, min(0.13, 1.6 / run.islands)
