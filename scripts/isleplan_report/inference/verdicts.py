"""A comparison, and a whole study's findings, in words."""

from collections import defaultdict
from collections.abc import Sequence

from ..text import counted, listed, number, percent, quoted
from .comparison import Comparison, Findings
from .pairs import PairTest
from .power import MOST_SEEDS, POWER, seeds_needed, sensitivity
from .statistics import ALPHA

_UNTESTED = (
    "The topologies were not put to the test: no migrant landed in any run. So the configurations are not ranked, and "
    "there is no winner. Migrants need several islands, and runs that last well beyond the migration interval."
)


def conclusion(findings: Findings) -> str:
    """About the whole study."""
    ranked = [each for each in findings.by_instance if each.ranked]
    if not findings.by_instance:
        return "No run has finished, so there is nothing to compare and no winner."
    if not ranked:
        return _UNTESTED
    if untested := [quoted(each.instance) for each in findings.by_instance if not each.ranked]:
        return (
            f"On {listed(untested)} the topologies were not put to the test, and are not ranked: no migrant landed. "
            f"That leaves {counted(len(ranked), 'instance')}. {_finding(findings.overall, ranked)}"
        )
    return _finding(findings.overall, ranked)


def _finding(overall: Comparison | None, ranked: Sequence[Comparison]) -> str:
    if overall is None:
        return verdict(ranked[0])
    if len(overall.samples) == 1:
        return (f"On {quoted(overall.instance)}: " if len(ranked) > 1 else "") + verdict(overall)
    if not overall.wins and any(each.wins for each in ranked):
        return f"There is no single winner over the {len(overall.samples)} instances, but {_singly(ranked)}."
    said = verdict(overall)
    reversed_wins = {(worse, better) for better, worse in overall.wins if overall.winner in (better, None)}
    if exceptions := [quoted(each.instance) for each in ranked if not reversed_wins.isdisjoint(each.wins)]:
        said += f" On {listed(exceptions, 3)} a significant difference goes the other way."
    if not overall.wins and (alone := [quoted(each.instance) for each in ranked if each.least_holm_p < ALPHA]):
        said += f" What {listed(alone, 3)} would show if taken alone may be chance."
    return f"Over the {len(overall.samples)} instances together, {said[0].lower()}{said[1:]}" if overall.tests else said


def _singly(comparisons: Sequence[Comparison]) -> str:
    won: defaultdict[str, list[str]] = defaultdict(list)
    for each in comparisons:
        if each.winner is not None:
            won[each.winner].append(quoted(each.instance))
    if won:
        return listed([f"{quoted(name)} wins on {listed(instances, 3)}" for name, instances in won.items()], 4)
    return f"configurations differ on {listed([quoted(each.instance) for each in comparisons if each.wins])}"


def verdict(comparison: Comparison) -> str:
    """About final values."""
    if not comparison.ranked:
        return _UNTESTED
    if not comparison.tests:
        return _nothing_to_compare(comparison)
    if comparison.cut_short:
        return (
            f"The race stopped runs too early for a test against the control, {quoted(comparison.names[0])}, so there "
            "is no winner. That takes a study without a race."
        )
    if not comparison.enough_seeds:
        return f"There are too few seeds to tell the configurations apart, so there is no winner. {missed(comparison)}"
    if not comparison.wins:
        control = comparison.design.control
        among = "between those that the race kept" if comparison.design.dropped else "between the configurations"
        among = among if control is None else f"from the control, {quoted(control)}"
        return f"There is no significant difference {among}, so there is no winner. {missed(comparison)}"
    return differences(comparison) if comparison.winner is None else _victory(comparison, comparison.winner)


def _nothing_to_compare(comparison: Comparison) -> str:
    control = comparison.design.control
    if len(comparison.names) == 1:
        return "Only one configuration has finished runs, so there is nothing to compare and no winner."
    if control is not None:
        return f"The control, {quoted(control)}, has no finished run to compare with, so there is no winner."
    return "No other is left to test it against, so the race's choice is not a significant win."


