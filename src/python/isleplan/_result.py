"""What `solve` returns. The report package is imported on first use, since that takes a second."""

import html
import io
import json
import pathlib
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Literal, NotRequired, TypeAlias, TypedDict, cast, overload

from ._options import Path

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

    from isleplan_report import Run, Trace
    from isleplan_report.gantt.content import Gantt
    from isleplan_report.records.plan import Plan

    from ._core import Solved

Width: TypeAlias = Literal["screen", "two-column", "page", "one-column"]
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

    _plan: "Plan"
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
        from isleplan_report.gantt.printed import printed

        _require("ending", file_format, FIGURE_MARKS)
        _require("width", self._width, WIDTHS)
        return render(Chart("gantt", "", partial(printed, _gantt(self._plan, self._by))), file_format, self._width)


@dataclass(frozen=True)
class Best:
    """A schedule that is better than all before it in its search. A time is an int if it is whole."""

    value: float
    makespan: float
    seconds: float  # Since the call began.
    schedule: list[Row] = field(repr=False)

    def schedule_frame(self) -> "DataFrame":
        """As that of a Result."""
        from ._frames import schedule_frame

        return schedule_frame(self.schedule)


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
    changes: int = 0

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

    def schedule_frame(self) -> "DataFrame":
        """A row for each operation that is done. With a clock, `start_date` and `end_date` are timestamps."""
        from ._frames import schedule_frame

        return schedule_frame(self.schedule)

    def orders_frame(self) -> "DataFrame":
        """A row for each part. With a clock, `release`, `start`, `finish` and `due` are timestamps."""
        from ._frames import orders_frame

        return orders_frame(self.run)

    def trace_frame(self) -> "DataFrame":
        """A row for each island in each generation that was recorded."""
        from ._frames import trace_frame

        return trace_frame(self.run)

    @overload
    def gantt(self, width: Width = "screen", by: Rows = "machine") -> GanttChart: ...
    @overload
    def gantt(self, *, by: Rows = "machine", ax: "Axes") -> "Axes": ...
    def gantt(self, width: Width = "screen", by: Rows = "machine", *, ax: "Axes | None" = None) -> "GanttChart | Axes":
        """A chart to show or to save. With `ax` it draws there instead, and returns the axes."""
        from isleplan_report.records.plan import Plan

        return chart_of(Plan.of(self.run), width, by, ax)

    def __str__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._summary)}</pre>"


def result_of(solved: "Solved") -> Result:
    return Result(
        **json.loads(solved.json),
        schedule=rows_of(solved.schedule),
        _summary=solved.summary.rstrip(),
        _record=solved.record,
    )


def rows_of(cells: list[list[str]]) -> list[Row]:
    """From the cells of a schedule file."""
    header, *rows = cells
    readers = [str if Row.__annotations__[column] in (str, NotRequired[str]) else _number for column in header]
    schedule = [{column: read(cell) for column, read, cell in zip(header, readers, row, strict=True)} for row in rows]
    return cast(list[Row], schedule)


def chart_of(plan: "Plan", width: Width, by: Rows, ax: "Axes | None") -> "GanttChart | Axes":
    if ax is None:
        return GanttChart(plan, width, by)
    from matplotlib.axes import Axes

    from isleplan_report.gantt.printed import draw_on

    if not isinstance(ax, Axes):
        raise ValueError(f"ax: found {type(ax).__name__}, expected one Axes of Matplotlib")
    draw_on(ax, _gantt(plan, by))
    return ax


def _gantt(plan: "Plan", by: Rows) -> "Gantt":
    from isleplan_report.gantt.content import Gantt

    gantt = Gantt.of(plan)
    _require("by", by, ["machine", *["worker"] * bool((gantt.timing.worker >= 0).any())])
    return gantt.by_worker() if by == "worker" else gantt


def _require(what: str, found: str, known: Collection[str]) -> None:
    if found not in known:
        raise ValueError(f"{what}: found {found!r}, expected one of {', '.join(known)}")


def _number(text: str) -> float:
    return float(text) if "." in text else int(text)
