"""Loads the compiled module, and looks after it for the life of the process."""

import atexit
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

__all__ = ["core", "exiting", "turn"]

# MPI and HDF5 take one thread at a time. A progress callback may call the package again.
_lock = threading.RLock()
exiting = threading.Event()


@contextmanager
def _short_spins() -> Iterator[None]:
    """GNU OpenMP reads this as it loads. It serves the start and the end of a search, whose team waits by itself."""
    if {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY"} & os.environ.keys():
        yield
        return
    os.environ["GOMP_SPINCOUNT"] = "10000"
    try:
        yield
    finally:
        del os.environ["GOMP_SPINCOUNT"]


with _short_spins():
    from . import _core as core


def turn() -> "threading.RLock":
    """The lock by which calls take turns."""
    return _lock


def _renew_lock() -> None:
    """A forked child lacks the thread that may hold the old one."""
    global _lock
    _lock = threading.RLock()


@atexit.register
def _shut_down() -> None:
    """A daemon thread's search would abort the process once Python is gone. It is stopped, and no other can start."""
    exiting.set()
    _lock.acquire()


os.register_at_fork(before=core.release_threads, after_in_child=_renew_lock)
