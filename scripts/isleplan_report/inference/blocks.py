"""A number for each run, laid out so that the runs of one instance and seed stand together. They are a block."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import stats

from ..arrays import Floats, Integers


@dataclass(frozen=True)
class Sample:
    """Of one instance, by configuration. None is empty."""

    instance: str
    values: Mapping[str, Floats]
    seeds: Mapping[str, Integers]


@dataclass(frozen=True)
class Blocks:
    names: list[str]
    values: Floats  # By configuration and block; NaN where there is no run.
    instances: list[slice]  # The blocks of each.
    percent: Floats  # By block: a hundredth of its instance's median value, which puts instances on one scale.

    @staticmethod
    def of(samples: Sequence[Sample]) -> "Blocks":
        names = list(dict.fromkeys(name for sample in samples for name in sample.values))
        tables = [_by_seed(sample, names) for sample in samples]
        widths = [table.shape[1] for table in tables]
        ends = np.cumsum(widths).tolist()
        scales = [float(np.nanmedian(table) or np.nanmean(table) or 1) for table in tables]  # A tardiness may be 0.
        instances = [slice(end - width, end) for end, width in zip(ends, widths, strict=True)]
        return Blocks(names, np.hstack(tables), instances, np.repeat(scales, widths) / 100)

    def in_order(self, names: Sequence[str]) -> "Blocks":
        rows = {name: row for row, name in enumerate(self.names)}
        return replace(self, names=list(names), values=self.values[[rows[name] for name in names]])

    def mean_ranks(self) -> dict[str, float]:
        """Of each configuration's runs among all runs on their instance, on a scale from 0 to 1."""
        ranks = self.values.copy()
        for blocks in self.instances:
            own = ranks[:, blocks]
            present = ~np.isnan(own)
            own[present] = (stats.rankdata(own[present]) - 0.5) / present.sum()
        return dict(zip(self.names, np.nanmean(ranks, axis=1).round(12).tolist(), strict=True))

    def difference(self, first: int, second: int) -> Floats:
        """Second less first in percent, in the blocks that have both. Equal differences of decimal times stay equal."""
        differences = (self.values[second] - self.values[first]).round(6) / self.percent
        return np.asarray(differences[~np.isnan(differences)])

    def strata(self, first: int, second: int) -> list[tuple[Floats, Floats]]:
        """The two configurations' values on each instance that has both."""
        both = [(self.values[first, blocks], self.values[second, blocks]) for blocks in self.instances]
        present = [(one[~np.isnan(one)], other[~np.isnan(other)]) for one, other in both]
        return [(one, other) for one, other in present if len(one) and len(other)]


def _by_seed(sample: Sample, names: Sequence[str]) -> Floats:
    seeds = np.unique(np.concatenate(list(sample.seeds.values())))
    table = np.full((len(names), len(seeds)), np.nan)
    for row, name in zip(table, names, strict=True):
        if name in sample.values:
            row[np.searchsorted(seeds, sample.seeds[name])] = sample.values[name]
    return table
