"""The package shares its process with signals, threads, children and other libraries."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

import isleplan

QUICK = {"algorithm": "ga", "generations": 1, "population": 4}


def test_ctrl_c_stops_and_saves_a_run_and_the_next_call_works(run, plants):
    source = """
        import os, signal, sys, threading, isleplan
        signal.signal(signal.SIGINT, signal.default_int_handler)
        searching = threading.Event()
        threading.Thread(target=lambda: searching.wait() and os.kill(os.getpid(), signal.SIGINT)).start()
        try:
            isleplan.solve(sys.argv[1], algorithm="ga", time_limit="1h", out="run.h5",
                           progress=lambda _: searching.set())
        except KeyboardInterrupt as stopped:
            print(stopped.result.stop, isleplan.check(sys.argv[1], "run.h5"))
        print(isleplan.solve(sys.argv[1], algorithm="ga", generations=1).stop)
    """
    assert run.python(source, plants) == "signal []\ngenerations\n"


def test_signals_are_heard_inside_a_generation(run, root):
    source = """
        import signal, sys, isleplan
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        shop = isleplan.read(sys.argv[1])
        signal.alarm(2)
        try:
            isleplan.solve(shop, population=10000, generations=1)
        except isleplan.Interrupted as stopped:
            print(stopped.result.generations, isleplan.check(shop, stopped.result.schedule))
    """
    assert run.python(source, root / "instances/plants-50x215.json") == "0 []\n"


def test_other_threads_run_during_a_search(run, plants):
    source = """
        import sys, threading, isleplan
        sys.setswitchinterval(1000)  # Only a thread that releases the GIL now lets another run.
        searching, ran = threading.Event(), []
        threading.Thread(target=lambda: searching.wait() and ran.append(1)).start()
        stop = lambda _: searching.set() or bool(ran)
        print(isleplan.solve(sys.argv[1], algorithm="ga", time_limit=60, progress=stop).stop)
    """
    assert run.python(source, plants) == "signal\n"


def test_python_exits_in_order_while_a_daemon_thread_solves(run, plants):
    source = """
        import sys, threading, isleplan
        searching = threading.Event()
        options = {"algorithm": "ga", "time_limit": "1h", "out": "run.h5", "progress": lambda _: searching.set()}
        threading.Thread(target=isleplan.solve, args=sys.argv[1:], kwargs=options, daemon=True).start()
        searching.wait()
    """
    run.python(source, plants)
    assert isleplan.check(plants, "run.h5") == []


def test_a_callback_may_solve(plants):
    inner = []

    def solve_and_stop(_):
        inner.append(isleplan.solve(plants, **QUICK))
        return True

    assert isleplan.solve(plants, algorithm="ga", time_limit="1h", progress=solve_and_stop).stop == "signal"
    assert inner[0].schedule == isleplan.solve(plants, **QUICK).schedule


def test_calls_from_many_threads_agree(plants):
    with ThreadPoolExecutor(4) as pool:
        schedules = list(pool.map(lambda _: isleplan.solve(plants, **QUICK).schedule, range(8)))
    assert schedules == [isleplan.solve(plants, **QUICK).schedule] * 8


def test_many_calls_agree_and_leave_no_descriptors_or_threads(root):
    def held():
        return [len(os.listdir(f"/proc/self/{what}")) for what in ("fd", "task")]

    shop = isleplan.read(root / "instances/moon-5x21.json")
    first, before = isleplan.solve(shop, **QUICK), held()
    assert all(isleplan.solve(shop, **QUICK).schedule == first.schedule for _ in range(200))
    assert all(now <= then for now, then in zip(held(), before, strict=True))


def test_forked_workers_solve_after_their_parent_has(run, plants):
    source = """
        import multiprocessing, sys, isleplan
        def work(seed):
            return isleplan.solve(sys.argv[1], algorithm="ga", generations=3, threads=2, seed=seed)
        own = work(1)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(work, [1, 2])[0].schedule == own.schedule == work(1).schedule)
    """
    assert run.python(source, plants) == "True\n"


@pytest.mark.parametrize("budget", [{"time_limit": "1h"}, {"generations": 0, "population": 2}], ids=["long", "brief"])
def test_a_child_that_is_forked_while_a_thread_solves_can_solve(run, plants, budget):
    """A thread of brief searches spends much of its time in HDF5, which has a lock too."""
    source = f"""
        import os, signal, sys, threading, isleplan
        solving = threading.Event()
        def work():
            while True:
                isleplan.solve(sys.argv[1], algorithm="ga", threads=2, on_best=lambda _: solving.set(), **{budget})
        threading.Thread(target=work, daemon=True).start()
        solving.wait()
        for _ in range(15):
            if os.fork() == 0:
                signal.alarm(60)
                isleplan.solve(sys.argv[1], threads=2, **{QUICK})
                os._exit(0)
            assert os.wait()[1] == 0
    """
    run.python(source, plants)


def test_idle_threads_sleep_though_openmp_was_loaded_to_spin_for_ever(run, plants):
    source = """
        import ctypes, os, pathlib, sys, time
        os.environ.pop("OMP_WAIT_POLICY", None)
        os.environ.update(GOMP_SPINCOUNT="infinite", KMP_BLOCKTIME="infinite")
        ctypes.CDLL("libgomp.so.1")
        del os.environ["GOMP_SPINCOUNT"]
        import isleplan
        def states():
            return sorted(stat.read_text().split()[2] for stat in pathlib.Path("/proc/self/task").glob("*/stat"))
        def wait_for_sleep(_):
            while states() != ["R", "S"]:
                time.sleep(0.01)
            return True
        print(isleplan.solve(sys.argv[1], algorithm="ga", time_limit="1h", threads=2, on_best=wait_for_sleep).stop)
    """
    assert run.python(source, plants) == "signal\n"


def test_the_result_does_not_depend_on_how_threads_wait(plants, monkeypatch):
    options = QUICK | {"generations": 20, "islands": 3, "threads": 2}
    monkeypatch.delenv("OMP_WAIT_POLICY", raising=False)
    by_team = isleplan.solve(plants, **options)
    monkeypatch.setenv("OMP_WAIT_POLICY", "passive")
    assert isleplan.solve(plants, **options).schedule == by_team.schedule


def test_children_inherit_no_setting_of_mpi_or_openmp(run, plants):
    source = """
        import subprocess, sys
        before = subprocess.check_output("env")
        import isleplan
        isleplan.solve(sys.argv[1], algorithm="ga", generations=1)
        print(set(subprocess.check_output("env").splitlines()) ^ set(before.splitlines()))
    """
    assert run.python(source, plants) == "set()\n"


@pytest.mark.parametrize("first", ["h5py", "isleplan"])
def test_the_hdf5_of_h5py_lives_beside_ours(run, plants, first):
    source = f"""
        import sys, {first}, isleplan
        isleplan.solve(sys.argv[1], algorithm="ga", generations=1, out="run.h5")
        import h5py
        with h5py.File("own.h5", "w") as own:
            result = isleplan.solve(sys.argv[1], generations=2, out="run.h5", resume=True)
            own["best"] = result.trace.best
        with h5py.File("run.h5") as run, h5py.File("own.h5") as own:
            print(run.attrs["generations"], (run["trace/best"][()] == own["best"][()]).all())
    """
    assert run.python(source, plants) == "2 True\n"
