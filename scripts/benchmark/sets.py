"""The benchmark sets, with their time limits, seeds and published bounds."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from . import generators
from .program import Program

ROOT = Path(__file__).resolve().parents[2]
INSTANCES = ROOT / "instances"

PAPER_OPTIMA = {"moon-5x21-fixed": 1363, "moon-5x21": 1229}

# Boonstoppel's 2025 thesis, Table B.1.
CP_SAT_PUBLISHED_900_S = {"mk06": 59, "mk10": 206, "07a": 2308, "10a": 2323, "13a": 2309, "18a": 2174}


BEST_KNOWN = "best known"
LOWER_BOUND = "lower bound"
DISPATCH_RULE = "dispatch rule"


@dataclass(frozen=True)
class Instance:
    path: Path  # Only a name, if the instance is made.
    lower: float | None = None
    upper: float | None = None  # What gaps refer to, unless the driver works that out.
    make: Callable[[Program], str] | None = None
    objective: str | None = None  # In place of the instance's default.
    optal_cp: int | None = None  # Its published makespan after 600 s on four cores.

    @property
    def name(self) -> str:
        return f"{self.path.stem}-{self.objective}" if self.objective else self.path.stem


Source = Callable[[Path | None], list[Instance]]
"""Lists a set's instances, given the folder of the public files."""


@dataclass(frozen=True)
class BenchmarkSet:
    name: str
    seconds: float
    seeds: int
    instances: Source
    summary: str
    reference: str = BEST_KNOWN


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def read_number(text: str) -> float:
    return int(text) if text.isdecimal() else float(text)


def _required(public: Path | None) -> Path:
    if public is None:
        raise ValueError("these sets need --public, the folder of the public benchmark files")
    return public


def _public(pattern: str) -> Source:
    """The pattern is for the `file` column of best_known.csv."""

    def instance(folder: Path, row: dict[str, str]) -> Instance:
        peer = re.fullmatch(r"OptalCP.*: (\d+)", row.get("remark") or "")
        lower = int(row["lower"]) if row["lower"] else None
        return Instance(folder / row["file"], lower, int(row["upper"]), optal_cp=int(peer[1]) if peer else None)

    return lambda public: [
        instance(_required(public), row)
        for row in read_table(_required(public) / "best_known.csv")
        if re.match(pattern, row["file"])
    ]


def _public_if(pattern: str, *, proved: bool) -> Source:
    return lambda public: [each for each in _public(pattern)(public) if (each.lower == each.upper) == proved]


