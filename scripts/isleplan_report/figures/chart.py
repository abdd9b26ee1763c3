"""What all figures share: the style, the colours, and saving."""

import io
import logging
import math
import unicodedata
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap, to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from ..text import for_plot

_CREATOR = "isleplan-report"
FIGURE_MARKS = {"svg": f"<dc:title>{_CREATOR}<", "pdf": f"/Creator ({_CREATOR})", "png": f"Software\0{_CREATOR}"}
WIDTH = 10.0  # Inches.
RASTER_ABOVE = 5000  # More shapes than this are drawn as an image, to keep files small.

INK, GREY, PALE = "#1c2430", "#8a94a1", "#e4e8ed"
# Okabe and Ito's colours, and Paul Tol's "muted" scheme: both are made for colour-blind readers.
BLUE, VERMILION = "#0072b2", "#d55e00"
PALETTE = ("#332288", "#cc6677", "#117733", "#ddcc77", "#88ccee", "#882255", "#44aa99", "#999933", "#aa4499")

_CJK_FONTS = ("Noto Sans CJK KR", "Noto Sans CJK JP", "NanumGothic", "Malgun Gothic", "Apple SD Gothic Neo")
_STYLE: dict[str, Any] = {
    "text.parse_math": False,  # A `$` in a name is a dollar sign.
    "svg.fonttype": "none",  # Text stays text, so the browser can find a font for any script.
    "svg.hashsalt": _CREATOR,
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "font.size": 9,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 12),
    "grid.color": PALE,
    "grid.linewidth": 0.6,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "savefig.dpi": 200,
}
# Without dates, the same input gives the same file.
_METADATA: dict[str, dict[str, str | None]] = {
    "svg": {"Creator": _CREATOR, "Date": None},
    "pdf": {"Creator": _CREATOR, "CreationDate": None},
    "png": {"Software": _CREATOR},
}


@dataclass(frozen=True)
class Chart:
    name: str  # Of its file, without the ending.
    caption: str
    draw: Callable[[], Figure]


def render(chart: Chart, file_format: str) -> bytes:
    return _render(chart, file_format, _METADATA[file_format])


def inline_svg(chart: Chart) -> str:
    svg = _render(chart, "svg", dict.fromkeys(["Creator", "Date", "Format", "Type"])).decode()
    return svg[svg.index("<svg") :]


def _render(chart: Chart, file_format: str, metadata: dict[str, str | None]) -> bytes:
    content = io.BytesIO()
    logging.getLogger("fontTools.subset").setLevel(logging.ERROR)  # It lists each table that it drops from a font.
    with mpl.style.context(["default", _STYLE | {"font.family": _fonts()}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        chart.draw().savefig(content, format=file_format, metadata=metadata)
    return content.getvalue()


@cache
def _fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["sans-serif", *(name for name in _CJK_FONTS if name in installed)]


def panels(height: float, count: int = 1, width: float = WIDTH, *, share_y: bool = False) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, list(figure.subplots(1, count, sharey=share_y, squeeze=False)[0])


def legend_below(figure: Figure, entries: Sequence[tuple[Artist, str]]) -> None:
    """In as many columns as fit, on a strip that is added to the figure's height."""
    if not entries:
        return
    labels = [for_plot(label, 120) for _, label in entries]
    width, height = figure.get_size_inches()
    inches = np.array([0.55 + text_width(label, 8.5) / 72 for label in labels])
    for rows in range(1, len(labels) + 1):
        columns = math.ceil(len(labels) / rows)
        if sum(column.max() for column in np.array_split(inches, columns)) <= width:
            break
    strip = 0.12 + 0.19 * rows
    figure.set_size_inches(width, height + strip)
    share = strip / (height + strip)
    figure.set_layout_engine("constrained", rect=(0, share, 1, 1 - share))
    # Matplotlib drops a label that starts with an underscore, so the texts are set afterwards.
    handles = [handle for handle, _ in entries]
    legend = figure.legend(handles, ["-"] * len(labels), loc="lower center", ncols=columns, borderaxespad=0.1)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)


def short_numbers() -> FuncFormatter:
    """Ticks such as 250k and 1.5M."""

    def show(value: float, _position: int) -> str:
        for size, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
            if abs(value) >= size:
                return f"{value / size:g}{suffix}"
        return f"{value:g}"

    return FuncFormatter(show)


def ink_on(colour: str) -> str:
    red, green, blue = to_rgb(colour)
    return INK if 0.299 * red + 0.587 * green + 0.114 * blue > 0.52 else "white"


def shades() -> Colormap:
    """From light to dark, in even steps for every kind of colour vision."""
    return ListedColormap(mpl.colormaps["viridis"](np.linspace(0.92, 0, 256)))


def text_width(text: str, size: float) -> float:
    """An estimate in points, since the reader's browser chooses the font."""
    return size * sum(1.0 if unicodedata.east_asian_width(c) in "WF" or c in "mwMW" else 0.64 for c in text)
