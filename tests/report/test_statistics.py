"""Against examples worked by hand."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from isleplan_report.analysis import statistics


def only_test(first, second):
    (test,) = statistics.pair_tests([np.array(first, float), np.array(second, float)])
    return test


def test_mann_whitney_is_exact_for_small_samples():
    # 17 of the 20 pairs favour the first. Of the C(9, 4) = 126 arrangements, 7 have U <= 3.
    test = only_test([11, 12, 17, 20], [16, 19, 22, 24, 29])
    assert test.a12 == pytest.approx(17 / 20)
    assert test.p == pytest.approx(2 * 7 / 126)


def test_mann_whitney_corrects_for_ties():
    # The groups of 3, 3 and 2 equal values take (24 + 24 + 6) / (8 * 7) off n + 1.
    test = only_test([1, 1, 1, 2], [2, 2, 3, 3])
    u = 1.0  # The first sample's 2 ties with two values, and exceeds none.
    z = (8 - u - 0.5) / math.sqrt(16 / 12 * (9 - 54 / 56))
    assert test.a12 == pytest.approx(1 - u / 16)
    assert test.p == pytest.approx(math.erfc(z / math.sqrt(2)))


def test_constant_samples_do_not_differ():
    test = only_test([7] * 20, [7] * 20)
    assert (test.a12, test.p, test.holm_p) == (0.5, 1, 1)


def test_pairs_tested_together_equal_pairs_tested_alone():
    random = np.random.default_rng(1)
    samples = [random.integers(0, spread, size).astype(float) for spread in (5, 10**6) for size in (1, 5, 5, 12, 30)]
    tests = statistics.pair_tests(samples)
    assert len(tests) == 45
    for test in tests:
        first, second = samples[test.first], samples[test.second]
        assert test.p == pytest.approx(stats.mannwhitneyu(first, second).pvalue)
        assert test.a12 == pytest.approx(np.mean([(a < b) + (a == b) / 2 for a in first for b in second]))


@pytest.mark.parametrize("spread", [2, 5, 10**6])
def test_the_signed_rank_test_is_exact_even_with_ties(spread):
    differences = np.random.default_rng(spread).integers(-spread, 2 * spread, 11).astype(float)
    ranks = stats.rankdata(abs(differences[differences != 0]))
    observed = ranks @ np.sign(differences[differences != 0])
    sums = np.array(list(itertools.product([-1, 1], repeat=len(ranks)))) @ ranks
    assert statistics.signed_rank(differences) == (pytest.approx(np.mean(abs(sums) >= abs(observed))), observed < 0)


def test_the_signed_rank_test_agrees_with_scipy_on_either_side_of_its_limit():
    for count in 20, 80:
        differences = np.random.default_rng(1).normal(-0.3, 1, count)
        assert statistics.signed_rank(differences) == (
            pytest.approx(stats.wilcoxon(differences).pvalue, rel=0.03),
            True,
        )
    assert statistics.signed_rank(np.zeros(9)) == (1, False)


@pytest.mark.parametrize(("offset", "paired"), [(0, True), (2, True), (3, False), (100, False)])
def test_samples_are_paired_if_they_share_enough_seeds(offset, paired):
    # Six differences of one sign have p = 2 / 64, and five could not pass.
    seeds = [np.arange(8), np.arange(8) + offset]
    (test,) = statistics.pair_tests([100.0 * seeds[0] + 1, 100.0 * seeds[1]], seeds)
    assert (test.paired, test.favours_first) == (paired, not paired)
    assert not paired or test.p == 2 / 2 ** (8 - offset)


def test_holm_steps_down_and_never_falls():
    assert statistics.holm(np.array([0.01, 0.04, 0.03, 0.005])) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert statistics.holm(np.array([0.6, 0.7])) == pytest.approx([1, 1])


def test_simes():
    assert statistics.simes([0.03, 0.03, 0.03]) == pytest.approx(0.03)
    assert statistics.simes([0.9, 0.02, 0.5]) == pytest.approx(0.06)


@pytest.mark.parametrize(("pairs", "seeds"), [(1, 4), (6, 5), (7, 6), (28, 7)])
def test_seeds_needed(pairs, seeds):
    # Samples of n that do not overlap have p = 2 / C(2n, n): 1/10, 1/35, 1/126, 1/462 and 1/1716 from n = 3.
    assert statistics.seeds_needed(pairs) == seeds


def test_friedman_and_mean_ranks():
    # The rank sums are 6, 10 and 14, so the statistic is 12 / (5 * 3 * 4) * 332 - 3 * 5 * 4, with 2 degrees of freedom.
    scores = np.array([[10, 20, 30], [1, 5, 9], [7, 9, 8], [200, 100, 300], [4, 5, 6]], float)
    assert statistics.mean_ranks(scores) == pytest.approx([1.2, 2.0, 2.8])
    assert statistics.friedman(scores) == pytest.approx((6.4, math.exp(-3.2)))


def test_friedman_declines_small_tables_and_bears_ties():
    assert statistics.friedman(np.eye(4)) is None
    assert statistics.friedman(np.eye(9)[:, :2]) is None
    assert statistics.friedman(np.ones((6, 3))) == (0, 1)
