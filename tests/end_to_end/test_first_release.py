"""What release 1.0.0 left on its users' disks. Never write the files in first-release/ anew."""

import csv
import hashlib
import json
import shutil
from pathlib import Path

import pytest

KEPT = Path(__file__).with_name("first-release")


@pytest.fixture(autouse=True)
def copy_of_kept_files(isleplan):
    shutil.copytree(KEPT, isleplan.folder, dirs_exist_ok=True)


def run_files(study):
    return [study / run["file"] for run in json.loads((study / "study.json").read_text())["runs"]]


@pytest.mark.parametrize(("source", "study"), [("ga", "ga"), ("memetic", "memetic"), ("collected.h5", "ga")])
def test_its_studies_are_reported_in_full(isleplan, source, study):
    isleplan("report", source, "--out", "report.html", "--collect", "collected")
    with (isleplan.folder / "collected/summary.csv").open() as summary:
        reported = [(row["status"], int(row["makespan"])) for row in csv.DictReader(summary)]
    assert reported == [("done", isleplan.outcome(file)["best@makespan"]) for file in run_files(KEPT / study)]


def test_its_ga_study_is_extended_without_redoing_a_run(isleplan):
    definition = isleplan.folder / "ga.toml"
    definition.write_text(definition.read_text().replace("seeds = 2", "seeds = 3"))
    result = isleplan("study", definition, "--out", "ga", "--quiet")
    assert "6 done, 0 failed, 0 missing (2 run now)" in result.stdout
    assert "search version" not in result.stderr
    for kept in run_files(KEPT / "ga"):
        assert (isleplan.folder / kept.relative_to(KEPT)).read_bytes() == kept.read_bytes()


def test_its_ga_runs_are_repeated_exactly(isleplan):
    isleplan("study", "ga.toml", "--out", "again")
    for kept, again in zip(run_files(KEPT / "ga"), run_files(isleplan.folder / "again"), strict=True):
        before, now = isleplan.outcome(kept), isleplan.outcome(again)
        assert before.pop("best@lower_bound") <= now["best@lower_bound"]
        assert before.items() <= now.items()


@pytest.mark.parametrize(
    ("options", "digest"),
    [
        ("--parts 5", "49859b0f23324b19"),
        ("--parts 30 --seed 7", "030ad46e3af7d249"),
        ("--parts 100 --seed 3", "759668921f4271f1"),
        ("--parts 8 --seed 2 --families 4 --operations 50", "8ff371e467956f51"),
    ],
)
def test_its_seeds_generate_the_same_instances(isleplan, options, digest):
    """Each digest is of what release 1.0.0 printed."""
    assert hashlib.sha256(isleplan("generate", *options.split()).stdout.encode()).hexdigest().startswith(digest)
