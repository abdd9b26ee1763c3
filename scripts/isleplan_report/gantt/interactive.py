"""The Gantt chart of the page. It is whole without its script, which adds pointing, search and zoom.

Times are percentages of the chart's width, so it fits any window, and zooming stretches neither text nor hatching.
"""

import base64
import io
import json
from collections.abc import Iterator
from datetime import UTC
from importlib.resources import files

import numpy as np
from matplotlib.image import imsave
from matplotlib.ticker import MaxNLocator

from ..analysis.measures import exact, time_span
from ..figures.chart import Interactive
from ..figures.style import CLOSED, ink_on, text_width
from ..records.clock import Clock
from ..text import counted, for_html, for_plot, number, printable
from .content import (
    BAR,
    BUSY_COLOUR,
    CLOSED_OPACITY,
    CRITICAL_FRAME,
    FULL_LOAD,
    LATE_COLOUR,
    LOAD_COLOURS,
    PART_COLOURS,
    PERIODS,
    SETUP_COLOUR,
    Gantt,
)
from .date_axis import STEPS, date_ticks, seconds_since_monday
from .marks import BADGES, Badge

_LEAST_WIDTH = 700  # Pixels of the time axis, as in gantt.css.
_LABEL_SIZE = 10  # Pixels, as in gantt.css.
_NAME_SIZE, _PLANT_ROOM, _MACHINE_ROOM = 12, 92, 162  # Likewise, less the padding.
_THINNEST = 0.00001  # Percent. A bar of no width would not be drawn.
_BADGE_RADIUS = 5.5  # Pixels.
_MOST_DATES = 6  # On the axis.
_MOST_IN_KEY, _MOST_IN_OPEN_KEY = 500, 60
_MOST_FOR_SCRIPT = 250_000  # Operations. Beyond, their data would make the page too large to mail.

_SHAPES = f"""<defs>
<pattern id="setup" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
<rect width="4" height="4" fill="white"/><rect width="1.3" height="4" fill="{SETUP_COLOUR}"/></pattern>
<pattern id="busy" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
<rect width="5" height="5" fill="{BUSY_COLOUR}"/><path d="M0 0H5M0 0V5" stroke="white"/></pattern>
<pattern id="fixed" width="5" height="5" patternUnits="userSpaceOnUse">
<circle cx="2.5" cy="2.5" r=".8" opacity=".45"/></pattern>
<path id="move" d="M-4-3h8L0 4z" stroke="white" stroke-width=".6"/>
<path id="release" d="M-4 2.5h8L0-4z" fill="white" stroke="black"/>
<path id="late" d="M-12 0l5.5-5.5L-1 0l-5.5 5.5z" fill="{LATE_COLOUR}" stroke="white"/></defs>"""
_CONTROLS = """<div class=controls hidden>
<input type=search placeholder="Find a part" aria-label="Find a part">
<button name=zoom-in>Zoom in</button><button name=zoom-out>Zoom out</button><button name=whole>Show all</button>
<input type=range min=0 max=1 step=any value=0 aria-label="Move through time">
{}<output></output></div>"""
_PATH_SWITCH = "<label><input type=checkbox checked> critical path</label>"


def interactive(gantt: Gantt) -> Interactive:
    scripted = len(gantt.plan.schedule.done) <= _MOST_FOR_SCRIPT
    classes = '"gantt dated"' if Clock.of(gantt.plan.instance) else "gantt"
    lines = [
        f'<div class={classes} style="--row:{_row_height(gantt)}px">',
        _CONTROLS.format(_PATH_SWITCH if gantt.critical else "") if scripted else "",
        "<div class=rows><div class=corner>time</div>",
        f"<svg class=axis>{''.join(_ticks(gantt))}</svg>",
        *_names(gantt),
        *_plot(gantt),
        "</div>",
        *_legend(gantt),
        *_key(gantt),
        f'<script type="application/json">{_data(gantt)}</script>' if scripted else "",
        "</div>",
    ]
    colours = "".join(f".c{n}{{--part:{each};--on-part:{ink_on(each)}}}" for n, each in enumerate(PART_COLOURS))
    colours += f".gantt .closed{{fill:{CLOSED};fill-opacity:{CLOSED_OPACITY}}}"
    return Interactive("\n".join(lines), _asset("gantt.css") + colours, _script() if scripted else "")


