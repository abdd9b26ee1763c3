"""What goes wrong on a machine that ranks, jobs and colleagues share."""

import os
import re
import subprocess

import pytest


@pytest.fixture
def moon(instances):
    return ["solve", instances / "moon-5x21.json", "--algorithm", "ga", "--generations", 1, "--threads", 1]


def test_a_schedule_on_stdout_is_appended_to_a_log(isleplan, moon, tmp_path):
    isleplan(*moon, "--schedule", "schedule.csv")
    log = tmp_path / "log"
    log.write_text("an earlier line\n")
    with log.open("a") as stream:
        isleplan(*moon, "--schedule", "/dev/stdout", stdout=stream)
    assert log.read_text().startswith("an earlier line\n")
    assert (tmp_path / "schedule.csv").read_text() in log.read_text()


def test_a_checkpoint_does_not_replace_a_log(isleplan, moon, tmp_path):
    log = tmp_path / "log"
    log.write_text("an earlier line\n")
    with log.open("a") as stream:
        refused = isleplan(*moon, "--out", "/dev/stdout", "--force", stdout=stream, code=2)
    assert "is an open stream" in refused.stderr
    assert log.read_text() == "an earlier line\n"


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two cores")
def test_ranks_that_openmp_pins_to_one_core_are_told(isleplan, moon):
    warning = "pinned ranks 0 and 1 to the same core"
    assert isleplan(*moon, "--islands", 2, ranks=2, env={"OMP_PROC_BIND": "true"}).stderr.count(warning) == 1
    assert warning not in isleplan(*moon, "--islands", 2, ranks=2).stderr


@pytest.fixture(params=["cgroup", "cgroup2"])
def in_a_job_of_100_mb(request, tmp_path):
    """A wrapper that shows each rank a made-up control group, of version 1 or 2, in a mount namespace of its own."""
    listed, limit = ("4:memory", "memory.limit_in_bytes") if request.param == "cgroup" else ("0:", "memory.max")
    (tmp_path / "groups/job").mkdir(parents=True)
    (tmp_path / "groups/job" / limit).write_text("100000000\n")
    (tmp_path / "cgroup").write_text(f"{listed}:/job\n")
    (tmp_path / "mountinfo").write_text(f"1 0 0:1 / {tmp_path}/groups rw - {request.param} none rw,memory\n")
    script = 'for name in cgroup mountinfo; do mount --bind $name /proc/$$/$name || exit; done; exec "$@"'
    wrapper = ["unshare", "--mount", "sh", "-c", script, "sh"]
    if subprocess.run([*wrapper, "true"], cwd=tmp_path, check=False).returncode != 0:
        pytest.skip("needs root")
    return wrapper


def test_ranks_that_each_fit_in_a_jobs_memory_must_fit_together(isleplan, moon, in_a_job_of_100_mb):
    trial, job = [*moon, "--islands", 2, "--population"], {"ranks": 2, "wrapper": in_a_job_of_100_mb}
    refusal = isleplan.refuses(*trial, 10**6, **job)
    needed = int(re.search(r"about (\d+) MB of memory on rank 0, which has 100 MB", refusal)[1])
    filling_rank_0 = 10**6 * 100 / needed
    # Rank 1 needs a quarter as much again.
    assert re.search(r"2 ranks on \S+ would need", isleplan.refuses(*trial, int(0.9 * filling_rank_0), **job))
    isleplan(*trial, int(0.1 * filling_rank_0), **job)
