"""Runs across two hosts, over TCP."""

import os
import signal

import h5py
import pytest


@pytest.fixture
def search(instances):
    grid = ["--islands", 6, "--topology", "torus", "--threads", 1]
    return [instances / "plants-50x215.json", "--algorithm", "ga", *grid]


def start_endless_run(isleplan, two_hosts, search, running_here):
    """Returns the launcher and a rank on the second host, once there is a checkpoint."""
    launcher = two_hosts.start("solve", *search, "--generations", 10**9, "--checkpoint-every", 0.1, "--out", "two.h5")
    isleplan.wait_until((isleplan.folder / "two.h5").exists)
    return launcher, min(set(running_here("isleplan")) & two_hosts.processes_on_second())


def assert_resumes_as_unbroken(isleplan, two_hosts, search):
    with h5py.File(isleplan.folder / "two.h5", locking=False) as run:
        budget = ["--generations", run.attrs["generations"] + 55]
    isleplan.finish(two_hosts.start("solve", *search, *budget, "--out", "two.h5", "--resume"))
    isleplan.solve(*search, *budget, "--out", "one.h5")
    assert isleplan.outcome("two.h5") == isleplan.outcome("one.h5")


def test_two_hosts_equal_one(isleplan, two_hosts, search):
    # Enough migrants that a message needs a handshake.
    search += ["--generations", 40, "--migration-interval", 2, "--migrants", 50]
    isleplan.finish(two_hosts.start("solve", *search, "--out", "two.h5"))
    isleplan.solve(*search, "--out", "one.h5")
    assert isleplan.outcome("two.h5") == isleplan.outcome("one.h5")
    with h5py.File(isleplan.folder / "two.h5") as run:
        assert "second" in run["provenance"].attrs["hosts"].split(",")


def test_a_killed_rank_ends_the_job_which_then_resumes(isleplan, two_hosts, search, running_here):
    launcher, rank = start_endless_run(isleplan, two_hosts, search, running_here)
    os.kill(rank, signal.SIGKILL)
    assert isleplan.finish(launcher, code=None).returncode != 0
    isleplan.wait_until(lambda: running_here("isleplan") == [])
    assert_resumes_as_unbroken(isleplan, two_hosts, search)


def test_a_signal_to_one_distant_rank_saves_the_run(isleplan, two_hosts, search, running_here):
    launcher, rank = start_endless_run(isleplan, two_hosts, search, running_here)
    os.kill(rank, signal.SIGUSR1)
    isleplan.finish(launcher, code=75)
    assert_resumes_as_unbroken(isleplan, two_hosts, search)
