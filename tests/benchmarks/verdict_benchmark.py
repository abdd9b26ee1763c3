"""How often a report errs, on simulated studies whose truth is known: verdict_benchmark.py [STUDIES]

A run's value is the sum of a part that its seed shares with every configuration and a part of its own. Each study draws
its design: 1, 3 or 8 instances, and a grid of two, four or six configurations.
"""

import itertools
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))

from isleplan_report.inference.blocks import Blocks, Sample
from isleplan_report.inference.comparison import Comparison, Findings
from isleplan_report.inference.effects import Factorial
from isleplan_report.inference.pairs import Design

SEEDS = (3, 5, 10, 30)
NOISES = {
    "normal, few ties": lambda random, shape: random.normal(0, 20, shape).round(),
    "about three values": lambda random, shape: random.normal(0, 0.6, shape).round(),
    "skewed, mostly the optimum": lambda random, shape: random.geometric(0.7, shape) ** 2.0,
}


def simulate(random, noise, seeds):
    """Whether any final values are said to differ, and any effect, and whether the first interval holds 0."""
    cells = [{"x": x, "y": y} for x, y in itertools.product(range(random.integers(1, 4)), range(2))]
    names = [str(cell) for cell in cells]
    samples = []
    for instance in range(random.choice([1, 3, 8])):
        values = 1000 * (instance + 1) + noise(random, seeds) + noise(random, (len(names), seeds))
        samples.append(
            Sample(str(instance), dict(zip(names, values, strict=True)), dict.fromkeys(names, np.arange(seeds)))
        )
    findings = Findings.of([Comparison.of([sample], Design()) for sample in samples])
    listed = [{"name": str(cell), "cells": [{"values": cell}]} for cell in cells]
    grid = Factorial.of({"varied": ["x", "y"], "configurations": listed}, Blocks.of(samples))
    pair = {findings.overall.names.index(name) for name in names[:2]}
    low, high = next(test for test in findings.overall.tests if {test.first, test.second} == pair).difference.interval
    return (
        any(each.wins for each in [findings.overall, *findings.by_instance]),
        any(effect.significant for effect in grid.effects()) if grid else np.nan,
        low <= 0 <= high,
    )


if __name__ == "__main__":
    studies = int(sys.argv[1]) if sys.argv[1:] else 500
    print("| values | seeds | a false difference | a false effect | intervals that hold the truth |")
    for number, ((words, noise), seeds) in enumerate(itertools.product(NOISES.items(), SEEDS)):
        random = np.random.default_rng(number)
        shares = np.nanmean([simulate(random, noise, seeds) for _ in range(studies)], axis=0)
        print(f"| {words} | {seeds} | {' | '.join(f'{share:.1%}' for share in shares)} |", flush=True)
