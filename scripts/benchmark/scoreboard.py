"""The table that `run` prints for each set."""

from statistics import mean

from .records import Record
from .sets import SETS, Instance
from .tables import duration, grouped, mean_gap, mean_value, number, percent, time_to_reach


def scoreboard(records: list[Record], instances: list[Instance], baseline: list[Record]) -> str:
    """The records are of one set, solver and time limit. The baseline's runs may have had another solver or limit."""
    first, ours = records[0], grouped(records, lambda record: record.instance)
    reference = SETS[first.set].reference
    rivals: dict[str, dict[str, float]] = {
        reference: {name: runs[0].best_known for name, runs in ours.items()},
        "OptalCP": {each.name: each.optal_cp for each in instances if each.optal_cp and each.name in ours},
        "baseline": {
            name: mean_value(runs)
            for name, runs in grouped(baseline, lambda record: record.instance).items()
            if name in ours
        },
    }
    rivals = {title: values for title, values in rivals.items() if values}
    rows = [["instance", "mean", "best", *(cell for title in rivals for cell in (title, "gap", "reached in"))]]
    for name, runs in ours.items():
        rows.append([name, number(mean_value(runs)), number(min(run.outcome.value for run in runs))])
        for values in rivals.values():
            rows[-1] += _against(runs, values[name]) if name in values else ["", "", ""]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]
    totals = [_totals(title, values, ours) for title, values in rivals.items()]
    totals += [_both_gaps(title, values, ours) for title, values in rivals.items() if title != reference]
    return "\n".join([f"{first.set}: {first.solver}, {first.time_limit:g} s", *lines, *totals])


def _against(runs: list[Record], value: float) -> list[str]:
    gap = percent(100 * (mean_value(runs) / value - 1), "+") if value else "-"
    return [number(value), gap, duration(time_to_reach(runs, value))]


def _totals(title: str, values: dict[str, float], ours: dict[str, list[Record]]) -> str:
    pairs = [(mean_value(ours[name]), value) for name, value in values.items()]
    gaps = [100 * (own / other - 1) for own, other in pairs if other]
    better, worse = sum(own < other for own, other in pairs), sum(own > other for own, other in pairs)
    sums = (number(sum(side)) for side in zip(*pairs, strict=True))
    return (
        f"against {title}: mean gap {percent(mean(gaps), '+') if gaps else '-'}; sum {' against '.join(sums)}; "
        f"better on {better}, equal on {len(pairs) - better - worse}, worse on {worse}"
    )


def _both_gaps(title: str, values: dict[str, float], ours: dict[str, list[Record]]) -> str:
    gaps = [100 * (value / known - 1) for name, value in values.items() if (known := ours[name][0].best_known)]
    own = percent(mean_gap(ours[name] for name in values), "+")
    return f"mean gap of {title}: {percent(mean(gaps), '+') if gaps else '-'}, where ours is {own}"
