"""Markdown tables of the recorded runs."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from statistics import mean, median
from typing import TypeVar

from .records import SOLVERS, Record
from .sets import CP_SAT_PUBLISHED_900_S, SETS, annealer_results

Key = TypeVar("Key", bound=Hashable)
Cells = Sequence[object]


def grouped(records: Iterable[Record], key: Callable[[Record], Key]) -> dict[Key, list[Record]]:
    groups: dict[Key, list[Record]] = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return dict(groups)


def by_instance(records: Iterable[Record], solver: str) -> dict[str, list[Record]]:
    return grouped((record for record in records if record.solver == solver), lambda record: record.instance)


def mean_value(runs: list[Record]) -> float:
    return mean(run.outcome.value for run in runs)


def mean_gap(instances: Iterable[list[Record]]) -> float:
    """Each instance counts once, however many seeds it had. A best known value of 0 gives no gap."""
    gaps = [mean(run.gap for run in runs) for runs in instances if runs[0].best_known]
    return mean(gaps) if gaps else math.nan


def percent(gap: float, sign: str = "") -> str:
    return "-" if math.isnan(gap) else f"{gap:{sign}.2f}%"


def time_to_reach(runs: list[Record], value: float) -> float:
    return median(run.seconds_to_reach(value) for run in runs)


def number(value: float) -> str:
    return f"{value:.{1 if value >= 10 else 2}f}".rstrip("0").removesuffix(".")


def duration(seconds: float) -> str:
    two_digits = float(f"{seconds:.2g}")  # Printed like this, 120 would read 1.2e+02.
    return f"{two_digits:g} s" if math.isfinite(seconds) else "not reached"


def table(title: str, note: str, header: Cells, rows: Sequence[Cells]) -> str:
    lines = ("| " + " | ".join(map(str, cells)) + " |\n" for cells in (header, ["---"] * len(header), *rows))
    return "\n\n".join(filter(None, (f"## {title}", note, "".join(lines)))) if rows else ""


def range_over_seeds(runs: list[Record]) -> str:
    """The least and the greatest mean gap that one seed gives."""
    gaps = [mean_gap([run] for run in own) for own in grouped(runs, lambda run: run.seed).values()]
    return f"{percent(min(gaps))} to {percent(max(gaps))}" if len(gaps) > 1 else "one seed"


def summary(trials: dict[tuple[str, float], list[Record]]) -> str:
    rows: list[Cells] = []
    for (name, limit), records in trials.items():
        for solver in SOLVERS:
            if instances := by_instance(records, solver):
                runs = [run for each in instances.values() for run in each]
                gap, hits = mean_gap(instances.values()), sum(run.gap <= 0 for run in runs)
                figures = [percent(gap), f"{hits}/{len(runs)}", range_over_seeds(runs)]
                rows.append([name, f"{limit:g} s", solver, len(instances), *figures])
    header = ["set", "time", "solver", "instances", "mean gap", "runs at or below best known", "by seed"]
    note = "The gap is the excess over the best known value, or over what a set's table has in its second column."
    return table("Summary", note, header, rows)


def longest_runs(records: list[Record], solver: str) -> tuple[float, dict[str, list[Record]]]:
    """A solver's greatest time limit, and its runs with that limit by instance."""
    limit = max((record.time_limit for record in records if record.solver == solver), default=0)
    return limit, by_instance((record for record in records if record.time_limit == limit), solver)


def head_to_head(sets: dict[str, list[Record]]) -> str:
    rows: list[Cells] = []
    for name, records in sets.items():
        (our_limit, ours), (their_limit, theirs) = longest_runs(records, "memetic"), longest_runs(records, "cp-sat")
        if common := [instance for instance in ours if instance in theirs]:
            leads = [mean_value(theirs[each]) - mean_value(ours[each]) for each in common]
            score = [sum(lead > 0 for lead in leads), leads.count(0), sum(lead < 0 for lead in leads)]
            our_gap, their_gap = (percent(mean_gap(side[each] for each in common)) for side in (ours, theirs))
            match = median(time_to_reach(ours[each], mean_value(theirs[each])) for each in common)
            rows.append([name, f"{our_limit:g} s", our_gap, f"{their_limit:g} s", their_gap, *score, duration(match)])
    header = ["set", "memetic", "its gap", "CP-SAT", "its gap", "better", "equal", "worse", "median time to match"]
    note = "On the same cores. *Time to match* is when the memetic search first had CP-SAT's final value."
    return table("Against CP-SAT", note, header, rows)


def details(name: str, limit: float, records: list[Record], every_memetic_run: dict[str, list[Record]]) -> str:
    """A row per instance, with only the columns that have something to show."""
    solved = {solver: by_instance(records, solver) for solver in SOLVERS}
    annealer, reference = annealer_results(), SETS[name].reference
    rows: list[dict[str, object]] = []
    for instance, runs in grouped(records, lambda record: record.instance).items():
        best_known = runs[0].best_known
        row: dict[str, object] = {"instance": instance, reference: best_known}
        for solver in SOLVERS:
            if own := solved[solver].get(instance):
                row[solver] = f"{number(mean_value(own))} ({percent(mean_gap([own]), '+')})"
        if ours := solved["memetic"].get(instance):
            row["memetic, best seed"] = min(run.outcome.value for run in ours) if len(ours) > 1 else None
            row[f"time to {reference}"] = duration(time_to_reach(ours, best_known))
        if (theirs := solved["cp-sat"].get(instance)) and instance in every_memetic_run:
            row["time to match CP-SAT"] = duration(time_to_reach(every_memetic_run[instance], mean_value(theirs)))
        row.setdefault("annealer, 60 s", annealer.get(instance))
        row["CP-SAT, published, 900 s"] = CP_SAT_PUBLISHED_900_S.get(instance)
        rows.append(row)
    header = list(dict.fromkeys(column for row in rows for column, cell in row.items() if cell is not None))
    cells = [["" if row.get(column) is None else row[column] for column in header] for row in rows]
    return table(f"{name}, {limit:g} s", "", header, cells)


def markdown(records: list[Record]) -> str:
    ordered = sorted(records, key=lambda record: (list(SETS).index(record.set), record.time_limit))
    trials = grouped(ordered, lambda record: (record.set, record.time_limit))
    sections = [
        "# Benchmark results\n\nWritten by `python3 -m scripts.benchmark tables` from the CSV files in this folder. "
        "Values are means over seeds, and times are medians.\n",
        summary(trials),
        head_to_head(grouped(ordered, lambda record: record.set)),
        *(details(name, limit, runs, by_instance(records, "memetic")) for (name, limit), runs in trials.items()),
    ]
    return "\n".join(filter(None, sections))
