"""How fast an improvement spreads over a run's islands."""

import numpy as np

from .run import Trace
from .study import Takeover

_DELAYS = 24


def takeover(trace: Trace) -> Takeover:
    """From the trace by island. Each new best of the run's first half is followed for half the run, so that all are
    followed equally long. An island counts once it is as good, whether by a migrant or by its own search."""
    generation, best = trace.generation, trace.best
    if best.shape[1] < 2 or len(generation) < 2 or generation[-1] < 2:
        return Takeover(np.empty(0, np.int64), np.empty(0))
    half, overall = generation[-1] // 2, best.min(axis=1)
    new_bests = np.flatnonzero(np.r_[True, overall[1:] < overall[:-1]] & (generation <= half))
    delays = np.unique((half ** np.linspace(0, 1, _DELAYS)).round().astype(np.int64))
    later = np.searchsorted(generation, generation[new_bests] + delays[:, np.newaxis], side="right") - 1
    as_good = (best[later] <= overall[new_bests, np.newaxis]).sum(axis=2)
    return Takeover(delays, (as_good.mean(axis=1) - 1) / (best.shape[1] - 1))
