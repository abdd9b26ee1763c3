"""Reading a study, from its folder or from the study.h5 that it was collected into."""

import json
from dataclasses import MISSING, fields
from os import PathLike
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from ..arrays import Integers, spread_rows
from ..errors import InputError, TooNewError
from .run import Improvements, Migration, Outcome, Record, Trace, read_first_search_version, read_outcome, read_record
from .sealed import COLLECTION_FORMAT, RUN_FORMAT, FileFormat, read_sealed
from .study import Configuration, MigrantTotals, Result, Study, StudyRun, Takeover
from .takeover import takeover

MANIFEST = "study.json"
MANIFEST_FORMAT = FileFormat("isleplan-study", version=2)
TRACE_ROWS = 128  # Of each run. Convergence is drawn from the improvements, which are kept whole.

_State = tuple[str, str, Result | None]  # Status, error and result.


def load_study(path: str | PathLike[str]) -> Study:
    """Reads a study folder or a study.h5. Raises InputError if it is missing, damaged, foreign or too new."""
    path = Path(path)
    return _from_folder(path) if path.is_dir() else _from_collection(path)


def search_version(manifest: dict[str, Any], algorithm: str) -> int:
    """Only a study whose algorithms differ in their versions lists them."""
    return int(dict(manifest.get("search_versions", {})).get(algorithm, manifest["search_version"]))


def _configurations(manifest: dict[str, Any]) -> dict[str, Configuration]:
    return {
        each["name"]: Configuration(each["name"], dict(each["options"]), [cell["values"] for cell in each["cells"]])
        for each in manifest["configurations"]
    }


def _assemble_study(manifest: dict[str, Any], states: list[_State]) -> Study:
    configurations = _configurations(manifest)
    instances = [instance["name"] for instance in manifest["instances"]]
    runs = [
        StudyRun(run["instance"], run["configuration"], run["seed"], run["file"], *state)
        for run, state in zip(manifest["runs"], states, strict=True)
    ]
    if {run.instance for run in runs} - set(instances) or {run.configuration for run in runs} - set(configurations):
        raise ValueError("a run names an instance or a configuration that is not listed")
    _check_drops(manifest, configurations)
    return Study(manifest["name"], instances, configurations, runs, manifest)


def _check_drops(manifest: dict[str, Any], configurations: dict[str, Configuration]) -> None:
    seeds = [int(seed) for seed in manifest["seeds"]] if manifest.get("race") else []
    for drop in (each["dropped"] for each in manifest["configurations"] if "dropped" in each):
        if drop["last_seed"] not in seeds or drop["leader"] not in configurations:
            raise ValueError("a dropped configuration names a seed or a leader that is not listed")


def _from_folder(folder: Path) -> Study:
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_bytes())
        if not isinstance(manifest, dict) or manifest.get("format") != MANIFEST_FORMAT.name:
            raise InputError(f"{path}: is not the manifest of an Isleplan study")
        MANIFEST_FORMAT.check_version(path, manifest["format_version"])
        versions = {name: search_version(manifest, each.algorithm) for name, each in _configurations(manifest).items()}
        states = [_read_state(folder / run["file"], versions.get(run["configuration"], 0)) for run in manifest["runs"]]
        return _assemble_study(manifest, states)
    except FileNotFoundError as error:
        raise InputError(f"{folder}: has no {MANIFEST}; expected the folder of `isleplan study --out`") from error
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from error
    except KeyError as error:
        raise InputError(f"{path}: is damaged: it lacks the key {error}") from error
    except (ValueError, TypeError, RecursionError) as error:
        raise InputError(f"{path}: is damaged: {error}") from error


def _read_state(path: Path, expected_version: int) -> _State:
    status, error = "missing", ""
    try:
        if path.exists():
            with read_sealed(path, RUN_FORMAT) as file:
                outcome = read_outcome(file)
                for verb, version in ("made", outcome.search_version), ("begun", read_first_search_version(file)):
                    if version != expected_version:
                        return "outdated", f"{verb} by search version {version}, not {expected_version}", None
                if outcome.finished:
                    return "done", "", _read_result(file, outcome)
                status = "interrupted"
    except TooNewError:
        raise
    except InputError as fault:
        status, error = "damaged", str(fault).removeprefix(f"{path}: ")
    record = path.with_suffix(".failed")
    return ("failed", _recorded_error(record), None) if record.exists() else (status, error, None)


