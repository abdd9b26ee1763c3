"""Against examples worked by hand, and against SciPy."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from isleplan_report.inference import statistics
from isleplan_report.inference.blocks import Blocks, Sample
from isleplan_report.inference.pairs import Design, pair_tests
from isleplan_report.inference.rank_sums import RankSums


def blocks_of(*instances, first_seeds=None):
    """Each instance is a list of samples, whose seeds count from 0 or from `first_seeds`."""
    samples = []
    for number, own in enumerate(instances):
        values = {str(name): np.array(sample, float) for name, sample in enumerate(own) if len(sample)}
        seeds = {name: np.arange(len(values[name])) + (first_seeds or {}).get(name, 0) for name in values}
        samples.append(Sample(str(number), values, seeds))
    return Blocks.of(samples)


def only_test(first, second):
    (test,) = pair_tests(blocks_of([first, second]), Design())
    return test


@pytest.mark.parametrize(
    ("first", "second", "a12", "p"),
    [
        ([11, 12, 17, 20], [16, 19, 22, 24, 29], 17 / 20, 2 * 7 / 126),  # Of C(9, 4) orders, 7 have U <= 3.
        ([100, 100, 100, 101, 101], [101, 101, 101, 102, 102], 22 / 25, 2 * 10 / 252),  # Any two of five 101s.
        ([55] * 5, [55, 57, 57, 57, 57], 0.9, 2 * 6 / 252),  # Any five of six 55s.
        ([1, 1, 1], [9, 9, 9], 1, 2 / 20),
        ([7] * 20, [7] * 20, 0.5, 1),
    ],
)
def test_p_is_exact_for_few_runs_and_with_ties(first, second, a12, p):
    test = only_test(first, second)
    assert (test.a12, test.p) == pytest.approx((a12, p))


@pytest.mark.parametrize("spread", [2, 4, 10**6])
def test_the_exact_tests_are_scipys_permutation_tests(spread):
    random = np.random.default_rng(spread)
    for size in 1, 3, 6:
        first, second = (
            random.integers(0, spread + shift, count).astype(float) for shift, count in ((0, size), (2, 5))
        )
        ranks = stats.rankdata(np.r_[first, second])
        sums = [sum(drawn) for drawn in itertools.combinations(ranks, size)]
        expected = min(1, 2 * min(np.mean(sums <= ranks[:size].sum()), np.mean(sums >= ranks[:size].sum())))
        assert statistics.rank_sum([(first, second)]) == pytest.approx(expected)
    scipys = stats.permutation_test([ranks[:size], ranks[size:]], lambda one, _, axis: one.sum(axis), vectorized=True)
    assert statistics.rank_sum([(second, first)]) == pytest.approx(scipys.pvalue)

    differences = random.integers(-spread, 2 * spread, 11).astype(float)
    signed = np.sign(differences[differences != 0]) * stats.rankdata(abs(differences[differences != 0]))
    scipys = stats.permutation_test([signed], np.sum, permutation_type="samples", vectorized=True)
    assert statistics.signed_rank(differences) == (pytest.approx(scipys.pvalue), signed.sum() > 0)


def test_runs_are_permuted_within_their_instance():
    # Each instance has C(4, 2) orders, and only one of the 36 pairs of orders is as extreme.
    (test,) = pair_tests(blocks_of([[1, 2], [3, 4]], [[100, 200], [300, 400]]), Design())
    assert (test.paired, test.a12, test.p) == (False, 1, pytest.approx(2 / 36))


def test_the_approximation_for_large_studies_is_scipys_but_never_below_the_least_p():
    random = np.random.default_rng(1)
    samples = [random.integers(0, spread, size) for spread in (5, 7, 10**6) for size in (3, 12, 30)]
    sums = RankSums.of(blocks_of(samples))
    for (one, first), (other, second) in itertools.combinations(enumerate(samples), 2):
        least = 2 / math.comb(len(first) + len(second), len(first))
        scipys = stats.mannwhitneyu(first, second, method="asymptotic").pvalue
        assert sums.normal_p[one, other] == pytest.approx(max(least, scipys))
        assert sums.a12[one, other] == pytest.approx(np.mean([(a < b) + (a == b) / 2 for a in first for b in second]))


def test_the_signed_rank_test_agrees_with_scipy_on_either_side_of_its_limit():
    for count in statistics.MOST_EXACT, statistics.MOST_EXACT + 1:
        differences = np.random.default_rng(1).normal(0.2, 1, count)
        expected = pytest.approx(stats.wilcoxon(differences).pvalue, rel=0.03)
        assert statistics.signed_rank(differences) == (expected, True)
    assert statistics.signed_rank(np.zeros(9)) == (1, False)


@pytest.mark.parametrize(("offset", "paired"), [(0, True), (2, True), (3, False), (100, False)])
def test_samples_are_paired_if_they_share_enough_seeds(offset, paired):
    # Six differences of one sign have p = 2 / 64, and five could not pass.
    samples = [100 * np.arange(8) + 1, 100 * (np.arange(8) + offset)]
    (test,) = pair_tests(blocks_of(samples, first_seeds={"1": offset}), Design())
    assert (test.paired, test.favours_first) == (paired, not paired)
    assert not paired or test.p == 2 / 2 ** (8 - offset)


def test_a_difference_is_in_percent_of_each_instances_median_with_students_interval():
    (test,) = pair_tests(blocks_of([[99, 100, 98], [100, 103, 100]], [[2000, 1980], [2000, 2060]]), Design())
    expected = stats.ttest_1samp([1, 3, 2, 0, 4], 0)
    assert (test.difference.mean, test.difference.first_wins, test.difference.second_wins) == (2, 4, 0)
    assert test.difference.interval == pytest.approx(tuple(expected.confidence_interval()))


def test_equal_differences_of_decimal_times_tie():
    assert len(set(blocks_of([[0.1, 0.2, 0.7], [0.2, 0.3, 0.8]]).difference(0, 1))) == 1


def test_only_pairs_that_share_an_instance_are_tested():
    tests = pair_tests(blocks_of([[1], [2], []], [[], [5], [4]]), Design())
    assert [(test.first, test.second) for test in tests] == [(0, 1), (1, 2)]


def test_holm_steps_down_and_never_falls():
    assert statistics.holm(np.array([0.01, 0.04, 0.03, 0.005])) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert statistics.holm(np.array([0.6, 0.7])) == pytest.approx([1, 1])
    assert statistics.holm(np.array([0.02, 0.01]), comparisons=10) == pytest.approx([0.18, 0.1])


def test_benjamini_and_hochberg_step_up():
    assert statistics.benjamini_hochberg(np.array([0.03, 0.01, 0.03])) == pytest.approx([0.03] * 3)
    assert statistics.benjamini_hochberg(np.array([0.9, 0.02, 0.5])) == pytest.approx([0.9, 0.06, 0.75])


def test_friedman_and_mean_ranks():
    # The rank sums are 6, 10 and 14, so the statistic is 12 / (5 * 3 * 4) * 332 - 3 * 5 * 4, with 2 degrees of freedom.
    scores = np.array([[10, 20, 30], [1, 5, 9], [7, 9, 8], [200, 100, 300], [4, 5, 6]], float)
    assert statistics.mean_ranks(scores) == pytest.approx([1.2, 2.0, 2.8])
    assert statistics.friedman(scores) == pytest.approx((6.4, math.exp(-3.2)))


def test_friedman_declines_small_tables_and_bears_ties():
    assert statistics.friedman(np.eye(4)) is None
    assert statistics.friedman(np.eye(9)[:, :2]) is None
    assert statistics.friedman(np.ones((6, 3))) == (0, 1)
