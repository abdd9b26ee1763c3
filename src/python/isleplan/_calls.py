"""The package's functions."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Unpack, overload

from ._errors import Interrupted, SaveError
from ._listener import Listener, Progress
from ._native import core, turn
from ._options import Options, ReadingOptions
from ._ranks import from_root, handle_of, raised_on_root
from ._result import Best, GanttChart, Result, Rows, Width, chart_of, result_of
from ._sources import (
    Instance,
    Schedule,
    Source,
    Values,
    instance_source,
    option_values,
    reading_values,
    schedule_source,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from mpi4py.MPI import Intracomm

_interrupted: Result | None = None


def read(source: Instance, /, **reading: Unpack[ReadingOptions]) -> dict[str, Any]:
    """The JSON form of an instance in a file of any format, or in DataFrames. Raises ValueError if it is faulty."""
    options, given = reading_values(reading), core.InstanceSource(*instance_source(source, reading.get("time_unit")))
    with turn():
        text, raised = core.read(given, options, Listener())
    if raised is not None:
        raise raised
    shop: dict[str, Any] = json.loads(text)
    return shop


def check(shop: Instance, schedule: Schedule, /, **reading: Unpack[ReadingOptions]) -> list[str]:
    """A message for each rule that the schedule breaks. It is a result, dicts, a DataFrame, or a file."""
    options = reading_values(reading)
    source, rows = core.InstanceSource(*instance_source(shop, reading.get("time_unit"))), schedule_source(schedule)
    with turn():
        broken, raised = core.check(source, rows, options, Listener())
    if raised is not None:
        raise raised
    return broken


@overload
def gantt(
    shop: Instance,
    schedule: Schedule,
    /,
    width: Width = "screen",
    by: Rows = "machine",
    **reading: Unpack[ReadingOptions],
) -> GanttChart: ...
@overload
def gantt(
    shop: Instance, schedule: Schedule, /, *, by: Rows = "machine", ax: "Axes", **reading: Unpack[ReadingOptions]
) -> "Axes": ...
def gantt(
    shop: Instance,
    schedule: Schedule,
    /,
    width: Width = "screen",
    by: Rows = "machine",
    *,
    ax: "Axes | None" = None,
    **reading: Unpack[ReadingOptions],
) -> "GanttChart | Axes":
    """As `Result.gantt`, but of any schedule that `check` takes. The bars that break a rule are marked."""
    from isleplan_report.records.verdict import parse_verdict

    options = reading_values(reading)
    source, rows = core.InstanceSource(*instance_source(shop, reading.get("time_unit"))), schedule_source(schedule)
    with turn():
        verdict, raised = core.judge(source, rows, options, Listener())
    if raised is not None:
        raise raised
    return chart_of(parse_verdict(verdict), width, by, ax)


def solve(
    shop: Instance,
    /,
    *,
    progress: Callable[[Progress], object] | None = None,
    on_best: Callable[[Best], object] | None = None,
    comm: "Intracomm | None" = None,
    **options: Unpack[Options],
) -> Result:
    """Searches for the best schedule of `shop`: a Model, a dict in the JSON form, a DataFrame or a path.

    The options are those of `isleplan solve`, with _ for -. No file is written unless `out` or `schedule` is given.
    `progress` is called up to ten times a second, and `on_best` with each new best schedule. Either stops the search
    by returning True. With `comm`, every rank makes the call and gets the result, and rank 0's arguments count.

    Raises ValueError for bad input, Interrupted on Ctrl-C, and SaveError if a file cannot be written at the end.
    """

    def arguments() -> tuple[Source, Values]:
        for name, callback in ("progress", progress), ("on_best", on_best):
            if callback is not None and not callable(callback):
                raise ValueError(f"{name}: found {callback!r}, expected a function")
        return instance_source(shop, options.get("time_unit")), option_values(options)

    with turn():
        handle = handle_of(comm)
        source, values = from_root(comm, arguments)
        solved, raised = core.solve(core.InstanceSource(*source), values, handle, Listener(progress, on_best))
        raised = raised_on_root(comm, raised)
    result = result_of(solved)
    if solved.save_error:
        raise _holding(result, SaveError(solved.save_error)) from raised
    if isinstance(raised, KeyboardInterrupt):
        raise _interruption(result)
    if raised is not None:
        raise raised
    return result


def interrupted_result() -> Result:
    """The result of the last search that Ctrl-C or a notebook's stop button has ended."""
    if _interrupted is None:
        raise LookupError("no search has been interrupted")
    return _interrupted


def _interruption(result: Result) -> BaseException:
    """In a notebook the assignment is lost with the cell, and nobody has caught the exception."""
    global _interrupted
    _interrupted = result
    found = f"the best schedule so far has {result.objective} {result.value}"
    return _holding(result, Interrupted(f"{found}; get it with `result = isleplan.interrupted_result()`"))


def _holding(result: Result, error: Interrupted | SaveError) -> BaseException:
    error.result = result
    return error
