"""The progress of one run, and of many brought onto one axis of effort."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Floats, Integers, Times
from ..records.run import Run
from ..records.study import Result

Effort = Literal["evaluations", "seconds"]

TARGET_GAPS = (0, 0.5, 1, 2, 5, 10, 20)  # Percent.

_POINTS = 120
_LEAST = 1e-6  # A logarithmic axis cannot show 0.


@dataclass(frozen=True)
class Band:
    """The median of some runs, between their quartiles."""

    effort: Floats
    low: Floats
    median: Floats
    high: Floats


def change_cost(run: Run) -> float:
    return float(run.config.get("change-cost", 0))


def searched_quantity(run: Run) -> str:
    """What the trace and the improvements hold, in words."""
    return "total with changes" if change_cost(run) else run.outcome.quantity


def searched_value(run: Run) -> float:
    """The run's result in that quantity. The outcome has only the objective."""
    if not change_cost(run):
        return run.outcome.value
    least: float = np.append(run.trace.best, run.improvements.values).min().item()
    return least


def best_by_generation(run: Run) -> tuple[Integers, Times]:
    """The best of all islands at each row of the trace, and then the run's result if that came later."""
    generation, best, value = run.trace.generation, run.trace.best.min(axis=1), searched_value(run)
    if best[-1] == value:
        return generation, best
    recorded = run.improvements.generation[run.improvements.values == value]
    found_in = recorded[0] if len(recorded) else run.outcome.generations + 1
    return np.append(generation, max(found_in, generation[-1] + 1)), np.append(best, value)


def spent(result: Result, effort: Effort) -> float:
    return max(float(getattr(result.outcome, effort)), _LEAST)


def steps(result: Result, effort: Effort) -> tuple[Floats, Floats]:
    """When the best value fell, and to what. Islands keep their own pace, so later generations may come first."""
    when = np.append(getattr(result.improvements, effort), spent(result, effort)).clip(_LEAST)
    values = np.append(result.improvements.values, result.outcome.value).astype(np.float64)
    order = np.argsort(when, kind="stable")
    return when[order], np.minimum.accumulate(values[order])


def convergence(results: Sequence[Result], effort: Effort) -> Band:
    """From when every run has a schedule until the last one ends; a run that has ended keeps its value."""
    runs = [steps(result, effort) for result in results]
    first, last = max(when[0] for when, _ in runs), max(when[-1] for when, _ in runs)
    grid = np.geomspace(first, last, _POINTS).clip(first, last)
    values = [values[np.searchsorted(when, grid, side="right") - 1] for when, values in runs]
    return Band(grid, *np.percentile(values, [25, 50, 75], axis=0))


def diversity(results: Sequence[Result]) -> Band:
    """Against evaluations, for runs whose trace has a row."""
    return _interpolated([(result.trace.evaluations, result.trace.diversity) for result in results])


def islands_apart(results: Sequence[Result]) -> Band:
    """Against generations: how far the worst island's best lies above the best, in percent of that."""
    traces = [(result.trace, result.worst_island) for result in results if result.worst_island is not None]
    return _interpolated([(t.generation, 100 * (worst - t.best) / nonzero(t.best)) for t, worst in traces])


def nonzero(values: Times) -> Times:
    """To divide by. A tardiness may be 0."""
    return np.where(values > 0, values, 1)


def _interpolated(runs: Sequence[tuple[Integers, Floats]]) -> Band:
    grid = np.linspace(float(max(x[0] for x, _ in runs)), float(max(x[-1] for x, _ in runs)), _POINTS)
    return Band(grid, *np.percentile([np.interp(grid, x, y) for x, y in runs], [25, 50, 75], axis=0))


def takeover(results: Sequence[Result]) -> Band:
    """Against the generations since a new best, as far as the median run was followed."""
    runs = [result.takeover for result in results if result.takeover is not None]
    delays = sorted((run.delay for run in runs), key=lambda each: int(each[-1]))[len(runs) // 2]
    shares = [np.interp(delays, run.delay, run.share) for run in runs]
    return Band(delays.astype(np.float64), *np.percentile(shares, [25, 50, 75], axis=0))


def half_way(results: Sequence[Result]) -> int | None:
    """The generations until half of the other islands match a new best; None if they are not seen to."""
    band = takeover(results)
    if band.median[-1] < 0.5:
        return None
    delays = np.arange(1, band.effort[-1] + 1)
    return int(delays[np.argmax(np.interp(delays, band.effort, band.median) >= 0.5)])


def targets_reached(results: Sequence[Result], references: Floats, effort: Effort) -> tuple[Floats, Floats]:
    """Efforts, and the share of all pairs of a run and a target that are reached by each.

    A run's targets lie TARGET_GAPS above its reference.
    """
    runs = [steps(result, effort) for result in results]
    first, last = min(when[0] for when, _ in runs), max(when[-1] for when, _ in runs)
    grid = np.geomspace(first, last, _POINTS).clip(first, last)
    grid[-1] = last
    reached = np.zeros(_POINTS)
    for (when, values), reference in zip(runs, references, strict=True):
        met = (100 * values[:, np.newaxis] <= reference * (100 + np.array(TARGET_GAPS))).mean(axis=1)
        reached += np.r_[0, met][np.searchsorted(when, grid, side="right")]
    return grid, reached / len(results)


def to_target(results: Sequence[Result], effort: Effort, target: float) -> Floats:
    """What each run that reached the target had spent by then, rising."""
    runs = [steps(result, effort) for result in results]
    return np.sort([when[np.argmax(values <= target)] for when, values in runs if values[-1] <= target])
