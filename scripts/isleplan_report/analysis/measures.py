"""What both the figures and the tables of a run work out from its schedule."""

from itertools import pairwise

import numpy as np

from ..arrays import Floats, Times
from ..records.run import Instance, Run
from .timing import Timing


def time_span(run: Run) -> float:
    """The makespan, but never 0."""
    return run.outcome.makespan or 1


def exact(run: Run, time: float) -> float:
    """A sum or a difference of times, without the error of binary fractions."""
    return round(float(time), run.outcome.decimals) if run.outcome.decimals else int(time)


def plant_moves(run: Run) -> list[tuple[int, int]]:
    """The neighbours in a route that run in different plants."""
    plant = run.instance.plant_of[run.schedule.machine]
    neighbours = (pair for route in run.routes() for pair in pairwise(route))
    return [(before, after) for before, after in neighbours if plant[before] != plant[after]]


def machine_times(run: Run) -> tuple[Floats, Floats]:
    """By machine: its time at work without pauses, and its time in setups."""
    schedule, timing = run.schedule, Timing(run)
    work, setup = np.zeros((2, len(run.instance.machines)))
    done = schedule.done
    np.add.at(work, schedule.machine[done], timing.all_units(timing.work)[done])
    np.add.at(setup, schedule.machine[done], schedule.setup[done])
    return work, setup


def machine_loads(run: Run, periods: int) -> Floats:
    """By machine and by equal period of the makespan: the share of it that goes on work."""
    schedule, timing = run.schedule, Timing(run)
    work = timing.all_units(timing.work)
    edges = np.linspace(0, time_span(run), periods + 1)
    loads = np.zeros((len(run.instance.machines), periods))
    order = np.lexsort((schedule.order, schedule.start, schedule.machine))[-len(schedule.done) :]
    for own in np.split(order, np.flatnonzero(np.diff(schedule.machine[order])) + 1):
        begin, end = schedule.start[own], schedule.end[own]
        busy = np.cumsum(work[own])
        times, busy_by_then = np.column_stack([begin, end]), np.column_stack([busy - work[own], busy])
        loads[schedule.machine[own[0]]] = np.diff(np.interp(edges, times.ravel(), busy_by_then.ravel())) / edges[1]
    return loads


def releases(instance: Instance) -> Times:
    """By part: when its material arrives."""
    return np.array([part.get("release", 0) for part in instance.definition["parts"]])


def available_from(instance: Instance) -> Times:
    """By machine: when it is first free."""
    busy_until = instance.definition.get("available_from", {})
    return np.array([busy_until.get(machine, 0) for machine in instance.machines])
