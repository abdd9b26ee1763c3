"""`prove`. The program does the work, so that CP-SAT has a process of its own."""

import csv
import datetime
import importlib.util
import json
import os
import pathlib
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ._options import Path
from ._result import Result, Row, rows_of

if TYPE_CHECKING:
    from pandas import DataFrame

_ERROR = "isleplan: error: "
_BAD_INPUT = 2


@dataclass(frozen=True)
class Proof:
    """The keys of `isleplan prove --json`, but `schedule` has the rows of the best one. A time is an int if whole."""

    objective: str
    value: float
    value_bound: float
    optimal: bool
    makespan: float
    run_value: float
    own_bound: float
    stop: str
    seconds: float
    schedule: list[Row] = field(repr=False)

    def schedule_frame(self) -> "DataFrame":
        """As that of a Result."""
        from ._frames import schedule_frame

        return schedule_frame(self.schedule)


class ProofInterrupted(KeyboardInterrupt):
    """Ctrl-C has stopped `prove`. `proof` holds what it had found."""

    proof: Proof


def prove(
    run: Result | Path, /, *, time_limit: float | str | datetime.timedelta | None = None, threads: int | None = None
) -> Proof:
    """Has CP-SAT prove a run's schedule optimal, or find a better bound or schedule. It leaves no file.

    `run` is a result or a run file, and the time limit is 60 s by default. Raises ImportError without OR-Tools,
    ValueError for bad input or an instance that the model cannot state exactly, and ProofInterrupted on Ctrl-C.
    """
    if not isinstance(run, Result | str | os.PathLike):
        raise ValueError(f"run: found {type(run).__name__}, expected a result or the path of a run file")
    if importlib.util.find_spec("ortools") is None:
        raise ImportError(f"prove needs OR-Tools; install it with: {sys.executable} -m pip install ortools")
    seconds = time_limit.total_seconds() if isinstance(time_limit, datetime.timedelta) else time_limit
    options = [
        f"--{name}={value}" for name, value in [("time-limit", seconds), ("threads", threads)] if value is not None
    ]
    with tempfile.TemporaryDirectory() as folder:
        run_file, schedule = pathlib.Path(folder, "run.h5"), pathlib.Path(folder, "schedule.csv")
        if isinstance(run, Result):
            run_file.write_bytes(run._record)
        source = run_file if isinstance(run, Result) else run
        output, is_interrupted = _output_of([*options, "--json", f"--schedule={schedule}", "--", os.fspath(source)])
        proof = Proof(**json.loads(output) | {"schedule": _rows_in(schedule)})
    if is_interrupted:
        error = ProofInterrupted(
            f"the best schedule has {proof.objective} {proof.value}, and the bound {proof.value_bound}"
        )
        error.proof = proof
        raise error
    return proof


def _output_of(arguments: list[str]) -> tuple[bytes, bool]:
    """What `isleplan prove` prints, and whether Ctrl-C has stopped it."""
    environment = os.environ | {"ISLEPLAN_PYTHON": sys.executable}
    command, pipe = [_program(), "prove", *arguments], subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, env=environment) as program:
        try:
            (output, errors), is_interrupted = program.communicate(), False
        except KeyboardInterrupt:
            program.terminate()
            (output, errors), is_interrupted = program.communicate(), True
            if not output:
                raise
    if not output or program.returncode == 1:
        message = errors.decode(errors="replace").replace(_ERROR, "").strip()
        raise (ValueError if program.returncode == _BAD_INPUT else RuntimeError)(message or "isleplan prove failed")
    return output, is_interrupted


def _program() -> str:
    """The one that pip installed with this package, or else the one on the PATH."""
    folders = [sysconfig.get_path("scripts"), sysconfig.get_path("scripts", "posix_user"), *os.get_exec_path()]
    if found := shutil.which(os.environ.get("ISLEPLAN_PROGRAM") or "isleplan", path=os.pathsep.join(folders)):
        return found
    raise RuntimeError("prove runs the program isleplan; put it on the PATH, or set ISLEPLAN_PROGRAM to it")


def _rows_in(schedule: pathlib.Path) -> list[Row]:
    def unescaped(cell: str) -> str:
        """A name that could pass for a formula is written behind an apostrophe."""
        return cell.removeprefix("'") if cell.lstrip("' \t\r\n").startswith(tuple("=+-@")) else cell

    with schedule.open(encoding="utf-8-sig", newline="") as file:
        return rows_of([[unescaped(cell) for cell in row] for row in csv.reader(file)])
