"""What is said about samples whose truth is known."""

import numpy as np
import pytest

from isleplan_report.analysis import curves
from isleplan_report.analysis.comparison import Comparison, conclusion, rankings
from isleplan_report.analysis.grid import grid
from isleplan_report.records.run import Improvements, Outcome
from isleplan_report.records.study import Configuration, Result


def compare(shifts_by_instance, seeds=20, seed=1, paired=False):
    """Makespans with a standard deviation of 10; configuration a, b, c... is moved by its shift."""
    random = np.random.default_rng(seed)
    return [
        Comparison.of(
            f"instance {number}",
            {name: random.normal(1000 + shift, 10, seeds).round() for name, shift in zip("abcd", shifts, strict=False)},
            dict.fromkeys("abcd", np.arange(seeds)) if paired else None,
        )
        for number, shifts in enumerate(shifts_by_instance)
    ]


@pytest.mark.parametrize(
    ("shifts", "said"),
    [
        ([[0, -30, 0]], "“b” is the best configuration"),
        ([[0, -30, 0]] * 3, "“b” is the best configuration, significantly better than every other on all 3 instances"),
        ([[0, -30], [0, 0]], "“b” is significantly better than every other configuration on 1 of the 2 instances"),
        ([[0, -30], [-30, 0]], "no single winner over the 2 instances: “b” wins on “instance 0” and “a” wins on"),
        ([[0, 0, 30]], "no single winner, but 1 of the 3 configurations is significantly worse"),
        ([[0, 0, 30]] * 2, "Never beaten: “b” and “a”"),
        ([[0, 0, 0]], "no significant difference between the configurations, so there is no winner"),
        ([[0]] * 2, "nothing to compare and no winner"),
        ([], "No run has finished"),
    ],
)
def test_conclusion(shifts, said):
    assert said in conclusion(compare(shifts))


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize("instances", [1, 8])
def test_a_configuration_against_itself_is_seldom_said_to_differ(instances, paired):
    # At most 5 are due. Eight instances, each tested alone, would give about 34.
    said = [conclusion(compare([[0, 0]] * instances, seed=seed, paired=paired)) for seed in range(100)]
    assert sum("no significant difference" not in sentence for sentence in said) <= 8


@pytest.mark.parametrize("seeds", [1, 2, 3])
def test_too_few_seeds_name_no_winner_however_large_the_gap(seeds):
    # With three tied values a side, SciPy's approximation gives p = 0.047, which no permutation could.
    comparison = Comparison.of("x", {"a": np.full(seeds, 1.0), "b": np.full(seeds, 9.0)})
    assert comparison.winner is None
    assert "too few seeds" in conclusion([comparison])
    assert "at least 4" in conclusion([comparison] * 2)


def test_ranks_cover_only_instances_with_the_same_configurations():
    (ranking,) = rankings(compare([[50, 0, 100]] * 5 + [[0, 50]]))
    assert len(ranking.instances) == 5
    assert list(ranking.mean_ranks.items()) == [("b", 1), ("a", 2), ("c", 3)]
    assert "the ranks differ significantly" in ranking.verdict()


def result(steps, end):
    seconds, makespans = (np.array(column) for column in zip(*steps, strict=True))
    outcome = Outcome("time", 1, 0, 0, end, makespans.min(), 0)
    return Result(outcome, None, Improvements(None, None, makespans, None, seconds))


def test_convergence_starts_when_all_runs_have_and_keeps_the_ended_ones():
    runs = [result([(1, 90), (3, 10)], end=4), result([(2, 80), (50, 30)], end=100), result([(1, 70)], end=100)]
    band = curves.convergence(runs, "seconds")
    assert (band.effort[0], band.effort[-1]) == (2, 100)
    assert (band.median[0], band.median[-1], band.low[-1], band.high[-1]) == (80, 30, 20, 50)


def test_time_to_target_follows_the_clock_and_omits_runs_that_missed():
    ahead = result([(1, 90), (7, 50), (5, 40)], end=9)  # A quick island reached a later generation first.
    assert curves.to_target([ahead, result([(1, 51)], end=9), result([(2, 50)], end=9)], "seconds", 50).tolist() == [
        2,
        5,
    ]


def test_targets_are_counted_against_each_runs_own_reference():
    # Of the targets at 0, 0.5, 1, 2, 5, 10 and 20%, 110 meets two and 100 all seven; 1020 meets four.
    runs = [result([(1, 110), (10, 100)], end=100), result([(5, 1020)], end=6)]
    efforts, shares = curves.targets_reached(runs, np.array([100.0, 1000]), "seconds")
    assert (14 * shares[np.searchsorted(efforts, [1, 7, 100])]).round().tolist() == [2, 6, 11]


def test_a_configuration_fills_every_cell_that_it_stands_for():
    def configuration(name, topology, *intervals):
        cells = [{"topology": topology, "interval": interval} for interval in intervals]
        return Configuration(name, {"islands": 4} | cells[0], cells)

    configurations = [
        configuration("i", "isolated", 50, 5),
        configuration("r", "ring", 5),
        configuration("s", "ring", 50),
    ]
    cells = grid(configurations, {"i": np.array([9.0]), "r": np.array([1.0, 2, 6]), "s": np.array([4.0])}, None)
    assert (cells.rows, cells.columns, cells.medians.tolist()) == (["isolated", "ring"], [5, 50], [[9, 9], [2, 4]])
