"""What both the figures and the tables of a run work out from its schedule."""

from itertools import pairwise

import numpy as np

from ..arrays import Floats
from ..records.run import Run


def plant_moves(run: Run) -> list[tuple[int, int]]:
    """The neighbours in a route that run in different plants."""
    plant = run.instance.plant_of[run.schedule.machine]
    neighbours = (pair for route in run.routes() for pair in pairwise(route))
    return [(before, after) for before, after in neighbours if plant[before] != plant[after]]


def machine_times(run: Run) -> tuple[Floats, Floats]:
    """By machine: its time at work, and its time in setups."""
    schedule = run.schedule
    work, setup = np.zeros((2, len(run.instance.machines)))
    np.add.at(work, schedule.machine, schedule.end - schedule.start)
    np.add.at(setup, schedule.machine, schedule.setup)
    return work, setup
