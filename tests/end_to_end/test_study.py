"""`isleplan study`, alone, in shards and on ranks."""

import json
import os
import shutil
import signal

import h5py
import pytest

GRID = """
instances = ["moon-*.json"]
seeds = 2
[fixed]
algorithm = "ga"
islands = 3
population = 10
generations = 20
threads = 1
[vary]
topology = ["isolated", "ring"]
migration-interval = [2, 5]
"""
RUNS = 2 * 2 * 3
STUDY = ("study", "plan/study.toml", "--out", "out")


def lengths(*generations):
    """A study with a run of each length, which are handed out in that order."""
    return f"""instances = "moon-5x21.json"
               fixed = {{algorithm = "ga", islands = 2, population = 10, threads = 1, checkpoint-every = 0.05}}
               vary.generations = {list(generations)}"""


@pytest.fixture
def define(isleplan, instances):
    (isleplan.folder / "plan").mkdir()
    for file in instances.glob("moon-*.json"):
        shutil.copy(file, isleplan.folder / "plan")
    (isleplan.folder / "plan" / "study.toml").write_text(GRID)
    return (isleplan.folder / "plan" / "study.toml").write_text


@pytest.fixture
def out(isleplan, define):
    return isleplan.folder / "out"


def manifest(out):
    return json.loads((out / "study.json").read_text())


def run_files(out):
    return [out / run["file"] for run in manifest(out)["runs"]]


def stamps(out):
    return {file.name: file.stat().st_mtime_ns for file in (out / "runs").iterdir()}


def stop_of(file):
    if not file.exists():
        return None
    with h5py.File(file, locking=False) as run:
        return run.attrs["stop"]


def test_each_run_equals_the_same_solve_by_hand(isleplan, out):
    assert isleplan(*STUDY).stdout == f"{RUNS} runs: {RUNS} done, 0 failed, 0 missing ({RUNS} run now)\n"
    study = manifest(out)
    assert sorted(run_files(out)) == sorted((out / "runs").iterdir())
    assert [len(configuration["cells"]) for configuration in study["configurations"]] == [2, 1, 1]
    options = {configuration["name"]: configuration["options"] for configuration in study["configurations"]}
    paths = {instance["name"]: instance["path"] for instance in study["instances"]}
    for run in study["runs"][1::5]:
        words = [f"--{name}={value}" for name, value in options[run["configuration"]].items()]
        isleplan("solve", paths[run["instance"]], *words, "--seed", run["seed"], "--out", "hand.h5", "--force")
        assert isleplan.outcome(out / run["file"]) == isleplan.outcome("hand.h5")


def test_a_dry_run_lists_what_would_run_and_writes_nothing(isleplan, out):
    dry = isleplan(*STUDY, "--dry-run")
    assert "topology=isolated stands for 2 cells" in dry.stderr
    listed = [line.split("\t") for line in dry.stdout.splitlines()]
    assert listed[0][1:] == ["missing", "moon-5x21-fixed, topology=isolated, seed 1"]
    assert isleplan(*STUDY, "--status").stdout == f"{RUNS} runs: 0 done, 0 failed, {RUNS} missing\n"
    assert not out.exists()
    isleplan(*STUDY)
    assert sorted(isleplan.folder / file for file, _, _ in listed) == sorted(run_files(out))
    assert isleplan(*STUDY, "--dry-run").stdout == ""


def test_nothing_starts_unless_all_is_valid(isleplan, define, out):
    assert "--shard" in isleplan.refuses(*STUDY, "--shard", "3/3")
    assert "--ranks-per-run" in isleplan.refuses(*STUDY, "--ranks-per-run", 2)
    define(GRID + "migrants = [1, 11]")
    assert isleplan.refuses(*STUDY, ranks=2).count("plan/study.toml: line 13: migrants: found 11") == 1
    define(GRID.replace("population = 10", "") + "population = [10, 1_000_000_000]")
    assert "MB of memory" in isleplan.refuses(*STUDY)
    assert not out.exists()


