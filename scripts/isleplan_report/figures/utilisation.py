"""How much of the makespan each machine works."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ..analysis.measures import machine_times, time_span
from ..analysis.timing import Timing
from ..arrays import spread_rows
from ..records.run import Run
from ..text import for_plot
from .layout import full_width, legend_below, panels
from .style import BLUE, CLOSED, GREY, SETUP_HATCH, text_width

_PLANT_GAP = 0.45  # Of the distance between two bars.


def utilisation(run: Run) -> Figure:
    instance = run.instance
    work, setup = (times / time_span(run) for times in machine_times(run))
    x = np.arange(len(instance.machines)) + _PLANT_GAP * instance.plant_of
    width = min(full_width(), 4.5 + 0.25 * len(x))
    named = spread_rows(len(x), len(x) if len(x) <= 7 * (width - 1) else int(4 * width))
    names = [for_plot(instance.machines[machine], 22) for machine in named]
    longest = max(text_width(name, 9) for name in names) / 72
    upright = longest * (x[-1] + 1) > width - 1.4
    figure, (axes,) = panels(1.5 + 0.1 * full_width() + (longest if upright else 0), width=width)
    working = axes.bar(x, work, color=BLUE, linewidth=0)
    setting_up = axes.bar(x, setup, bottom=work, color="white", edgecolor=GREY, hatch=SETUP_HATCH, linewidth=0.4)
    legend = [(working[0], "work"), (setting_up[0], "setup")]
    if (timing := Timing(run)).has_calendars:
        closed = timing.all_units(timing.closed_times()) / time_span(run)
        legend.append((axes.bar(x, closed, bottom=1 - closed, color=CLOSED, linewidth=0)[0], "closed"))
    axes.set_xticks(x[named], names, rotation=90 if upright else 0)
    axes.set(xlim=(-0.7, x[-1] + 0.7), ylim=(0, 1), ylabel="share of the makespan")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(axis="x", visible=False)
    legend_below(figure, legend)
    return figure
