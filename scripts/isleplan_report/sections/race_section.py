"""Whom a race dropped, when, and behind whom."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..document.page import Section
from ..document.tables import Cell, Column, Table
from ..inference.blocks import Blocks, Sample
from ..inference.pairs import Design, Difference
from ..records.study import Study
from ..text import counted, listed, quoted
from .pair_tables import SIZE, size_cells

CAUTION = (
    "This is a race, not a full grid. A dropped configuration has fewer runs, and was dropped for them, so its figures "
    "may be too harsh and the leader's too kind. There are no main effects, heat maps or mean ranks."
)
_COLUMNS = (Column("configuration"), Column("seeds", "d"), Column("dropped_after_seed", "d", title="dropped after"))


@dataclass(frozen=True)
class Race:
    study: Study
    drops: dict[str, tuple[int, str]]  # By configuration: its last seed, and the leader then. The earliest first.

    @staticmethod
    def of(study: Study) -> "Race | None":
        """None for a full grid."""
        if not study.manifest.get("race"):
            return None
        dropped = {each["name"]: each["dropped"] for each in study.manifest["configurations"] if "dropped" in each}
        drops = {name: (drop["last_seed"], drop["leader"]) for name, drop in dropped.items()}
        return Race(study, dict(sorted(drops.items(), key=lambda item: item[1][0])))

    @property
    def kept(self) -> list[str]:
        return [name for name in self.study.configurations if name not in self.drops]

    def design(self, control: str | None) -> Design:
        return Design(control, frozenset(self.drops), looks=len(self.study.manifest["seeds"]))

    def summary(self) -> str:
        study = self.study
        grid = len(study.configurations) * len(study.instances) * len(study.manifest["seeds"])
        return (
            f"The race {'has so far dropped' if study.unfinished else 'dropped'} {len(self.drops):,} of "
            f"{counted(len(study.configurations), 'configuration')}, which spares {grid - len(study.runs):,} of "
            f"{grid:,} runs. It kept {listed([quoted(name) for name in self.kept])}."
        )

    def section(self, samples: Sequence[Sample]) -> Section:
        seeds = self.study.manifest["seeds"]
        blocks = Blocks.of(samples) if samples else None
        rows: list[list[Cell]] = [[name, len(seeds), None, None, None, None, None] for name in self.kept]
        for name, (last, leader) in reversed(self.drops.items()):
            behind = Difference()
            if blocks is not None and name in blocks.names and leader in blocks.names:
                behind = Difference.of(blocks.difference(blocks.names.index(leader), blocks.names.index(name)))
            rows.append([name, sum(seed <= last for seed in seeds), last, leader, *size_cells(behind)])
        caption = (
            "Each configuration's seeds, and the leader when it was dropped. The difference is how far it lay above "
            "that leader, in percent of each instance's median, with a 95% confidence interval that ignores the choice."
        )
        return Section("The race", [Table("race", caption, [*_COLUMNS, Column("leader"), *SIZE], rows)])