def test_concurrent_shards_cover_the_grid_exactly_once(isleplan, out):
    shards = [isleplan.start(*STUDY, "--shard", f"{index}/3") for index in range(3)]
    for shard in shards:
        assert isleplan.finish(shard).stdout == "4 runs: 4 done, 0 failed, 0 missing (4 run now)\n"
    assert isleplan(*STUDY, "--status").stdout == f"{RUNS} runs: {RUNS} done, 0 failed, 0 missing\n"
    assert sorted(os.listdir(out)) == ["runs", "study.json"]


def test_a_grown_grid_keeps_its_runs_and_a_truncated_one_is_redone(isleplan, define, out):
    isleplan(*STUDY)
    victim = run_files(out)[3]
    outcome, before = isleplan.outcome(victim), stamps(out)
    os.truncate(victim, 5000)
    assert "1 damaged" in isleplan(*STUDY, "--status").stdout
    define(GRID.replace("seeds = 2", "seeds = 3"))

    result = isleplan(*STUDY)
    assert "18 done, 0 failed, 0 missing (7 run now)" in result.stdout
    assert f"{victim.name}: is truncated" in result.stderr
    assert isleplan.outcome(victim) == outcome
    assert victim.with_suffix(".h5.damaged").stat().st_size == 5000
    assert [name for name, stamp in before.items() if stamps(out)[name] != stamp] == [victim.name]

    os.truncate(victim, 6000)
    isleplan(*STUDY)
    assert sorted(file.stat().st_size for file in out.glob("runs/*.damaged")) == [5000, 6000]


@pytest.mark.parametrize("ranks", [None, 3])
def test_a_failed_run_leaves_a_record_and_stops_no_other(isleplan, out, ranks):
    blocked = isleplan.folder / isleplan(*STUDY, "--dry-run").stdout.splitlines()[1].split("\t")[0]
    blocked.mkdir(parents=True)
    result = isleplan(*STUDY, ranks=ranks, code=1)
    assert f"{RUNS - 1} done, 1 failed" in result.stdout
    error = json.loads(blocked.with_suffix(".failed").read_text())["error"]
    assert blocked.name in error
    assert f"moon-5x21, topology=isolated, seed 1: {error}" in result.stderr
    assert error in isleplan(*STUDY, "--status").stdout

    blocked.rmdir()
    assert f"{RUNS} done, 0 failed, 0 missing (1 run now)" in isleplan(*STUDY).stdout
    assert not list(out.glob("runs/*.failed"))


def test_search_versions_are_not_mixed(isleplan, out):
    isleplan(*STUDY, "--shard", "0/2")
    older = run_files(out)[0]
    isleplan.backdate(older)
    assert f"{older.name}: is of search version 0" in isleplan.refuses(*STUDY)
    assert "1 outdated" in isleplan(*STUDY, "--status").stdout
    (isleplan.folder / "own.json").write_bytes(isleplan.outcome(older)["instance"])
    isleplan("solve", "own.json", "--out", older, "--resume")
    assert "1 outdated" in isleplan(*STUDY, "--status").stdout

    (out / "study.json").write_text(json.dumps(manifest(out) | {"search_version": 0}))
    assert "began with search version 0" in isleplan.refuses(*STUDY, "--shard", "1/2")
    assert "began with search version 0" in isleplan.refuses(*STUDY, "--shard", "1/2", "--dry-run")


def test_only_the_versions_of_a_studys_own_algorithms_count(isleplan, out):
    isleplan(*STUDY, "--shard", "0/2")
    begun = manifest(out)
    begun["configurations"].append({"name": "dropped since", "options": {"algorithm": "memetic"}, "cells": []})
    ga = begun["search_version"]

    (out / "study.json").write_text(json.dumps(begun | {"search_versions": {"ga": 0, "memetic": ga}}))
    assert "began with search version 0 of ga" in isleplan.refuses(*STUDY)
    mixed = {"search_version": 99, "search_versions": {"ga": ga, "memetic": 99}}
    (out / "study.json").write_text(json.dumps(begun | mixed))
    assert f"{RUNS} done" in isleplan(*STUDY).stdout


