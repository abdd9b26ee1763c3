"""The colours, lines and fonts that all figures share."""

import unicodedata
from typing import Any, Final

import matplotlib as mpl
import numpy as np
from matplotlib.colors import Colormap, ListedColormap, to_rgb
from matplotlib.lines import Line2D

from .fonts import families

INK, GREY, PALE = "#1c2430", "#8a94a1", "#e4e8ed"
# Okabe and Ito's colours, and Paul Tol's "muted" scheme: both are made for colour-blind readers.
BLUE, VERMILION = "#0072b2", "#d55e00"
PALETTE = ("#332288", "#cc6677", "#117733", "#ddcc77", "#88ccee", "#882255", "#44aa99", "#999933", "#aa4499")
CURVE_COLOURS = (*PALETTE, INK)
CLOSED = "#d5d9df"
SETUP_HATCH = "//////"

_MARKERS = "os^Dv<P>X*"
_DASHES: Final = ("-", "--", "-.", "-", "--", ":", "-.", "--", ":", "-")  # Dots only for dark colours.
_MARKERS_A_CURVE = 5
_SETTINGS: dict[str, Any] = {
    "text.parse_math": False,  # A `$` in a name is a dollar sign.
    "svg.fonttype": "none",  # Text stays text, so the browser can find a font for any script.
    "svg.hashsalt": "isleplan-report",
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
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
    "legend.columnspacing": 1.2,
    "savefig.dpi": 200,
}


def settings(width: float) -> dict[str, Any]:
    """Matplotlib's, for figures so many inches wide. The narrower ones are printed as they are, in smaller type."""
    size = 9 if width > 8 else 8
    sizes = {"font.size": size, "axes.titlesize": size + 0.5, "legend.fontsize": size - 0.5}
    return _SETTINGS | sizes | {"font.family": families(), "figure.figsize": (width, width)}


def curve(style: int) -> Line2D:
    """A line without data. Each style has its own marker, at places of its own, so curves differ in grey."""
    line = Line2D([], [], color=CURVE_COLOURS[style], linestyle=_DASHES[style], linewidth=1.4)
    spacing = 1 / _MARKERS_A_CURVE
    line.set(marker=_MARKERS[style], markersize=5, markeredgecolor=INK, markeredgewidth=0.5)
    line.set_markevery((spacing * style / len(CURVE_COLOURS), spacing))
    return line


def ink_on(colour: str) -> str:
    red, green, blue = to_rgb(colour)
    return INK if 0.299 * red + 0.587 * green + 0.114 * blue > 0.52 else "white"


def shades() -> Colormap:
    """From light to dark, in even steps for every kind of colour vision."""
    return ListedColormap(mpl.colormaps["viridis"](np.linspace(0.92, 0, 256)))


def text_width(text: str, size: float) -> float:
    """An estimate in points, since the reader's browser chooses the font."""
    return size * sum(1.0 if unicodedata.east_asian_width(c) in "WF" or c in "mwMW" else 0.64 for c in text)
