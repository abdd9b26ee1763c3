"""What each release left on its users' disks. Never write the files in these folders anew."""

import csv
import hashlib
import json
import shutil
from pathlib import Path

import pytest

from isleplan_report import load_run, load_study

KEPT = Path(__file__).parent


def run_files(study):
    return [study / run["file"] for run in json.loads((study / "study.json").read_text())["runs"]]


def copy_release(isleplan, release):
    shutil.copytree(KEPT / release, isleplan.folder, dirs_exist_ok=True)


def assert_unchanged(isleplan, release, files):
    assert files
    for kept in files:
        assert (isleplan.folder / kept.relative_to(KEPT / release)).read_bytes() == kept.read_bytes()


def assert_repeated(before, now):
    """Only the bounds may have risen."""
    bounds = {name for name in before if "bound" in name}
    assert all(before[name] <= now[name] for name in bounds)
    assert [name for name in before.keys() - bounds if before[name] != now.get(name)] == []


@pytest.mark.parametrize(
    ("release", "source", "study"),
    [
        ("1.0", "ga", "ga"),
        ("1.0", "memetic", "memetic"),
        ("1.0", "collected.h5", "ga"),
        ("1.1", "ga", "ga"),
        ("1.1", "memetic", "memetic"),
        ("1.1", "collected.h5", "ga"),
    ],
)
def test_a_study_is_reported_in_full(isleplan, release, source, study):
    copy_release(isleplan, release)
    isleplan("report", source, "--out", "report.html", "--collect", "collected")
    with (isleplan.folder / "collected/summary.csv").open() as summary:
        reported = [(row["status"], float(row["makespan"])) for row in csv.DictReader(summary)]
    runs = map(isleplan.outcome, run_files(KEPT / release / study))
    assert reported == [("done", run["best@makespan"]) for run in runs]


@pytest.mark.parametrize("release", ["1.0", "1.1"])
def test_the_status_of_a_memetic_study_says_that_the_search_has_changed(isleplan, release):
    copy_release(isleplan, release)
    assert "began with search version" in isleplan("study", "memetic.toml", "--out", "memetic", "--status").stderr


@pytest.mark.parametrize(("release", "seeds", "runs"), [("1.0", 2, 6), ("1.1", 1, 4)])
def test_a_ga_study_is_extended_without_redoing_a_run(isleplan, release, seeds, runs):
    copy_release(isleplan, release)
    definition = isleplan.folder / "ga.toml"
    definition.write_text(definition.read_text().replace(f"seeds = {seeds}", f"seeds = {seeds + 1}"))
    result = isleplan("study", definition, "--out", "ga", "--quiet")
    assert f"{runs} done, 0 failed, 0 missing (2 run now)" in result.stdout
    assert "search version" not in result.stderr
    assert_unchanged(isleplan, release, run_files(KEPT / release / "ga"))


@pytest.mark.parametrize("release", ["1.0", "1.1"])
def test_ga_runs_are_repeated_exactly(isleplan, release):
    isleplan("study", KEPT / release / "ga.toml", "--out", "again")
    for kept, again in zip(run_files(KEPT / release / "ga"), run_files(isleplan.folder / "again"), strict=True):
        assert_repeated(isleplan.outcome(kept), isleplan.outcome(again))


@pytest.mark.parametrize(
    ("options", "digest"),
    [
        ("--parts 5", "49859b0f23324b19"),
        ("--parts 30 --seed 7", "030ad46e3af7d249"),
        ("--parts 100 --seed 3", "759668921f4271f1"),
        ("--parts 8 --seed 2 --families 4 --operations 50", "8ff371e467956f51"),
    ],
)
def test_the_seeds_of_1_0_generate_the_same_instances(isleplan, options, digest):
    """Each digest is of what release 1.0.0 printed."""
    assert hashlib.sha256(isleplan("generate", *options.split()).stdout.encode()).hexdigest().startswith(digest)


@pytest.mark.parametrize(
    ("file", "options", "read"),
    [
        ("1.1/inputs/shop.json", "", "1.1/read/shop.json"),
        ("1.1/inputs/every-column.csv", "", "1.1/read/every-column.json"),
        ("1.1/inputs/exported.csv", "", "1.1/read/exported.json"),
        ("1.1/inputs/cp949.csv", "--encoding cp949", "1.1/read/cp949.json"),
        ("1.1/inputs/literal.csv", "--literal", "1.1/read/literal.json"),
        ("1.2/shop.json", "", "1.2/read.json"),
        ("1.2/shop.xlsx", "", "1.2/read.json"),
    ],
)
def test_an_instance_is_read_as_its_release_read_it(isleplan, file, options, read):
    """`read` is what that release's `convert` printed."""
    printed = isleplan("convert", KEPT / file, *options.split()).stdout
    assert json.loads(printed) == json.loads((KEPT / read).read_bytes())


