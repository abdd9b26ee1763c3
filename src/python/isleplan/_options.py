"""The program's options as types. tests/end_to_end/test_python_options.py holds them to its help."""

import datetime
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, SupportsFloat, SupportsIndex, TypeAlias, TypedDict

if TYPE_CHECKING:
    from ._sources import Schedule

Path: TypeAlias = str | os.PathLike[str]
Whole: TypeAlias = SupportsIndex
Number: TypeAlias = SupportsFloat
Duration: TypeAlias = SupportsFloat | str | datetime.timedelta  # A number counts seconds.
Edges: TypeAlias = Iterable[Iterable[SupportsIndex]]
TimeUnit: TypeAlias = Literal["seconds", "minutes", "hours", "days"]
Topology: TypeAlias = Literal[
    "isolated", "ring", "biring", "star", "torus", "hypercube", "random", "complete", "small-world", "dynamic"
]
Format: TypeAlias = Literal[
    "json", "fjsp", "fjsp-sdst", "jsp", "openshop", "sop", "taillard", "flowshop", "ipps", "wtsds", "dag", "workers",
    "ops", "routing", "workbook",
]  # fmt: skip


class ReadingOptions(TypedDict, total=False):
    """The options that say how a file or a table is read. None means the default."""

    format: Format | None
    instance: str | int | None
    encoding: str | None
    column: Mapping[str, str | Sequence[str]] | Sequence[str] | None
    time_unit: TimeUnit | None
    start: str | datetime.date | None
    shifts: Sequence[str] | None
    date_order: Literal["dmy", "mdy", "ymd"] | None
    literal: bool | None


class Options(ReadingOptions, total=False):
    """All options of `isleplan solve`, with _ for -. None means the default."""

    algorithm: Literal["memetic", "ga"] | None
    objective: Literal["makespan", "tardiness", "flow-time"] | None
    decoder: Literal["rounds", "path"] | None
    seed: Whole | None
    islands: Whole | None
    population: Whole | None
    crossover_rate: Number | None
    mutation_rate: Number | None
    elite: Whole | None
    topology: Topology | Edges | os.PathLike[str] | None
    migration_interval: Whole | None
    migrants: Whole | None
    emigrants: Literal["best", "random"] | None
    replace: Literal["worst", "random"] | None
    per_island: str | None
    start_from: "Schedule | None"
    now: Number | str | datetime.date | None
    actuals: "Schedule | None"
    change_cost: Number | None

    generations: Whole | None
    evaluations: Whole | None
    stall: Whole | None
    time_limit: Duration | None
    target: Number | None

    threads: Whole | None
    out: Path | None
    schedule: Path | None
    resume: bool | None
    force: bool | None
    checkpoint_every: Duration | None
    rank_timeout: Duration | None
    config: Path | None
    quiet: bool | None
    json: bool | None
