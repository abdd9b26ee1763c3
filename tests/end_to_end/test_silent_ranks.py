"""--rank-timeout on one host. tests/slurm has hosts that are cut off, and the slower cases."""

import os
import signal
import time

import pytest


@pytest.fixture
def search(instances):
    return [instances / "plants-20x86.json", "--algorithm", "ga", "--islands", 3, "--threads", 1]


def test_a_stopped_first_rank_ends_the_job_which_then_resumes(isleplan, search):
    (isleplan.folder / "run.toml").write_text("rank-timeout = 2\ncheckpoint-every = 0.1\ngenerations = 1_000_000_000")
    job = isleplan.start("solve", *search, "--config", "run.toml", "--out", "run.h5", ranks=3)
    isleplan.wait_until((isleplan.folder / "run.h5").exists)
    os.kill(isleplan.process_of_rank(job, 0), signal.SIGSTOP)
    printed = isleplan.finish(job, code=76).stderr
    assert printed.count("rank timeout") == 1
    assert f"nothing was heard for 2 s from rank 0 on {os.uname().nodename.split('.')[0]}" in printed
    assert "continue with --resume --out run.h5" in printed

    budget = ["--generations", isleplan.outcome("run.h5")["@generations"] + 25]
    isleplan.solve(*search, *budget, "--out", "run.h5", "--resume")
    isleplan.solve(*search, *budget, "--out", "unbroken.h5")
    assert isleplan.outcome("run.h5") == isleplan.outcome("unbroken.h5")


def test_a_rank_that_is_slow_to_save_is_not_taken_for_silent(isleplan, search):
    table = isleplan.folder / "plan.csv"
    os.mkfifo(table)
    outputs = ["--out", "run.h5", "--schedule", table, "--force"]
    job = isleplan.start("solve", *search, "--generations", 5, "--rank-timeout", 2, *outputs, ranks=3)
    isleplan.wait_until((isleplan.folder / "run.h5").exists)
    time.sleep(3.5)
    assert job.poll() is None
    assert table.read_text().startswith("part,")
    isleplan.finish(job)


def test_a_timeout_must_be_a_time_and_is_not_for_one_run_of_a_study(isleplan, search):
    assert isleplan.refuses("solve", *search, "--rank-timeout", "soon", ranks=2).count("--rank-timeout") == 1
    (isleplan.folder / "study.toml").write_text(f'instances = "{search[0]}"\nfixed = {{rank-timeout = 5}}')
    assert "give it on the command line" in isleplan.refuses("study", "study.toml", "--dry-run")
