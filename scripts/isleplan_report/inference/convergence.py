"""How fast a study's runs converge, as numbers that can be tested like final values."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..analysis import curves
from ..analysis.curves import Effort
from ..analysis.effort import fair_efforts
from ..arrays import Floats
from ..records.study import Study
from .blocks import Sample
from .comparison import Comparison
from .statistics import ALPHA


@dataclass(frozen=True)
class Speeds:
    """Of the runs on one instance, by configuration, in the order of their final values."""

    finals: Sample
    target: float
    effort: Effort
    to_target: dict[str, Floats]  # The effort; for a run that missed it, that of the longest run.
    area: dict[str, Floats]  # The mean of the best value so far, from when all runs have one until the last ends.

    @staticmethod
    def of(study: Study, finals: Sample) -> "Speeds":
        results = study.results[finals.instance]
        effort, target = fair_efforts(study, results)[0], target_of(study, finals)[0]
        steps = {name: [curves.steps(result, effort) for result in runs] for name, runs in results.items()}
        begin = max(when[0] for runs in steps.values() for when, _ in runs)
        end = max(when[-1] for runs in steps.values() for when, _ in runs)

        def measured(measure: Callable[[Floats, Floats], float]) -> dict[str, Floats]:
            return {name: np.array([measure(*run) for run in runs]) for name, runs in steps.items()}

        to_target = measured(lambda when, values: when[np.argmax(values <= target)] if values[-1] <= target else end)
        return Speeds(finals, target, effort, to_target, measured(partial(_mean_between, begin, end)))


def _mean_between(begin: float, end: float, when: Floats, values: Floats) -> float:
    if begin >= end:
        return float(values[-1])
    return float(values[-1] + np.diff(np.maximum(when, begin)) @ (values[:-1] - values[-1]) / (end - begin))


def target_of(study: Study, finals: Sample) -> tuple[float, str]:
    """The target on an instance, and in words where it comes from."""
    targets = {study.configurations[name].options.get("target") for name in finals.values}
    if len(targets) == 1 and (target := targets.pop()) is not None:
        return float(target), "the study's target"
    values = np.sort(np.concatenate(list(finals.values.values())))
    return float(values[(len(values) - 1) // 2]), "the median of all runs"


def compare_convergence(overall: Comparison, speeds: Mapping[str, Speeds]) -> dict[str, Comparison]:
    """By measure: on the instances and pairs of `overall`, and corrected together."""
    own: Sequence[Speeds] = [speeds[sample.instance] for sample in overall.samples]
    design = replace(overall.design, repeats=2, level=ALPHA)
    to_target = [replace(each.finals, values=each.to_target) for each in own]
    area = [replace(each.finals, values=each.area) for each in own]
    return {
        "time-to-target": Comparison.of(to_target, design, "the time to the target"),
        "area": Comparison.of(area, design, "the area under the curve"),
    }