def _read_result(file: h5py.File, outcome: Outcome) -> Result:
    trace = read_record(file["trace"], Trace)
    rows = spread_rows(len(trace.generation), TRACE_ROWS)
    return Result(
        outcome=outcome,
        trace=_over_islands(trace, rows),
        improvements=read_record(file["improvements"], Improvements),
        migrants=_over_edges(read_record(file["migration"], Migration)),
        worst_island=trace.best[rows].max(axis=1),
        takeover=takeover(trace),
    )


def _over_edges(moved: Migration) -> MigrantTotals:
    led_to_best = None if moved.led_to_best is None else int(moved.led_to_best.sum())
    return MigrantTotals(int(moved.sent.sum()), int(moved.accepted.sum()), int(moved.improved.sum()), led_to_best)


def _recorded_error(record: Path) -> str:
    try:
        return str(json.loads(record.read_bytes())["error"])
    except (OSError, ValueError, KeyError, TypeError):
        return f"{record.name} cannot be read"


def _over_islands(trace: Trace, rows: Integers) -> Trace:
    return Trace(
        generation=trace.generation[rows],
        best=trace.best[rows].min(axis=1),
        mean=trace.mean[rows].mean(axis=1),
        diversity=trace.diversity[rows].mean(axis=1),
        evaluations=trace.evaluations[rows].sum(axis=1),
        seconds=trace.seconds[rows].max(axis=1),
    )


def _from_collection(path: Path) -> Study:
    with read_sealed(path, COLLECTION_FORMAT) as file:
        runs = {name: _as_list(column) for name, column in file["runs"].items()}
        count = len(runs["status"])
        traces = _by_run(file["traces"], Trace, count)
        improvements = _by_run(file["improvements"], Improvements, count)
        recorded = "takeover" in file
        worst = _split(file["traces"], "worst_island", count) if recorded else [None] * count
        takeovers = _by_run(file["takeover"], Takeover, count) if recorded else [None] * count
        states: list[_State] = []
        for run, (status, error) in enumerate(zip(runs["status"], runs["error"], strict=True)):
            outcome = _collected_outcome(runs, run)
            migrants = _collected_migrants(runs, run)
            result = Result(outcome, traces[run], improvements[run], migrants, worst[run], takeovers[run])
            states.append((status, error, result if status == "done" else None))
        return _assemble_study(json.loads(file["manifest"][()]), states)


def _collected_outcome(runs: dict[str, list[Any]], run: int) -> Outcome:
    columns = {field.name: runs[field.name][run] for field in fields(Outcome) if field.name in runs}
    if columns.get("objective", "makespan") == "makespan":
        return Outcome(**columns)
    return Outcome(**columns, weighted_sum=runs["value"][run], weighted_sum_bound=runs["value_bound"][run])


def _collected_migrants(runs: dict[str, list[Any]], run: int) -> MigrantTotals | None:
    if "migrants_sent" not in runs or runs["migrants_sent"][run] < 0:
        return None
    sent, accepted, improved, led_to_best = (runs[f"migrants_{field.name}"][run] for field in fields(MigrantTotals))
    return MigrantTotals(sent, accepted, improved, led_to_best if led_to_best >= 0 else None)


def _as_list(column: h5py.Dataset) -> list[Any]:
    return list((column.asstr() if h5py.check_string_dtype(column.dtype) else column)[()].tolist())


def _by_run(group: h5py.Group, record: type[Record], count: int) -> list[Record]:
    columns = [_split(group, f.name, count) for f in fields(record) if f.default is MISSING or f.name in group]
    return [record(*pieces) for pieces in zip(*columns, strict=True)]


def _split(group: h5py.Group, name: str, count: int) -> list[Any]:
    """A dataset's rows, by run."""
    return list(np.split(group[name][()], np.searchsorted(group["run"][()], np.arange(1, count))))
