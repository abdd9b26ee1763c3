"""What is said about samples whose truth is known."""

import itertools

import numpy as np
import pytest

from isleplan_report.inference.blocks import Blocks, Sample
from isleplan_report.inference.comparison import Comparison, Findings
from isleplan_report.inference.effects import Factorial
from isleplan_report.inference.pairs import Design
from isleplan_report.inference.power import seeds_needed, sensitivity
from isleplan_report.inference.rankings import rankings
from isleplan_report.inference.verdicts import conclusion


def samples(shifts_by_instance, seeds=20, seed=1, deviation=10):
    """Whole makespans of about 1000; configuration a, b, c... is moved by its shift."""
    random = np.random.default_rng(seed)
    found = []
    for number, shifts in enumerate(shifts_by_instance):
        named = dict(zip("abcdefghi", shifts, strict=False))
        values = {name: random.normal(1000 + shift, deviation, seeds).round() for name, shift in named.items()}
        found.append(Sample(f"instance {number}", values, dict.fromkeys(values, np.arange(seeds))))
    return found


def findings(*arguments, design=None, **options):
    return Findings.of([Comparison.of([each], design or Design()) for each in samples(*arguments, **options)])


@pytest.mark.parametrize(
    ("shifts", "said"),
    [
        ([[0, -30, 0]], "“b” is the best configuration, significantly better than every other: its median makespan"),
        ([[0, -30, 0]] * 3, "Over the 3 instances together, “b” is the best configuration"),
        ([[0, -30]] * 5 + [[-30, 0]], "On “instance 5” a significant difference goes the other way"),
        ([[0, -30], [-30, 0]], "no single winner over the 2 instances, but “b” wins on “instance 0” and “a” wins on"),
        ([[0, 0, 30]], "no single winner, but 1 of the 3 configurations is significantly worse"),
        ([[0, 0, 30]] * 2, "Unbeaten: “a” and “b”"),
        ([[0, 0, 0]], "no significant difference between the configurations, so there is no winner. The study could"),
        ([[0]] * 2, "nothing to compare and no winner"),
        ([], "No run has finished"),
    ],
)
def test_conclusion(shifts, said):
    assert said in conclusion(findings(shifts))


def test_instances_together_show_what_none_shows_alone():
    found = findings([[0, 6]] * 12, seeds=4)
    assert found.overall.winner == "a"
    assert sum(bool(each.wins) for each in found.by_instance) == 0


def test_a_large_difference_on_one_instance_is_not_lost_among_the_others():
    found = findings([[0, 0, 0, 50]] + [[0] * 4] * 2, seeds=10, seed=3)
    assert found.overall.least_holm_p > 0.04
    assert found.by_instance[0].beaten == {"d"}


def test_a_control_is_compared_with_each_and_the_correction_counts_only_that():
    found = findings([[-30, 0, 0, 30]] * 2, design=Design(control="c"))
    assert "against the control, “c”, 2 of 3 configurations are significantly different; better: “a”; worse: “d”" in (
        conclusion(found)
    )
    clearest = min(found.overall.tests, key=lambda test: test.p)
    assert (len(found.overall.tests), clearest.holm_p) == (3, 3 * clearest.p)


def test_a_race_is_corrected_for_every_choice_that_it_had():
    dropped = frozenset("cde")
    (test,) = findings([[0, 30, 60, 60, 60]], design=Design(dropped=dropped, looks=20)).overall.tests
    assert test.holm_p == 10 * test.p
    against = findings([[0, 30, 60, 60, 60]], design=Design("e", dropped, looks=20)).overall
    assert (len(against.tests), against.comparisons) == (4, 80)


@pytest.mark.parametrize(("dropped", "blames_the_race"), [("c", True), ("ab", True), ("b", False)])
def test_more_seeds_are_not_advised_where_a_race_would_not_run_them(dropped, blames_the_race):
    said = conclusion(findings([[0, 30, 60]], 4, design=Design("c", frozenset(dropped), looks=20)))
    assert ("stopped runs too early for a test against the control, “c”" in said) == blames_the_race
    assert ("too few seeds" in said) != blames_the_race


@pytest.mark.parametrize(("instances", "seeds", "deviation"), [(1, 5, 0.7), (1, 30, 0.4), (3, 3, 0.7), (8, 10, 10)])
def test_equal_configurations_are_seldom_said_to_differ(instances, seeds, deviation):
    # At most 5 are due. Eight instances, each tested alone, would give about 30.
    studies = [findings([[0, 0]] * instances, seeds, seed, deviation) for seed in range(100)]
    assert sum(any(each.wins for each in [found.overall, *found.by_instance]) for found in studies) <= 7


@pytest.mark.parametrize("seeds", [1, 2, 3])
def test_too_few_seeds_name_no_winner_however_large_the_gap(seeds):
    said = conclusion(findings([[0, 500]], seeds, deviation=0))
    assert "too few seeds" in said
    assert "at least 4 seeds" in said


@pytest.mark.parametrize(("configurations", "instances", "seeds"), [(2, 1, 4), (4, 1, 5), (8, 1, 7), (2, 3, 2)])
def test_seeds_needed(configurations, instances, seeds):
    # Samples of n that do not overlap have p = 2 / C(2n, n): 1/10, 1/35, 1/126, 1/462 and 1/1716 from n = 3.
    assert seeds_needed(findings([[0] * configurations] * instances, 1).overall) == seeds


def test_what_could_be_missed_is_found_four_times_in_five_and_so_is_what_more_seeds_settle():
    found = sensitivity(findings([[0, 4]], 24, seed=3).overall)
    assert found.largest < found.missed
    for shift, seeds in (found.missed, 24), (found.largest, found.seeds):
        wins = sum(findings([[0, 10 * shift]], seeds, seed).overall.winner == "a" for seed in range(100))
        assert 65 <= wins <= 95


def test_runs_that_are_all_equal_leave_no_size_to_miss():
    assert "equal throughout" in conclusion(findings([[0, 0]], deviation=0))


def test_ranks_cover_only_instances_with_the_same_configurations():
    (ranking,) = rankings(findings([[50, 0, 100]] * 5 + [[0, 50]]).by_instance)
    assert len(ranking.instances) == 5
    assert list(ranking.mean_ranks.items()) == [("b", 1), ("a", 2), ("c", 3)]
    assert "the ranks differ significantly" in ranking.verdict()


def grid_effects(shift):
    """Of x and y with two values each, and z with two, whose cells are moved by `shift(x, y, z)`."""
    cells = [dict(zip("xyz", place, strict=True)) for place in itertools.product((0, 1), repeat=3)]
    listed = [{"name": name, "cells": [{"values": cell}]} for name, cell in zip("abcdefgh", cells, strict=True)]
    blocks = Blocks.of(samples([[shift(**cell) for cell in cells]] * 2, deviation=3))
    grid = Factorial.of({"varied": list("xyz"), "configurations": listed}, blocks)
    return {"".join(effect.options): effect for effect in grid.effects()}


def test_main_effects_and_an_interaction_are_told_apart():
    effects = grid_effects(lambda x, y, z: 20 * x + 10 * (y == z) - 15)
    assert [name for name, effect in effects.items() if effect.significant] == ["x", "yz"]
    for name, planted in ("x", [-1, 1]), ("y", [0, 0]), ("yz", [0.5, -0.5, -0.5, 0.5]):
        for level, effect in zip(effects[name].levels, planted, strict=True):
            assert level.interval[0] < effect < level.interval[1] < level.interval[0] + 0.1
