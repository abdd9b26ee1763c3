"""What a Gantt chart shows, on the page and in print alike."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np
from matplotlib.colors import LinearSegmentedColormap

from ..analysis.critical_path import Step, blocks, critical_path
from ..analysis.hours import Span
from ..analysis.measures import plant_moves, releases
from ..analysis.parts import LatePart, late_parts
from ..analysis.resources import Resources
from ..analysis.timing import Timing
from ..arrays import Times
from ..figures.style import PALETTE, text_width
from ..records.clock import length_text, moment_text
from ..records.plan import Plan
from ..text import listed, printable
from .labels import part_labels
from .marks import Badge, Mark, marks_of

# With Paul Tol's "light" scheme, less its grey, which would pass for idle time.
PART_COLOURS = (*PALETTE, "#77aadd", "#ee8866", "#eedd88", "#ffaabb", "#99ddff", "#44bb99", "#bbcc33")
SETUP_COLOUR, BUSY_COLOUR = "#59636f", "#9aa3ae"
LATE_COLOUR = "#c00000"
FULL_LOAD = "#3f93cf"  # Light enough for the critical path to show on it.
LOAD_COLOURS = LinearSegmentedColormap.from_list("load", ["white", FULL_LOAD])
PERIODS = 400  # Of a chart of loads.
BAR, CRITICAL_FRAME = 0.74, 0.86  # Of a row's height.

_MOST_BARS = 20_000
_MOST_BARS_A_ROW = 400  # Each is then about two pixels wide.
_MOST_CLOSED_SPANS = 20_000
CLOSED_OPACITY = 0.82  # A bar shows through where it pauses.


@dataclass(frozen=True)
class Gantt:
    plan: Plan
    labels: list[str]  # By part.
    critical: list[Step]  # Empty if the schedule breaks a rule.
    moves: list[tuple[int, int]]  # From one plant to another.
    releases: dict[int, float]  # By the first operation of each part that is not there from the start.
    rows: Resources
    late: dict[int, LatePart]  # By part.
    timing: Timing
    setup_begin: Times  # By operation.
    closed: list[tuple[int, float, float]] | None  # Each span with its row; None if there are too many.
    marks: dict[int, Mark]  # By operation.

    @staticmethod
    def of(plan: Plan) -> "Gantt":
        times = zip(plan.routes(), releases(plan.instance).tolist(), strict=True)
        released = {route[0]: release for route, release in times if route and release > 0}
        labels = part_labels(plan.instance.parts)
        late = {each.part: each for each in late_parts(plan)}
        timing = Timing(plan)
        rows, begins = Resources.machines(timing), timing.all_units(timing.setup_begin)
        critical, moves = [] if plan.broken else critical_path(plan), plant_moves(timing)
        return Gantt(plan, labels, critical, moves, released, rows, late, timing, begins, _closed(rows), marks_of(plan))

    def by_worker(self) -> "Gantt":
        """Without the marks of moves and releases, which concern machines."""
        rows = Resources.workers(self.timing)
        return replace(self, rows=rows, moves=[], releases={}, closed=_closed(rows))

    @property
    def critical_blocks(self) -> list[tuple[int, int]]:
        return [(first, last) for first, last in blocks(self.critical, self.rows.kind) if self.rows.of[first] >= 0]

    @property
    def late_in_rows(self) -> list[LatePart]:
        """The late parts whose last operation is in the chart."""
        return [each for each in self.late.values() if self.rows.of[each.last_operation] >= 0]

    def marked(self, badge: Badge) -> list[int]:
        """The operations in the chart that bear it."""
        return [each for each, mark in self.marks.items() if mark.badge == badge and self.rows.of[each] >= 0]

    def moment(self, time: float) -> str:
        return moment_text(self.plan.instance, time)

    def label_span(self, operation: int) -> tuple[float, float]:
        """The longest piece of a bar that no shade covers."""
        timing = self.timing
        start, end = int(timing.start[operation]), timing.ticks(self.rows.held_until.item(operation))
        if self.closed and timing.work[operation] < end - start:
            pauses = timing.work_hours[operation].closed_spans(end, start)
            edges = [start, *(edge for pause in pauses for edge in pause), end]
            start, end = max(zip(edges[::2], edges[1::2], strict=True), key=lambda piece: piece[1] - piece[0])
        return timing.units(start), timing.units(end)

    def remarks(self, operation: int) -> list[str]:
        """What sets an operation apart: its worker, components, pauses and wait, that it is fixed, and its mark."""
        timing, instance, found = self.timing, self.plan.instance, []
        if (worker := timing.worker[operation]) >= 0:
            name = printable(instance.workers[worker])
            found.append(f"worker {name}{'' if timing.is_attended[operation] else ', for the setup only'}")
        if components := timing.components.get(operation):
            found.append(f"needs {listed([printable(instance.parts[instance.part_of[last]]) for last in components])}")
        lengths = {"pauses for": timing.end[operation] - timing.start[operation] - timing.work[operation]}
        lengths["then rests for"] = timing.wait[operation]
        found += [f"{words} {length_text(instance, timing.units(n))}" for words, n in lengths.items() if n]
        if timing.is_fixed[operation]:
            found.append("a fact" if timing.is_fact(operation) else "fixed")
        if mark := self.marks.get(operation):
            found += map(printable, mark.remarks)
        return found

    @property
    def most_bars(self) -> int:
        """How many can be seen at once."""
        return min(_MOST_BARS, _MOST_BARS_A_ROW * len(self.rows.names))

    @property
    def shows_loads(self) -> bool:
        return len(self.rows.served) > self.most_bars

    def bar_label(self, operation: int, room: float, font_size: float) -> str:
        """The part's label if it fits, and the operation's name too if there is room to spare."""
        label = self.labels[self.plan.instance.part_of[operation]]
        both = f"{label}·{printable(self.plan.instance.operations[operation])}"
        if text_width(both, font_size) + 2 * font_size <= room:
            return both
        return label if text_width(label, font_size) <= room else ""

    def title(self, operation: int) -> list[str]:
        """The lines that a viewer shows on pointing at a bar."""
        instance, schedule = self.plan.instance, self.plan.schedule
        return [
            f"part {instance.parts[instance.part_of[operation]]}",
            f"operation {instance.operations[operation]}",
            f"machine {instance.machines[schedule.machine[operation]]}",
            f"from {self.moment(schedule.start[operation])} to {self.moment(schedule.end[operation])}",
            f"setup {length_text(instance, schedule.setup[operation])}",
            *self.remarks(operation),
        ]

    def lateness(self, part: int) -> str:
        late = self.late[part]
        return f"late by {length_text(self.plan.instance, late.late_by)}: it was due at {self.moment(late.due)}"


def _closed(rows: Resources) -> list[tuple[int, float, float]] | None:
    timing = rows.timing
    until, most = int(timing.finish.max()), min(_MOST_CLOSED_SPANS, _MOST_BARS_A_ROW * len(rows.names))
    spans = ((row, span) for row, hours in enumerate(rows.hours) for span in hours.closed_spans(until))
    found = [
        (row, timing.units(begin), timing.units(end))
        for row, (begin, end) in islice(chain(spans, _pauses_of_others(rows)), most + 1)
    ]
    return found if len(found) <= most else None


def _pauses_of_others(rows: Resources) -> Iterator[tuple[int, Span]]:
    """Where an operation pauses in a row that is open: a machine for its worker, or a worker for the machine."""
    timing = rows.timing
    for operation in np.flatnonzero(timing.worker >= 0).tolist() if timing.has_calendars else []:
        row, start = int(rows.of[operation]), int(timing.start[operation])
        in_setup = timing.setup_hours[operation].closed_spans(start, int(timing.setup_begin[operation]))
        in_work = timing.work_hours[operation].closed_spans(timing.ticks(rows.held_until.item(operation)), start)
        for begin, end in chain(in_setup, in_work):
            edges = [begin, *(edge for span in rows.hours[row].closed_spans(end, begin) for edge in span), end]
            yield from ((row, span) for span in zip(edges[::2], edges[1::2], strict=True) if span[0] < span[1])


def part_colour(part: int) -> str:
    return PART_COLOURS[part % len(PART_COLOURS)]
