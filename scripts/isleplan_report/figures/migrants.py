"""What became of each configuration's migrants."""

from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure

from .layout import named_rows, short_numbers
from .style import BLUE


def migrants(names: Sequence[str], counts: Mapping[str, Sequence[float]]) -> Figure:
    """A panel for each kind of count, with a bar for each name."""
    figure, all_axes = named_rows(names, len(counts))
    for axes, (kind, values) in zip(all_axes, counts.items(), strict=True):
        axes.barh(range(len(names)), values, height=0.62, color=BLUE)
        axes.set(xlabel=kind, xlim=(0, None if any(values) else 1))
        axes.xaxis.set_major_formatter(short_numbers())
    return figure
