"""Has the program read and judge an instance and a schedule, so that neither readers nor rules are written twice."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from .errors import InputError
from .records.plan import Plan
from .records.verdict import parse_verdict

_WARNING, _ERROR = "isleplan: warning: ", "isleplan: error: "


def check(instance: Path, schedule: Path, reading: Sequence[str]) -> tuple[Plan, list[str]]:
    """Also returns the warnings about the two files. The notes on how they were read go to stderr."""
    command: list[str | Path] = [_program(), "check", "--json", *reading, "--", instance, schedule]
    # A file may be one of this process's descriptors, as from a shell's <(...).
    done = subprocess.run(command, capture_output=True, close_fds=False, check=False)
    warnings, errors = [], []
    for line in done.stderr.decode(errors="replace").splitlines():
        if line.startswith(_ERROR):
            errors.append(line.removeprefix(_ERROR))
        elif line.startswith(_WARNING) and done.stdout:
            warnings.append(line.removeprefix(_WARNING))
        else:
            print(line, file=sys.stderr)
    if done.returncode == 2:
        raise InputError("\n".join(errors))
    if done.returncode not in (0, 1) or not done.stdout:
        raise OSError("\n".join(errors) or f"{command[0]} ended with code {done.returncode}")
    return parse_verdict(done.stdout), warnings


def _program() -> str:
    """The one that started this report, or the one that pip installed with this package, or the one on the PATH."""
    folders = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    if found := shutil.which(os.environ.get("ISLEPLAN_PROGRAM") or "isleplan", path=folders):
        return found
    raise InputError("a schedule is checked by the program isleplan; put it on the PATH, or set ISLEPLAN_PROGRAM to it")
