"""slurm/run.sbatch and scaling.sbatch, on a real Slurm."""

import csv
import os
import signal

import h5py
import pytest

ENDLESS = ["--generations", 10**9, "--checkpoint-every", 0.1]

each_launcher = pytest.mark.parametrize("launcher", ["srun", "mpirun"])


@pytest.fixture
def search(instances):
    return [instances / "plants-20x86.json", "--algorithm", "ga", "--islands", 6, "--topology", "torus"]


def attribute(path, name, group="/"):
    with h5py.File(path, locking=False) as run:
        return run[group].attrs[name]


@each_launcher
def test_a_warned_job_requeues_and_ends_as_the_unbroken_run(slurm, isleplan, search, running_here, launcher):
    # Only the warning can end the first leg. The second reads a new budget, written while Slurm holds the job back.
    budget, out = slurm.folder / "budget.toml", slurm.folder / "my run.h5"
    budget.write_text("generations = 1_000_000_000\n")
    arguments = [*search, "--config", budget, "--checkpoint-every", 0.1, "--out", out]
    job = slurm.submit("run", ["--ntasks=2"], arguments, env={"ISLEPLAN_LAUNCHER": launcher})
    isleplan.wait_until(out.exists)
    slurm("scancel", "--batch", "--signal=USR1", job)
    isleplan.wait_until(lambda: attribute(out, "stop") == "signal")
    total = attribute(out, "generations") + 105
    budget.write_text(f"generations = {total}\n")

    ended = slurm.finish(job)
    assert (ended["JobState"], ended["Restarts"]) == ("COMPLETED", "1"), slurm.log(job)
    assert "requeue 1 of at most 20" in slurm.log(job)
    assert running_here() == []
    assert attribute(out, "slurm_job", "provenance") == job
    isleplan.solve(*search, "--generations", total, "--threads", 1, "--out", "unbroken.h5")
    assert isleplan.outcome(out) == isleplan.outcome("unbroken.h5")


def test_slurm_itself_warns_before_the_time_limit_and_requeues_are_capped(slurm, search):
    site = slurm.folder / "my-site.sh"
    site.write_text("ISLEPLAN_MAX_REQUEUES=0\nISLEPLAN_PARTITION=local\n")
    # With two minutes to run, the warning is due at once; Slurm looks every 30 s.
    job = slurm.submit("run", ["--time=2"], [*search, *ENDLESS], env={"ISLEPLAN_SITE": site.name})
    ended = slurm.finish(job)
    assert (ended["JobState"], ended["ExitCode"], ended["Restarts"]) == ("FAILED", "75:0", "0")
    assert "unfinished after 0 requeues" in slurm.log(job)


@each_launcher
def test_a_cancelled_job_stays_cancelled(slurm, isleplan, search, running_here, launcher):
    job = slurm.submit("run", ["--ntasks=2"], [*search, *ENDLESS], env={"ISLEPLAN_LAUNCHER": launcher})
    out = slurm.folder / f"isleplan-{job}.h5"
    isleplan.wait_until(out.exists)
    slurm("scancel", job)
    ended = slurm.finish(job)
    assert (ended["JobState"], ended["Restarts"]) == ("CANCELLED", "0")
    isleplan.wait_until(lambda: running_here() == [])
    assert attribute(out, "stop") in (["signal"] if launcher == "srun" else ["signal", "running"])


@each_launcher
@pytest.mark.parametrize(("ranks", "threads"), [(1, 1), (1, 2), (3, 2)])
def test_plain_sbatch_takes_ranks_and_threads_from_slurm(slurm, search, launcher, ranks, threads):
    script = slurm.scripts / "run.sbatch"
    layout = [f"--ntasks={ranks}", f"--cpus-per-task={threads}"]
    command = ["sbatch", "--parsable", *layout, script, *search, "--generations", 5]
    job = slurm(*command, env={"ISLEPLAN_LAUNCHER": launcher, "OMP_WAIT_POLICY": "passive"})
    assert slurm.finish(job)["JobState"] == "COMPLETED", slurm.log(job)
    out = slurm.folder / f"isleplan-{job}.h5"
    assert (attribute(out, "ranks", "provenance"), attribute(out, "threads", "provenance")) == (ranks, threads)


