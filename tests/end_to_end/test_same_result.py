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


@pytest.fixture
def changing(search):
    """Islands that differ, on a ring that is drawn for each epoch."""
    own = "mutation-rate=0..1 crossover-rate=1,0.5 elite=1,2 migrants=0,1,2 emigrants=best,random replace=random,worst"
    return (*(word if word != "torus" else "dynamic" for word in search), "--per-island", own)


def test_a_dynamic_topology_of_unlike_islands_has_one_result(isleplan, changing, scaled):
    process = isleplan.start("solve", *changing, *ENDLESS, "--checkpoint-every", 0.05, ranks=4)
    isleplan.wait_until((isleplan.folder / "run.h5").exists)
    os.kill(isleplan.ranks_of(process)[1], signal.SIGUSR1)
    assert_resumes_to_the_unbroken_result(isleplan, changing, process, scaled)


def test_each_island_sends_its_own_number_along_one_edge_an_epoch(isleplan, changing, scaled):
    isleplan.solve(*changing, "--generations", scaled(60), "--out", "run.h5", ranks=2)
    run = isleplan.outcome("run.h5")
    epochs = scaled(60) // run["config@migration-interval"]
    for island in range(6):
        sent = [
            count
            for (source, _), count in zip(run["topology/edges"], run["migration/sent"], strict=True)
            if source == island
        ]
        assert sum(sent) == epochs * (island % 3)
        assert max(sent) < sum(sent) or not any(sent)
    assert all(taken <= sent for taken, sent in zip(run["migration/accepted"], run["migration/sent"], strict=True))
    assert sum(run["migration/accepted"]) > 0


def test_an_isolated_island_evolves_by_its_own_rates(isleplan, search, scaled):
    def means(*options):
        isolated = [word if word != "torus" else "isolated" for word in search]
        isleplan.solve(*isolated, *options, "--generations", scaled(40), "--out", "run.h5", "--force")
        run = isleplan.outcome("run.h5")
        return list(zip(*run["trace/mean"], *run["trace/evaluations"], strict=True))

    mixed = means("--per-island", "mutation-rate=0,1 crossover-rate=1,0 elite=1,2")
    even, odd = (means("--mutation-rate", n, "--crossover-rate", 1 - n, "--elite", 1 + n) for n in (0, 1))
    assert (mixed[::2], mixed[1::2]) == (even[::2], odd[1::2])
    assert even[1::2] != odd[1::2]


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
