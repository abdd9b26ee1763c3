"""What a run's report says of why each late part is late."""

from collections import Counter

from ..analysis.delays import Chains, Link
from ..analysis.parts import LatePart
from ..analysis.timing import Timing
from ..document.page import Block
from ..document.tables import EXACT, Cell, Column, Table
from ..text import listed
from .dated_tables import dated

_MOST_EXPLAINED = 10_000
_TOTALS = {
    "material": "material",
    "now": "held",
    "fixed": "held",
    "busy": "busy",
    "closed": "closed",
    "unbroken": "closed",
    "setup": "setup",
    "work": "work",
    "loads": "work",
    "wait": "wait",
    "transport": "transport",
}


def delay_tables(timing: Timing, late: list[LatePart]) -> list[Block]:
    chains = Chains(timing)
    links = {each.part: chains.of(each.part) for each in late[:_MOST_EXPLAINED]}
    scope = f" These are the worst {_MOST_EXPLAINED:,}." if len(late) > _MOST_EXPLAINED else ""
    return [_totals_table(timing, links, scope), _chains_table(timing, links)]


def _totals_table(timing: Timing, links: dict[int, list[Link]], scope: str) -> Table:
    keys = list(dict.fromkeys(_TOTALS.values()))
    rows: list[list[Cell]] = []
    for part, chain in links.items():
        totals: Counter[str] = Counter()
        for link in chain:
            totals[_TOTALS[link.cause]] += link.end - link.begin - link.closed
            totals["closed"] += link.closed
        rows.append([timing.run.instance.parts[part], *(timing.units(totals[key]) for key in keys)])
    caption = (
        "Why each is late: its time up to its finish, spent waiting for its material, held by the present or a fixed "
        f"start, before a busy or a closed machine, and in setups, work, waits and transport.{scope}"
    )
    table = Table("late-causes", caption, [Column("part"), *(Column(key, EXACT) for key in keys)], rows)
    return dated(table, timing.run.instance)


def _chains_table(timing: Timing, links: dict[int, list[Link]]) -> Table:
    instance = timing.run.instance
    rows: list[list[Cell]] = [
        [
            instance.parts[part],
            *map(timing.units, (link.begin, link.end, link.end - link.begin, link.closed)),
            link.cause,
            instance.operations[link.operation],
            instance.machines[timing.run.schedule.machine[link.operation]],
            _words(timing, link),
        ]
        for part, chain in links.items()
        for link in chain
    ]
    columns = [Column("part"), *(Column(key, EXACT) for key in ("from", "until", "time", "closed"))]
    columns += [Column(key) for key in ("cause", "operation", "machine", "what")]
    caption = "The chain that makes each part late, as its first load goes through it."
    return dated(Table("late-chains", caption, columns, rows), instance, "from", "until")


def _words(timing: Timing, link: Link) -> str:
    instance = timing.run.instance
    machine = instance.machines[timing.run.schedule.machine[link.operation]]
    others = [f"{instance.parts[instance.part_of[each]]} ({instance.operations[each]})" for each in link.others]
    if unnamed := link.other_count - len(others):
        others.append(f"{unnamed} more")
    return {
        "material": "its material has not come",
        "now": "nothing new starts before now",
        "fixed": "its start is fixed",
        "busy": f"{machine} first does {listed(others)}" if others else f"{machine} is not yet free",
        "closed": f"{machine} is closed",
        "unbroken": f"it may not pause, and does not fit before {machine} closes",
        "loads": "it waits for later loads, so as not to run dry",
        "setup": f"{machine} is set up",
        "work": f"{machine} works on it",
        "wait": "it rests",
        "transport": f"it travels to {machine}",
    }[link.cause]
