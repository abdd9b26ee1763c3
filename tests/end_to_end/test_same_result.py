"""One seed gives one result, whatever the ranks, the threads and the interruptions."""

import contextlib
import itertools
import json
import math
import os
import signal

import pytest


@pytest.fixture
def search(instances, algorithm):
    """Six islands, with migrants in flight at most generations."""
    instance, population, interval = ("plants-10x43.json", 20, 3) if algorithm == "ga" else ("moon-5x21.json", 2, 1)
    sizes = ("--population", population, "--islands", 6, "--migration-interval", interval)
    return (instances / instance, "--algorithm", algorithm, "--topology", "torus", *sizes)


@pytest.fixture
def scaled(algorithm):
    """Turns generations of the GA into generations of the algorithm: the memetic search does far more in one."""
    return lambda generations: generations if algorithm == "ga" else math.ceil(generations / 20)


def test_ranks_and_threads_do_not_matter(isleplan, search, scaled):
    arguments = (*search, "--generations", scaled(50), "--out", "run.h5", "--force")
    isleplan.solve(*arguments, "--threads", 1)
    alone = isleplan.outcome("run.h5")
    assert sum(alone["migration/sent"]) > 0
    for ranks, threads in itertools.product((1, 2, 4, 6), (1, 3)):
        result = isleplan.solve(*arguments, "--threads", threads, ranks=ranks)
        assert (result["ranks"], result["threads"]) == (ranks, threads)
        assert isleplan.outcome("run.h5") == alone


def test_three_legs_equal_one(isleplan, search, scaled):
    isleplan.solve(*search, "--generations", scaled(100), "--out", "whole.h5")
    legs = ("--out", "legs.h5", "--resume")
    isleplan.solve(*search, *legs, "--generations", scaled(40), ranks=2)
    isleplan.solve(*search, *legs, "--generations", scaled(70), ranks=4)
    assert isleplan.solve(search[0], *legs, "--generations", scaled(100), ranks=3)["generations"] == scaled(100)
    assert isleplan.outcome("legs.h5") == isleplan.outcome("whole.h5")


def test_resuming_a_finished_run_changes_nothing(isleplan, search):
    arguments = (*search, "--time-limit", 0.1, "--out", "run.h5", "--resume")
    isleplan.solve(*arguments)
    finished = isleplan.outcome("run.h5")
    assert isleplan.solve(*arguments)["stop"] == "time"
    assert isleplan.outcome("run.h5") == finished


def assert_resumes_to_the_unbroken_result(isleplan, search, process, scaled):
    stopped = json.loads(isleplan.finish(process, 75).stdout)
    assert stopped["stop"] == isleplan.outcome("run.h5")["@stop"] == "signal"
    # Beyond the furthest that any island can have run ahead.
    total = ("--generations", stopped["generations"] + scaled(60))
    isleplan.solve(search[0], *total, "--out", "run.h5", "--resume")
    isleplan.solve(*search, *total, "--out", "whole.h5")
    assert isleplan.outcome("run.h5") == isleplan.outcome("whole.h5")


ENDLESS = ("--generations", 10**12, "--out", "run.h5", "--json", "--threads", 1)


@pytest.mark.parametrize(
    ("number", "hit"),
    [(signal.SIGUSR1, [2]), (signal.SIGTERM, [0, 1, 2, 0, 1, 2]), (signal.SIGINT, [0])],
    ids=["USR1 to the last rank", "TERM to all, twice", "INT to the first"],
)
def test_a_signal_saves_the_run(isleplan, search, scaled, number, hit):
    process = isleplan.start("solve", *search, *ENDLESS, "--checkpoint-every", 0.05, ranks=3)
    isleplan.wait_until((isleplan.folder / "run.h5").exists)
    ranks = isleplan.ranks_of(process)
    for rank in hit:
        with contextlib.suppress(ProcessLookupError):  # The first signal may already have ended it.
            os.kill(ranks[rank], number)
    assert_resumes_to_the_unbroken_result(isleplan, search, process, scaled)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("command", ["solve", "study"])
def test_int_and_term_end_a_wait_for_input(isleplan, command, number):
    pipe = isleplan.folder / "pipe"
    os.mkfifo(pipe)
    process = isleplan.start(command, pipe, "--out", "out")
    with pipe.open("w"):
        process.send_signal(number)
        assert "pipe: interrupted while waiting" in isleplan.finish(process, 1).stderr
    assert os.listdir(isleplan.folder) == ["pipe"]


def test_a_signal_during_start_up_saves_the_run(isleplan, search, scaled):
    pipe = isleplan.folder / "instance.json"
    os.mkfifo(pipe)
    process = isleplan.start("solve", pipe, *search[1:], *ENDLESS)
    with pipe.open("w") as writer:
        process.send_signal(signal.SIGUSR1)
        writer.write(search[0].read_text())
    assert_resumes_to_the_unbroken_result(isleplan, search, process, scaled)
