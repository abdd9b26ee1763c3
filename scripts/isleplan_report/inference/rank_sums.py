"""Mann and Whitney's statistic for all pairs of configurations at once, with a stratum for each instance."""

from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy import special, stats

from ..arrays import Floats
from .blocks import Blocks

_OVERHEAD = 1e5  # Of counting one stratum's exact distribution, in additions.


@dataclass(frozen=True)
class RankSums:
    """Each member is by first and second configuration."""

    run_pairs: Floats  # Of a run of each on one instance.
    a12: Floats  # The share of those in which the first is better; a tie counts half.
    least_p: Floats  # If the samples did not overlap at all.
    normal_p: Floats  # The normal approximation, corrected for ties, but not below `least_p`.
    exact_cost: Floats  # The additions that the exact p takes.

    @staticmethod
    def of(blocks: Blocks) -> "RankSums":
        strata = (_stratum(blocks.values[:, own]) for own in blocks.instances)
        run_pairs, lead, variance, log_orders, cost = reduce(np.add, strata)
        least_p = np.minimum(1, 2 * np.exp(-log_orders))
        z = np.maximum(np.abs(lead) - 0.5, 0) / np.sqrt(np.maximum(variance, 1e-9))
        a12 = 0.5 + lead / np.maximum(run_pairs, 1)
        return RankSums(run_pairs, a12, least_p, np.maximum(2 * stats.norm.sf(z), least_p), cost)


def _stratum(values: Floats) -> Floats:
    """The terms that add up over the strata, in the order in which `RankSums.of` names them."""
    present = ~np.isnan(values)
    sizes = present.sum(axis=1).astype(np.float64)
    wins, ties = np.zeros((2, len(values), len(values)))
    for first, row in enumerate(values):
        ordered = np.sort(row[present[first]])
        below = np.searchsorted(ordered, values)
        equal = np.searchsorted(ordered, values, side="right") - below
        wins[first], ties[first] = ((below + equal / 2) * present).sum(axis=1), (equal**2).sum(axis=1)
    run_pairs, total = np.outer(sizes, sizes), np.add.outer(sizes, sizes)
    # Where a value comes a times in one sample and b times in the other, it adds (a + b)³ to this.
    cubes = np.add.outer(np.diag(ties), np.diag(ties)) + 3 * (ties + ties.T)
    variance = run_pairs / 12 * (total + 1 - (cubes - total) / np.maximum(total * (total - 1), 1))
    log_orders = special.gammaln(total + 1) - np.add.outer(special.gammaln(sizes + 1), special.gammaln(sizes + 1))
    cost = (_OVERHEAD + (total * np.minimum.outer(sizes, sizes)) ** 2) * (run_pairs > 0)
    return np.array([run_pairs, wins - run_pairs / 2, variance, log_orders, cost])
