"""One seed gives one result, whatever the ranks, the threads and the interruptions."""

import json
import os
import signal
from pathlib import Path

import pytest


@pytest.fixture
def search(instances, algorithm):
    """Six islands, with migrants in flight at most generations."""
    size = ("--population", 20) if algorithm == "ga" else ()
    instance = instances / ("plants-10x43.json" if algorithm == "ga" else "moon-5x21.json")
    return (instance, "--algorithm", algorithm, "--islands", 6, "--topology", "torus", "--migration-interval", 3, *size)


@pytest.fixture
def tenth(algorithm):
    """A tenth of a run, in generations. The memetic search does far more in one."""
    return 10 if algorithm == "ga" else 1


def test_ranks_and_threads_do_not_matter(isleplan, search, tenth):
    arguments = (*search, "--generations", 5 * tenth, "--out", "run.h5", "--force")
    isleplan.solve(*arguments, "--threads", 1)
    alone = isleplan.outcome("run.h5")
    assert sum(alone["migration/sent"]) > 0
    for ranks in (1, 2, 4, 6):
        for threads in (1, 3):
            result = isleplan.solve(*arguments, "--threads", threads, ranks=ranks)
            assert (result["ranks"], result["threads"]) == (ranks, threads)
            assert isleplan.outcome("run.h5") == alone


def test_three_legs_equal_one(isleplan, search, tenth):
    isleplan.solve(*search, "--generations", 10 * tenth, "--out", "whole.h5")
    legs = ("--out", "legs.h5", "--resume")
    isleplan.solve(*search, *legs, "--generations", 4 * tenth, ranks=2)
    isleplan.solve(*search, *legs, "--generations", 7 * tenth, ranks=4)
    assert isleplan.solve(search[0], *legs, "--generations", 10 * tenth, ranks=3)["generations"] == 10 * tenth
    assert isleplan.outcome("legs.h5") == isleplan.outcome("whole.h5")


def test_resuming_a_finished_run_changes_nothing(isleplan, search):
    arguments = (*search, "--time-limit", 0.1, "--out", "run.h5", "--resume")
    isleplan.solve(*arguments)
    finished = isleplan.outcome("run.h5")
    assert isleplan.solve(*arguments)["stop"] == "time"
    assert isleplan.outcome("run.h5") == finished


def assert_resumes_to_the_unbroken_result(isleplan, search, process, tenth):
    stopped = json.loads(isleplan.finish(process, 75).stdout)
    assert stopped["stop"] == isleplan.outcome("run.h5")["@stop"] == "signal"
    # Beyond the furthest that any island can have run ahead.
    total = ("--generations", stopped["generations"] + 6 * tenth)
    isleplan.solve(search[0], *total, "--out", "run.h5", "--resume")
    isleplan.solve(*search, *total, "--out", "whole.h5")
    assert isleplan.outcome("run.h5") == isleplan.outcome("whole.h5")


ENDLESS = ("--generations", 10**12, "--out", "run.h5", "--json", "--threads", 1)


@pytest.mark.parametrize(
    ("number", "hit"),
    [(signal.SIGUSR1, [2]), (signal.SIGTERM, [0, 1, 2, 0, 1, 2]), (signal.SIGINT, [0])],
    ids=["USR1 to the last rank", "TERM to all, twice", "INT to the first"],
)
def test_a_signal_saves_the_run(isleplan, search, tenth, number, hit):
    process = isleplan.start("solve", *search, *ENDLESS, "--checkpoint-every", 0.05, ranks=3)
    isleplan.wait_until((isleplan.folder / "run.h5").exists)
    ranks = isleplan.ranks_of(process)
    for rank in hit:
        if Path(f"/proc/{ranks[rank]}").exists():
            os.kill(ranks[rank], number)
    assert_resumes_to_the_unbroken_result(isleplan, search, process, tenth)


def test_a_signal_during_start_up_saves_the_run(isleplan, search, tenth):
    pipe = isleplan.folder / "instance.json"
    os.mkfifo(pipe)
    process = isleplan.start("solve", pipe, *search[1:], *ENDLESS)
    with pipe.open("w") as writer:
        process.send_signal(signal.SIGUSR1)
        writer.write(search[0].read_text())
    assert_resumes_to_the_unbroken_result(isleplan, search, process, tenth)
