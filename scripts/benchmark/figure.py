"""The figure of the best value against time."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .records import Record

# Okabe and Ito's colours, which colour-blind readers can tell apart.
STYLES = {"ga": ("the paper's GA", "#009E73"), "cp-sat": ("CP-SAT", "#D55E00"), "memetic": ("memetic", "#0072B2")}
EARLIEST = 1e-3  # seconds; the time axis is logarithmic


def draw_instance(axes: Axes, records: list[Record]) -> None:
    """Each solver's longest run; among several seeds, the one with the median result."""
    for solver, (label, colour) in STYLES.items():
        if runs := [record for record in records if record.solver == solver]:
            longest = max(run.time_limit for run in runs)
            outcomes = sorted((run.outcome for run in runs if run.time_limit == longest), key=lambda o: o.value)
            outcome = outcomes[len(outcomes) // 2]
            points = [*outcome.improvements, (outcome.seconds, outcome.value)]
            seconds = [max(EARLIEST, time) for time, _ in points]
            axes.step(seconds, [value for _, value in points], where="post", label=label, color=colour)
    best_known = records[0].best_known
    axes.axhline(best_known, color="grey", linestyle="--", linewidth=1, label="best known")
    axes.set(title=records[0].instance, xscale="log", xlabel="seconds", xlim=(EARLIEST, None))
    axes.set_ylim(0.97 * min(best_known, *(record.outcome.value for record in records)), 1.4 * best_known)
    axes.grid(alpha=0.3)


def draw(records: list[Record], instances: list[str], path: Path) -> None:
    panels = [runs for name in instances if (runs := [record for record in records if record.instance == name])]
    if not panels:
        raise ValueError(f"no runs to draw for {', '.join(instances)}: name others with --figure")
    figure = Figure(figsize=(3.6 * len(panels), 3.4), layout="constrained")
    for axes, runs in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
        draw_instance(axes, runs)
    figure.axes[0].set_ylabel("best value")
    figure.axes[0].legend(fontsize="small")
    figure.savefig(path, dpi=130)
