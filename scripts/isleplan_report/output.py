"""Writing files without harm: all are checked before any is written, and each appears whole or not at all."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .errors import InputError

_MARK_REACH = 1 << 16


@dataclass(frozen=True)
class Output:
    path: Path
    marks: Sequence[str]  # If this package wrote the file, it holds one of them near its start, or a PDF near its end.
    write: Callable[[Path], object]


def of_bytes(path: Path, marks: Sequence[str], content: Callable[[], bytes]) -> Output:
    return Output(path, marks, lambda to: to.write_bytes(content()))


def write_all(outputs: Sequence[Output], inputs: Sequence[Path], *, force: bool) -> None:
    """Raises InputError if an output is refused, and OSError if writing it fails."""
    taken = {os.path.realpath(path): "is an input of this report" for path in inputs}
    for output in outputs:
        place = os.path.realpath(output.path)
        if place in taken:
            raise InputError(f"{output.path}: {taken[place]}; choose another name")
        taken[place] = "is the name of another output"
        try:
            _check(output, force=force)
        except OSError as error:
            raise InputError(f"{output.path}: cannot be written: {error.strerror}") from error
    for output in outputs:
        _write(output)


def _check(output: Output, *, force: bool) -> None:
    path = output.path
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: is not a regular file; name a file to write")
    if path.exists() and not force and not _holds_mark(output):
        raise InputError(f"{path}: exists, and is not from an earlier report; choose another name or give --force")
    folder = next(parent for parent in Path(os.path.realpath(path)).parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"{path}: cannot be written: {folder} is not a folder that you may write to")


def _holds_mark(output: Output) -> bool:
    marks = tuple(mark.encode() for mark in output.marks)
    with output.path.open("rb") as stream:
        if output.path.suffix == ".csv":  # Its mark is its header, to which nothing may have been added in front.
            return stream.read(_MARK_REACH).startswith(marks)
        head = stream.read(_MARK_REACH)
        stream.seek(max(0, output.path.stat().st_size - _MARK_REACH))
        ends = head + stream.read()
        return any(mark in ends for mark in marks)


def _write(output: Output) -> None:
    path = Path(os.path.realpath(output.path))
    temporary = path.with_name(f".isleplan-report-{os.urandom(6).hex()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        output.write(temporary)
        temporary.replace(path)
    except OSError as error:
        raise OSError(f"{output.path}: cannot be written: {error.strerror or error}") from error
    finally:
        temporary.unlink(missing_ok=True)
