"""The benchmark sets, with their time limits, seeds and published bounds."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INSTANCES = ROOT / "instances"

PAPER_OPTIMA = {"moon-5x21-fixed": 1363, "moon-5x21": 1229}

# Boonstoppel's 2025 thesis, Table B.1.
CP_SAT_PUBLISHED_900_S = {"mk06": 59, "mk10": 206, "07a": 2308, "10a": 2323, "13a": 2309, "18a": 2174}


@dataclass(frozen=True)
class Instance:
    path: Path
    lower: int | None
    upper: int

    @property
    def name(self) -> str:
        return self.path.stem


@dataclass(frozen=True)
class BenchmarkSet:
    name: str
    seconds: float
    seeds: int
    public_files: str | None = None  # a pattern for the `file` column of best_known.csv

    def instances(self, public: Path | None) -> list[Instance]:
        if self.public_files is None:
            return shipped_instances(self.name)
        if public is None:
            raise ValueError(f"the set {self.name} needs --public, the folder of the public benchmark files")
        return [
            Instance(public / row["file"], int(row["lower"]) if row["lower"] else None, int(row["upper"]))
            for row in read_table(public / "best_known.csv")
            if re.match(self.public_files, row["file"])
        ]


SETS = {
    each.name: each
    for each in (
        BenchmarkSet("paper", seconds=1, seeds=20),
        BenchmarkSet("cases", seconds=1, seeds=3),
        BenchmarkSet("plants", seconds=10, seeds=3),
        BenchmarkSet("brandimarte", 10, 1, r"fjsp/brandimarte/"),
        BenchmarkSet("dauzere", 30, 1, r"fjsp/dauzere/"),
        BenchmarkSet("hudata", 10, 1, r"fjsp-sdst/hudata/"),
        BenchmarkSet("jobshop", 30, 1, r"jsp/ta(0\d|10)js"),
        BenchmarkSet("openshop", 5, 1, r"openshop/ta10x10_"),
        # The files of up to 60 nodes.
        BenchmarkSet("sop", 5, 1, r"sop/(ESC|br|ft|p|rbg)0?[0-5]\d[a-z]?\."),
    )
}


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def shipped_instances(name: str) -> list[Instance]:
    if name == "paper":
        return [Instance(INSTANCES / f"{stem}.json", optimum, optimum) for stem, optimum in PAPER_OPTIMA.items()]
    if name == "cases":
        optima = read_table(INSTANCES / "cases" / "optima.csv")
        return [Instance(INSTANCES / "cases" / r["file"], int(r["optimum"]), int(r["optimum"])) for r in optima]
    reference = read_table(INSTANCES / "reference.csv")
    return [Instance(INSTANCES / r["file"], int(r["load_bound"]), int(r["best_known"])) for r in reference]


def annealer_results() -> dict[str, int]:
    """By instance of the set `plants`: the mean of plain simulated annealing after 60 s."""
    return {Path(row["file"]).stem: int(row["annealer_60s"]) for row in read_table(INSTANCES / "reference.csv")}