def test_a_half_way_file_of_format_1_is_reported_and_resumed(isleplan, instances, algorithm):
    run_file = shutil.copy(KEPT / f"format-1/{algorithm}.h5", isleplan.folder / "run.h5")
    before = isleplan.outcome(run_file)
    assert before["@stop"] == "signal"
    isleplan("report", run_file, "--out", "run.html")
    assert str(before["best@makespan"]) in (isleplan.folder / "run.html").read_text()

    instance, total = instances / "plants-10x43.json", before["@generations"] + 2
    result = isleplan.solve(instance, "--resume", "--out", run_file, "--generations", total, "--schedule", "best.csv")
    assert result["generations"] == total
    assert result["makespan"] <= before["best@makespan"]
    isleplan("check", instance, "best.csv")


def test_a_half_way_file_of_format_2_is_reported_and_resumed(isleplan, algorithm):
    """Their shop has choices, due dates, decimal times and an initial family."""
    run_file = shutil.copy(KEPT / f"format-2/{algorithm}.h5", isleplan.folder / "run.h5")
    before = isleplan.outcome(run_file)
    assert (before["@format_version"], before["@stop"], before["@decimals"]) == (2, "signal", 2)
    isleplan("report", run_file, "--out", "run.html")
    assert "tardiness" in (isleplan.folder / "run.html").read_text()

    result = isleplan.solve(run_file, "--resume", "--generations", before["@generations"] + 2)
    assert result["generations"] == before["@generations"] + 2
    assert result["value"] <= before["best@value"]
    assert float(isleplan("check", run_file).stdout.split("tardiness=")[1]) == result["value"]


def test_a_half_way_file_of_format_3_is_resumed(isleplan, algorithm):
    """Their shop has a clock, calendars, waits, facts and a fixed start."""
    run_file = shutil.copy(KEPT / f"format-3/{algorithm}.h5", isleplan.folder / "run.h5")
    before = isleplan.outcome(run_file)
    assert (before["@format_version"], before["@stop"]) == (3, "signal")
    result = isleplan.solve(run_file, "--resume", "--generations", before["@generations"] + 1)
    assert result["value"] <= before["best@value"]
    assert int(isleplan("check", run_file).stdout.split("tardiness=")[1]) == result["value"]


def test_a_replanned_run_of_1_2_is_resumed_with_its_old_plan_and_its_cost_of_changes(isleplan):
    copy_release(isleplan, "1.2")
    before = load_run(isleplan.folder / "replanned.h5")
    assert (before.outcome.stop, before.config["change-cost"]) == ("signal", 1.5)
    isleplan("report", "replanned.h5", "--tables", "tables")
    assert "rush,cut" in (isleplan.folder / "tables/new-operations.csv").read_text()

    result = isleplan.solve("replanned.h5", "--resume", "--generations", before.outcome.generations + 2)
    after = load_run(isleplan.folder / "replanned.h5")
    assert result["generations"] == before.outcome.generations + 2
    assert result["value"] + 1.5 * result["changes"] <= before.outcome.value + 1.5 * len(before.changes.operations)
    assert (after.config["change-cost"], after.instance.definition) == (1.5, before.instance.definition)
    assert after.changes.new_operations == before.changes.new_operations
    assert float(isleplan("check", "replanned.h5").stdout.split("tardiness=")[1]) == result["value"]


@pytest.mark.parametrize("source", ["race", "collected.h5"])
def test_a_stopped_race_of_1_2_is_read_in_full(source):
    study = load_study(KEPT / "1.2" / source)
    assert sorted(run.status for run in study.runs) == ["done"] * 6 + ["interrupted"] + ["missing"] * 3
    assert [run.result.outcome.makespan for run in study.runs if run.result] == [1889, 1897, 1824, 1808, 1798, 1797]
    assert study.manifest["configurations"][0]["dropped"] == {"last_seed": 2, "leader": "generations=40"}


def test_a_collected_race_of_1_2_is_reported_with_its_drop(isleplan):
    isleplan("report", KEPT / "1.2/collected.h5", "--out", "report.html", "--tables", "tables", "--plot-instances", 0)
    with (isleplan.folder / "tables/race.csv").open() as race:
        drops = {row["configuration"]: row["dropped_after_seed"] for row in csv.DictReader(race)}
    assert drops == {"generations=1": "2", "generations=20": "", "generations=40": ""}


def test_a_stopped_race_of_1_2_goes_on_as_an_unbroken_one(isleplan):
    """It was stopped as its second round began."""
    copy_release(isleplan, "1.2")
    definition = KEPT / "1.2/race.toml"
    assert "10 done, 0 failed, 0 missing (4 run now)" in isleplan("study", definition, "--out", "race").stdout
    assert_unchanged(isleplan, "1.2", list(KEPT.glob("1.2/race/runs/*-[12].h5")))
    isleplan("study", definition, "--out", "unbroken")
    for pair in zip(run_files(isleplan.folder / "race"), run_files(isleplan.folder / "unbroken"), strict=True):
        assert_repeated(*map(isleplan.outcome, pair))
