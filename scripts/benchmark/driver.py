"""Runs a solver on benchmark instances, checks every schedule and records the results."""

import json
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .records import Outcome, Record, append_record, read_records
from .sets import Instance
from .shop import Shop

CORES = 2


@dataclass(frozen=True)
class Job:
    solver: str
    set: str
    instance: Instance
    time_limit: float
    seed: int


class Driver:
    def __init__(self, program: Path, results: Path) -> None:
        self.program = program
        self.results = results

    def run_missing(self, jobs: list[Job]) -> None:
        done = {(r.solver, r.set, r.instance, r.time_limit, r.seed) for r in read_records(self.results)}
        missing = [
            job for job in jobs if (job.solver, job.set, job.instance.name, job.time_limit, job.seed) not in done
        ]
        print(
            f"{len(missing)} of {len(jobs)} runs to do, in about {sum(job.time_limit for job in missing):.0f} s at most"
        )
        for job in missing:
            with tempfile.TemporaryDirectory() as scratch:
                record = self._run(job, Path(scratch) / "schedule.csv")
            append_record(self.results, record)
            result = f"{record.outcome.makespan} ({record.gap:+.2f}%) in {record.outcome.seconds:.2f} s"
            print(f"{job.solver} {job.set} {job.instance.name} seed {job.seed}: {result}", flush=True)

    def _run(self, job: Job, schedule: Path) -> Record:
        instance = job.instance
        outcome = self._solve_with_cp_sat(job, schedule) if job.solver == "cp-sat" else self._solve(job, schedule)
        verdict = self._isleplan("check", instance.path, schedule).strip()
        if verdict != f"valid makespan={outcome.makespan}":
            raise ValueError(f"{instance.name}: {job.solver} reports {outcome.makespan}, the checker says: {verdict}")
        if outcome.makespan < instance.upper:
            kept = self.results / "schedules" / f"{job.set}-{instance.name}-{outcome.makespan}.csv"
            kept.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(schedule, kept)
        if instance.lower is not None and outcome.makespan < instance.lower:
            raise ValueError(f"{instance.name}: {outcome.makespan} is below the published lower bound {instance.lower}")
        return Record(job.solver, job.set, instance.name, job.time_limit, job.seed, instance.upper, outcome)

    def _solve(self, job: Job, schedule: Path) -> Outcome:
        import h5py  # Each solver needs only its own libraries.

        run_file = schedule.with_name("run.h5")
        search = ["--threads", CORES, "--time-limit", job.time_limit, "--seed", job.seed]
        if job.solver != "memetic":
            search += ["--algorithm", job.solver]
        output = ["--json", "--quiet", "--out", run_file, "--schedule", schedule]
        summary = json.loads(self._isleplan("solve", job.instance.path, *search, *output))
        with h5py.File(run_file, "r") as run:
            seconds, makespans = (run["improvements"][name][()].tolist() for name in ("seconds", "makespan"))
        # The best of a generation that the clock cut short is in the summary alone.
        improvements = [*zip(seconds, makespans, strict=True), (summary["seconds"], summary["makespan"])]
        return Outcome(summary["makespan"], summary["lower_bound"], summary["seconds"], improvements)

    def _solve_with_cp_sat(self, job: Job, schedule: Path) -> Outcome:
        from . import cp_sat

        converted = schedule.with_name("instance.json")
        converted.write_text(self._isleplan("convert", job.instance.path), encoding="utf-8")
        return cp_sat.solve(Shop(converted), schedule, job.time_limit, CORES, job.seed)

    def _isleplan(self, *arguments: object) -> str:
        command = [str(word) for word in (self.program, *arguments)]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        if result.returncode != 0:
            raise ValueError(f"{' '.join(command)} exited with {result.returncode}:\n{result.stdout}{result.stderr}")
        return result.stdout
