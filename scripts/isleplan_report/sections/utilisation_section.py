"""What a report says of how busy the machines and the workers are."""

from functools import partial

from ..analysis.measures import exact, time_span
from ..analysis.resources import Resources
from ..analysis.timing import Timing
from ..document.page import Block, Section
from ..document.tables import EXACT, Cell, Column, Table
from ..figures.chart import Chart
from ..figures.utilisation import utilisation

_COUNTED = [Column(key, EXACT) for key in ("operations", "work", "setup", "idle")]


def utilisation_section(timing: Timing) -> Section:
    blocks = _machines(Resources.machines(timing))
    return Section(
        "Utilisation", blocks + (_workers(Resources.workers(timing)) if timing.plan.instance.workers else [])
    )


def _figures(resources: Resources) -> list[tuple[int, float, float, float, float]]:
    """For each one: its operations, and its time at work, in setups, idle and closed."""
    plan = resources.timing.plan
    columns = resources.counts().tolist(), *resources.busy_times(), resources.closed_times()
    exactly = partial(exact, plan)
    return [
        (count, exactly(work), exactly(setup), abs(exactly(plan.makespan - work - setup - off)), exactly(off))
        for count, work, setup, off in zip(*columns, strict=True)
    ]


def _machines(machines: Resources) -> list[Block]:
    timing, span = machines.timing, time_span(machines.timing.plan)
    rows: list[list[Cell]] = [
        [machines.plants[plant], name, count, work, setup, idle, 100 * work / span, *[closed] * timing.has_calendars]
        for plant, name, (count, work, setup, idle, closed) in zip(
            machines.plant_of, machines.names, _figures(machines), strict=True
        )
    ]
    columns = [Column("plant"), Column("machine"), *_COUNTED, Column("work_percent", ".1f", title="work %")]
    columns += [Column("closed", EXACT, added=2)] if timing.has_calendars else []
    working, setting_up = (times.mean() / span for times in machines.busy_times())
    caption = f"On average a machine works for {working:.0%} of the makespan and is set up for {setting_up:.0%}."
    caption += f" It is closed for {machines.closed_times().mean() / span:.0%}." if timing.has_calendars else ""
    return [
        Chart("utilisation", caption, partial(utilisation, machines)),
        Table("utilisation", "Each machine's time, from 0 to the makespan.", columns, rows),
    ]


def _workers(workers: Resources) -> list[Block]:
    figures = _figures(workers)
    loads = [100 * (work + setup) / (work + setup + idle or 1) for _, work, setup, idle, _ in figures]
    rows: list[list[Cell]] = [[name, *own, load] for name, own, load in zip(workers.names, figures, loads, strict=True)]
    columns = [Column("worker"), *_COUNTED, Column("closed", EXACT), Column("load_percent", ".1f", title="load %")]
    caption = (
        f"On average a worker is busy for {sum(loads) / len(loads):.0f}% of the open time. "
        f"The busiest is {workers.names[loads.index(max(loads))]}, with {max(loads):.0f}%."
    )
    about = "Each worker's time, from 0 to the makespan. The load is work and setups, as a share of the open time."
    return [Chart("worker-load", caption, partial(utilisation, workers)), Table("worker-load", about, columns, rows)]
