"""Curves and grids of runs whose course is known."""

import numpy as np

from isleplan_report.analysis import curves
from isleplan_report.analysis.grid import grid
from isleplan_report.records.run import Improvements, Outcome
from isleplan_report.records.study import Configuration, Result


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