def _distributed_nearer(public: Path | None) -> list[Instance]:
    """The plants are a fifth of the optimum apart. That can only help, so gaps still refer to that optimum."""
    return [
        Instance(
            Path(far.path.name),
            upper=far.upper,
            make=partial(generators.with_plants_apart, far.path, int(far.upper or 0) // 5),
        )
        for far in _public_if("distributed/", proved=True)(public)
    ]


def _shapes(_: Path | None) -> list[Instance]:
    folder = INSTANCES / "shapes"
    return [
        Instance(folder / row["file"], upper=int(row["release_24s"])) for row in read_table(folder / "reference.csv")
    ]


def _lawrence(public: Path | None) -> list[Instance]:
    folder = _required(public)
    return [
        Instance(
            Path(f"{Path(row['file']).stem}-due.json"),
            upper=int(row["best_known"]),
            make=partial(generators.with_due_dates, folder / row["file"]),
        )
        for row in read_table(folder / "tardiness" / "lawrence.csv")
    ]


def _made(name: str, make: Callable[[int, Program], str], *arguments: int) -> Source:
    return lambda _: [Instance(Path(name.format(each)), make=partial(make, each)) for each in arguments]


def _half_flexible(_: Path | None) -> list[Instance]:
    """The bounds are Isleplan's. They are fixed here, so that every solver's gaps refer to the same values."""
    return [
        Instance(Path(f"half-flexible-{seed}.fjs"), upper=bound, make=partial(generators.half_flexible_shop, seed))
        for seed, bound in {1: 979, 2: 1005, 3: 993}.items()
    ]


def _held_out(name: str, make: Callable[[int, Program], str], *sizes: int) -> Source:
    """Nobody else has solved these, so their best known values are the best of our runs and CP-SAT's."""

    def instances(_: Path | None) -> list[Instance]:
        best = {row["file"]: int(row["best_known"]) for row in read_table(Path(__file__).with_name("held_out.csv"))}
        return [Instance(Path(name.format(n)), upper=best[name.format(n)], make=partial(make, n)) for n in sizes]

    return instances


def _new_plants(kind: str, *options: str) -> Source:
    return _held_out(f"new-{kind}-{{}}.json", partial(generators.held_out_plants, list(options)), 20, 50, 200)


def _paper(_: Path | None) -> list[Instance]:
    return [Instance(INSTANCES / f"{stem}.json", optimum, optimum) for stem, optimum in PAPER_OPTIMA.items()]


def _cases(folder: Path) -> Source:
    def instance(row: dict[str, str]) -> Instance:
        optimum = read_number(row["optimum"])
        return Instance(folder / row["file"], optimum, optimum, objective=row.get("objective"))

    return lambda _: [instance(row) for row in read_table(folder / "optima.csv")]


def _plants(_: Path | None) -> list[Instance]:
    reference = read_table(INSTANCES / "reference.csv")
    return [Instance(INSTANCES / r["file"], int(r["load_bound"]), int(r["best_known"])) for r in reference]


def _beyond(objective: str, column: str) -> Source:
    return lambda _: [
        Instance(INSTANCES / row["file"], upper=int(row[column]))
        for row in read_table(INSTANCES / "beyond.csv")
        if row["objective"] == objective
    ]


def _shifts(_: Path | None) -> list[Instance]:
    return [Instance(INSTANCES / r["file"], upper=int(r["annealer_60s"])) for r in read_table(INSTANCES / "shifts.csv")]


def _new_shifts(kind: str, *options: str) -> Source:
    return _held_out(f"new-{kind}-{{}}.json", partial(generators.held_out_plants, ["--calendars", *options]), 50)


def _factories(_: Path | None) -> list[Instance]:
    folder = INSTANCES / "factories"
    return [Instance(folder / r["file"], upper=int(r["annealer_60s"])) for r in read_table(folder / "reference.csv")]


def _operators(public: Path | None) -> list[Instance]:
    folder = _required(public)
    return [
        Instance(
            Path(f"{Path(row['file']).stem}-w{row['workers']}.json"),
            lower=int(row["optimum"]),
            upper=int(row["optimum"]),
            make=partial(generators.with_operators, folder / row["file"], int(row["workers"])),
        )
        for row in read_table(folder / "operators.csv")
    ]


def _job_shops_as_assemblies(public: Path | None) -> list[Instance]:
    """Each stands beside its plain twin."""
    return [
        each
        for plain in _public(r"jsp-hard/(dmu41|ta41js)\.")(public)
        for each in (
            plain,
            replace(plain, path=Path(f"{plain.name}-needs.json"), make=partial(generators.as_assemblies, plain.path)),
        )
    ]


SETS = {
    each.name: each
    for each in (
        BenchmarkSet("paper", 1, 20, _paper, "the paper's example"),
        BenchmarkSet("cases", 1, 3, _cases(INSTANCES / "cases"), "a tiny case for each timing rule"),
        BenchmarkSet("plants", 3, 3, _plants, "multi-plant shops of 10 to 200 parts"),
        BenchmarkSet("brandimarte", 1, 3, _public("fjsp/brandimarte/"), "flexible job shops"),
        BenchmarkSet("dauzere", 1, 3, _public("fjsp/dauzere/"), "flexible job shops"),
        BenchmarkSet("hudata", 1, 3, _public("fjsp-sdst/hudata/"), "flexible job shops with setups"),
        BenchmarkSet("jobshop", 1, 3, _public(r"jsp/ta(0\d|10)js"), "Taillard's first ten job shops"),
        BenchmarkSet("openshop", 1, 3, _public("openshop/ta10x10_"), "Taillard's open shops of 10 by 10"),
        BenchmarkSet("sop", 1, 3, _public(r"sop/(ESC|br|ft|p|rbg)0?[0-5]\d[a-z]?\."), "orderings of up to 60 nodes"),
        BenchmarkSet("jsp-hard", 10, 3, _public("jsp-hard/"), "hard job shops"),
        BenchmarkSet("jsp-large", 10, 3, _public("jsp-large/"), "job shops of up to 100,000 operations"),
        BenchmarkSet(
            "jsp-million",
            10,
            3,
            _made("jsp-{0}x{0}.txt", generators.job_shop, 1000),
            "a job shop of 1,000 by 1,000",
            DISPATCH_RULE,
        ),
        BenchmarkSet(
            "plants-large",
            10,
            3,
            _made("plants-{}.json", generators.multi_plant, 2000, 20000),
            "2,000 and 20,000 parts",
            LOWER_BOUND,
        ),
        BenchmarkSet("rdata", 1, 3, _public("fjsp/hurink/rdata/abz[789]"), "Hurink's abz7 to abz9"),
        BenchmarkSet("half-flexible", 1, 3, _half_flexible, "20 by 15, half the machines able", LOWER_BOUND),
        BenchmarkSet(
            "cases-beyond", 1, 3, _cases(INSTANCES / "cases" / "beyond"), "tiny cases of choices and due dates"
        ),
        BenchmarkSet("ipps-kim", 1, 3, _public("ipps/kim/"), "Kim's process plans, a test of reading"),
        BenchmarkSet("ipps-dev", 1, 3, _public("ipps/generated/dev-"), "small shops with process plans"),
        BenchmarkSet("ipps-test", 1, 3, _public("ipps/generated/test-"), "larger shops with process plans"),
        BenchmarkSet("and-or", 1, 3, _public("and-or/"), "job shops with alternative branches"),
        BenchmarkSet(
            "choices", 3, 3, _beyond("makespan", "plan_first"), "multi-plant shops with choices", "plan first"
        ),
        BenchmarkSet(
            "due", 3, 3, _beyond("tardiness", "annealer_60s"), "multi-plant shops with due dates", "annealer, 60 s"
        ),
        BenchmarkSet("lawrence-due", 1, 3, _lawrence, "Lawrence's job shops with due dates"),
        BenchmarkSet("tardiness-fjsp", 1, 3, _public("tardiness/fjsp/"), "flexible job shops with due dates"),
        BenchmarkSet("wtsds", 1, 3, _public("tardiness/wtsds/"), "one machine with setups and due dates"),
        BenchmarkSet("distributed", 5, 5, _public_if("distributed/", proved=True), "far plants, with proved optima"),
        BenchmarkSet("distributed-near", 5, 5, _distributed_nearer, "the same with nearer plants", "far optimum"),
        BenchmarkSet(
            "distributed-open", 5, 5, _public_if("distributed/", proved=False), "far plants, with open values"
        ),
        BenchmarkSet("shapes", 3, 5, _shapes, "far twins, campaigns, stages and streaming", "1.1.0, 24 s"),
        BenchmarkSet(
            "cases-factory", 1, 3, _cases(INSTANCES / "cases" / "factory"), "tiny cases of a real factory's rules"
        ),
        BenchmarkSet("shifts", 10, 3, _shifts, "multi-plant shops on shifts", "annealer, 60 s"),
        BenchmarkSet("sops", 3, 3, _public("ops/sops"), "small printing shops"),
        BenchmarkSet("mops", 3, 3, _public("ops/mops"), "medium printing shops", "annealer, 20 s"),
        BenchmarkSet("lops", 20, 3, _public("ops/lops"), "large printing shops", "annealer, 60 s"),
        BenchmarkSet("dag", 3, 3, _public_if("dag/", proved=True), "operations and arcs, with proved optima"),
        BenchmarkSet("dag-open", 3, 3, _public_if("dag/", proved=False), "operations and arcs, with open values"),
        BenchmarkSet("workers", 10, 3, _public("workers/"), "flexible job shops with times by worker"),
        BenchmarkSet("operators", 3, 3, _operators, "job shops with a few like workers"),
        BenchmarkSet("jsp-needs", 10, 3, _job_shops_as_assemblies, "hard job shops, plain and as assemblies"),
        BenchmarkSet("factories", 10, 3, _factories, "multi-plant shops with workers or assemblies", "annealer, 60 s"),
        # The sets from here on are held out: never tune the search on them.
        BenchmarkSet("new-plants", 3, 3, _new_plants("plants"), "held out: multi-plant shops"),
        BenchmarkSet("new-choices", 3, 3, _new_plants("choices", "--choices"), "held out: the same with choices"),
        BenchmarkSet("new-due", 3, 3, _new_plants("due", "--due"), "held out: the same with due dates"),
        BenchmarkSet(
            "new-jsp", 3, 3, _held_out("new-jsp-{}.txt", generators.two_stage_shop, 20, 30, 50), "held out: job shops"
        ),
        BenchmarkSet("new-shifts", 10, 3, _new_shifts("shifts"), "held out: a shop on shifts"),
        BenchmarkSet(
            "new-shifts-due", 10, 3, _new_shifts("shifts-due", "--due", "0.8"), "held out: the same with due dates"
        ),
        BenchmarkSet("edata", 1, 3, _public("fjsp/hurink/edata/la(2[1-9]|30)"), "held out: Hurink's la21 to la30"),
        BenchmarkSet("behnke", 1, 3, _public(r"fjsp/behnke/behnke\d?6\."), "held out: every tenth of Behnke's"),
        BenchmarkSet("fattahi", 1, 3, _public(r"fjsp-sdst/fattahi/.*_(1[1-9]|20)\."), "held out: shops with setups"),
    )
}


def annealer_results() -> dict[str, int]:
    """By instance of the set `plants`: the mean of plain simulated annealing after 60 s."""
    return {Path(row["file"]).stem: int(row["annealer_60s"]) for row in read_table(INSTANCES / "reference.csv")}
