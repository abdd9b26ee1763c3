"""HDF5 files whose user block holds a checksum, as docs/run-file.md describes."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import h5py

from .errors import InputError, TooNewError

RUN_FORMAT, STUDY_FORMAT = "isleplan-run", "isleplan-study"
FORMAT_VERSION = 1
_BLOCK = 512


def check_version(path: Path, version: int) -> None:
    if version > FORMAT_VERSION:
        raise TooNewError(
            f"{path}: has format version {version}, and this package reads up to {FORMAT_VERSION}; "
            "use the report package of the Isleplan that wrote it"
        )


def is_sealed_as(path: Path, file_format: str) -> bool:
    """Whether the file claims the format. It may still be damaged."""
    with path.open("rb") as stream:
        return stream.read(_BLOCK).startswith(f"{file_format} ".encode())


@contextmanager
def read_sealed(path: Path, file_format: str) -> Iterator[h5py.File]:
    """Turns whatever goes wrong while reading into an InputError.

    One descriptor serves the checksum and HDF5, so a checkpoint that replaces the file meanwhile does no harm. The
    checksum comes first because HDF5 can crash on a damaged file.
    """
    try:
        if not is_sealed_as(path, file_format):
            raise InputError(f"{path}: is not an Isleplan {file_format.removeprefix('isleplan-')} file")
        with path.open("rb") as stream:
            if stream.read(_BLOCK) != _seal(stream, file_format):
                raise InputError(f"{path}: is damaged: it was cut short or changed, and fails its checksum")
            with h5py.File(stream, "r") as file:
                check_version(path, file.attrs["format_version"])
                yield file
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error
    except (LookupError, ValueError, TypeError) as error:
        raise InputError(f"{path}: is damaged: {error}") from error


@contextmanager
def write_sealed(path: Path, file_format: str) -> Iterator[h5py.File]:
    # Written through Python, because HDF5's own file locks fail on some cluster file systems.
    with path.open("w+b") as stream, h5py.File(stream, "w", userblock_size=_BLOCK) as file:
        file.attrs.update(format=file_format, format_version=FORMAT_VERSION)
        yield file
    seal(path, file_format)


def seal(path: Path, file_format: str) -> None:
    with path.open("r+b") as stream:
        block = _seal(stream, file_format)
        stream.seek(0)
        stream.write(block)


def _seal(stream: BinaryIO, file_format: str) -> bytes:
    """The user block that the rest of the stream calls for."""
    stream.seek(_BLOCK)
    checksum = 0
    while chunk := stream.read(1 << 20):
        checksum = zlib.crc32(chunk, checksum)
    return f"{file_format} bytes={stream.tell()} crc32={checksum:08x}\n".encode().ljust(_BLOCK, b"\0")
