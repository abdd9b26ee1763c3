"""The package's three functions."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Unpack

from ._errors import Interrupted, SaveError
from ._listener import Listener, Progress
from ._native import core, lock
from ._ranks import from_root, handle_of, raised_on_root
from ._result import Result, result_of
from ._values import (
    Instance,
    Option,
    Path,
    Schedule,
    TableOptions,
    instance_source,
    option_values,
    reading_values,
    schedule_source,
)

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm


def read(
    path: Path,
    /,
    *,
    format: str | None = None,
    instance: str | int | None = None,
    encoding: str | None = None,
    **reading: Unpack[TableOptions],
) -> dict[str, Any]:
    """An instance file of any format, or a run file's instance, in the JSON form. Raises ValueError if it is faulty."""
    options = reading_values({"format": format, "instance": instance, "encoding": encoding}, reading)
    with lock:
        text, raised = core.read(core.InstanceSource(*instance_source(path)), options, Listener())
    if raised is not None:
        raise raised
    shop: dict[str, Any] = json.loads(text)
    return shop


def check(
    shop: Instance,
    schedule: Schedule,
    /,
    *,
    format: str | None = None,
    instance: str | int | None = None,
    encoding: str | None = None,
    **reading: Unpack[TableOptions],
) -> list[str]:
    """A message for each rule that the schedule breaks. It is a list of dicts, a schedule file or a run file."""
    options = reading_values({"format": format, "instance": instance, "encoding": encoding}, reading)
    source, rows = core.InstanceSource(*instance_source(shop)), schedule_source(schedule)
    with lock:
        broken, raised = core.check(source, rows, options, Listener())
    if raised is not None:
        raise raised
    return broken


def solve(
    shop: Instance,
    /,
    *,
    progress: Callable[[Progress], object] | None = None,
    comm: "Intracomm | None" = None,
    **options: Option,
) -> Result:
    """Searches for the best schedule of `shop`, which is a dict in the JSON form or a path.

    The options are those of `isleplan solve`, with _ for -. No file is written unless `out` or `schedule` is given.
    `progress` is called up to ten times a second, and stops the search by returning True. With `comm`, every rank
    makes the call and gets the result, and rank 0's arguments count.

    Raises ValueError for bad input, Interrupted on Ctrl-C, and SaveError if a file cannot be written at the end.
    """

    def arguments() -> tuple[tuple[bytes, bool], dict[str, bool | int | float | bytes]]:
        if progress is not None and not callable(progress):
            raise ValueError(f"progress: found {progress!r}, expected a function")
        return instance_source(shop), option_values(options)

    with lock:
        handle = handle_of(comm)
        source, values = from_root(comm, arguments)
        solved, raised = core.solve(core.InstanceSource(*source), values, handle, Listener(progress))
        raised = raised_on_root(comm, raised)
    result = result_of(solved)
    if solved.save_error:
        raise _holding(result, SaveError(solved.save_error)) from raised
    if isinstance(raised, KeyboardInterrupt):
        raise _holding(result, Interrupted())
    if raised is not None:
        raise raised
    return result


def _holding(result: Result, error: Interrupted | SaveError) -> BaseException:
    error.result = result
    return error
