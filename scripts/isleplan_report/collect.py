"""A whole study in three files: study.h5, summary.csv and traces.csv."""

import json
from collections.abc import Mapping
from dataclasses import fields, replace
from functools import partial
from pathlib import Path

import h5py
import numpy as np

from .arrays import Floats
from .document.tables import csv_line
from .output import Output
from .records.run import Improvements, Outcome, Record, Trace
from .records.sealed import COLLECTION_FORMAT, write_sealed
from .records.study import Result, Study, Takeover
from .text import number

_RUN_KEY = "instance,configuration,seed"
_TRACES_HEADER = f"{_RUN_KEY},generation,best,mean,diversity,evaluations,seconds\n"
_OUTCOME_COLUMNS = {  # None is for times, whose type depends on the instances.
    **dict.fromkeys(["stop", "objective"], h5py.string_dtype()),
    **dict.fromkeys(["search_version", "generations", "evaluations", "decimals"], np.int64),
    "seconds": np.float64,
    **dict.fromkeys(["makespan", "lower_bound", "value", "value_bound"]),
}
_UNFINISHED = Outcome("", -1, -1, -1, float("nan"), -1, -1, objective="")


def collection(study: Study, folder: Path) -> list[Output]:
    return [
        Output(folder / "study.h5", [f"{COLLECTION_FORMAT.name} bytes="], partial(_write_hdf5, study)),
        Output(folder / "summary.csv", [f"{_RUN_KEY},status,makespan,lower_bound,"], partial(_write_summary, study)),
        Output(folder / "traces.csv", [_TRACES_HEADER], partial(_write_traces, study)),
    ]


def _write_summary(study: Study, path: Path) -> None:
    columns = study.summary()
    with path.open("w", encoding="utf-8", newline="") as stream:
        stream.write(csv_line(columns))
        stream.writelines(map(csv_line, zip(*columns.values(), strict=True)))


def _write_traces(study: Study, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as stream:
        stream.write(_TRACES_HEADER)
        for run in study.runs:
            if run.result:
                key = csv_line([run.instance, run.configuration, run.seed])[:-1].replace("%", "%%")
                line = f"{key},%d,%s,%.10g,%.6g,%d,%.6g\n"  # Much faster than a format string, over a million lines.
                columns = {field.name: getattr(run.result.trace, field.name).tolist() for field in fields(Trace)}
                columns["best"] = map(number, columns["best"])
                stream.write("".join([line % row for row in zip(*columns.values(), strict=True)]))


def _write_hdf5(study: Study, path: Path) -> None:
    results = {place: run.result for place, run in enumerate(study.runs) if run.result}
    outcomes = [run.result.outcome if run.result else _UNFINISHED for run in study.runs]
    # The first release would take any value for a whole makespan, and refuses version 2.
    extended = any(each.outcome.objective != "makespan" or each.outcome.decimals for each in results.values())
    version = 3 if study.manifest.get("race") else 2 if extended else 1  # Earlier ones would pass for a full grid.
    with write_sealed(path, replace(COLLECTION_FORMAT, version=version)) as file:
        file["manifest"] = json.dumps(study.manifest)
        for name in ("instance", "configuration", "file", "status", "error"):
            file[f"runs/{name}"] = np.array([getattr(run, name) for run in study.runs], h5py.string_dtype())
        file["runs/seed"] = np.array([run.seed for run in study.runs], np.int64)
        times = np.float64 if any(outcome.decimals for outcome in outcomes) else np.int64
        for name, kind in _OUTCOME_COLUMNS.items():
            file[f"runs/{name}"] = np.array([getattr(outcome, name) for outcome in outcomes], kind or times)
        for name, counts in study.summary().items():
            if name.startswith("migrants_"):
                file[f"runs/{name}"] = np.array([-1 if count is None else count for count in counts], np.int64)
        _write_rows(file.create_group("traces"), Trace, {run: result.trace for run, result in results.items()})
        improvements = {run: result.improvements for run, result in results.items()}
        if extended:
            improvements = {run: replace(rows, value=rows.values) for run, rows in improvements.items()}
        _write_rows(file.create_group("improvements"), Improvements, improvements)
        _write_islands(file, results)


def _write_islands(file: h5py.File, results: Mapping[int, Result]) -> None:
    """Nothing, if the results come from a study.h5 that did not record it."""
    takeovers = {run: result.takeover for run, result in results.items() if result.takeover is not None}
    if len(takeovers) == len(results):
        _write_rows(file.create_group("takeover"), Takeover, takeovers)
        worst = [result.worst_island for result in results.values() if result.worst_island is not None]
        file["traces/worst_island"] = np.concatenate([np.empty(0, np.int64), *worst])


def _write_rows(group: h5py.Group, record: type[Record], by_run: Mapping[int, Record]) -> None:
    """One run's rows after another's, with a column that says whose they are."""
    lengths = [len(getattr(rows, fields(record)[0].name)) for rows in by_run.values()]
    group["run"] = np.array(list(by_run), np.int64).repeat(lengths)
    for field in fields(record):
        if any(getattr(rows, field.name) is None for rows in by_run.values()):
            continue
        no_rows = np.empty(0, np.float64 if field.type is Floats else np.int64)
        group[field.name] = np.concatenate([no_rows, *(getattr(rows, field.name) for rows in by_run.values())])