def _victory(comparison: Comparison, winner: str) -> str:
    own = [test for test in comparison.tests if comparison.better_and_worse(test)[0] == winner]
    said = f"{quoted(winner)} is the best configuration, significantly better than every other"
    said += " that the race kept" if len(comparison.contenders) < len(comparison.names) else ""
    closest = min(own, key=lambda test: abs(test.difference.mean or 0))
    if len(comparison.samples) == 1:
        median, rival = (number(comparison.medians[name]) for name in comparison.better_and_worse(closest))
        said += f": its median {comparison.quantity} is {median}, against {rival} for the next"
    return f"{said}. {_lead(comparison, closest)}."


def differences(comparison: Comparison) -> str:
    """Of a comparison that has found some."""
    clearest = min(comparison.tests, key=lambda test: test.p)
    if (control := comparison.design.control) is not None:
        better = [quoted(name) for name, worse in comparison.wins if worse == control]
        worse = [quoted(name) for name in comparison.names if name in comparison.beaten and name != control]
        sides = [f"{word}: {listed(names)}" for word, names in (("better", better), ("worse", worse)) if names]
        return (
            f"Against the control, {quoted(control)}, {len(comparison.wins)} of "
            f"{counted(len(comparison.tests), 'configuration')} {_verb(len(comparison.wins))} significantly different; "
            f"{'; '.join(sides)}. {_lead(comparison, clearest)}."
        )
    unbeaten = [quoted(name) for name in comparison.contenders if name not in comparison.beaten]
    return (
        f"There is no single winner, but {len(comparison.beaten)} of the {len(comparison.contenders)} configurations "
        f"{_verb(len(comparison.beaten))} significantly worse than another. {_lead(comparison, clearest)}. "
        f"Unbeaten: {listed(unbeaten) or 'none'}."
    )


def convergence_verdict(comparison: Comparison) -> str:
    said = f"In {comparison.quantity}"
    if not comparison.wins:
        return f"{said} there is no significant difference. {missed(comparison)}"
    clearest = min(comparison.tests, key=lambda test: test.p)
    return (
        f"{said}, {len(comparison.wins):,} of {counted(len(comparison.tests), 'pair')} "
        f"{_verb(len(comparison.wins))} significantly different. {_lead(comparison, clearest)}."
    )


def _verb(count: int) -> str:
    return "is" if count == 1 else "are"


def _lead(comparison: Comparison, test: PairTest) -> str:
    better, worse = map(quoted, comparison.better_and_worse(test))
    size, sign = test.difference, 1 if test.favours_first else -1
    p = f"adjusted p = {comparison.adjusted_p(test):.2g}"
    low, high = size.interval
    if size.mean is None or low is None or high is None:
        return f"{better} beats {worse} ({p})"
    wins = size.first_wins if test.favours_first else size.second_wins
    low, high = sorted((sign * low, sign * high))
    return (
        f"{better} beats {worse} in {wins:,} of {size.blocks:,} pairs of runs, by {percent(sign * size.mean)} on "
        f"average (95% confidence interval {percent(low)} to {percent(high)}; {p})"
    )


def missed(comparison: Comparison) -> str:
    """What a comparison that has found nothing leaves open."""
    if comparison.cut_short:
        return "The race stopped runs too early for a difference of any size to be found."
    found = sensitivity(comparison)
    if not comparison.enough_seeds:
        said = f"No difference of any size could be found: that takes at least {seeds_needed(comparison)} seeds."
    elif found is not None:
        said = f"The study could have missed a difference of up to {percent(found.missed)} (at {POWER:.0%} power)."
    elif all(test.difference.mean == 0 for test in comparison.tests):
        return "Runs with one seed are equal throughout, so a difference would take other instances or budgets to show."
    else:
        return "Too few runs share a seed and scatter to say what the study could have missed."
    if found is None:
        return said
    seeds = f"{'about' if found.seeds < MOST_SEEDS else 'over'} {found.seeds:,} seeds"
    if not found.largest:
        return f"{said} One of {percent(found.settled)} would take {seeds} to settle."
    return f"{said} The largest seen is {percent(found.largest)}, which would take {seeds} to settle."
