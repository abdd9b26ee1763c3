"""Many runs' progress, brought onto one axis of effort."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Floats
from ..records.study import Result

Effort = Literal["evaluations", "seconds"]

_POINTS = 120
_LEAST = 1e-6  # A logarithmic axis cannot show 0.


@dataclass(frozen=True)
class Band:
    """The median of some runs, between their quartiles."""

    effort: Floats
    low: Floats
    median: Floats
    high: Floats


def spent(result: Result, effort: Effort) -> float:
    return max(float(getattr(result.outcome, effort)), _LEAST)


def _steps(result: Result, effort: Effort) -> tuple[Floats, Floats]:
    """When the best makespan fell, and to what. Islands keep their own pace, so later generations may come first."""
    when = np.append(getattr(result.improvements, effort), spent(result, effort)).clip(_LEAST)
    makespans = np.append(result.improvements.makespan, result.outcome.makespan).astype(np.float64)
    order = np.argsort(when, kind="stable")
    return when[order], np.minimum.accumulate(makespans[order])


def convergence(results: Sequence[Result], effort: Effort) -> Band:
    """From when every run has a schedule until the last one ends; a run that has ended keeps its makespan."""
    steps = [_steps(result, effort) for result in results]
    first, last = max(when[0] for when, _ in steps), max(when[-1] for when, _ in steps)
    grid = np.geomspace(first, last, _POINTS).clip(first, last)
    values = [makespans[np.searchsorted(when, grid, side="right") - 1] for when, makespans in steps]
    return Band(grid, *np.percentile(values, [25, 50, 75], axis=0))


def diversity(results: Sequence[Result]) -> Band:
    """Against evaluations, for runs whose trace has a row."""
    traces = [result.trace for result in results]
    first, last = max(trace.evaluations[0] for trace in traces), max(trace.evaluations[-1] for trace in traces)
    grid = np.linspace(float(first), float(last), _POINTS)
    values = [np.interp(grid, trace.evaluations, trace.diversity) for trace in traces]
    return Band(grid, *np.percentile(values, [25, 50, 75], axis=0))


def to_target(results: Sequence[Result], effort: Effort, target: float) -> Floats:
    """What each run that reached the target had spent by then, rising."""
    steps = [_steps(result, effort) for result in results]
    return np.sort([when[np.argmax(makespans <= target)] for when, makespans in steps if makespans[-1] <= target])
