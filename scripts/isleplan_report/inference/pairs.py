"""Pairs of configurations: whether they differ, and by how much."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from . import statistics
from .blocks import Blocks
from .rank_sums import RankSums

_MOST_ADDITIONS = 1e9  # For the exact rank-sum tests of all pairs together: a few seconds.


@dataclass(frozen=True)
class Design:
    """Which pairs are tested, and how many comparisons that amounts to."""

    control: str | None = None  # If there is one, only its pairs.
    dropped: frozenset[str] = frozenset()  # By a race.
    looks: int = 1  # How often the race could have dropped one.
    repeats: int = 1  # The sets of pairs that are corrected together, such as one for each measure.
    level: float = statistics.ALPHA  # What an adjusted p must be able to pass.

    def pairs(self, names: Sequence[str]) -> list[tuple[int, int]]:
        if self.control is not None:
            others = [place for place, name in enumerate(names) if name != self.control]
            return [(names.index(self.control), other) for other in others] if self.control in names else []
        return list(itertools.combinations([n for n, name in enumerate(names) if name not in self.dropped], 2))

    def comparisons(self, names: Sequence[str], tested: int) -> int:
        """A race chose its pairs, and when to stop their runs. All that it could have chosen counts."""
        if self.dropped.isdisjoint(names):
            return tested * self.repeats
        return self.repeats * (len(names) * (len(names) - 1) // 2 if self.control is None else tested * self.looks)


@dataclass(frozen=True)
class Difference:
    """The second's value less the first's, in percent, over the blocks that have both."""

    blocks: int = 0
    mean: float | None = None
    deviation: float = 0
    first_wins: int = 0
    second_wins: int = 0

    @staticmethod
    def of(differences: Floats) -> "Difference":
        if not (count := len(differences)):
            return Difference()
        mean = float(differences.sum()) / count
        deviation = (float(np.square(differences - mean).sum()) / max(count - 1, 1)) ** 0.5
        return Difference(
            count, mean, deviation, int(np.count_nonzero(differences > 0)), int(np.count_nonzero(differences < 0))
        )

    @property
    def interval(self) -> statistics.Interval:
        return statistics.interval(self.mean or 0, self.deviation, self.blocks)


@dataclass(frozen=True)
class PairTest:
    """A two-sided test of configuration `first` against `second`."""

    first: int
    second: int
    a12: float  # The chance that a run of `first` beats one of `second` on its instance; a tie counts half.
    p: float
    paired: bool  # Wilcoxon's signed-rank test by block, or else Mann-Whitney's.
    favours_first: bool
    can_pass: bool  # Whether there are runs enough for that.
    difference: Difference
    holm_p: float


def pair_tests(blocks: Blocks, design: Design) -> list[PairTest]:
    """Of the design's pairs that share an instance, with Holm's correction.

    A pair is tested block by block if it shares enough blocks for that to pass. With fewer, the unpaired test can
    still tell it apart, and errs on the side of caution if runs of one seed are alike.
    """
    sums = RankSums.of(blocks)
    pairs = [pair for pair in design.pairs(blocks.names) if sums.run_pairs[pair]]
    comparisons = design.comparisons(blocks.names, len(pairs))
    exact = sum(sums.exact_cost[pair] for pair in pairs) <= _MOST_ADDITIONS
    rows = []
    for pair in pairs:
        differences, a12 = blocks.difference(*pair), float(sums.a12[pair])
        if paired := 2 * 0.5 ** len(differences) * comparisons < design.level:
            p, favours_first = statistics.signed_rank(differences)
        else:
            p = statistics.rank_sum(blocks.strata(*pair)) if exact else float(sums.normal_p[pair])
            favours_first = a12 > 0.5
        can_pass = paired or bool(sums.least_p[pair] * comparisons < design.level)
        rows.append((*pair, a12, p, paired, favours_first, can_pass, Difference.of(differences)))
    adjusted = statistics.holm(np.array([row[3] for row in rows]), comparisons).tolist()
    return [PairTest(*row, holm_p) for row, holm_p in zip(rows, adjusted, strict=True)]
