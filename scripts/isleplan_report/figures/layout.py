"""Panels, legends and axes that fit the width at which a figure is drawn."""

import math
import textwrap
from collections.abc import Sequence

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from matplotlib.transforms import offset_copy

from ..text import for_plot
from .style import text_width

_HANDLE = 4  # The room that a legend's entry needs beside its text, in units of the font's size.
_LINE_HEIGHT = 1.25  # Likewise.
_PAGE_HEIGHT, _ROW_MARGINS = 7.0, 0.75  # Inches.


def full_width() -> float:
    """In inches."""
    return float(mpl.rcParams["figure.figsize"][0])


def tallest() -> float:
    """In inches. A printed figure leaves room on its page for a caption."""
    return math.inf if full_width() > 8 else _PAGE_HEIGHT


def _arrangement(count: int) -> tuple[int, int]:
    """The rows and columns of so many panels."""
    columns = count if full_width() > 6 else min(count, 2 if full_width() > 4 or count > 2 else 1)
    return math.ceil(count / columns), columns


def panels(
    height: float, count: int = 1, width: float = math.inf, *, share_y: bool = False
) -> tuple[Figure, list[Axes]]:
    """Side by side, as far as the width allows. `height` is that of one."""
    rows, columns = _arrangement(count)
    figure = Figure(figsize=(min(width, full_width()), min(height * rows, tallest())), layout="constrained")
    all_axes = list(figure.subplots(rows, columns, sharey=share_y, squeeze=False).flat)
    for spare in all_axes[count:]:
        spare.remove()
    return figure, all_axes[:count]


def curve_panels(count: int = 1, *, share_y: bool = False) -> tuple[Figure, list[Axes]]:
    return panels(1.5 + 0.17 * full_width(), count, share_y=share_y)


def named_rows(names: Sequence[str], count: int = 1) -> tuple[Figure, list[Axes]]:
    """Panels with a row for each name, the first on top."""
    labels, size = _row_labels(names, (tallest() / _arrangement(count)[0] - _ROW_MARGINS) / len(names))
    line = _LINE_HEIGHT * size / 72
    row = max(0.3 if full_width() > 8 else 0.2, line * max(label.count("\n") + 1 for label in labels))
    figure, all_axes = panels(_ROW_MARGINS + len(names) * row, count, share_y=True)
    all_axes[0].set_yticks(range(len(names)), labels)
    all_axes[0].set_ylim(len(names) - 0.4, -0.6)
    for axes in all_axes:
        axes.tick_params(axis="y", length=0, labelsize=size)
        axes.grid(axis="y", visible=False)
    return figure, all_axes


def _row_labels(names: Sequence[str], inches: float) -> tuple[list[str], float]:
    """For rows of that height, with the size of their type. It shrinks a little before any name is cut."""
    one_line = 72 * inches / _LINE_HEIGHT
    for points_less in 0, 1, 2:
        size = min(mpl.rcParams["font.size"] - points_less, one_line)
        labels = [wrapped(name, 0.4 * full_width(), size, int(min(one_line / size, 5))) for name in names]
        if not any("…" in label for label in labels):
            break
    return labels, size


def wrapped(text: str, inches: float, size: float, most_lines: int = 3) -> str:
    """What the lines cannot hold is cut from the middle."""
    letters = max(6, int(72 * inches / (text_width(text, size) / len(text)))) if text else 1
    for limit in range(min(120, letters * most_lines), 0, -1):
        lines = textwrap.wrap(for_plot(text, max(limit, 3)), letters, break_on_hyphens=False)
        if len(lines) <= most_lines:
            break
    return "\n".join(lines)


def legend_below(figure: Figure, entries: Sequence[tuple[Artist, str]]) -> None:
    """In as many columns as fit, on a strip that is added to the figure's height."""
    if not entries:
        return
    width, height = figure.get_size_inches()
    size = mpl.rcParams["legend.fontsize"]
    labels = [wrapped(label, width - _HANDLE * size / 72, size) for _, label in entries]
    measured = (Text(text=label, size=size, figure=figure).get_window_extent() for label in labels)
    inches = np.array([extent.width / figure.dpi + _HANDLE * size / 72 for extent in measured])
    for rows in range(1, len(labels) + 1):
        columns = math.ceil(len(labels) / rows)
        if sum(column.max() for column in np.array_split(inches, columns)) <= width:
            break
    # Matplotlib drops a label that starts with an underscore, so the texts are set afterwards.
    handles = [handle for handle, _ in entries]
    legend = figure.legend(handles, ["-"] * len(labels), loc="lower center", ncols=columns, borderaxespad=0.1)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
    strip = legend.get_window_extent().height / figure.dpi + 0.05
    height = min(height, max(tallest() - strip, tallest() / 3))
    figure.set_size_inches(width, height + strip)
    share = strip / (height + strip)
    figure.set_layout_engine("constrained", rect=(0, share, 1, 1 - share))


def legend_under(axes: Axes, entries: Sequence[tuple[Artist, str]]) -> None:
    """Below the ticks of axes in somebody else's figure, which keeps its size and its layout."""
    if not entries:
        return
    size = mpl.rcParams["legend.fontsize"]
    widest = max(text_width(label, size) for _, label in entries) + _HANDLE * size
    below_ticks = offset_copy(axes.transAxes, axes.figure, y=-0.45)
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below_ticks}
    columns = max(int(72 * full_width() / widest), 1)
    legend = axes.legend([handle for handle, _ in entries], ["-"] * len(entries), ncols=columns, **place)
    for text, (_, label) in zip(legend.get_texts(), entries, strict=True):
        text.set_text(label)


def short_numbers() -> FuncFormatter:
    """Ticks such as 250k and 1.5M."""

    def show(value: float, _position: int) -> str:
        for size, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
            if abs(value) >= size:
                return f"{value / size:g}{suffix}"
        return f"{value:g}"

    return FuncFormatter(show)


def x_axis(axes: Axes, label: str, *, logarithmic: bool = False) -> None:
    """Call it once the curves are drawn. A linear axis starts at 0, and a logarithmic one says that it is."""
    axes.set_xlabel(f"{label} (logarithmic)" if logarithmic else label)
    if logarithmic:
        axes.set_xscale("log")
        axes.xaxis.set_minor_formatter(NullFormatter())
    axes.autoscale_view()
    left, right = axes.get_xlim()
    if not logarithmic:
        axes.set_xlim(0, None)
    elif right < (300 if left >= 1 else 30) * left:  # Decimals make longer ticks.
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(short_numbers())


def close_up_helps(close: tuple[float, float], whole: tuple[float, float]) -> bool:
    """Whether a panel over the first range of values would show more than its neighbour over the second."""
    return 2.5 * (close[1] - close[0]) <= whole[1] - whole[0]
