"""Configurations compared in one measure, on one instance or pooled over several."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats
from .blocks import Blocks, Sample
from .pairs import Design, PairTest, pair_tests
from .statistics import ALPHA, benjamini_hochberg

POOLED_SHARE = 0.8  # Of the level. The instances taken singly have the rest.


@dataclass(frozen=True)
class Comparison:
    samples: Sequence[Sample]
    names: list[str]  # A control first, and then by mean rank; those that a race dropped come last.
    tests: list[PairTest]  # They count the configurations in that order.
    design: Design
    quantity: str = "makespan"  # What the values are of, in words.
    ranked: bool = True  # If not, the configurations are in the study's order and there are no tests.
    least_p: float = 0  # What the other tests of the study leave of any p here.

    @staticmethod
    def of(samples: Sequence[Sample], design: Design, quantity: str = "makespan") -> "Comparison":
        blocks = Blocks.of(samples)
        ranks = blocks.mean_ranks()
        names = sorted(ranks, key=lambda name: (name != design.control, name in design.dropped, ranks[name]))
        return Comparison(samples, names, pair_tests(blocks.in_order(names), design), design, quantity)

    @staticmethod
    def without_migrants(sample: Sample, quantity: str) -> "Comparison":
        """Of topologies along which nothing travelled. Only the clock can have told them apart."""
        return Comparison([sample], list(sample.values), [], Design(), quantity, ranked=False)

    @property
    def instance(self) -> str:
        """This, the values and their medians are for a comparison on one instance."""
        return self.samples[0].instance

    @cached_property
    def values(self) -> dict[str, Floats]:
        return {name: self.samples[0].values[name] for name in self.names}

    @cached_property
    def medians(self) -> dict[str, float]:
        return {name: float(np.median(sample)) for name, sample in self.values.items()}

    @property
    def spread(self) -> float:
        """How far the worst median lies above the best, as a share of the best."""
        return (max(self.medians.values()) - min(self.medians.values())) / (min(self.medians.values()) or 1)

    @cached_property
    def contenders(self) -> list[str]:
        """Those that no race has dropped."""
        return [name for name in self.names if name not in self.design.dropped]

    @property
    def comparisons(self) -> int:
        return self.design.comparisons(self.names, len(self.tests))

    @cached_property
    def enough_seeds(self) -> bool:
        return any(test.can_pass for test in self.tests)

    @property
    def cut_short(self) -> bool:
        """Whether a race left every pair too few runs, which more seeds would not mend."""
        pairs = [(self.names[test.first], self.names[test.second]) for test in self.tests]
        return bool(pairs) and not self.enough_seeds and not any(map(self.design.dropped.isdisjoint, pairs))

    @property
    def least_holm_p(self) -> float:
        return min((test.holm_p for test in self.tests), default=1.0)

    def adjusted_p(self, test: PairTest) -> float:
        return max(test.holm_p, self.least_p)

    def differs(self, test: PairTest) -> bool:
        return self.adjusted_p(test) < ALPHA

    def better_and_worse(self, test: PairTest) -> tuple[str, str]:
        first, second = self.names[test.first], self.names[test.second]
        return (first, second) if test.favours_first else (second, first)

    @cached_property
    def wins(self) -> list[tuple[str, str]]:
        """The better and the worse of each pair that differs."""
        return [self.better_and_worse(test) for test in self.tests if self.differs(test)]

    @cached_property
    def beaten(self) -> set[str]:
        return {worse for _, worse in self.wins}

    @cached_property
    def winner(self) -> str | None:
        """The configuration that beats every other contender. Against a control there is none."""
        counts = Counter(better for better, _ in self.wins if self.design.control is None)
        return next((name for name, count in counts.items() if count == len(self.contenders) - 1), None)


@dataclass(frozen=True)
class Findings:
    """Of a study's final values. If no configuration differs, the chance that any of them says so is at most ALPHA."""

    by_instance: list[Comparison]
    overall: Comparison | None  # Pooled over the instances that are ranked, if any has several configurations.

    @staticmethod
    def of(by_instance: Sequence[Comparison]) -> "Findings":
        compared = [each for each in by_instance if each.ranked and len(each.names) > 1]
        if len(compared) < 2:
            return Findings(list(by_instance), next(iter(compared), None))
        design = replace(compared[0].design, level=POOLED_SHARE * ALPHA)
        pooled = Comparison.of([each.samples[0] for each in compared], design, "value")
        own_p = benjamini_hochberg(np.array([each.least_holm_p for each in compared])).tolist()
        study_p = min(1.0, pooled.least_holm_p / POOLED_SHARE)
        if study_p >= ALPHA:
            study_p = min(study_p, _least_p_singly(compared) / (1 - POOLED_SHARE))
        least_p = {each.instance: max(p, study_p) for each, p in zip(compared, own_p, strict=True)}
        singly = [replace(each, least_p=least_p.get(each.instance, 0)) for each in by_instance]
        return Findings(singly, replace(pooled, least_p=study_p))


def _least_p_singly(compared: Sequence[Comparison]) -> float:
    """Simes's p for a difference on any one instance. Each has the test that can pass so strict a level."""
    design = replace(compared[0].design, level=(1 - POOLED_SHARE) * ALPHA / len(compared))
    own_p = [Comparison.of(each.samples, design).least_holm_p for each in compared]
    return float(benjamini_hochberg(np.array(own_p)).min())
