"""What a report says of why each late part is late."""

from collections import Counter

from ..analysis.delays import Chains, Link
from ..analysis.parts import LatePart
from ..analysis.timing import Timing
from ..document.page import Block
from ..document.tables import EXACT, Cell, Column, Table
from ..text import listed
from .dated_tables import dated
from .worker_column import worker_cells, worker_columns

_MOST_EXPLAINED = 10_000
_TOTALS = {
    "material": "material",
    "now": "held",
    "fixed": "held",
    "slack": "held",
    "busy": "busy",
    "worker": "worker",
    "closed": "closed",
    "away": "closed",
    "unbroken": "closed",
    "setup": "setup",
    "work": "work",
    "loads": "work",
    "component": "work",
    "wait": "wait",
    "transport": "transport",
}


def delay_tables(timing: Timing, late: list[LatePart]) -> list[Block]:
    chains = Chains(timing)
    links = {each.part: chains.of(each.part) for each in late[:_MOST_EXPLAINED]}
    scope = f" These are the worst {_MOST_EXPLAINED:,}." if len(late) > _MOST_EXPLAINED else ""
    return [_totals_table(timing, links, scope), _chains_table(timing, links)]


def _totals_table(timing: Timing, links: dict[int, list[Link]], scope: str) -> Table:
    has_workers = bool(timing.plan.instance.workers)
    columns = [Column(key, EXACT) for key in dict.fromkeys(_TOTALS.values()) if key != "worker"]
    columns += [Column("worker", EXACT, added=3)] * has_workers
    rows: list[list[Cell]] = []
    for part, chain in links.items():
        totals: Counter[str] = Counter()
        for link in chain:
            totals[_TOTALS[link.cause]] += link.end - link.begin - link.closed
            totals["closed"] += link.closed
        rows.append([timing.plan.instance.parts[part], *(timing.units(totals[each.key]) for each in columns)])
    caption = (
        "Why each is late: its time up to its finish, spent waiting for its material, held by the present or a fixed "
        f"start{'' if timing.plan.outcome else ' or slack'}, before a busy or a closed machine, and in setups, "
        "work, waits and transport."
        f"{' The last column is the wait for a busy worker.' * has_workers}{scope}"
    )
    table = Table("late-causes", caption, [Column("part"), *columns], rows)
    return dated(table, timing.plan.instance)


def _chains_table(timing: Timing, links: dict[int, list[Link]]) -> Table:
    instance = timing.plan.instance
    rows: list[list[Cell]] = [
        [
            instance.parts[part],
            *map(timing.units, (link.begin, link.end, link.end - link.begin, link.closed)),
            link.cause,
            instance.operations[link.operation],
            instance.machines[timing.plan.schedule.machine[link.operation]],
            _words(timing, link),
            *[_component(timing, part, link)] * bool(timing.components),
            *worker_cells(timing, link.operation),
        ]
        for part, chain in links.items()
        for link in chain
    ]
    columns = [Column("part"), *(Column(key, EXACT) for key in ("from", "until", "time", "closed"))]
    columns += [Column(key) for key in ("cause", "operation", "machine", "what")]
    columns += [Column("component", added=3)] * bool(timing.components) + worker_columns(timing)
    caption = "The chain that makes each part late, as its first load goes through it."
    caption += " Before an assembly it follows the component that arrives last." * bool(timing.components)
    return dated(Table("late-chains", caption, columns, rows), instance, "from", "until")


def _component(timing: Timing, part: int, link: Link) -> str:
    own = timing.plan.instance.part_of[link.operation]
    return "" if own == part else timing.plan.instance.parts[own]


def _words(timing: Timing, link: Link) -> str:
    instance = timing.plan.instance
    machine = instance.machines[timing.plan.schedule.machine[link.operation]]
    worker = instance.workers[place] if (place := timing.worker[link.operation]) >= 0 else ""
    others = [f"{instance.parts[instance.part_of[each]]} ({instance.operations[each]})" for each in link.others]
    if unnamed := link.other_count - len(others):
        others.append(f"{unnamed} more")
    return {
        "material": "its material has not come",
        "now": "nothing new starts before now",
        "fixed": "its start is fixed",
        "slack": "the schedule starts it later than it must",
        "busy": f"{machine} first does {listed(others)}" if others else f"{machine} is not yet free",
        "worker": f"{worker} first does {listed(others)}",
        "closed": f"{machine} is closed",
        "away": f"{worker} is away while {machine} is open",
        "unbroken": f"it may not pause, and does not fit before {machine} closes{worker and f' or {worker} leaves'}",
        "loads": "it waits for later loads, so as not to run dry",
        "component": f"it may not end before the rest of {listed(others)} arrives",
        "setup": f"{machine} is set up",
        "work": f"{machine} works on it",
        "wait": "it rests",
        "transport": f"it travels to {machine}",
    }[link.cause]
