"""Runs a solver on benchmark instances, checks every schedule and records the results."""

import json
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from isleplan_prove.shop import Shop

from .checker import checked_schedule
from .generators import dispatch_rule_makespan, read_jobs
from .program import Program
from .records import Outcome, Record, append_record, read_records
from .sets import BEST_KNOWN, DISPATCH_RULE, SETS, Instance, read_number

CORES = 2
SECOND_OPINION_BYTES = 1 << 20  # Of a schedule file. Larger ones would take Python longer to check than to find.


@dataclass(frozen=True)
class Job:
    solver: str
    set: str
    instance: Instance
    time_limit: float
    seed: int

    @property
    def key(self) -> tuple[str, str, str, float, int]:
        return self.solver, self.set, self.instance.name, self.time_limit, self.seed


class Driver:
    def __init__(self, program: Path, results: Path) -> None:
        self.isleplan = Program(program)
        self.results = results

    def run_missing(self, jobs: list[Job]) -> list[Record]:
        """Returns the records of all the jobs, old and new."""
        done = {(r.solver, r.set, r.instance, r.time_limit, r.seed): r for r in read_records(self.results)}
        missing = [job for job in jobs if job.key not in done]
        print(f"{len(missing)} of {len(jobs)} runs to do, in about {sum(job.time_limit for job in missing):.0f} s")
        for job in missing:
            with tempfile.TemporaryDirectory() as scratch:
                record = done[job.key] = self._run(job, Path(scratch))
            append_record(self.results, record)
            result = f"{record.outcome.value} ({record.gap:+.2f}%) in {record.outcome.seconds:.2f} s"
            print(f"{job.solver} {job.set} {job.instance.name} seed {job.seed}: {result}", flush=True)
        return [done[job.key] for job in jobs]

    def _run(self, job: Job, scratch: Path) -> Record:
        instance, schedule = job.instance, scratch / "schedule.csv"
        file = scratch / instance.path if instance.make else instance.path
        if instance.make:
            file.write_text(instance.make(self.isleplan), encoding="utf-8")
        outcome = (self._solve_with_cp_sat if job.solver == "cp-sat" else self._solve)(job, file, schedule)
        try:
            self._check(instance, file, schedule, outcome)
        except ValueError as fault:
            raise ValueError(f"{instance.name}: {job.solver} reports {outcome.value}, but {fault}") from fault
        reference = outcome.lower_bound if instance.upper is None else instance.upper
        if SETS[job.set].reference == DISPATCH_RULE:
            reference = dispatch_rule_makespan(read_jobs(file))
        if SETS[job.set].reference == BEST_KNOWN and outcome.value < reference:
            self._keep_if_best(f"{job.set}-{instance.name}", outcome.value, schedule)
        if instance.lower is not None and outcome.value < instance.lower:
            raise ValueError(f"{instance.name}: {outcome.value} is below the published lower bound {instance.lower}")
        return Record(job.solver, job.set, instance.name, job.time_limit, job.seed, reference, outcome)

    def _check(self, instance: Instance, file: Path, schedule: Path, outcome: Outcome) -> None:
        verdict = self.isleplan("check", file, schedule).strip()
        found = {name: read_number(number) for name, number in (word.split("=") for word in verdict.split()[1:])}
        objective = instance.objective or ("tardiness" if "tardiness" in found else "makespan")
        if found["makespan"] != outcome.makespan or found.get(objective, outcome.value) != outcome.value:
            raise ValueError(f"the checker says: {verdict}")
        if outcome.value < outcome.lower_bound:
            raise ValueError(f"its own lower bound is {outcome.lower_bound}")
        if schedule.stat().st_size <= SECOND_OPINION_BYTES:
            shop = self._shop(instance, file, schedule.parent)
            if (value := shop.in_units(shop.value(checked_schedule(shop, schedule)))) != outcome.value:
                raise ValueError(f"its schedule has the {shop.objective} {value}")

    def _keep_if_best(self, name: str, value: float, schedule: Path) -> None:
        folder = self.results / "schedules"
        kept = [path for path in folder.glob("*.csv") if path.stem.rpartition("-")[0] == name]
        if all(value < read_number(path.stem.rpartition("-")[2]) for path in kept):
            folder.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(schedule, folder / f"{name}-{value}.csv")
            for path in kept:
                path.unlink()

    def _solve(self, job: Job, file: Path, schedule: Path) -> Outcome:
        import h5py  # Each solver needs only its own libraries.

        run_file = schedule.with_name("run.h5")
        search = ["--threads", CORES, "--time-limit", job.time_limit, "--seed", job.seed]
        if job.solver != "memetic":
            search += ["--algorithm", job.solver]
        if job.instance.lower is not None and job.instance.lower == job.instance.upper:
            search += ["--target", job.instance.lower]  # No more time could improve on a proved optimum.
        if job.instance.objective:
            search += ["--objective", job.instance.objective]
        output = ["--json", "--quiet", "--out", run_file, "--schedule", schedule]
        summary = json.loads(self.isleplan("solve", file, *search, *output))
        # The first release knows only the makespan, and leaves out the best of a generation that the clock cut short.
        value, bound = summary.get("value", summary["makespan"]), summary.get("value_bound", summary["lower_bound"])
        with h5py.File(run_file, "r") as run:
            curve = run["improvements"]
            seconds, values = (
                curve[name][()].tolist() for name in ("seconds", "value" if "value" in curve else "makespan")
            )
        improvements = [*zip(seconds, values, strict=True), (summary["seconds"], value)]
        return Outcome(value, bound, summary["seconds"], improvements, summary["makespan"])

    def _solve_with_cp_sat(self, job: Job, file: Path, schedule: Path) -> Outcome:
        from . import cp_sat

        return cp_sat.solve(self._shop(job.instance, file, schedule.parent), schedule, job.time_limit, CORES, job.seed)

    def _shop(self, instance: Instance, file: Path, scratch: Path) -> Shop:
        text = file.read_bytes() if file.suffix == ".json" else b""
        if b'"plants"' in text and not any(key in text for key in (b'"calendars"', b'"clock"')):
            return Shop.read(file, instance.objective)
        converted = scratch / "converted.json"
        converted.write_text(self.isleplan("convert", file), encoding="utf-8")
        return Shop.read(converted, instance.objective)
