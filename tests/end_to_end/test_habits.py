"""What people type out of habit works, and loses them nothing."""

import json
import shutil

import h5py
import pytest

HEADER = "part,operation,machine,start,end,setup,plant,order\n"
QUICK = ("shop.json", "--algorithm", "GA", "--population", 10, "--generations", 2, "--threads", 1)


@pytest.fixture(autouse=True)
def shop(isleplan, instances):
    shutil.copy(instances / "moon-5x21.json", isleplan.folder / "shop.json")


@pytest.fixture
def run(isleplan):
    """The result of a finished run, in run.h5 and run.csv."""
    return isleplan.solve(*QUICK, "-o", "run.h5", "--schedule", "run.csv")


def test_short_ways_to_the_version_and_the_help(isleplan):
    assert isleplan("-V").stdout == isleplan("--version").stdout
    for command in "solve", "check", "generate", "convert", "study":
        assert isleplan("help", command).stdout == isleplan(command, "--help").stdout
    assert "memetic by default" in isleplan("help", "solve").stdout
    assert 'did you mean "solve"' in isleplan.refuses("help", "slove")


@pytest.mark.parametrize("command", [("generate", "--parts", 3), ("convert", "shop.json")])
def test_out_takes_what_would_be_printed_and_replaces_nothing(isleplan, command):
    assert isleplan(*command, "-o", "new.json").stdout == ""
    assert (isleplan.folder / "new.json").read_text() == isleplan(*command).stdout
    assert "--force" in isleplan.refuses(*command, "-o", "new.json")
    isleplan(*command, "-o", "new.json", "--force")


@pytest.mark.parametrize(("typed", "seconds"), [("90s", 90), ("10m", 600), ("2h", 7200), ("1:30:00", 5400)])
def test_a_duration_may_have_a_unit(isleplan, typed, seconds):
    isleplan("solve", *QUICK, "--time-limit", typed, "--checkpoint-every", typed, "-o", "run.h5")
    stored = isleplan.outcome("run.h5")
    assert (stored["config@time-limit"], stored["config@algorithm"]) == (seconds, "ga")


def test_a_study_takes_threads_and_its_dry_run_needs_no_folder(isleplan):
    text = 'instances = ["shop.json"]\nseeds = 2\n[fixed]\nalgorithm = "GA"\ngenerations = 1\ntime-limit = "10m"\n'
    (isleplan.folder / "study.toml").write_text(text)
    assert len(isleplan("study", "study.toml", "--dry-run").stdout.splitlines()) == 2
    assert sorted(path.name for path in isleplan.folder.iterdir()) == ["shop.json", "study.toml"]
    isleplan("study", "study.toml", "-o", "study", "--threads", 3)
    for file in (isleplan.folder / "study/runs").iterdir():
        with h5py.File(file, locking=False) as stored:
            assert stored["provenance"].attrs["threads"] == 3


@pytest.mark.parametrize(("more", "ranks"), [((), None), (("--json",), 2)])
def test_a_schedule_on_stdout_is_alone_there(isleplan, run, more, ranks):
    result = isleplan("solve", *QUICK, "--islands", 1, "--schedule", "-", *more, ranks=ranks)
    assert result.stdout == (isleplan.folder / "run.csv").read_text()
    assert str(run["makespan"]) in result.stderr
    assert not (isleplan.folder / "-").exists()


def test_a_run_file_is_resumed_without_its_instance(isleplan, run):
    isleplan("solve", *QUICK[:5], "--generations", 5, "-o", "whole.h5")
    (isleplan.folder / "shop.json").unlink()
    assert isleplan.solve("run.h5", "--resume", "--generations", 5)["out"] == run["out"]
    assert isleplan.outcome("run.h5") == isleplan.outcome("whole.h5")


def test_a_run_file_stands_for_its_instance_and_its_schedule(isleplan, run):
    for operands in ("run.h5",), ("shop.json", "run.h5"), ("run.h5", "run.csv"):
        assert isleplan("check", *operands).stdout == f"valid makespan={run['makespan']}\n"
    assert isleplan("convert", "run.h5").stdout == isleplan("convert", "shop.json").stdout
    assert isleplan("convert", "run.h5", "--schedule", "-").stdout == (isleplan.folder / "run.csv").read_text()
    worse = ("--algorithm", "ga", "--population", 1, "--generations", 0)
    assert isleplan.solve("shop.json", *worse)["makespan"] > run["makespan"]
    assert isleplan.solve("shop.json", *worse, "--start-from", "run.h5")["makespan"] <= run["makespan"]


@pytest.mark.usefixtures("run")
def test_a_run_file_that_is_only_the_instance_is_left_alone(isleplan):
    before = (isleplan.folder / "run.h5").read_bytes()
    assert isleplan.solve("run.h5", *QUICK[1:])["out"] != "run.h5"
    assert "is the instance" in isleplan.refuses("solve", "run.h5", "-o", "run.h5", "--force")
    assert "run.h5" in isleplan.refuses("convert", "run.h5", "--schedule", "run.h5", "--force")
    assert (isleplan.folder / "run.h5").read_bytes() == before


def test_resume_sets_aside_a_table_that_is_not_the_runs(isleplan):
    mine = isleplan.folder / "mine.csv"
    arguments = ("solve", *QUICK, "-o", "run.h5", "--resume", "--schedule", mine.name, "--quiet")
    for text in "made by hand", "edited by hand":
        mine.write_text(text)
        aside = isleplan(*arguments).stderr.split("set aside as ")[1].strip()
        assert (isleplan.folder / aside).read_text() == text
        assert mine.read_text().startswith(HEADER)
    assert isleplan(*arguments).stderr == ""
    assert len(list(isleplan.folder.glob("mine*"))) == 3


def test_resume_says_when_it_starts_afresh_or_has_nothing_to_do(isleplan):
    arguments = ("solve", *QUICK, "-o", "run.h5", "--resume")
    assert "starts afresh" in isleplan(*arguments).stderr
    assert "budget (generations) was already spent" in isleplan(*arguments).stderr
    said = isleplan("solve", "run.h5", "--resume", "--generations", 3).stderr
    assert "afresh" not in said
    assert "spent" not in said


@pytest.mark.parametrize(
    ("option", "file", "meant"),
    [
        ("--out", "plan.csv", "--schedule"),
        ("--out", "plan.JSON", "--json"),
        ("--schedule", "plan.ods", "FILE.xlsx"),
        ("--schedule", "plan.h5", "--out"),
    ],
)
def test_a_misleading_ending_is_warned_of(isleplan, option, file, meant):
    warning = isleplan("solve", *QUICK, option, file, "--quiet").stderr
    assert meant in warning.split("whatever its ending")[1]
    assert (isleplan.folder / file).exists()


def test_a_run_file_is_never_printed(isleplan):
    result = isleplan("solve", *QUICK, "-o", "-", "--quiet", "--json")
    assert json.loads(result.stdout)["out"] == "-"
    assert "--schedule -" in result.stderr
