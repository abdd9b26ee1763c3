"""Runs and studies across hosts, over TCP."""

import os
import shutil
import signal

import h5py
import pytest


@pytest.fixture
def search(instances):
    grid = ["--islands", 6, "--topology", "torus", "--threads", 1]
    return [instances / "plants-50x215.json", "--algorithm", "ga", *grid]


@pytest.fixture
def start_endless_run(isleplan, hosts, search):
    """Returns the job once there is a checkpoint."""

    def start(*options, **layout):
        endless = ["--generations", 10**9, "--checkpoint-every", 0.1, "--out", "spread.h5"]
        job = hosts.start("solve", *search, *endless, *options, **layout)
        isleplan.wait_until((isleplan.folder / "spread.h5").exists)
        return job

    return start


@pytest.fixture
def distant_rank(hosts, running_here):
    return lambda job: min(set(running_here("isleplan")) & hosts.processes_on(job, 2))


def assert_resumes_as_unbroken(isleplan, hosts, search):
    with h5py.File(isleplan.folder / "spread.h5", locking=False) as run:
        budget = ["--generations", run.attrs["generations"] + 55]
    resumed = isleplan.finish(hosts.start("solve", *search, *budget, "--out", "spread.h5", "--resume"))
    assert "resuming spread.h5" in resumed.stderr
    isleplan.solve(*search, *budget, "--out", "one.h5")
    assert isleplan.outcome("spread.h5") == isleplan.outcome("one.h5")


def test_two_hosts_equal_one(isleplan, hosts, search):
    # Enough migrants that a message needs a handshake.
    search += ["--generations", 40, "--migration-interval", 2, "--migrants", 50]
    isleplan.finish(hosts.start("solve", *search, "--out", "spread.h5"))
    isleplan.solve(*search, "--out", "one.h5")
    assert isleplan.outcome("spread.h5") == isleplan.outcome("one.h5")
    with h5py.File(isleplan.folder / "spread.h5") as run:
        assert run["provenance"].attrs["hosts"] == "host1,host2"


def test_a_killed_rank_ends_the_job_which_then_resumes(
    isleplan, hosts, search, start_endless_run, distant_rank, running_here
):
    job = start_endless_run()
    os.kill(distant_rank(job), signal.SIGKILL)
    assert isleplan.finish(job, code=None).returncode != 0
    isleplan.wait_until(lambda: running_here("isleplan") == [])
    assert_resumes_as_unbroken(isleplan, hosts, search)


def test_a_signal_to_one_distant_rank_saves_the_run(isleplan, hosts, search, start_endless_run, distant_rank):
    job = start_endless_run()
    os.kill(distant_rank(job), signal.SIGUSR1)
    isleplan.finish(job, code=75)
    assert_resumes_as_unbroken(isleplan, hosts, search)


def test_a_host_that_is_cut_off_ends_the_job_which_then_resumes(
    isleplan, hosts, search, start_endless_run, running_here
):
    job = start_endless_run("--rank-timeout", 2, hosts=3)
    hosts.cut_off(job, 2)
    isleplan.wait_until(lambda: not set(running_here("isleplan")) & hosts.processes_on(job, 2))
    assert job.poll() is None, "the ranks that are cut off must end by themselves"
    # mpirun would wait for that host, and is killed.
    printed = isleplan.finish(job, code=128 + signal.SIGKILL).stderr
    assert printed.count("rank timeout") == 1
    assert "nothing was heard for 2 s from ranks 2-3 on host2\n" in printed
    assert_resumes_as_unbroken(isleplan, hosts, search)


def test_a_study_whose_first_host_is_cut_off_goes_on_where_it_was(isleplan, hosts, instances, tmp_path):
    shutil.copy(instances / "moon-5x21.json", tmp_path)
    (tmp_path / "study.toml").write_text(
        'instances = "*.json"\nseeds = 30\nfixed = {algorithm = "ga", threads = 1, generations = 1000}'
    )
    study = ["study", "study.toml", "--out"]
    job = hosts.start(*study, "spread", "--rank-timeout", 2, hosts=3, slots=1)
    isleplan.wait_until(lambda: len(list(tmp_path.glob("spread/runs/*.h5"))) >= 3)
    hosts.cut_off(job, 1)
    assert "the cut may be at rank 0 on host1 instead" in isleplan.finish(job, code=128 + signal.SIGKILL).stderr

    left = len(isleplan(*study, "spread", "--dry-run").stdout.splitlines())
    assert f"30 done, 0 failed, 0 missing ({left} run now)" in isleplan.finish(hosts.start(*study, "spread")).stdout
    isleplan(*study, "alone")
    used = set()
    for file in tmp_path.glob("alone/runs/*.h5"):
        assert isleplan.outcome(f"spread/runs/{file.name}") == isleplan.outcome(file)
        with h5py.File(tmp_path / "spread/runs" / file.name) as run:
            used.add(run["provenance"].attrs["hosts"])
    assert used >= {"host1", "host2"}
