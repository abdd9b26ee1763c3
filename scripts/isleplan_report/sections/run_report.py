"""What the report of one run says, and in which order."""

import shlex
from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np

from ..analysis.curves import change_cost, searched_quantity, searched_value
from ..analysis.legend_names import phrase
from ..document.page import Block, Command, Report, Section
from ..document.tables import Column, Table
from ..figures import search, topology
from ..figures.chart import Chart
from ..gantt.content import Gantt
from ..records.baseline import Baselines
from ..records.plan import Plan
from ..records.run import Outcome, Run, Value
from ..text import counted, duration, number, quoted
from .baseline_section import baseline_cautions, baseline_section
from .best_known_section import best_known_cautions, best_known_section, gap
from .changes_section import changes_summary
from .parts_section import lateness
from .plan_sections import plan_facts, plan_sections
from .quality import quality

_STOPS = {
    "generations": "ended at its budget of generations",
    "evaluations": "ended at its budget of evaluations",
    "stall": "ended when it no longer improved",
    "time": "ended at its time limit",
    "target": "ended on reaching its target",
    "optimal": "ended there",
    "signal": "was interrupted",
    "running": "was still going when this checkpoint was written",
}


def run_title(run: Run, path: Path) -> str:
    return run.instance.name or path.name


def run_report(
    run: Run, path: Path, best_known: Mapping[str, float] | None = None, baselines: Baselines | None = None
) -> Report:
    """`best_known` and the baselines are by the run's title."""
    outcome, title = run.outcome, run_title(run, path)
    cautions = [] if outcome.finished else ["This run is not finished, so everything here is provisional."]
    gantt = Gantt.of(Plan.of(run))
    sentences = _conclusion(run), lateness(gantt.plan, list(gantt.late.values())), changes_summary(gantt.plan)
    conclusion, against_known = " ".join(filter(None, sentences)), []
    algorithm = str(run.config.get("algorithm", "memetic"))
    outcomes, headings = {title: {algorithm: [outcome]}}, {algorithm: phrase("algorithm", algorithm)}
    if best_known is not None:
        against_known.append(best_known_section(outcomes, best_known, headings))
        cautions += best_known_cautions(outcomes, best_known)
        conclusion += _against(outcome, best_known[title]) if title in best_known else ""
    if baselines:
        against_known.append(baseline_section(outcomes, baselines, headings))
        cautions += baseline_cautions(outcomes, baselines)
    return Report(
        kind="Isleplan run",
        title=title,
        conclusion=conclusion,
        cautions=cautions,
        facts=_facts(run),
        sections=[
            *against_known,
            *plan_sections(gantt),
            Section("Search", _search(run)),
            Section("Migration", _migration(run)),
            Section("Repeating the run", [*_repeating(run), _provenance(run)]),
        ],
    )


def _facts(run: Run) -> list[tuple[str, str]]:
    outcome = run.outcome
    return [
        (outcome.quantity, number(outcome.value)),
        ("lower bound", number(outcome.value_bound)),
        *([] if outcome.objective == "makespan" else [("makespan", number(outcome.makespan))]),
        *([("changes", f"{len(run.changes.operations):,}")] if run.changes else []),
        *plan_facts(Plan.of(run)),
        ("islands", f"{run.islands:,}"),
        ("generations", f"{outcome.generations:,}"),
        ("evaluations", f"{outcome.evaluations:,}"),
        ("search time", duration(outcome.seconds)),
    ]


def _against(outcome: Outcome, known: float) -> str:
    best_known = f"the best known {outcome.quantity}"
    if outcome.value == known:
        return f" The schedule equals {best_known}."
    if outcome.value < known:
        return f" The schedule is a new record: {best_known} was {number(known)}."
    if (percent := gap(outcome.value, known)) is None:
        return f" The schedule falls short of {best_known}, which is 0."
    return f" The schedule's gap to {best_known}, {number(known)}, is {percent:.3g}%."


def _conclusion(run: Run) -> str:
    outcome = run.outcome
    ending = _STOPS.get(outcome.stop, f"ended with {quoted(outcome.stop)}")
    best = f"The best schedule{'' if outcome.finished else ' so far'} has {outcome.quantity} {number(outcome.value)}"
    makespan = "" if outcome.objective == "makespan" else f" The schedule's makespan is {number(outcome.makespan)}."
    return f"{best}{quality(run)} The search {ending}.{makespan}"


