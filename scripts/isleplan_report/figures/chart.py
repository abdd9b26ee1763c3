"""A figure as a plain value, and as the content of a file."""

import io
import logging
import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import matplotlib as mpl
import matplotlib.style
from matplotlib.figure import Figure

from ..text import printable
from .fonts import borrowed_characters, true_type_families
from .style import settings

_CREATOR = "isleplan-report"
FIGURE_MARKS = {"svg": f"<dc:title>{_CREATOR}<", "pdf": f"/Creator ({_CREATOR})", "png": f"Software\0{_CREATOR}"}
WIDTHS = {"screen": 10.0, "two-column": 7.0, "page": 4.7, "one-column": 3.4}  # Inches.

# Without dates, the same input gives the same file.
_METADATA: dict[str, dict[str, str | None]] = {
    "svg": {"Creator": _CREATOR, "Date": None},
    "pdf": {"Creator": _CREATOR, "CreationDate": None},
    "png": {"Software": _CREATOR},
}
_TITLE_LINK = re.compile(rb"""<a xlink:href=(["'])title:(.*?)\1[^>]*>""", re.DOTALL)


@dataclass(frozen=True)
class Interactive:
    """A figure that the page draws itself."""

    html: str
    style: str
    script: str


@dataclass(frozen=True)
class Chart:
    name: str  # Of its file, without the ending.
    caption: str
    draw: Callable[[], Figure]
    interactive: Callable[[], Interactive] | None = None  # What the page shows in place of the drawing.


def as_title(lines: Sequence[str]) -> str:
    """A link for a shape, which becomes its `<title>` in an SVG file. Matplotlib can only write links."""
    return "title:" + "\n".join(map(printable, lines))


def render(chart: Chart, file_format: str, width: str = "screen") -> bytes:
    content = _render(chart, file_format, width, _METADATA[file_format])
    return _TITLE_LINK.sub(rb"<a><title>\2</title>", content) if file_format == "svg" else content


def inline_svg(chart: Chart) -> str:
    svg = _render(chart, "svg", "screen", dict.fromkeys(["Creator", "Date", "Format", "Type"])).decode()
    return svg[svg.index("<svg") :]


def _render(chart: Chart, file_format: str, width: str, metadata: dict[str, str | None]) -> bytes:
    content = io.BytesIO()
    logging.getLogger("fontTools.subset").setLevel(logging.ERROR)  # It lists each table that it drops from a font.
    with mpl.style.context(["default", settings(WIDTHS[width])]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = chart.draw()
        if file_format == "pdf" and (characters := borrowed_characters(figure)):
            mpl.rcParams["font.family"] = true_type_families(characters)
            figure = chart.draw()
        if file_format == "svg":  # Left to itself, Matplotlib draws a figure twice to lay it out.
            figure.get_layout_engine().execute(figure)
            figure.set_layout_engine(None)
        figure.savefig(content, format=file_format, metadata=metadata)
    return content.getvalue()
