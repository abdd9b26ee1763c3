"""How much of the makespan each machine, or each worker, works."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ..analysis.measures import time_span
from ..analysis.resources import Resources
from ..arrays import spread_rows
from ..text import for_plot
from .layout import full_width, legend_below, panels
from .style import BLUE, CLOSED, GREY, SETUP_HATCH, text_width

_PLANT_GAP = 0.45  # Of the distance between two bars.


def utilisation(resources: Resources) -> Figure:
    span = time_span(resources.timing.plan)
    work, setup = (times / span for times in resources.busy_times())
    x = np.arange(len(resources.names)) + _PLANT_GAP * resources.plant_of
    width = min(full_width(), 4.5 + 0.25 * len(x))
    named = spread_rows(len(x), len(x) if len(x) <= 7 * (width - 1) else int(4 * width))
    names = [for_plot(resources.names[each], 22) for each in named]
    longest = max(text_width(name, 9) for name in names) / 72
    upright = longest * (x[-1] + 1) > width - 1.4
    figure, (axes,) = panels(1.5 + 0.1 * full_width() + (longest if upright else 0), width=width)
    working = axes.bar(x, work, color=BLUE, linewidth=0)
    setting_up = axes.bar(x, setup, bottom=work, color="white", edgecolor=GREY, hatch=SETUP_HATCH, linewidth=0.4)
    legend = [(working[0], "work"), (setting_up[0], "setup")]
    if resources.timing.has_calendars:
        closed = resources.closed_times() / span
        legend.append((axes.bar(x, closed, bottom=1 - closed, color=CLOSED, linewidth=0)[0], "closed"))
    axes.set_xticks(x[named], names, rotation=90 if upright else 0)
    axes.set(xlim=(-0.7, x[-1] + 0.7), ylim=(0, 1), ylabel="share of the makespan")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(axis="x", visible=False)
    legend_below(figure, legend)
    return figure
