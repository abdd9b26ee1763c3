"""What a report shows of its schedule."""

from functools import partial

from ..analysis.timing import Timing
from ..document.page import Section
from ..document.tables import EXACT, Cell, Column, Table
from ..figures.chart import Chart
from ..gantt.content import Gantt
from ..gantt.interactive import interactive
from ..gantt.printed import printed
from ..text import counted
from .dated_tables import dated
from .worker_column import worker_cells, worker_columns


def schedule_section(gantt: Gantt) -> Section:
    tables = _routes(gantt), _critical_path(gantt), _timetable(gantt.timing)
    return Section(
        "Schedule", [*gantt_charts(gantt), *(dated(each, gantt.plan.instance, "start", "end") for each in tables)]
    )


def gantt_charts(gantt: Gantt) -> list[Chart]:
    return [_chart(gantt), *([_chart_by_worker(gantt.by_worker())] if (gantt.timing.worker >= 0).any() else [])]


def _chart(gantt: Gantt) -> Chart:
    caption = f"The {'best ' if gantt.plan.outcome else ''}schedule, with machines grouped by plant. "
    if gantt.shows_loads:
        caption += "Single bars are too thin to see, so the shade is each machine's load: its share of time at work. "
    caption += "A bar is an operation. Where there is room it bears its part's label, and then its own name."
    if gantt.plan.broken:
        caption += " Point at a marked bar for its faults."
        caption += " An operation is drawn once, as in its last row with a known machine."
    if gantt.moves:
        caption += (
            f" There {'is' if len(gantt.moves) == 1 else 'are'} {counted(len(gantt.moves), 'move')} between plants."
        )
    if gantt.plan.instance.definition.get("setup", {}).get("initial"):
        caption += " A machine that begins set up for a family may need a setup before its first operation."
    if gantt.closed is None:
        caption += " The machines close too often for that to be drawn."
    elif gantt.closed:
        caption += " Closed time is shaded, and work that runs into the shade pauses there."
    return Chart("gantt", caption, partial(printed, gantt), partial(interactive, gantt))


def _chart_by_worker(gantt: Gantt) -> Chart:
    caption = "The same schedule by worker, who is held from an operation's setup to its end."
    if gantt.plan.instance.definition.get("unattended"):
        caption += " On an unattended machine only the setup shows."
    if gantt.shows_loads:
        caption += " The shade is each worker's share of time at work."
    if gantt.closed:
        caption += " In the shade the worker is away, or cannot work for closed machines."
    return Chart("gantt-workers", caption, partial(printed, gantt), partial(interactive, gantt))


def _routes(gantt: Gantt) -> Table:
    instance, best = gantt.plan.instance, gantt.plan.schedule
    arrivals = {after for before, after in gantt.moves if instance.part_of[before] == instance.part_of[after]}

    def steps(route: list[int]) -> str:
        return "".join(
            ("" if operation == route[0] else " ⇒ " if operation in arrivals else " → ")
            + f"{instance.operations[operation]} ({instance.machines[best.machine[operation]]})"
            for operation in route
        )

    rows: list[list[Cell]] = [
        [name, steps(route), best.start[route[0]].item(), best.end[route[-1]].item(), label]
        for name, route, label in zip(instance.parts, gantt.plan.routes(), gantt.labels, strict=True)
    ]
    columns = [
        Column("part"),
        Column("route"),
        Column("start", EXACT),
        Column("end", EXACT),
        Column("label", added=True),
    ]
    caption = "Each part's route, as operation (machine), and its label in the chart; ⇒ is a move between plants."
    return Table("routes", caption, columns, rows)


def _critical_path(gantt: Gantt) -> Table:
    instance, best = gantt.plan.instance, gantt.plan.schedule
    rows: list[list[Cell]] = [
        [
            instance.parts[instance.part_of[step.operation]],
            instance.operations[step.operation],
            instance.machines[best.machine[step.operation]],
            *(values[step.operation].item() for values in (best.setup, best.start, best.end)),
            step.waits_for,
            *worker_cells(gantt.timing, step.operation),
        ]
        for step in gantt.critical
    ]
    columns = [Column(key) for key in ("part", "operation", "machine")]
    columns += [*(Column(key, EXACT) for key in ("setup", "start", "end")), Column("waits_for")]
    columns += worker_columns(gantt.timing)
    ties = ["on its machine", *["for its worker"] * bool(instance.workers)]
    ties += ["as a component"] * bool(gantt.timing.components)
    caption = (
        f"A critical path: each operation waits for the one above it, {', '.join(ties)} or in its route, "
        "so a delay to any of them delays the end."
    )
    if gantt.critical[0].waits_for == "slack":
        caption += " The first starts later than it must."
    return Table("critical-path", caption, columns, rows)


def _timetable(timing: Timing) -> Table:
    plan = timing.plan
    instance, best = plan.instance, plan.schedule
    rows: list[list[Cell]] = [
        [
            instance.plants[instance.plant_of[best.machine[operation]]],
            instance.machines[best.machine[operation]],
            instance.parts[instance.part_of[operation]],
            instance.operations[operation],
            *(values[operation].item() for values in (best.setup, best.start, best.end, best.order)),
            *worker_cells(timing, operation),
        ]
        for operation in sorted(plan.by_start(), key=lambda operation: int(best.machine[operation]))
    ]
    columns = [Column(key) for key in ("plant", "machine", "part", "operation")]
    columns += [Column(key, EXACT) for key in ("setup", "start", "end", "order")] + worker_columns(timing)
    return Table("timetable", "The machines' timetable; order is the place in the whole schedule.", columns, rows)
