"""What a study's final values allow one to say about its configurations."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Integers
from ..text import counted, listed, number, quoted
from . import statistics
from .statistics import ALPHA, PairTest

_UNTESTED = (
    "The topologies were not put to the test: no migrant landed in any run. So the configurations are not ranked, and "
    "there is no winner. Migrants need several islands, and runs that last well beyond the migration interval."
)


@dataclass(frozen=True)
class Comparison:
    """Of the configurations that have finished runs on one instance."""

    instance: str
    values: dict[str, Floats]  # By name, in order of mean rank among all runs, so the first is the leader.
    tests: list[PairTest]  # They count the configurations in that order.
    enough_seeds: bool
    ranked: bool = True  # If not, the configurations are in the study's order and there are no tests.
    quantity: str = "makespan"  # What the values are of, in words.

    @staticmethod
    def of(instance: str, values: Mapping[str, Floats], seeds: Mapping[str, Integers] | None = None) -> "Comparison":
        ranks = dict(zip(values, statistics.pooled_ranks(list(values.values())), strict=True))
        names = sorted(values, key=lambda name: ranks[name])
        samples = [values[name] for name in names]
        tests = statistics.pair_tests(samples, [seeds[name] for name in names] if seeds else None)
        sizes = sorted(map(len, samples))
        enough = bool(tests) and statistics.can_differ(sizes[-1], sizes[-2], len(tests))
        return Comparison(instance, dict(zip(names, samples, strict=True)), tests, enough)

    @staticmethod
    def without_migrants(instance: str, values: Mapping[str, Floats]) -> "Comparison":
        """Of topologies along which nothing travelled. Only the clock can have told them apart."""
        return Comparison(instance, dict(values), [], enough_seeds=False, ranked=False)

    @cached_property
    def names(self) -> list[str]:
        return list(self.values)

    @cached_property
    def medians(self) -> dict[str, float]:
        return {name: float(np.median(sample)) for name, sample in self.values.items()}

    @property
    def spread(self) -> float:
        """How far the worst median lies above the best, as a share of the best."""
        return (max(self.medians.values()) - min(self.medians.values())) / (min(self.medians.values()) or 1)

    def differs(self, test: PairTest) -> bool:
        return self.enough_seeds and test.holm_p < ALPHA

    @cached_property
    def wins(self) -> list[tuple[str, str]]:
        """The better and the worse of each pair that differs."""
        pairs = [(t.first, t.second) if t.favours_first else (t.second, t.first) for t in self.tests if self.differs(t)]
        return [(self.names[better], self.names[worse]) for better, worse in pairs]

    @cached_property
    def beaten(self) -> set[str]:
        return {worse for _, worse in self.wins}

    @cached_property
    def winner(self) -> str | None:
        """The configuration that beats every other."""
        counts = Counter(better for better, _ in self.wins)
        return next((name for name, count in counts.items() if count == len(self.names) - 1), None)

    def verdict(self) -> str:
        if not self.ranked:
            return _UNTESTED
        if len(self.names) == 1:
            return "Only one configuration has finished runs, so there is nothing to compare and no winner."
        if not self.enough_seeds:
            return _too_few_seeds([self])
        if not self.wins:
            return "There is no significant difference between the configurations, so there is no winner."
        if self.winner is not None:
            own = self.medians[self.winner]
            rival = min(median for name, median in self.medians.items() if name != self.winner)
            return (
                f"{quoted(self.winner)} is the best configuration, significantly better than every other: "
                f"its median {self.quantity} is {number(own)}, against {number(rival)} for the next."
            )
        unbeaten = [quoted(name) for name in self.names if name not in self.beaten]
        return (
            f"There is no single winner, but {len(self.beaten)} of the {len(self.names)} configurations "
            f"{'is' if len(self.beaten) == 1 else 'are'} significantly worse than another. "
            f"Unbeaten: {listed(unbeaten) or 'none'}."
        )


@dataclass(frozen=True)
class Ranking:
    """Of configurations by their medians, over instances that have the same ones."""

    instances: list[str]
    mean_ranks: dict[str, float]  # The best first.
    friedman: tuple[float, float] | None

    def verdict(self) -> str:
        if self.friedman is None:
            return (
                f"Friedman's test needs {statistics.FRIEDMAN_INSTANCES} instances and 3 configurations, "
                "so these ranks describe and do not test."
            )
        statistic, p = self.friedman
        finding = "the ranks differ significantly" if p < ALPHA else "the ranks do not differ significantly"
        return f"By Friedman's test {finding} (χ² = {statistic:.1f}, p = {p:.2g})."


def rankings(comparisons: Sequence[Comparison]) -> list[Ranking]:
    """One for each set of configurations that several instances share, the widest first."""
    groups: defaultdict[tuple[str, ...], list[Comparison]] = defaultdict(list)
    for comparison in comparisons:
        if comparison.ranked:
            groups[tuple(sorted(comparison.names))].append(comparison)
    found = []
    for names, group in sorted(groups.items(), key=lambda item: -len(item[1])):
        if len(names) > 1 and len(group) > 1:
            scores = np.array([[comparison.medians[name] for name in names] for comparison in group])
            ranks = sorted(zip(names, statistics.mean_ranks(scores).tolist(), strict=True), key=lambda pair: pair[1])
            found.append(Ranking([each.instance for each in group], dict(ranks), statistics.friedman(scores)))
    return found


def conclusion(comparisons: Sequence[Comparison]) -> str:
    """About the whole study."""
    if not comparisons:
        return "No run has finished, so there is nothing to compare and no winner."
    ranked = [comparison for comparison in comparisons if comparison.ranked]
    if not ranked:
        return _UNTESTED
    if untested := [quoted(comparison.instance) for comparison in comparisons if not comparison.ranked]:
        return (
            f"On {listed(untested)} the topologies were not put to the test, and are not ranked: no migrant landed. "
            f"That leaves {counted(len(ranked), 'instance')}. {_finding(ranked)}"
        )
    return _finding(ranked)


def _finding(comparisons: Sequence[Comparison]) -> str:
    compared = [comparison for comparison in comparisons if comparison.tests] or [comparisons[0]]
    if len(compared) == 1:
        where = f"On {quoted(compared[0].instance)}: " if len(comparisons) > 1 and compared[0].tests else ""
        return where + compared[0].verdict()
    tested = [comparison for comparison in compared if comparison.enough_seeds]
    if not tested:
        return _too_few_seeds(compared) + _ranks_differ(compared)
    # One instance in twenty shows a difference by chance, so the instances must pass a test together.
    if statistics.simes([min(test.holm_p for test in comparison.tests) for comparison in tested]) >= ALPHA:
        alone = sum(bool(comparison.wins) for comparison in tested)
        chance = f" A difference on {counted(alone, 'instance')} taken alone may be chance." if alone else ""
        return (
            f"Over the {counted(len(tested), 'instance')} tested there is no significant difference between the "
            f"configurations, so there is no winner.{chance}{_ranks_differ(compared)}"
        )
    return _differences(compared)


def _differences(compared: Sequence[Comparison]) -> str:
    won: defaultdict[str, list[str]] = defaultdict(list)
    for comparison in compared:
        if comparison.winner is not None:
            won[comparison.winner].append(quoted(comparison.instance))
    beaten = {name for comparison in compared for name in comparison.beaten}
    count = len(compared)
    if len(won) == 1 and not beaten & won.keys():
        ((name, instances),) = won.items()
        where = _so_many_instances(len(instances), count)
        if len(instances) == count:
            return f"{quoted(name)} is the best configuration, significantly better than every other on {where}."
        return (
            f"{quoted(name)} is significantly better than every other configuration on {where}, and is beaten on none."
        )
    if won:
        wins = [f"{quoted(name)} wins on {listed(instances, 3)}" for name, instances in won.items()]
        but = ", but is beaten on another" if len(won) == 1 else ""
        return f"There is no single winner over the {count} instances: {listed(wins, 4)}{but}."
    unbeaten = dict.fromkeys(quoted(name) for each in compared for name in each.names if name not in beaten)
    return (
        f"There is no single winner, but some configurations are significantly worse than others on "
        f"{_so_many_instances(sum(bool(each.wins) for each in compared), count)}. "
        f"Their medians lie up to {max(each.spread for each in compared):.1%} apart. "
        f"Never beaten: {listed(list(unbeaten)) or 'none'}."
    )


def _so_many_instances(instances: int, total: int) -> str:
    if instances < total:
        return f"{instances} of the {total} instances"
    return "both instances" if total == 2 else f"all {total} instances"


def _too_few_seeds(compared: Sequence[Comparison]) -> str:
    needed = statistics.seeds_needed(max(len(comparison.tests) for comparison in compared))
    return (
        "There are too few seeds to tell the configurations apart, so there is no winner: "
        f"each needs at least {needed} finished runs on an instance."
    )


def _ranks_differ(compared: Sequence[Comparison]) -> str:
    widest = next(iter(rankings(compared)), None)
    if widest and widest.friedman and widest.friedman[1] < ALPHA:
        return f" Over {len(widest.instances)} instances their mean ranks do differ, by Friedman's test."
    return ""
