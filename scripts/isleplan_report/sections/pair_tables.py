"""The tests of a comparison as a table, with the size of each difference."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..document.tables import Cell, Column, Table
from ..inference.comparison import Comparison
from ..inference.pairs import Difference, PairTest

A12, HOLM_P = Column("a12", ".2f", title="A12"), Column("holm_p", ".2g", title="Holm p")
P, SIGNIFICANT = Column("p", ".2g"), Column("significant")
INTERVAL = (Column("low_percent", ".2f", title="from"), Column("high_percent", ".2f", title="to"))
SIZE = (Column("difference_percent", ".2f", title="diff. %"), *INTERVAL)
SIZE_IN_WORDS = (
    "The difference is the second's mean less the first's, in percent of each instance's median, with its 95% "
    "confidence interval."
)
_ADJUSTED_P = Column("adjusted_p", ".2g", title="adj. p")
_PAIR = (Column("first"), Column("second"))
_COLUMNS = (
    *_PAIR,
    A12,
    P,
    HOLM_P,
    SIGNIFICANT,
    Column("test", added=1),
    *(replace(each, added=2) for each in (*SIZE, _ADJUSTED_P)),
)
_SHOWN_COLUMNS = (*_PAIR, *SIZE, A12, _ADJUSTED_P)


def size_cells(difference: Difference) -> list[Cell]:
    return [difference.mean, *difference.interval]


def yes_or_no(truth: bool) -> str:
    return "yes" if truth else "no"


def tests_table(name: str, caption: str, comparison: Comparison, words: Mapping[str, str]) -> Table:
    """People see the configurations in `words`, the clearest difference first, and fewer columns."""
    rows = [_row(comparison, test) for test in comparison.tests]
    shown = [_shown(comparison, test, words) for test in sorted(comparison.tests, key=lambda test: test.p)]
    caption = f"{caption} {SIZE_IN_WORDS} An asterisk marks a significant one. {_tests_used(comparison.tests)}"
    return Table(name, caption, _COLUMNS, rows, shown_as=[Table(name, caption, _SHOWN_COLUMNS, shown, keys=2)])


def _row(comparison: Comparison, test: PairTest) -> list[Cell]:
    names: list[Cell] = [comparison.names[test.first], comparison.names[test.second]]
    verdict = [yes_or_no(comparison.differs(test)), "Wilcoxon" if test.paired else "Mann-Whitney"]
    return [*names, test.a12, test.p, test.holm_p, *verdict, *size_cells(test.difference), comparison.adjusted_p(test)]


def _shown(comparison: Comparison, test: PairTest, words: Mapping[str, str]) -> list[Cell]:
    p = f"{'*' if comparison.differs(test) else ''}{_ADJUSTED_P.show(comparison.adjusted_p(test))}"
    names = [words[comparison.names[place]] for place in (test.first, test.second)]
    return [*names, *size_cells(test.difference), test.a12, p]


def _tests_used(tests: Sequence[PairTest]) -> str:
    paired = sum(test.paired for test in tests)
    if paired == len(tests):
        return "The test is Wilcoxon's, paired by seed."
    if not paired:
        return "The test is Mann-Whitney's, as there are too few seeds to pair."
    return "The test is Wilcoxon's where there are seeds enough to pair, and else Mann-Whitney's."