@each_launcher
def test_a_killed_rank_fails_the_job(slurm, isleplan, search, running_here, launcher):
    job = slurm.submit("run", ["--ntasks=3"], [*search, *ENDLESS], env={"ISLEPLAN_LAUNCHER": launcher})
    isleplan.wait_until((slurm.folder / f"isleplan-{job}.h5").exists)
    os.kill(max(running_here("isleplan")), signal.SIGKILL)
    ended = slurm.finish(job)
    assert (ended["JobState"], ended["Restarts"]) == ("FAILED", "0")
    assert running_here() == []


def test_a_signal_to_the_ranks_alone_counts_as_an_interruption(slurm, isleplan, search):
    job = slurm.submit("run", ["--ntasks=3"], [*search, *ENDLESS], env={"ISLEPLAN_MAX_REQUEUES": "0"})
    isleplan.wait_until((slurm.folder / f"isleplan-{job}.h5").exists)
    slurm("scancel", "--signal=USR1", job)
    assert slurm.finish(job)["ExitCode"] == "75:0"
    assert "unfinished after 0 requeues" in slurm.log(job)


def test_a_typo_is_refused_before_the_queue(slurm, search):
    with pytest.raises(AssertionError, match='did you mean "--generations"'):
        slurm.submit("run", [], [*search, "--generatons", 5])
    with pytest.raises(AssertionError, match=r"missing\.json"):
        slurm.submit("run", [], ["missing.json"])


@pytest.mark.parametrize("sbatch_options", [[], ["--chdir=."]])
def test_what_the_scaling_job_would_refuse_is_refused_before_the_queue(slurm, instances, sbatch_options):
    instance = instances / "moon-5x21.json"
    with pytest.raises(AssertionError, match="give --generations"):
        slurm.submit("scaling", sbatch_options, [instance])
    for option in "--islands 2", "--threads=1", "--out run.h5", "--force", "--quiet", "--json":
        with pytest.raises(AssertionError, match=r"sets --\w+ itself"):
            slurm.submit("scaling", sbatch_options, [instance, "--generations", 5, *option.split()])
    assert slurm("squeue", "--noheader") == ""


def test_a_job_that_would_do_no_work_is_not_submitted(slurm, search):
    for option in "--dry-run", "--help":
        with pytest.raises(AssertionError, match=f"{option} would do no work"):
            slurm.submit("run", [], [*search, option])
    with pytest.raises(AssertionError, match="--status would do no work"):
        slurm(slurm.scripts / "submit-study.sh", "--", "study.toml", "--out", "results", "--status")


def test_bad_input_is_not_requeued(slurm):
    job = slurm("sbatch", "--parsable", "--ntasks=2", slurm.scripts / "run.sbatch", "missing.json")
    ended = slurm.finish(job)
    assert (ended["ExitCode"], ended["Restarts"]) == ("2:0", "0")
    assert "missing.json" in slurm.log(job)


@each_launcher
def test_the_scaling_job_tabulates_both_kinds(slurm, instances, launcher):
    arguments = [instances / "plants-20x86.json", "--algorithm", "ga", "--generations", 30]
    job = slurm.submit("scaling", ["--ntasks=3"], arguments, env={"ISLEPLAN_LAUNCHER": launcher})
    assert slurm.finish(job)["JobState"] == "COMPLETED", slurm.log(job)
    rows = list(csv.DictReader((slurm.folder / f"scaling-{job}" / "scaling.csv").read_text().splitlines()))
    weak, strong = ([row for row in rows if row["scaling"] == kind] for kind in ("weak", "strong"))
    assert [(row["ranks"], row["islands"]) for row in weak] == [("1", "1"), ("2", "2"), ("3", "3")]
    assert [(row["ranks"], row["islands"]) for row in strong] == [("1", "3"), ("2", "3"), ("3", "3")]
    assert len({(row["makespan"], row["evaluations"]) for row in strong}) == 1
    speed_up = float(strong[0]["seconds"]) / float(strong[1]["seconds"])
    assert float(strong[1]["efficiency"]) == pytest.approx(speed_up / 2, abs=0.002)
