"""A study as plain values. The words are those of docs/studies.md."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

from ..arrays import Floats, Integers, Times
from .run import Improvements, Outcome, Trace, Value


@dataclass(frozen=True)
class MigrantTotals:
    """Over all edges of a run."""

    sent: int
    accepted: int
    improved: int
    led_to_best: int | None  # None if the run file did not record it.

    @property
    def landed(self) -> bool:
        """Whether any migrant took part in its receiver's search."""
        return bool(self.accepted or self.improved or self.led_to_best)


@dataclass(frozen=True)
class Takeover:
    """How fast a run's new bests spread. It has no rows for one island."""

    delay: Integers  # Generations after a new best.
    share: Floats  # Of the other islands that are as good by then, on average.


@dataclass(frozen=True)
class Result:
    """Of a finished run. Its trace is thinned, and has one value a row for all islands together."""

    outcome: Outcome
    trace: Trace
    improvements: Improvements
    # These are None if they come from a study.h5 that did not record them.
    migrants: MigrantTotals | None = None
    worst_island: Times | None = None  # By row of the trace: the best value of the island that is furthest behind.
    takeover: Takeover | None = None


@dataclass(frozen=True)
class StudyRun:
    instance: str
    configuration: str
    seed: int
    file: str  # Relative to the study folder.
    status: str  # done, failed, damaged, interrupted, missing, or outdated: even partly by another search version.
    error: str = ""
    result: Result | None = None  # Only if done.


@dataclass(frozen=True)
class Configuration:
    name: str
    options: dict[str, Value]
    cells: list[dict[str, Value]]  # The varied options' values in each cell of the grid that it stands for.

    @property
    def algorithm(self) -> str:
        return str(self.options.get("algorithm", "memetic"))


@dataclass(frozen=True)
class Study:
    name: str
    instances: list[str]
    configurations: dict[str, Configuration]
    runs: list[StudyRun] = field(repr=False)  # Every planned run, finished or not.
    manifest: dict[str, Any] = field(repr=False)

    @cached_property
    def results(self) -> dict[str, dict[str, list[Result]]]:
        """By instance and configuration, in the study's order. A configuration with no finished run is absent."""
        results: dict[str, dict[str, list[Result]]] = {instance: {} for instance in self.instances}
        places = {name: place for place, name in enumerate(self.configurations)}
        for run in sorted(self.runs, key=lambda run: places[run.configuration]):
            if run.result:
                results[run.instance].setdefault(run.configuration, []).append(run.result)
        return results

    @property
    def unfinished(self) -> list[StudyRun]:
        return [run for run in self.runs if not run.result]

    def by_objective(self) -> "Study":
        """The same study, in which an instance that was solved for several objectives is an instance for each."""
        names = {}
        for instance, by_name in self.results.items():
            objectives = dict.fromkeys(result.outcome.objective for results in by_name.values() for result in results)
            names[instance] = {each: f"{instance} ({each})" for each in objectives} if len(objectives) > 1 else {}
        runs = [
            replace(run, instance=names[run.instance][run.result.outcome.objective])
            if run.result and names[run.instance]
            else run
            for run in self.runs
        ]
        instances = [name for instance, split in names.items() for name in split.values() or [instance]]
        return replace(self, instances=instances, runs=runs)

    def summary(self) -> dict[str, list[Value | None]]:
        """The columns of summary.csv, with a row for each planned run; `pandas.DataFrame` takes them as they are."""
        columns: dict[str, list[Value | None]] = {
            name: [getattr(run, name) for run in self.runs] for name in ("instance", "configuration", "seed", "status")
        }
        for name in ("makespan", "lower_bound", "generations", "evaluations", "seconds", "stop", "search_version"):
            columns[name] = [getattr(run.result.outcome, name) if run.result else None for run in self.runs]
        columns["file"] = [run.file for run in self.runs]
        # The prefix keeps the budgets `generations` and `evaluations` apart from what was spent.
        for name in sorted({name for each in self.configurations.values() for name in each.options}):
            columns[f"option_{name.replace('-', '_')}"] = [
                self.configurations[run.configuration].options.get(name) for run in self.runs
            ]
        totals = [run.result.migrants if run.result else None for run in self.runs]
        for count in fields(MigrantTotals):
            columns[f"migrants_{count.name}"] = [getattr(each, count.name) if each else None for each in totals]
        for name in ("objective", "value", "value_bound"):
            columns[name] = [getattr(run.result.outcome, name) if run.result else None for run in self.runs]
        return columns
