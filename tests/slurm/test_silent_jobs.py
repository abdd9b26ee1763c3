"""Jobs and studies in which a rank is stopped."""

import os
import signal
import time

import pytest
from test_run_job import ENDLESS, attribute


@pytest.fixture
def search(instances):
    return [instances / "plants-20x86.json", "--algorithm", "ga", "--islands", 3]


def test_a_job_with_a_silent_rank_requeues_and_ends_as_the_unbroken_run(slurm, isleplan, search, running_here):
    # The second leg reads a new budget.
    budget, out = slurm.folder / "budget.toml", slurm.folder / "run.h5"
    budget.write_text("generations = 1_000_000_000\n")
    arguments = [*search, "--config", budget, "--checkpoint-every", 0.1, "--rank-timeout", 2, "--out", out]
    job = slurm.submit("run", ["--ntasks=3"], arguments)
    isleplan.wait_until(out.exists)
    os.kill(max(running_here("isleplan")), signal.SIGSTOP)
    isleplan.wait_until(lambda: "rank timeout" in slurm.log(job))
    total = attribute(out, "generations") + 105
    budget.write_text(f"generations = {total}\n")

    ended = slurm.finish(job)
    assert (ended["JobState"], ended["Restarts"]) == ("COMPLETED", "1"), slurm.log(job)
    assert "a rank was silent; requeue 1 of at most 20" in slurm.log(job)
    assert running_here() == []
    isleplan.solve(*search, "--generations", total, "--threads", 1, "--out", "unbroken.h5")
    assert isleplan.outcome(out) == isleplan.outcome("unbroken.h5")


def test_a_launcher_that_hangs_after_a_timeout_is_ended_and_requeues_are_capped(slurm, search):
    launcher = slurm.folder / "mpirun"
    launcher.write_text(
        """#!/bin/bash
        [[ $1 != --version ]] || exit
        echo "isleplan: error: rank timeout: nothing was heard for 90 s from rank 1 on far" >&2
        exec sleep 1000
        """
    )
    launcher.chmod(0o755)
    job = slurm.submit("run", [], search, env={"ISLEPLAN_LAUNCHER": str(launcher), "ISLEPLAN_MAX_REQUEUES": "0"})
    ended = slurm.finish(job)
    assert (ended["JobState"], ended["ExitCode"], ended["Restarts"]) == ("FAILED", "76:0", "0")
    assert "rank 1 on far" in slurm.log(job)
    assert "unfinished after 0 requeues" in slurm.log(job)


@pytest.mark.parametrize("silent", [0, 3])
def test_the_other_groups_of_a_study_save_their_runs(isleplan, instances, tmp_path, silent):
    (tmp_path / "study.toml").write_text(
        f"""instances = "{instances}/moon-5x21.json"
            seeds = 4
            fixed = {{algorithm = "ga", islands = 2, threads = 1, checkpoint-every = 0.1, generations = {10**12}}}"""
    )
    job = isleplan.start("study", "study.toml", "--out", "out", "--ranks-per-run", 2, "--rank-timeout", 2, ranks=5)
    isleplan.wait_until(lambda: len(list(tmp_path.glob("out/runs/*.h5"))) == 3)
    os.kill(isleplan.process_of_rank(job, silent), signal.SIGSTOP)
    assert f"from rank {silent} on" in isleplan.finish(job, code=76).stderr
    assert sorted(attribute(file, "stop") for file in tmp_path.glob("out/runs/*.h5")) == ["running", "signal", "signal"]
    assert "0 failed, 1 missing, 3 interrupted" in isleplan("study", "study.toml", "--out", "out", "--status").stdout


def test_a_job_that_is_suspended_as_a_whole_goes_on(isleplan, search):
    job = isleplan.start("solve", *search, *ENDLESS, "--threads", 1, "--rank-timeout", 2, "--out", "run.h5", ranks=3)
    isleplan.wait_until((isleplan.folder / "run.h5").exists)
    ranks = isleplan.ranks_of(job)
    for rank in ranks:
        os.kill(rank, signal.SIGSTOP)
    time.sleep(3)
    for rank in ranks:
        os.kill(rank, signal.SIGCONT)
        time.sleep(0.2)
    os.kill(ranks[0], signal.SIGUSR1)
    isleplan.finish(job, code=75)


def test_a_rank_that_never_starts_ends_the_job(isleplan, search):
    all_but_one = ["sh", "-c", '[ "$OMPI_COMM_WORLD_RANK" != 1 ] || exec sleep 1000; exec "$@"', "sh"]
    printed = isleplan("solve", *search, "--rank-timeout", 1, ranks=2, wrapper=all_but_one, code=76).stderr
    assert "the ranks did not all start within 10 s" in printed
