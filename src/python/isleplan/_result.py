"""What `solve` returns. The report package is imported on first use, since that takes a second."""

import html
import io
import json
import pathlib
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Literal, NotRequired, TypeAlias, TypedDict, cast

from ._values import Path

if TYPE_CHECKING:
    from isleplan_report import Run, Trace

    from ._core import Solved

Width: TypeAlias = Literal["screen", "two-column", "one-column"]
Rows: TypeAlias = Literal["machine", "worker"]


class Row(TypedDict):
    """A row of the schedule file. A time is an int if it is whole."""

    part: str
    operation: str
    machine: str
    start: float
    end: float
    setup: float
    plant: str
    order: int
    start_date: NotRequired[str]  # These two are there if the instance has a clock.
    end_date: NotRequired[str]
    worker: NotRequired[str]  # It is there if the instance has workers, and empty for nobody.


@dataclass(frozen=True, repr=False)
class GanttChart:
    """The report's Gantt chart. A notebook shows it."""

    _run: "Run"
    _width: Width
    _by: Rows = "machine"

    def save(self, path: Path) -> None:
        """Writes an .svg, a .pdf or a .png."""
        file = pathlib.Path(path)
        file.write_bytes(self._render(file.suffix.removeprefix(".").lower()))

    def _repr_svg_(self) -> str:
        return self._render("svg").decode()

    def _render(self, file_format: str) -> bytes:
        from isleplan_report.figures.chart import FIGURE_MARKS, WIDTHS, Chart, render
        from isleplan_report.gantt.content import Gantt
        from isleplan_report.gantt.printed import printed

        gantt = Gantt.of(self._run)
        kinds = ["machine", *["worker"] * bool((gantt.timing.worker >= 0).any())]
        asked = ("ending", file_format, FIGURE_MARKS), ("width", self._width, WIDTHS), ("by", self._by, kinds)
        for what, found, known in asked:
            if found not in known:
                raise ValueError(f"{what}: found {found!r}, expected one of {', '.join(known)}")
        shown = gantt.by_worker() if self._by == "worker" else gantt
        return render(Chart("gantt", "", partial(printed, shown)), file_format, self._width)


@dataclass(frozen=True)
class Result:
    """Every key of `isleplan solve --json`, and the best schedule. A time is an int if it is whole."""

    objective: str
    value: float
    value_bound: float
    makespan: float
    lower_bound: float
    stop: str
    generations: int
    evaluations: int
    seconds: float
    seed: int
    islands: int
    ranks: int
    threads: int
    out: str
    schedule: list[Row] = field(repr=False)
    _summary: str = field(repr=False)
    _record: bytes = field(repr=False)
    plant_moves: int = 0

    @cached_property
    def run(self) -> "Run":
        """What `isleplan_report.load_run` would give for the run file, whether or not one was written."""
        import h5py

        from isleplan_report.records.run import read_run

        with h5py.File(io.BytesIO(self._record)) as file:
            return read_run(file)

    @property
    def trace(self) -> "Trace":
        """The convergence: arrays by row and island."""
        return self.run.trace

    def gantt(self, width: Width = "screen", by: Rows = "machine") -> GanttChart:
        return GanttChart(self.run, width, by)

    def __str__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._summary)}</pre>"


def result_of(solved: "Solved") -> Result:
    header, *rows = solved.schedule
    readers = [str if Row.__annotations__[column] in (str, NotRequired[str]) else _number for column in header]
    schedule = [{column: read(cell) for column, read, cell in zip(header, readers, row, strict=True)} for row in rows]
    return Result(
        **json.loads(solved.json),
        schedule=cast(list[Row], schedule),
        _summary=solved.summary.rstrip(),
        _record=solved.record,
    )


def _number(text: str) -> float:
    return float(text) if "." in text else int(text)
