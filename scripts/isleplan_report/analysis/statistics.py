"""The tests that a study's report rests on. Smaller values are better throughout."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import stats

from ..arrays import Floats

ALPHA = 0.05
FRIEDMAN_INSTANCES = 5  # Below this, the chi-squared approximation is too rough.
_BATCH = 2000


@dataclass(frozen=True)
class PairTest:
    """A two-sided Mann-Whitney test of sample `first` against sample `second`."""

    first: int
    second: int
    a12: float  # The chance that a value of `first` is below one of `second`; a tie counts half.
    p: float
    holm_p: float


def holm(p_values: Floats) -> Floats:
    """Holm's step-down adjustment, in the order given."""
    order = np.argsort(p_values, kind="stable")
    adjusted = np.empty_like(p_values)
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1.0)


def simes(p_values: Sequence[float]) -> float:
    """One p-value for the hypothesis that none of several independent tests has anything to find."""
    return min((p * len(p_values) / rank for rank, p in enumerate(sorted(p_values), 1)), default=1.0)


def pair_tests(samples: Sequence[Floats]) -> list[PairTest]:
    """Every pair, with `first` < `second`, and Holm's correction over all of them."""
    pairs = list(itertools.combinations(range(len(samples)), 2))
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
    columns = zip(pairs, a12.tolist(), p.tolist(), holm(p).tolist(), strict=True)
    return [PairTest(first, second, *figures) for (first, second), *figures in columns]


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
