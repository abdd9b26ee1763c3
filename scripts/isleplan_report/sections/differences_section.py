"""The final values of all instances together, and what the runs' convergence adds."""

from collections.abc import Iterator, Mapping
from functools import partial

from ..document.page import Block, Section
from ..figures.chart import Chart
from ..figures.study import MOST_ROWS, Estimate, intervals
from ..inference.comparison import Comparison
from ..inference.convergence import Speeds, compare_convergence
from ..inference.verdicts import convergence_verdict
from ..text import counted, quoted
from .pair_tables import tests_table

_MEASURES = (
    "The time to the target is the effort until a run reaches its instance's target; a run that misses it counts as "
    "the longest run. The area under the curve is the mean of a run's best value so far, over the effort from when "
    "every run has a schedule until the last one ends. Effort is evaluations, or seconds between algorithms."
)


def differences_section(overall: Comparison, words: Mapping[str, str]) -> Section:
    caption = f"The final values of each pair, over {counted(len(overall.samples), 'instance')}."
    return Section("Differences", [*_chart(overall, words), tests_table("differences", caption, overall, words)])


def _chart(overall: Comparison, words: Mapping[str, str]) -> Iterator[Chart]:
    against_first = [test for test in overall.tests if test.first == 0]
    rows = [
        Estimate(words[overall.names[test.second]], mean, test.difference.interval, overall.differs(test))
        for test in against_first[:MOST_ROWS]
        if (mean := test.difference.mean) is not None
    ]
    first = f"{quoted(words[overall.names[0]])}, the {'leader' if overall.design.control is None else 'control'}"
    caption = (
        f"How far each configuration ends above {first}: the mean, with its 95% confidence interval. A full dot is "
        "significant after the correction for all comparisons."
    )
    caption += f" Shown are the best {MOST_ROWS}." if len(against_first) > MOST_ROWS else ""
    if rows:
        yield Chart("differences", caption, partial(intervals, rows, "difference, %"))


def convergence_section(overall: Comparison, speeds: Mapping[str, Speeds], words: Mapping[str, str]) -> Section:
    blocks: list[Block] = [_MEASURES]
    for measure, comparison in compare_convergence(overall, speeds).items():
        caption = f"Each pair in {comparison.quantity}, over {counted(len(comparison.samples), 'instance')}."
        blocks += [convergence_verdict(comparison), tests_table(f"differences-{measure}", caption, comparison, words)]
    return Section("Convergence", blocks)
