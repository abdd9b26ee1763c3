"""One curve for each configuration over all instances: the share of targets reached against effort."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from ..analysis.curves import TARGET_GAPS, nonzero
from ..analysis.effort import fair_efforts
from ..figures.chart import Chart
from ..figures.progress import targets_reached
from ..records.study import Study
from ..text import counted, listed
from .series import series_of


def targets_chart(study: Study, known: Mapping[str, float]) -> Iterator[Chart]:
    """Over the largest set of instances that have the same configurations, since curves of others would not compare."""
    groups: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
    for instance, results in study.results.items():
        if results:
            groups[tuple(results)].append(instance)
    names, instances = max(groups.items(), key=lambda group: len(group[1]), default=((), []))
    if len(instances) < 2 and not known.keys() & instances:
        return
    reference = {instance: known.get(instance, _least_value(study, instance)) for instance in instances}
    pooled = {name: [result for each in instances for result in study.results[each][name]] for name in names}
    values = {
        name: np.array([reference[each] for each in instances for _ in study.results[each][name]]) for name in names
    }

    def mean_ratio(name: str) -> float:
        return float(np.mean([result.outcome.value for result in pooled[name]] / nonzero(values[name])))

    series = series_of(study, pooled, sorted(names, key=mean_ratio))
    caption = _caption(instances, known)
    caption += "" if len(series) == len(names) else f" Shown are the best {len(series) - 1} and the worst."
    draw = partial(targets_reached, list(series.values()), [values[n] for n in series], fair_efforts(study, names))
    yield Chart("targets-reached", caption, draw)


def _least_value(study: Study, instance: str) -> float:
    return min(result.outcome.value for results in study.results[instance].values() for result in results)


def _caption(instances: list[str], known: Mapping[str, float]) -> str:
    if known.keys() >= set(instances):
        reference = "the best known value"
    elif known.keys() & instances:
        reference = "the best known value, or without one the study's best"
    else:
        reference = "the study's best value"
    gaps = listed([f"{gap:g}" for gap in TARGET_GAPS], len(TARGET_GAPS))
    return (
        f"The share of all pairs of a run and a target that are reached, over {counted(len(instances), 'instance')}. "
        f"The targets lie {gaps}% above {reference}."
    )
