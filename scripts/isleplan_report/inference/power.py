"""How large a difference a comparison could have missed, and how many seeds would settle one."""

import bisect
import itertools
import math
from dataclasses import dataclass

import numpy as np

from .comparison import Comparison
from .statistics import t_quantile

POWER = 0.8
MOST_SEEDS = 100_000
_EFFICIENCY = 3 / math.pi  # Of rank tests against Student's, on normal values.


@dataclass(frozen=True)
class Sensitivity:
    """Differences are in percent. All is for a pair whose runs scatter as those of the comparison do on average."""

    missed: float  # The least difference that it finds with POWER.
    largest: float  # Of the mean differences that it saw.
    seeds: int  # To find `settled` with POWER; MOST_SEEDS stands for more too.
    settled: float  # The largest difference; but if that is 0, half of `missed`.


def sensitivity(comparison: Comparison) -> Sensitivity | None:
    """None unless pairs of runs scatter."""
    differences = [test.difference for test in comparison.tests if test.difference.blocks > 1]
    if not any(each.deviation > 1e-9 for each in differences):
        return None
    deviation = float(np.sqrt(np.mean([each.deviation**2 for each in differences])))
    blocks, instances = int(np.median([each.blocks for each in differences])), _instances_of_a_pair(comparison)
    tail = comparison.design.level / comparison.comparisons / 2

    def found_with(count: int) -> float:
        return (t_quantile(tail, count) + t_quantile(1 - POWER, count)) * deviation / math.sqrt(count * _EFFICIENCY)

    largest = max(abs(round(each.mean or 0, 9)) for each in differences)
    settled = largest or found_with(blocks) / 2
    least = max(blocks // instances + 1, seeds_needed(comparison))
    seeds = bisect.bisect_left(range(MOST_SEEDS), True, least, key=lambda n: found_with(n * instances) <= settled)
    return Sensitivity(found_with(blocks), largest, seeds, settled)


def seeds_needed(comparison: Comparison) -> int:
    """For samples that do not overlap at all to be called different."""
    instances, level = _instances_of_a_pair(comparison), comparison.design.level
    return next(n for n in itertools.count(1) if math.comb(2 * n, n) ** instances > 2 * comparison.comparisons / level)


def _instances_of_a_pair(comparison: Comparison) -> int:
    """The most that any pair shares."""
    has = np.array([[name in sample.values for sample in comparison.samples] for name in comparison.names], np.int64)
    shared = has @ has.T
    return max(int(shared[test.first, test.second]) for test in comparison.tests)
