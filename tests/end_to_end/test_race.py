"""A study with `race = true`, alone, on ranks, in shards and through interruptions."""

import json
import os
import signal

import pytest

RACE = """
instances = ["{instances}/plants-10x43.json", "{instances}/plants-15x64.json"]
seeds = 7
race = true
fixed = {{algorithm = "ga", threads = 1}}
vary = {{population = [4, 30], generations = [1, 30, 32]}}
"""
STUDY = ("study", "race.toml", "--out", "out")


def state(folder):
    """The manifest, and the names of all files."""
    return (folder / "study.json").read_text(), sorted(str(path.relative_to(folder)) for path in folder.rglob("*"))


@pytest.fixture
def define(isleplan, instances):
    return lambda text: (isleplan.folder / "race.toml").write_text(text.format(instances=instances))


@pytest.fixture
def alone(isleplan, define):
    define(RACE)
    isleplan("study", "race.toml", "--out", "alone")
    return state(isleplan.folder / "alone")


def test_a_race_runs_only_what_its_manifest_lists(isleplan, alone):
    manifest = json.loads(alone[0])
    dropped = {each["name"]: each["dropped"] for each in manifest["configurations"] if "dropped" in each}
    assert (manifest["format_version"], manifest["race"]) == (2, True)
    assert dropped["population=4 generations=1"] == {"last_seed": 2, "leader": "population=30 generations=30"}
    assert "population=30 generations=32" not in dropped
    runs = 2 * (sum(drop["last_seed"] for drop in dropped.values()) + 7 * (6 - len(dropped)))
    assert sorted(["runs", "study.json", *(run["file"] for run in manifest["runs"])]) == alone[1]
    race = f"race: {6 - len(dropped)} of 6 configurations left, and {84 - runs} of the grid's 84 runs spared\n"
    again = ("study", "race.toml", "--out", "alone")
    assert isleplan(*again).stdout == f"{runs} runs: {runs} done, 0 failed, 0 missing (0 run now)\n{race}"
    assert isleplan(*again, "--status").stdout.endswith(f"0 missing\n{race}")
    assert isleplan(*again, "--dry-run").stdout == ""


def test_groups_of_ranks_decide_the_same(isleplan, alone):
    isleplan(*STUDY, "--ranks-per-run", 2, ranks=5)
    assert state(isleplan.folder / "out") == alone


def test_shards_at_once_decide_the_same(isleplan, alone):
    for shard in [isleplan.start(*STUDY, "--shard", f"{index}/4") for index in range(3)]:
        isleplan.finish(shard)
    assert state(isleplan.folder / "out") == alone
    assert "(0 run now)" in isleplan(*STUDY, "--shard", "3/4").stdout


def test_a_shard_waits_for_one_at_work_and_takes_over_when_it_goes(isleplan, alone):
    out = isleplan.folder / "out"
    out.mkdir()
    (out / "1-of-2.shard").write_text("1")
    job = isleplan.start(*STUDY, "--shard", "0/2", ranks=2)
    isleplan.wait_until(lambda: len(list(out.glob("runs/*.h5"))) == 12)
    os.kill(isleplan.ranks_of(job)[0], signal.SIGUSR1)
    assert "12 done, 0 failed, 72 missing" in isleplan.finish(job, 75).stdout

    job = isleplan.start(*STUDY, "--shard", "0/2")
    isleplan.wait_until((out / "0-of-2.shard").exists)
    (out / "1-of-2.shard").unlink()
    isleplan.finish(job)
    assert state(out) == alone


@pytest.mark.parametrize("ranks", [None, 3])
def test_a_failed_run_holds_the_race_until_it_is_done(isleplan, alone, ranks):
    blocked = isleplan.folder / isleplan(*STUDY, "--dry-run").stdout.split("\t")[0]
    blocked.mkdir(parents=True)
    said = isleplan(*STUDY, ranks=ranks, code=1).stdout
    assert "23 done, 1 failed" in said
    assert "6 of 6 configurations left" in said
    blocked.rmdir()
    isleplan(*STUDY)
    assert state(isleplan.folder / "out") == alone


def test_more_seeds_go_on_with_the_same_race(isleplan, define, alone):
    define(RACE.replace("seeds = 7", "seeds = 3"))
    isleplan(*STUDY)
    define(RACE)
    isleplan(*STUDY)
    assert state(isleplan.folder / "out") == alone


def test_the_rest_of_the_grid_can_follow(isleplan, define, alone):
    spared = 84 - len(json.loads(alone[0])["runs"])
    define(RACE.replace("race = true", ""))
    assert f"84 done, 0 failed, 0 missing ({spared} run now)" in isleplan("study", "race.toml", "--out", "alone").stdout
    assert json.loads(state(isleplan.folder / "alone")[0])["format_version"] == 1