def _search(run: Run) -> list[Block]:
    if not len(run.trace.generation):
        return ["The search has no whole generation to show."]
    caption = f"Each island's best {searched_quantity(run)} so far."
    if cost := change_cost(run):
        caption += f" The total is the {run.outcome.quantity} plus {number(cost)} for each change."
    found, value = run.improvements, searched_value(run)
    if run.trace.best.min() > value:
        caption += " The last step is the run's result, which no whole generation in the trace had reached."
    elif len(found.values) and (found.values[-1], found.makespan[-1]) == (value, run.outcome.makespan):
        caption += f" Island {found.island[-1]} found the best schedule in generation {found.generation[-1]:,}."
    return [
        Chart("convergence", caption, partial(search.convergence, run)),
        Chart("diversity", "The diversity within each island: 0 if all are alike.", partial(search.diversity, run)),
    ]


def _migration(run: Run) -> list[Block]:
    if not len(run.edges):
        return ["No migrants travel: " + ("there is one island." if run.islands == 1 else "the islands are isolated.")]
    moved = run.migration
    summary = (
        f"{counted(int(moved.sent.sum()), 'migrant')} left along {counted(len(run.edges), 'edge')}; "
        f"{moved.accepted.sum():,} were accepted, and {moved.improved.sum():,} were better than the receiver's best. "
    )
    if moved.led_to_best is None:
        summary += "How often they led to an island's new best was not recorded."
    else:
        summary += f"They led to {counted(int(moved.led_to_best.sum()), 'new best')}, themselves or as a parent."
    caption = (
        f"The topology {quoted(str(run.config.get('topology', '')))} on {run.islands:,} islands. "
        f"Each {'cell' if topology.is_dense(run) else 'arrow'} is an edge, coloured by the migrants accepted along it."
    )
    if topology.grid_columns(run) > 2 and not topology.is_dense(run):
        caption += " An arrow that leaves the grid comes back on the other side."
    columns = [Column(key, "d") for key in ("from", "to", "sent", "accepted", "improved")]
    columns.append(Column("led_to_best", "d", title="led to a new best", added=1))
    counts = np.column_stack([run.edges, moved.sent, moved.accepted, moved.improved]).tolist()
    led_to_best = [None] * len(counts) if moved.led_to_best is None else moved.led_to_best.tolist()
    rows = [[*row, last] for row, last in zip(counts, led_to_best, strict=True)]
    return [
        summary,
        Chart("topology", caption, partial(topology.topology, run)),
        Table("migration", "The migrants on each edge.", columns, rows),
    ]


def solve_command(instance_path: str, options: Mapping[str, Value]) -> str:
    """For a POSIX shell. Neither the path nor a value can be taken for an option."""
    words = ["isleplan", "solve", f"./{instance_path}" if instance_path.startswith("-") else instance_path]
    for name, value in options.items():
        if name == "decoder" and options.get("algorithm") != "ga":
            continue  # It has no effect there, and would earn a warning.
        words += [f"--{name}={value}"] if str(value).startswith("-") else [f"--{name}", str(value)]
    return shlex.join(words)


def _repeating(run: Run) -> list[Block]:
    outcome = run.outcome
    if run.first_search_version != outcome.search_version:
        return [
            f"No command repeats this run: search version {run.first_search_version} began it, and version "
            f"{outcome.search_version} resumed it. Its schedule is valid all the same."
        ]
    path = str(run.provenance.get("instance_path") or "instance.json")
    stored = ", ".join(["/instance", *(f"/config/{name}" for name in run.config_files)])
    blocks: list[Block] = [
        (
            f"With search version {outcome.search_version}, this command repeats the run on any number of ranks and "
            f"threads. The run file keeps a copy of what it reads, in {stored}."
        ),
        Command(solve_command(path, run.config)),
    ]
    if outcome.stop == "time" and outcome.generations:
        counted_budget = {name: value for name, value in run.config.items() if name != "time-limit"}
        blocks += [
            "How far it gets within a time limit depends on the machine. This repeats its whole generations anywhere:",
            Command(solve_command(path, counted_budget | {"generations": outcome.generations})),
        ]
    return blocks


def _provenance(run: Run) -> Table:
    rows = [[name, str(value)] for name, value in run.provenance.items() if value != ""]
    return Table("provenance", "Where the run was made.", [Column("name"), Column("value")], rows)
