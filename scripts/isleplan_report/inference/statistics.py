"""The tests and corrections that a study's report rests on. Smaller values are better throughout.

Values often tie, and then SciPy's rank tests are approximate and its permutation test is too slow for thousands of
pairs. So the exact distributions are counted here, and the project's tests hold them to SciPy's permutation test.
"""

from collections.abc import Sequence
from functools import cache, lru_cache, reduce

import numpy as np
from scipy import stats

from ..arrays import Floats, Integers

ALPHA = 0.05
FRIEDMAN_INSTANCES = 5  # Below this, the chi-squared approximation is too rough.
MOST_EXACT = 200  # Differences.

Interval = tuple[float, float] | tuple[None, None]  # One value has none.


def holm(p_values: Floats, comparisons: int = 0) -> Floats:
    """Holm's step-down adjustment, in the order given. If there are more `comparisons`, the others found nothing."""
    order = np.argsort(p_values, kind="stable")
    adjusted = np.empty_like(p_values)
    adjusted[order] = np.maximum.accumulate(p_values[order] * (max(comparisons, len(order)) - np.arange(len(order))))
    return np.minimum(adjusted, 1.0)


def benjamini_hochberg(p_values: Floats) -> Floats:
    """The step-up adjustment, in the order given. The least result is Simes's p for "none has anything to find"."""
    order = np.argsort(-p_values, kind="stable")
    adjusted = np.empty_like(p_values)
    adjusted[order] = np.minimum.accumulate(p_values[order] * len(order) / np.arange(len(order), 0, -1))
    return adjusted


def _doubled_ranks(ordered: Floats, values: Floats) -> Integers:
    """Doubled, so that ties keep them whole."""
    return np.searchsorted(ordered, values) + np.searchsorted(ordered, values, side="right") + 1


def signed_rank(differences: Floats) -> tuple[float, bool]:
    """Wilcoxon's two-sided p, leaving out differences of 0; and whether the positive ones outrank the others."""
    differences = differences[differences != 0]
    sizes = np.abs(differences)
    ranks = _doubled_ranks(np.sort(sizes), sizes)
    below, above = int(ranks[differences < 0].sum()), int(ranks[differences > 0].sum())
    if len(differences) > MOST_EXACT:
        return float(stats.wilcoxon(differences, correction=True).pvalue), above > below
    ways = np.zeros(min(below, above) + 1)  # By the sum of the ranks that have one sign.
    ways[0], reach = 1, 1
    for rank in np.sort(ranks[ranks < len(ways)]).tolist():
        reach = min(reach + rank, len(ways))
        ways[rank:reach] += ways[: reach - rank]
    return min(1.0, 2 * float(ways.sum()) * 0.5 ** len(ranks)), above > below


def rank_sum(strata: Sequence[tuple[Floats, Floats]]) -> float:
    """Mann and Whitney's exact two-sided p, with the values of two samples ranked and permuted within each stratum."""
    side = int(sum(len(first) - len(second) for first, second in strata) > 0)
    observed, chances = 0, []
    for samples in strata:
        ordered = np.sort(np.concatenate(samples))
        observed += int(_doubled_ranks(ordered, samples[side]).sum())
        chances.append(_chances_of_sums(tuple(_doubled_ranks(ordered, ordered).tolist()), len(samples[side])))
    total = reduce(np.convolve, chances)
    return min(1.0, 2 * float(min(total[: observed + 1].sum(), total[observed:].sum())))


@lru_cache(maxsize=4096)
def _chances_of_sums(ranks: tuple[int, ...], count: int) -> Floats:
    """By sum: the chance that `count` of the rising `ranks`, drawn at random, add up to it."""
    ways = np.zeros((count + 1, sum(ranks[-count:]) + 1))
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank]
    return np.asarray(ways[count] / ways[count].sum())


@cache
def t_quantile(upper_tail: float, count: int) -> float:
    """For the mean of `count` values."""
    return float(stats.t.isf(upper_tail, count - 1))


def interval(mean: float, deviation: float, count: int) -> Interval:
    """Student's 95% confidence interval of a mean."""
    if count < 2:
        return None, None
    half = t_quantile(ALPHA / 2, count) * deviation / count**0.5
    return mean - half, mean + half


def mean_ranks(scores: Floats) -> Floats:
    """Each column's mean rank in `scores[instance, configuration]`."""
    return np.asarray(stats.rankdata(scores, axis=1).mean(axis=0))


def friedman(scores: Floats) -> tuple[float, float] | None:
    """The statistic and p for `scores[instance, configuration]`, or None if the table is too small for the test."""
    instances, configurations = scores.shape
    if instances < FRIEDMAN_INSTANCES or configurations < 3:
        return None
    if np.all(scores == scores[:, :1]):
        return 0.0, 1.0
    statistic, p = stats.friedmanchisquare(*scores.T)
    return float(statistic), float(p)
