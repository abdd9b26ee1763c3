"""The main effects of a grid's options, and the interactions that matter."""

from collections.abc import Iterator, Sequence
from functools import partial

from ..analysis.legend_names import phrase
from ..document.page import Section
from ..document.tables import Cell, Column, Table
from ..figures.chart import Chart
from ..figures.study import MOST_ROWS, Estimate, intervals
from ..inference.blocks import Blocks
from ..inference.comparison import Comparison
from ..inference.effects import NAMED, Effect, Factorial, Level
from ..records.study import Study
from ..text import counted, listed, percent
from .pair_tables import HOLM_P, INTERVAL, SIGNIFICANT, P, yes_or_no

_SIZE = "in percent of each instance's median, against the mean of the grid, with its 95% confidence interval"


def effects_section(study: Study, overall: Comparison) -> Iterator[Section]:
    """Nothing, unless the study is a grid of two options or more."""
    if (grid := Factorial.of(study.manifest, Blocks.of(overall.samples))) is None:
        return
    effects = grid.effects()
    shown = [effect for effect in effects if len(effect.options) == 1 or effect.significant]
    yield Section("Effects of the options", [_finding(grid, effects), _chart(effects), _tests(effects), _sizes(shown)])


def _name(effect: Effect) -> str:
    return " × ".join(effect.options)


def _in_words(effect: Effect, level: Level) -> str:
    settings = zip(effect.options, level.values, strict=True)
    return ", ".join(str(value) if option == NAMED else phrase(option, value) for option, value in settings)


def _finding(grid: Factorial, effects: Sequence[Effect]) -> str:
    if len(grid.values) < grid.blocks_needed():
        return (
            f"The whole grid has {counted(len(grid.values), 'run')} a cell, over all instances, and a test needs "
            f"{grid.blocks_needed()}. So these effects describe and do not test."
        )
    main, joint = ([each for each in effects if len(each.options) == order] for order in (1, 2))
    said = [_main_effect(effect) for effect in main]
    if interacting := [f"{_name(each)} (adjusted p = {each.holm_p:.2g})" for each in joint if each.significant]:
        return " ".join([*said, f"What one option does depends on another in {listed(interacting)}."])
    return " ".join([*said, "No interaction of two options is significant."])


def _main_effect(effect: Effect) -> str:
    best, *_, worst = (_in_words(effect, level) for level in sorted(effect.levels, key=lambda level: level.effect))
    if effect.significant:
        return (
            f"“{_name(effect)}” matters (adjusted p = {effect.holm_p:.2g}): on average “{best}” ends "
            f"{percent(effect.span)} below “{worst}”."
        )
    reach = max(abs(end or 0) for level in effect.levels for end in level.interval)
    return f"“{_name(effect)}” has no significant main effect; its intervals allow up to {percent(reach)}."


def _chart(effects: Sequence[Effect]) -> Chart:
    rows = [
        Estimate(_in_words(effect, level), level.effect, level.interval, effect.significant)
        for effect in effects
        if len(effect.options) == 1
        for level in effect.levels
    ]
    caption = f"The main effect of each value, {_SIZE}. Less is better. Full dots mark the options that matter."
    caption += f" Shown are the first {MOST_ROWS}." if len(rows) > MOST_ROWS else ""
    return Chart("effects", caption, partial(intervals, rows[:MOST_ROWS], "main effect, %"))


def _tests(effects: Sequence[Effect]) -> Table:
    rows: list[list[Cell]] = [[_name(e), e.span, e.p, e.holm_p, yes_or_no(e.significant)] for e in effects]
    columns = [Column("options"), Column("span_percent", ".2f", title="span %"), P, HOLM_P, SIGNIFICANT]
    caption = "The permutation test of each main effect and interaction. The span is from its least to its greatest."
    return Table("effects", caption, columns, rows)


def _sizes(effects: Sequence[Effect]) -> Table:
    rows: list[list[Cell]] = [
        [_name(effect), " × ".join(map(str, level.values)), level.effect, *level.interval]
        for effect in effects
        for level in effect.levels
    ]
    columns = [Column("options"), Column("values"), Column("effect_percent", ".2f", title="effect %"), *INTERVAL]
    caption = f"Each main effect, and what each significant interaction adds to them, {_SIZE}."
    return Table("effect-sizes", caption, columns, rows, keys=2)
