"""Keeps the ranks of an mpi4py communicator together: what one raises alone would leave the others waiting."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from ._native import core

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Value = TypeVar("Value")


def handle_of(comm: "Intracomm | None") -> int | None:
    """The Fortran handle, which spares building against mpi4py. A wrong one would make MPI end the process."""
    if comm is None:
        return None
    mpi = sys.modules.get("mpi4py.MPI")
    if mpi is None or not isinstance(comm, mpi.Intracomm) or comm == mpi.COMM_NULL:
        raise ValueError(f"comm: found {comm!r}, expected an intracommunicator of mpi4py that is not null or freed")
    theirs, ours = (_first_line(text) for text in (mpi.Get_library_version(), core.mpi_library()))
    if theirs != ours:
        raise ValueError(f"comm: mpi4py uses {theirs}, but Isleplan was built with {ours}; build both with one MPI")
    if not mpi.Is_initialized() or mpi.Is_finalized():
        raise RuntimeError("comm: MPI is not running")
    return int(comm.py2f())


def from_root(comm: "Intracomm | None", work: Callable[[], Value]) -> Value:
    """What `work` returns or raises on rank 0, on every rank."""
    if comm is None:
        return work()
    try:
        outcome: Value | Exception | None = work() if comm.rank == 0 else None
    except Exception as error:
        comm.bcast(ValueError(str(error)))
        raise
    shared: Value | ValueError = comm.bcast(outcome)
    if isinstance(shared, ValueError):
        raise shared
    return shared


def raised_on_root(comm: "Intracomm | None", raised: BaseException | None) -> BaseException | None:
    """Rank 0 keeps its exception, which may not pickle. The others get a stand-in."""
    if comm is None:
        return raised
    stand_in: BaseException | None = None
    if raised is not None:
        is_ctrl_c = isinstance(raised, KeyboardInterrupt)
        stand_in = KeyboardInterrupt() if is_ctrl_c else RuntimeError(f"rank 0 raised {raised!r}")
    stand_in = comm.bcast(stand_in)
    return raised if comm.rank == 0 else stand_in


def _first_line(text: str) -> str:
    return text.splitlines()[0].split(",")[0].strip("\0 ")
