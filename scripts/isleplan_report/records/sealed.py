"""HDF5 files whose user block holds a checksum, as docs/run-file.md describes."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import h5py

from ..errors import InputError, TooNewError

_BLOCK = 512


@dataclass(frozen=True)
class FileFormat:
    name: str
    version: int  # The newest that this package knows.

    def check_version(self, path: Path, found: int) -> None:
        if found > self.version:
            raise TooNewError(
                f"{path}: has format version {found}, and this package reads up to {self.version}; "
                "use the report package of the Isleplan that wrote it"
            )


RUN_FORMAT = FileFormat("isleplan-run", version=3)
COLLECTION_FORMAT = FileFormat("isleplan-study", version=3)  # Of study.h5.


def is_sealed_as(path: Path, file_format: FileFormat) -> bool:
    """Whether the file claims the format. It may still be damaged."""
    with path.open("rb") as stream:
        return stream.read(_BLOCK).startswith(f"{file_format.name} ".encode())


@contextmanager
def read_sealed(path: Path, file_format: FileFormat) -> Iterator[h5py.File]:
    """Turns whatever goes wrong while reading into an InputError.

    One descriptor serves the checksum and HDF5, so a checkpoint that replaces the file meanwhile does no harm. The
    checksum comes first because HDF5 can crash on a damaged file.
    """
    try:
        if not is_sealed_as(path, file_format):
            raise InputError(f"{path}: is not an Isleplan {file_format.name.removeprefix('isleplan-')} file")
        with path.open("rb") as stream:
            if stream.read(_BLOCK) != _user_block(stream, file_format):
                raise InputError(f"{path}: is damaged: it was cut short or changed, and fails its checksum")
            with h5py.File(stream, "r") as file:
                file_format.check_version(path, file.attrs["format_version"])
                yield file
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error
    except (LookupError, ValueError, TypeError) as error:
        raise InputError(f"{path}: is damaged: {error}") from error


@contextmanager
def write_sealed(path: Path, file_format: FileFormat) -> Iterator[h5py.File]:
    # Written through Python, because HDF5's own file locks fail on some cluster file systems.
    with path.open("w+b") as stream, h5py.File(stream, "w", userblock_size=_BLOCK) as file:
        file.attrs.update(format=file_format.name, format_version=file_format.version)
        yield file
    seal(path, file_format)


def seal(path: Path, file_format: FileFormat) -> None:
    with path.open("r+b") as stream:
        block = _user_block(stream, file_format)
        stream.seek(0)
        stream.write(block)


def _user_block(stream: BinaryIO, file_format: FileFormat) -> bytes:
    """The one that the rest of the stream calls for."""
    stream.seek(_BLOCK)
    checksum = 0
    while chunk := stream.read(1 << 20):
        checksum = zlib.crc32(chunk, checksum)
    return f"{file_format.name} bytes={stream.tell()} crc32={checksum:08x}\n".encode().ljust(_BLOCK, b"\0")
