"""Published values, or another solver's, beside ours."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..document.page import Block, Section
from ..document.tables import EXACT, Cell, Column, Table
from ..inference.blocks import Blocks, Sample
from ..inference.pairs import Design, PairTest, pair_tests
from ..inference.statistics import ALPHA
from ..records.baseline import Baselines, Runs
from ..text import counted, listed, percent, quoted
from .best_known_section import SIDE_BY_SIDE, Outcomes
from .pair_tables import HOLM_P, SIGNIFICANT, SIZE, P, size_cells, yes_or_no

_FIGURES = (Column("best", EXACT), Column("mean", ".1f"), Column("mean_seconds", ".2f", title="time s"))
_COLUMNS = (Column("instance"), Column("solver"), Column("source"), Column("runs", "d"), *_FIGURES)
_COUNTS = [Column(key, "d") for key in ("better", "equal", "worse")]
_TEST_COLUMNS = (Column("baseline"), Column("configuration"), *_COUNTS, *SIZE, P, HOLM_P, SIGNIFICANT)
_CAPTION = "The best and the mean value and the mean time. A baseline's machine and budget are its own."

_Test = tuple[str, str, PairTest]  # With the baseline's name and the configuration's.


def baseline_section(outcomes: Outcomes, baselines: Baselines, headings: Mapping[str, str]) -> Section:
    """`headings` has the words for each configuration, in the table's order."""
    ours = {
        name: {
            instance: Runs([each.value for each in by_name[name]], [each.seconds for each in by_name[name]])
            for instance, by_name in outcomes.items()
            if name in by_name
        }
        for name in headings
    }
    decimals = max(runs[0].decimals for by_name in outcomes.values() for runs in by_name.values())
    blocks: list[Block] = [_values(list(outcomes), baselines, ours, headings, decimals)]
    if tests := _tests(baselines, ours):
        blocks = [_finding(tests), *blocks, _tests_table(tests, headings)]
    return Section("Against the baselines", blocks)


def baseline_cautions(outcomes: Outcomes, baselines: Baselines) -> list[str]:
    cautions = []
    bounds = {name: max(runs[0].value_bound for runs in by_name.values()) for name, by_name in outcomes.items()}
    for solver, own in baselines.items():
        if missing := [quoted(instance) for instance in outcomes if instance not in own]:
            cautions.append(f"The baseline {quoted(solver)} has no value for {listed(missing)}.")
        if below := [quoted(name) for name, runs in own.items() if min(runs.values) < bounds.get(name, 0)]:
            cautions.append(
                f"The baseline {quoted(solver)} lies below the lower bound on {listed(below)}, so it is of another "
                "problem."
            )
    return cautions


def _figures(runs: Runs | None) -> list[Cell]:
    if runs is None:
        return [None] * len(_FIGURES)
    return [min(runs.values), float(np.mean(runs.values)), float(np.mean(runs.seconds)) if runs.seconds else None]


def _values(
    instances: Sequence[str], baselines: Baselines, ours: Baselines, headings: Mapping[str, str], decimals: int
) -> Table:
    rows: list[list[Cell]] = [
        [instance, solver, source, len(own[instance].values), *_figures(own[instance])]
        for instance in instances
        for source, solvers in (("baseline", baselines), ("isleplan", ours))
        for solver, own in solvers.items()
        if instance in own
    ]
    figures = [replace(each, number_format=f".{decimals + 1}f") if each.key == "mean" else each for each in _FIGURES]
    named = [*baselines.items(), *((headings[name], own) for name, own in ours.items())]
    shown = []
    for group in (named[first : first + SIDE_BY_SIDE] for first in range(0, len(named), SIDE_BY_SIDE)):
        columns = [_COLUMNS[0], *(replace(each, group=words) for words, _ in group for each in figures)]
        lines = [[name, *(cell for _, own in group for cell in _figures(own.get(name)))] for name in instances]
        shown.append(Table("baseline", _CAPTION, columns, lines))
    return Table("baseline", _CAPTION, _COLUMNS, rows, shown_as=shown)


def _tests(baselines: Baselines, ours: Baselines) -> list[_Test]:
    """Seeds mean nothing between solvers, so each instance gives one pair of means."""
    tests = []
    for solver, theirs in baselines.items():
        samples = []
        for instance, runs in theirs.items():
            # No configuration has an empty name.
            own = {"": runs} | {name: each[instance] for name, each in ours.items() if instance in each}
            means = {name: np.array([np.mean(each.values)]) for name, each in own.items()}
            samples.append(Sample(instance, means, dict.fromkeys(means, np.zeros(1, np.int64))))
        if samples:
            blocks = Blocks.of(samples)
            blocks = replace(blocks, percent=np.where(blocks.values[0] > 0, blocks.values[0] / 100, blocks.percent))
            design = Design(control="", repeats=len(baselines))
            tests += [(solver, blocks.names[test.second], test) for test in pair_tests(blocks, design)]
    return tests


def _finding(tests: Sequence[_Test]) -> str:
    said = []
    for solver in dict.fromkeys(solver for solver, _, _ in tests):
        name, test = min((each[1:] for each in tests if each[0] == solver), key=lambda own: own[1].difference.mean or 0)
        mean, count = test.difference.mean or 0, test.difference.blocks
        finding = "significant" if test.holm_p < ALPHA else "not significant" if test.can_pass else "too few to test"
        said.append(
            f"Against {quoted(solver)}, {quoted(name)} does best: it ends {percent(abs(mean))} "
            f"{'above' if mean > 0 else 'below'} on average, and is better on {test.difference.second_wins} of "
            f"{counted(count, 'instance')} ({finding})."
        )
    return " ".join(said)


def _tests_table(tests: Sequence[_Test], headings: Mapping[str, str]) -> Table:
    rows: list[list[Cell]] = []
    for solver, name, test in tests:
        size = test.difference
        counts = [size.second_wins, size.blocks - size.first_wins - size.second_wins, size.first_wins]
        rows.append([solver, name, *counts, *size_cells(size), test.p, test.holm_p, yes_or_no(test.holm_p < ALPHA)])
    caption = (
        "The instances on which each configuration's mean is better than the baseline's, equal or worse; its excess "
        "in percent of the baseline's, with a 95% confidence interval; and the test over the instances."
    )
    lines = [[solver, headings[name], *row[2:-3], row[-2]] for (solver, name, _), row in zip(tests, rows, strict=True)]
    shown = Table("baseline-tests", caption, [*_TEST_COLUMNS[:-3], HOLM_P], lines, keys=2)
    return Table("baseline-tests", caption, _TEST_COLUMNS, rows, shown_as=[shown])
