"""Mean ranks over instances, with Friedman's test: whether an order would hold on other instances like them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from . import statistics
from .comparison import Comparison
from .statistics import ALPHA


@dataclass(frozen=True)
class Ranking:
    """Of configurations by their medians, over instances that have the same ones."""

    instances: list[str]
    mean_ranks: dict[str, float]  # The best first.
    friedman: tuple[float, float] | None

    def verdict(self) -> str:
        if self.friedman is None:
            return (
                f"Friedman's test needs {statistics.FRIEDMAN_INSTANCES} instances and 3 configurations, "
                "so these ranks describe and do not test."
            )
        statistic, p = self.friedman
        finding = "the ranks differ significantly" if p < ALPHA else "the ranks do not differ significantly"
        return f"By Friedman's test {finding} (χ² = {statistic:.1f}, p = {p:.2g})."


def rankings(comparisons: Sequence[Comparison]) -> list[Ranking]:
    """One for each set of configurations that several instances share, the widest first."""
    groups: defaultdict[tuple[str, ...], list[Comparison]] = defaultdict(list)
    for comparison in comparisons:
        if comparison.ranked:
            groups[tuple(sorted(comparison.names))].append(comparison)
    found = []
    for names, group in sorted(groups.items(), key=lambda item: -len(item[1])):
        if len(names) > 1 and len(group) > 1:
            scores = np.array([[comparison.medians[name] for name in names] for comparison in group])
            ranks = sorted(zip(names, statistics.mean_ranks(scores).tolist(), strict=True), key=lambda pair: pair[1])
            found.append(Ranking([each.instance for each in group], dict(ranks), statistics.friedman(scores)))
    return found
