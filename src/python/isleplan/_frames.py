"""A result's tables as DataFrames. Only this module imports pandas, and it is imported on first use."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

try:
    import pandas as pd
except ImportError as missing:
    raise ImportError("DataFrames need pandas: pip install pandas") from missing

if TYPE_CHECKING:
    from isleplan_report import Run


def schedule_frame(rows: Sequence[Mapping[str, object]]) -> pd.DataFrame:
    frame = pd.DataFrame(rows)
    return frame.assign(**{name: _timestamps(frame[name]) for name in ("start_date", "end_date") if name in frame})


def orders_frame(run: "Run") -> pd.DataFrame:
    from isleplan_report.analysis.timing import Timing
    from isleplan_report.records.clock import Clock
    from isleplan_report.records.plan import Plan

    timing, parts = Timing(Plan.of(run)), run.instance.definition["parts"]
    dues = [part.get("due") for part in parts]
    late = [0 if due is None else max(end - timing.ticks(due), 0) for due, end in zip(dues, timing.finish, strict=True)]
    moments: dict[str, list[float | None]] = {
        "release": [part.get("release", 0) for part in parts],
        "start": [timing.units(timing.start[route].min()) for route in run.routes()],
        "finish": [timing.units(end) for end in timing.finish],
        "due": dues,
    }
    frame = pd.DataFrame({"part": run.instance.parts, "lot": [part.get("lot", 1) for part in parts]})
    clock = Clock.of(run.instance)
    for name, times in moments.items():
        dates = (None if time is None or clock is None else clock.at(time) for time in times)
        frame[name] = _timestamps(dates) if clock else pd.to_numeric(pd.Series(times))
    return frame.assign(late_by=[timing.units(ticks) for ticks in late], weight=[p.get("weight", 1) for p in parts])


def trace_frame(run: "Run") -> pd.DataFrame:
    rows = pd.MultiIndex.from_product(
        [run.trace.generation.tolist(), range(run.islands)], names=["generation", "island"]
    )
    names = "best", "mean", "diversity", "evaluations", "seconds"
    return pd.DataFrame({name: getattr(run.trace, name).ravel() for name in names}, index=rows).reset_index()


def _timestamps(dates: Iterable[object]) -> "pd.Series[pd.Timestamp]":
    """From datetimes, or from texts with and without seconds."""
    return pd.Series([pd.Timestamp(str(date)) if date else pd.NaT for date in dates], dtype="datetime64[us]")
