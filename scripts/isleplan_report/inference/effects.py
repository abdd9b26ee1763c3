"""What each option of a grid does to the final value, alone and together with another."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from ..arrays import Floats
from ..records.run import Value
from . import statistics
from .blocks import Blocks

NAMED = "configuration"  # Stands for a study's [[configuration]] tables, which are one more axis of its grid.
_RESAMPLES = 1999  # At least; more if the correction needs smaller p-values.


@dataclass(frozen=True)
class Level:
    """Its mean effect and confidence interval are in percent, against the mean of the grid."""

    values: tuple[Value, ...]
    effect: float
    interval: statistics.Interval


@dataclass(frozen=True)
class Effect:
    """The main effect of one option, or what two add to their main effects."""

    options: tuple[str, ...]
    levels: list[Level]
    p: float
    holm_p: float

    @property
    def significant(self) -> bool:
        return self.holm_p < statistics.ALPHA

    @property
    def span(self) -> float:
        return float(np.ptp([level.effect for level in self.levels]))


@dataclass(frozen=True)
class Factorial:
    axes: dict[str, list[Value]]
    values: Floats  # In percent: by block, and then along each axis.

    @staticmethod
    def of(manifest: Mapping[str, Any], blocks: Blocks) -> "Factorial | None":
        """Over the blocks that have every cell. None unless there are some, and two axes."""
        cells = [
            (each["name"], {NAMED: cell.get("configuration", ""), **cell["values"]})
            for each in manifest["configurations"]
            for cell in each["cells"]
        ]
        options = [NAMED, *manifest.get("varied", [])]
        levels = {option: list(dict.fromkeys(cell.get(option, "") for _, cell in cells)) for option in options}
        axes = {option: values for option, values in levels.items() if len(values) > 1}
        name_at = {tuple(cell.get(option, "") for option in axes): name for name, cell in cells}
        names = [name_at.get(place, "") for place in itertools.product(*axes.values())]
        if len(axes) < 2 or not set(names) <= set(blocks.names):
            return None
        values = (blocks.in_order(names).values / blocks.percent).T
        complete = values[~np.isnan(values).any(axis=1)]
        return Factorial(axes, complete.reshape(-1, *map(len, axes.values()))) if len(complete) else None

    def effects(self) -> list[Effect]:
        """Every main effect, and then every pair's interaction, with Holm's correction over them all."""
        terms = self._terms()
        contrasts = [self._contrasts(term) for term in terms]
        p = np.array([_sign_flip_test(each, max(_RESAMPLES, 100 * len(terms))) for each in contrasts])
        return [
            Effect(term, self._levels(term, own), own_p, holm_p)
            for term, own, own_p, holm_p in zip(terms, contrasts, p.tolist(), statistics.holm(p).tolist(), strict=True)
        ]

    def blocks_needed(self) -> int:
        """For any effect to be significant."""
        return next(count for count in itertools.count(1) if 2 * 0.5**count * len(self._terms()) < statistics.ALPHA)

    def _terms(self) -> list[tuple[str, ...]]:
        return [term for order in (1, 2) for term in itertools.combinations(self.axes, order)]

    def _contrasts(self, term: Sequence[str]) -> Floats:
        """By block and level of the term: its mean, less all that fewer of its options explain."""
        others = tuple(axis for axis, option in enumerate(self.axes, 1) if option not in term)
        means = self.values.mean(axis=others)
        for axis in range(1, means.ndim):
            means = means - means.mean(axis=axis, keepdims=True)
        return np.asarray(means.reshape(len(means), -1).round(9))

    def _levels(self, term: Sequence[str], contrasts: Floats) -> list[Level]:
        count = len(contrasts)
        means, deviations = contrasts.mean(axis=0).tolist(), contrasts.std(axis=0, ddof=min(1, count - 1)).tolist()
        places = itertools.product(*(self.axes[option] for option in term))
        return [
            Level(place, mean, statistics.interval(mean, deviation, count))
            for place, mean, deviation in zip(places, means, deviations, strict=True)
        ]


def _sign_flip_test(contrasts: Floats, resamples: int) -> float:
    """Whether the contrasts are 0 on average. Whole blocks change sign, so runs of one seed may be alike in any way."""
    if len(contrasts) < 2:
        return 1.0
    # Each level counts in units of its own scatter. One that stands for several cells, as `isolated` does, has more.
    contrasts = contrasts / np.maximum(np.linalg.norm(contrasts, axis=0), 1e-9)

    def sum_of_squares(signs: Floats, axis: int) -> Floats:
        return np.asarray(((signs @ contrasts) ** 2).sum(axis=axis).round(6))

    result = stats.permutation_test(
        [np.ones(len(contrasts))], sum_of_squares, permutation_type="samples", vectorized=True, n_resamples=resamples,
        batch=max(1, 200_000 // len(contrasts)), alternative="greater", random_state=np.random.default_rng(1),
    )  # fmt: skip
    return float(result.pvalue)