@pytest.mark.parametrize(
    ("setting", "instead", "warning"),
    [("islands = 3", "", "no effect on one island"), ("generations = 20", "generations = 2", "before any migrant")],
)
def test_a_study_in_which_nobody_migrates_says_so_once(isleplan, define, setting, instead, warning):
    define(GRID.replace(setting, instead))
    assert isleplan(*STUDY).stderr.count(warning) == 1


def test_a_cut_manifest_is_replaced_and_a_foreign_one_is_not(isleplan, out):
    isleplan(*STUDY)
    os.truncate(out / "study.json", 100)
    isleplan(*STUDY)
    assert len(run_files(out)) == RUNS
    (out / "study.json").write_text('{"mine": 1}')
    assert "study.json: is not a study's manifest" in isleplan.refuses(*STUDY)


def test_groups_of_ranks_give_the_same_runs(isleplan, out):
    isleplan(*STUDY, "--ranks-per-run", 2, ranks=5)
    isleplan("study", "plan/study.toml", "--out", "alone")
    group_sizes = set()
    for file in run_files(out):
        assert isleplan.outcome(file) == isleplan.outcome(f"alone/runs/{file.name}")
        with h5py.File(file) as run:
            group_sizes.add(run["provenance"].attrs["ranks"])
    assert 2 in group_sizes <= {1, 2}


@pytest.mark.parametrize(("ranks_per_run", "signalled"), [(1, 0), (1, 2), (2, 3)])
def test_free_ranks_take_the_next_run_and_a_signal_to_one_stops_all(isleplan, define, out, ranks_per_run, signalled):
    define(lengths(10**12, *range(1, 7), 10**12 + 1, 10**12 + 2, 7))
    ranks = 3 * ranks_per_run
    job = isleplan.start(*STUDY, "--ranks-per-run", ranks_per_run, ranks=ranks)
    isleplan.wait_until((out / "study.json").exists)
    isleplan.wait_until(lambda: [stop_of(file) for file in run_files(out)].count("running") == 3)
    os.kill(isleplan.ranks_of(job)[signalled], signal.SIGUSR1)
    assert "10 runs: 6 done, 0 failed, 1 missing, 3 interrupted" in isleplan.finish(job, 75).stdout
    assert [stop_of(file) for file in run_files(out)] == ["signal", *["generations"] * 6, "signal", "signal", None]


def test_an_interrupted_study_resumes_to_the_unbroken_result(isleplan, define, out):
    define(lengths(5, 30_000, 6).replace("0.05", "0"))
    job = isleplan.start(*STUDY)
    isleplan.wait_until(lambda: (out / "study.json").exists() and run_files(out)[1].exists())
    job.terminate()
    assert "1 done, 0 failed, 1 missing, 1 interrupted" in isleplan.finish(job, 75).stdout

    define(lengths(5, 30_000, 6))
    assert "3 done, 0 failed, 0 missing (2 run now)" in isleplan(*STUDY).stdout
    isleplan("study", "plan/study.toml", "--out", "unbroken")
    resumed = run_files(out)[1]
    assert isleplan.outcome(resumed) == isleplan.outcome(f"unbroken/runs/{resumed.name}")


def test_a_signal_before_the_first_run_is_an_interruption(isleplan, out):
    os.mkfifo(isleplan.folder / "plan" / "slow.toml")
    job = isleplan.start("study", "plan/slow.toml", "--out", "out")
    with (isleplan.folder / "plan" / "slow.toml").open("w") as pipe:
        job.send_signal(signal.SIGUSR1)
        pipe.write(GRID)
    assert "interrupted" in isleplan.finish(job, 75).stderr


def test_progress_shows_the_time_left(isleplan, define):
    define(lengths(1, 10**12))
    job = isleplan.start(*STUDY)
    line = next(line for line in job.stderr if "1 of 2 runs" in line)
    assert line.endswith(" left\n")
    job.terminate()
    isleplan.finish(job, 75)
