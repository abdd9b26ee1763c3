"""What both the figures and the tables of a run work out from its schedule."""

from itertools import pairwise

import numpy as np

from ..arrays import Times
from ..records.run import Instance, Run
from .timing import Timing


def time_span(run: Run) -> float:
    """The makespan, but never 0."""
    return run.outcome.makespan or 1


def exact(run: Run, time: float) -> float:
    """A sum or a difference of times, without the error of binary fractions."""
    return round(float(time), run.outcome.decimals) if run.outcome.decimals else int(time)


def plant_moves(timing: Timing) -> list[tuple[int, int]]:
    """The pairs of operations between which a lot or a component goes to another plant."""
    run = timing.run
    plant = run.instance.plant_of[run.schedule.machine]
    neighbours = [pair for route in run.routes() for pair in pairwise(route)]
    neighbours += [(last, assembly) for assembly, lasts in timing.components.items() for last in lasts]
    return [(before, after) for before, after in neighbours if plant[before] != plant[after]]


def releases(instance: Instance) -> Times:
    """By part: when its material arrives."""
    return np.array([part.get("release", 0) for part in instance.definition["parts"]])


def available_from(instance: Instance) -> Times:
    """By machine: when it is first free."""
    busy_until = instance.definition.get("available_from", {})
    return np.array([busy_until.get(machine, 0) for machine in instance.machines])
