"""The tests that a study's report rests on. Smaller values are better throughout."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import stats

from ..arrays import Floats, Integers

ALPHA = 0.05
FRIEDMAN_INSTANCES = 5  # Below this, the chi-squared approximation is too rough.
_BATCH = 2000
_MOST_EXACT = 50  # Differences.


@dataclass(frozen=True)
class PairTest:
    """A two-sided test of sample `first` against sample `second`."""

    first: int
    second: int
    a12: float  # The chance that a value of `first` is below one of `second`; a tie counts half.
    p: float
    holm_p: float
    paired: bool  # Wilcoxon's signed-rank test by seed, or else Mann-Whitney's.
    favours_first: bool


def holm(p_values: Floats) -> Floats:
    """Holm's step-down adjustment, in the order given."""
    order = np.argsort(p_values, kind="stable")
    adjusted = np.empty_like(p_values)
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1.0)


def simes(p_values: Sequence[float]) -> float:
    """One p-value for the hypothesis that none of several independent tests has anything to find."""
    return min((p * len(p_values) / rank for rank, p in enumerate(sorted(p_values), 1)), default=1.0)


def pair_tests(samples: Sequence[Floats], seeds: Sequence[Integers] | None = None) -> list[PairTest]:
    """Every pair, with `first` < `second`, and Holm's correction over all of them.

    Two samples are paired by seed if they share enough seeds for a paired test to pass. With fewer, the unpaired test
    can still tell them apart, and errs on the side of caution if runs of one seed are alike.
    """
    pairs = list(itertools.combinations(range(len(samples)), 2))
    a12, p = _mann_whitney(samples, pairs)
    paired, favours_first = np.zeros(len(pairs), bool), a12 > 0.5
    if seeds is not None:
        by_seed = _by_seed(samples, seeds)
        for index, (first, second) in enumerate(pairs):
            differences = by_seed[first] - by_seed[second]
            differences = differences[~np.isnan(differences)]
            if 2 * 0.5 ** len(differences) * len(pairs) < ALPHA:
                paired[index] = True
                p[index], favours_first[index] = signed_rank(differences)
    columns = zip(pairs, *(each.tolist() for each in (a12, p, holm(p), paired, favours_first)), strict=True)
    return [PairTest(first, second, *figures) for (first, second), *figures in columns]


def _by_seed(samples: Sequence[Floats], seeds: Sequence[Integers]) -> Floats:
    """By sample and seed, with NaN where a sample lacks the seed."""
    every_seed = np.unique(np.concatenate(seeds))
    table = np.full((len(samples), len(every_seed)), np.nan)
    for row, sample, own in zip(table, samples, seeds, strict=True):
        row[np.searchsorted(every_seed, own)] = sample
    return table


def signed_rank(differences: Floats) -> tuple[float, bool]:
    """Wilcoxon's two-sided p, leaving out differences of 0; and whether the negative ones outrank the others.

    Makespans often tie, and then SciPy's test is not exact. So for small samples this counts signed rankings.
    """
    differences = differences[differences != 0]
    sizes = np.abs(differences)
    ordered = np.sort(sizes)
    ranks = np.searchsorted(ordered, sizes) + np.searchsorted(ordered, sizes, side="right") + 1  # Doubled, to be whole.
    below, above = int(ranks[differences < 0].sum()), int(ranks[differences > 0].sum())
    if len(differences) > _MOST_EXACT:
        return float(stats.wilcoxon(differences, correction=True).pvalue), below > above
    ways = np.zeros(min(below, above) + 1)  # By the sum of the ranks that have one sign.
    ways[0] = 1
    for rank in ranks.tolist():
        ways[rank:] = ways[rank:] + ways[:-rank]
    return min(1.0, 2 * float(ways.sum()) * 0.5 ** len(ranks)), below > above


def _mann_whitney(samples: Sequence[Floats], pairs: Sequence[tuple[int, int]]) -> tuple[Floats, Floats]:
    """A12 and p, by pair."""
    values = [set(sample.tolist()) for sample in samples]
    # SciPy tests many pairs in one call, but chooses between its exact and its approximate method once a call.
    alike: defaultdict[tuple[int, int, bool], list[int]] = defaultdict(list)
    for index, (a, b) in enumerate(pairs):
        sizes = len(samples[a]), len(samples[b])
        alike[*sizes, len(values[a] | values[b]) < sum(sizes)].append(index)

    a12, p = np.empty(len(pairs)), np.empty(len(pairs))
    for (first_size, second_size, _), indices in alike.items():
        for batch in (indices[start : start + _BATCH] for start in range(0, len(indices), _BATCH)):
            firsts, seconds = (np.array([samples[pairs[index][side]] for index in batch]) for side in (0, 1))
            with np.errstate(all="ignore"):  # Samples of one repeated value have no variance.
                result = stats.mannwhitneyu(firsts, seconds, alternative="two-sided", axis=1)
            a12[batch] = 1 - result.statistic / (first_size * second_size)
            p[batch] = np.nan_to_num(result.pvalue, nan=1.0)
    return a12, p


@cache
def can_differ(first_size: int, second_size: int, pair_count: int) -> bool:
    """Whether samples of these sizes would be called different if they did not overlap at all."""
    apart = stats.mannwhitneyu(np.arange(first_size), first_size + np.arange(second_size), alternative="two-sided")
    return bool(apart.pvalue * pair_count < ALPHA)


def seeds_needed(pair_count: int) -> int:
    return next(seeds for seeds in itertools.count(2) if can_differ(seeds, seeds, pair_count))


def pooled_ranks(samples: Sequence[Floats]) -> list[float]:
    """Each sample's mean rank among the values of all."""
    ranks = stats.rankdata(np.concatenate(samples))
    ends = np.cumsum([len(sample) for sample in samples])
    return [float(piece.mean()) for piece in np.split(ranks, ends[:-1])]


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
