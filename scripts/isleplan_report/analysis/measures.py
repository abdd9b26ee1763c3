"""What both the figures and the tables work out from a schedule."""

from itertools import pairwise

import numpy as np

from ..arrays import Times
from ..records.plan import Plan
from ..records.run import Instance
from .timing import Timing


def time_span(plan: Plan) -> float:
    """The makespan, but never 0."""
    return plan.makespan or 1


def exact(plan: Plan, time: float) -> float:
    """A sum or a difference of times, without the error of binary fractions."""
    return round(float(time), plan.decimals) if plan.decimals else int(time)


def plant_moves(timing: Timing) -> list[tuple[int, int]]:
    """The pairs of operations between which a lot or a component goes to another plant."""
    plan = timing.plan
    plant = plan.instance.plant_of[plan.schedule.machine]
    neighbours = [pair for route in plan.routes() for pair in pairwise(route)]
    neighbours += [(last, assembly) for assembly, lasts in timing.components.items() for last in lasts]
    return [(before, after) for before, after in neighbours if plant[before] != plant[after]]


def releases(instance: Instance) -> Times:
    """By part: when its material arrives."""
    return np.array([part.get("release", 0) for part in instance.definition["parts"]])


def available_from(instance: Instance) -> Times:
    """By machine: when it is first free."""
    busy_until = instance.definition.get("available_from", {})
    return np.array([busy_until.get(machine, 0) for machine in instance.machines])