def _script() -> str:
    return f'"use strict";\nfor (const chart of document.querySelectorAll(".gantt")) {{\n{_asset("gantt.js")}}}\n'


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _row_height(gantt: Gantt) -> int:
    return min(34, max(18, 660 // len(gantt.rows.names)))


def _percent(gantt: Gantt, time: float) -> str:
    return f"{100 * time / time_span(gantt.plan):.5f}%"


def _box(gantt: Gantt, place: int, start: float, end: float, height: float = BAR) -> str:
    """The attributes that place a rectangle in the row at that place."""
    row = _row_height(gantt)
    width = max(100 * (end - start) / time_span(gantt.plan), _THINNEST)
    top = row * (place + (1 - height) / 2)
    return f'x="{_percent(gantt, start)}" y="{top:.1f}" width="{width:.5f}%" height="{row * height:.1f}"'


def _labelled_ticks(gantt: Gantt) -> list[tuple[float, str]]:
    if clock := Clock.of(gantt.plan.instance):
        return date_ticks(clock, time_span(gantt.plan), _MOST_DATES)
    times = MaxNLocator(8, integer=not gantt.plan.decimals, steps=[1, 2, 5, 10]).tick_values(0, time_span(gantt.plan))
    shown = sorted({exact(gantt.plan, time) for time in times if 0 <= time <= time_span(gantt.plan)})
    return [(time, number(time)) for time in shown]


def _ticks(gantt: Gantt) -> Iterator[str]:
    return (f'<text x="{_percent(gantt, time)}" y="14">{label}</text>' for time, label in _labelled_ticks(gantt))


def _fitted(name: str, room: int) -> str:
    """The browser would cut off the end, which is often all that tells two machines apart."""
    shortened = (for_plot(name, limit) for limit in range(40, 3, -1))
    return next(text for text in shortened if text_width(text, _NAME_SIZE) <= room)


def _names(gantt: Gantt) -> Iterator[str]:
    def cell(name: str, room: int = _MACHINE_ROOM, rows: int = 1) -> str:
        return f'<div title="{for_html(name)}" style="--rows:{rows}">{for_html(_fitted(name, room))}</div>'

    instance = gantt.plan.instance
    yield "<div class=plants>"
    if len(gantt.rows.plants) > 1:
        yield from (cell(plant["name"], _PLANT_ROOM, len(plant["machines"])) for plant in instance.definition["plants"])
    yield f"</div><div class=machines>{''.join(map(cell, gantt.rows.names))}</div>"


def _plot(gantt: Gantt) -> Iterator[str]:
    """What lies in `.timed` follows a zoom by itself. The script draws `.grid`, `.bars` and `.lit` anew."""
    row, rows = _row_height(gantt), gantt.rows
    # The chart by worker uses the shapes of the first.
    shapes = _SHAPES + "".join(map(_badge_shape, filter(gantt.marked, BADGES))) if rows.kind == "machine" else ""
    yield f'<svg class=plot height="{row * len(rows.names)}">{shapes}<g class=grid>'
    for x in (_percent(gantt, time) for time, _ in _labelled_ticks(gantt)):
        yield f'<line x1="{x}" x2="{x}" y2="100%"/>'
    yield '</g><svg class=timed width="100%">'
    yield _loads(gantt) if gantt.shows_loads else ""
    yield from _busy_machines(gantt)
    yield "<g class=bars>"
    yield from () if gantt.shows_loads else _bars(gantt)
    yield "</g><g class=critical>"
    for first, last in gantt.critical_blocks:
        yield f"<rect {_box(gantt, rows.of[first], gantt.setup_begin[first], rows.held_until[last], CRITICAL_FRAME)}/>"
    yield "</g><g class=lit></g>"
    yield from _closed_and_fixed(gantt)
    yield from _marks(gantt)
    yield "</svg>"
    for machine in range(1, len(rows.names)):
        if rows.plant_of[machine] != rows.plant_of[machine - 1]:
            yield f'<line class=border x2="100%" y1="{row * machine}" y2="{row * machine}"/>'
    yield "</svg>"


def _loads(gantt: Gantt) -> str:
    image = io.BytesIO()
    loads = gantt.rows.loads(PERIODS)
    imsave(image, loads, vmin=0, vmax=1, cmap=LOAD_COLOURS, format="png", origin="upper", metadata={"Software": None})
    source = f"data:image/png;base64,{base64.b64encode(image.getvalue()).decode()}"
    return f'<image class=loads width="100%" height="100%" preserveAspectRatio="none" href="{source}"/>'


def _busy_machines(gantt: Gantt) -> Iterator[str]:
    for machine, time in enumerate(gantt.rows.available_from.tolist()):
        if time > 0:
            name = for_html(gantt.plan.instance.machines[machine])
            title = f"<title>{name} is not free before {gantt.moment(time)}</title>"
            yield f"<rect class=busy {_box(gantt, machine, 0, min(time, time_span(gantt.plan)))}>{title}</rect>"


def _closed_and_fixed(gantt: Gantt) -> Iterator[str]:
    rows, start, now = gantt.rows, gantt.plan.schedule.start, gantt.timing.units(gantt.timing.now)
    for each in [] if gantt.shows_loads else (gantt.timing.is_fixed & (rows.of >= 0)).nonzero()[0]:
        yield f"<rect class=fixed {_box(gantt, rows.of[each], start[each], rows.held_until[each])}/>"
    for row, begin, end in gantt.closed or []:
        yield f"<rect class=closed {_box(gantt, row, begin, end, 1)}/>"
    if now:
        yield f'<line class=now x1="{_percent(gantt, now)}" x2="{_percent(gantt, now)}" y2="100%"/>'


def _badge_shape(badge: Badge) -> str:
    disc = f'<circle r="{_BADGE_RADIUS}" fill="{badge.colour}" stroke="white" stroke-width=".8"/>'
    sign = f'<path d="{badge.sign}" fill="none" stroke="white" stroke-width="1.5"/>'
    return f'<defs><g id="{badge.name}">{disc}{sign}</g></defs>'


def _marks(gantt: Gantt) -> Iterator[str]:
    """A badge has its bar's title, since the bar may be hidden or too thin to point at."""
    rows, start = gantt.rows, gantt.plan.schedule.start
    for badge in filter(gantt.marked, BADGES):
        marked = gantt.marked(badge)
        yield f'<g class=marks stroke="{badge.colour}">'
        yield from (f"<rect {_box(gantt, rows.of[each], start[each], rows.held_until[each])}/>" for each in marked)
        for each in marked:
            x = _percent(gantt, (start[each] + rows.held_until[each]) / 2)
            y = max(_row_height(gantt) * (rows.of[each] + (1 - BAR) / 2) - 1, _BADGE_RADIUS)
            part = gantt.plan.instance.part_of[each]
            yield f'<use href="#{badge.name}" data-part="{part}" x="{x}" y="{y:.1f}">{_title(gantt, each)}</use>'
        yield "</g>"


def _title(gantt: Gantt, operation: int) -> str:
    return "<title>{}</title>".format("\n".join(map(for_html, gantt.title(operation))))


def _bars(gantt: Gantt) -> Iterator[str]:
    """The marks come last, so that no bar hides one."""
    instance, schedule, row = gantt.plan.instance, gantt.plan.schedule, _row_height(gantt)
    yield from (_bar(gantt, operation) for operation in gantt.rows.served.tolist())
    for _, operation in gantt.moves:
        top = row * (schedule.machine[operation] + (1 - BAR) / 2)
        yield f'<use href="#move" x="{_percent(gantt, schedule.start[operation])}" y="{top:.1f}"/>'
    for operation, time in gantt.releases.items():
        part, bottom = instance.part_of[operation], row * (schedule.machine[operation] + (1 + BAR) / 2)
        title = f"<title>part {for_html(instance.parts[part])} is released at {gantt.moment(time)}</title>"
        yield f'<use href="#release" data-part="{part}" x="{_percent(gantt, time)}" y="{bottom:.1f}">{title}</use>'
    for late in gantt.late_in_rows:
        part, last = late.part, late.last_operation
        place = f'x="{_percent(gantt, gantt.rows.held_until[last])}" y="{row * (gantt.rows.of[last] + 0.5):.1f}"'
        title = f"<title>part {for_html(instance.parts[part])} is {gantt.lateness(part)}</title>"
        yield f'<use href="#late" data-part="{part}" {place}>{title}</use>'


def _bar(gantt: Gantt, operation: int) -> str:
    schedule, part = gantt.plan.schedule, gantt.plan.instance.part_of[operation]
    row, start, end = gantt.rows.of[operation], schedule.start[operation], gantt.rows.held_until[operation]
    title = _title(gantt, operation)
    shapes = f"<rect class=bar {_box(gantt, row, start, end)}>{title}</rect>"
    if schedule.setup[operation]:  # It bears the title too where there is no bar to point at.
        box = _box(gantt, row, gantt.setup_begin[operation], start)
        shapes += f"<rect class=setup {box}>{title}</rect>" if start == end else f"<rect class=setup {box}/>"
    start, end = gantt.label_span(operation)
    room = _LEAST_WIDTH * (end - start) / time_span(gantt.plan) - 2
    if label := gantt.bar_label(operation, room, _LABEL_SIZE):
        x, y = _percent(gantt, (start + end) / 2), _row_height(gantt) * (row + 0.5)
        shapes += f'<text x="{x}" y="{y:.1f}">{for_html(label)}</text>'
    return f'<g class=c{part % len(PART_COLOURS)} data-part="{part}">{shapes}</g>'


def _legend(gantt: Gantt) -> Iterator[str]:
    box = 'x="1" y="1" width="20" height="12"'
    shades = "".join(
        f'<rect x="{5 * n}" width="5" height="14" fill="{FULL_LOAD}" opacity="{n / 3:.2f}"/>' for n in range(4)
    )
    entries = [
        (gantt.shows_loads, shades, "load, from 0 to 100%"),
        *((gantt.marked(each), f'<use href="#{each.name}" x="14" y="7"/>', each.meaning) for each in BADGES),
        (gantt.critical, f"<g class=critical><rect {box}/></g>", "critical path"),
        (gantt.plan.schedule.setup.any(), f"<rect class=setup {box}/>", "setup"),
        (gantt.moves, '<use href="#move" x="14" y="6"/>', "from another plant"),
        (gantt.releases, '<use href="#release" x="14" y="8"/>', "release"),
        (gantt.late, '<use href="#late" x="20" y="7"/>', "ends late"),
        (gantt.rows.available_from.any(), f"<rect class=busy {box}/>", "machine not yet free"),
        (gantt.closed, f"<rect class=closed {box}/>", "closed"),
        (gantt.timing.is_fixed.any() and not gantt.shows_loads, f"<rect class=fixed {box}/>", "fixed"),
        (gantt.timing.now, '<line class=now x1="14" x2="14" y2="14"/>', "now"),
    ]
    yield "<ul class=legend>"
    yield from (
        f'<li><svg width="22" height="14">{shape}</svg>{words}</li>' for shown, shape, words in entries if shown
    )
    yield "</ul>"


def _key(gantt: Gantt) -> Iterator[str]:
    parts = gantt.plan.instance.parts
    if len(parts) > _MOST_IN_KEY or gantt.rows.kind == "worker":
        return
    yield f"<details{' open' if len(parts) <= _MOST_IN_OPEN_KEY else ''}>"
    yield f"<summary>Key to {counted(len(parts), 'part')}</summary><ul class=key>"
    for part, (label, name) in enumerate(zip(gantt.labels, parts, strict=True)):
        swatch = f"<b class=c{part % len(PART_COLOURS)}>{for_html(label)}</b>"
        yield f'<li data-part="{part}">{swatch}{for_html(name)}{"<i>late</i>" * (part in gantt.late)}</li>'
    yield "</ul></details>"


def _clock_data(gantt: Gantt) -> dict[str, object] | None:
    if not (clock := Clock.of(gantt.plan.instance)):
        return None
    start = clock.start.replace(tzinfo=UTC).timestamp()
    axis = {"sinceMonday": seconds_since_monday(clock), "steps": STEPS, "most": _MOST_DATES}
    return {"start": start, "unit": clock.unit, "seconds": clock.unit_seconds} | axis


def _data(gantt: Gantt) -> str:
    """For the script. With `<` escaped, no name can end the element that holds it."""
    instance, schedule = gantt.plan.instance, gantt.plan.schedule
    order = gantt.plan.by_start()
    arrivals = {operation for _, operation in gantt.moves}
    numbers = {"part": instance.part_of} | {name: vars(schedule)[name] for name in ("machine", "setup", "start", "end")}
    timing = gantt.timing
    if timing.has_calendars:
        numbers["begin"] = gantt.setup_begin
        numbers["labelSpan"] = np.array([gantt.label_span(each) for each in range(len(instance.operations))])
    if gantt.rows.kind == "worker":
        numbers |= {"row": gantt.rows.of, "until": gantt.rows.held_until}
    is_remarkable = (
        timing.is_fixed | (timing.wait > 0) | (timing.work < timing.end - timing.start) | (timing.worker >= 0)
    )
    is_remarkable[[*timing.components, *gantt.marks]] = True
    needs = (timing.components.get(operation) for operation in order)
    data = {
        "clock": _clock_data(gantt),
        "remarks": {place: gantt.remarks(order[place]) for place in is_remarkable[order].nonzero()[0].tolist()},
        "needs": {place: instance.part_of[lasts].tolist() for place, lasts in enumerate(needs) if lasts},
        "span": time_span(gantt.plan),
        "decimals": gantt.plan.decimals,
        "row": _row_height(gantt),
        "bar": BAR,
        "colours": len(PART_COLOURS),
        "mostBars": gantt.most_bars,
        "machines": [printable(name) for name in instance.machines],
        "parts": [printable(name) for name in instance.parts],
        "labels": gantt.labels,
        "due": {place: part["due"] for place, part in enumerate(instance.definition["parts"]) if "due" in part},
        "late": {part: gantt.lateness(part) for part in gantt.late},
        "operations": {name: column[order].tolist() for name, column in numbers.items()}
        | {
            "name": [printable(instance.operations[operation]) for operation in order],
            "moved": [int(operation in arrivals) for operation in order],
            "release": [gantt.releases.get(operation, 0) for operation in order],
        },
    }
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
