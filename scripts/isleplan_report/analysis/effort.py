"""Whether a study's configurations had equal effort, and in which measure they can be compared."""

from collections.abc import Iterable

import numpy as np

from ..records.study import Study
from .curves import Effort

_UNEQUAL = 1.25  # Times as much.


def mixes_algorithms(study: Study, names: Iterable[str]) -> bool:
    return len({study.configurations[name].algorithm for name in names}) > 1


def fair_efforts(study: Study, names: Iterable[str]) -> list[Effort]:
    """An evaluation is another amount of work in each algorithm."""
    return ["seconds"] if mixes_algorithms(study, names) else ["evaluations", "seconds"]


def unequal_effort(study: Study, instance: str) -> Effort | None:
    """The measure in which the configurations spent unequally, unless all had the same time limit."""
    results = study.results[instance]
    limits = {study.configurations[name].options.get("time-limit") for name in results}
    if len(results) < 2 or (len(limits) == 1 and None not in limits):
        return None
    effort = fair_efforts(study, results)[0]
    spent = [float(np.median([getattr(result.outcome, effort) for result in runs])) for runs in results.values()]
    return effort if max(spent) > _UNEQUAL * min(spent) else None
