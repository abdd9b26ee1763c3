"""slurm/submit-study.sh on a real Slurm."""

import shutil
import subprocess

import pytest

STUDY = ("--", "my study.toml", "--out", "my results")


@pytest.fixture
def define(slurm, instances):
    shutil.copy(instances / "moon-5x21.json", slurm.folder)

    def write(generations):
        (slurm.folder / "my study.toml").write_text(
            f"""instances = "moon-5x21.json"
                seeds = 2
                fixed = {{algorithm = "ga", islands = 2, checkpoint-every = 0.1}}
                vary.generations = {generations}"""
        )

    return write


def test_warned_shards_requeue_and_the_report_waits_for_them(slurm, isleplan, define, running_here):
    # Only the warning can end a shard's second run. The next leg reads a new grid, written while Slurm holds it back.
    define([5, 10**12, 7])
    printed = slurm(slurm.scripts / "submit-study.sh", "--shards", 2, "--ntasks=2", "-p", "local", *STUDY)
    jobs = dict(line.split() for line in printed.splitlines())
    out = slurm.folder / "my results"
    isleplan.wait_until(lambda: len(list(out.glob("runs/*.h5"))) == 6)
    slurm("scancel", "--batch", "--signal=USR1", jobs["study"])
    tasks = [f"{jobs['study']}_{shard}" for shard in (0, 1)]
    isleplan.wait_until(lambda: all("requeue 1 of" in slurm.log(task) for task in tasks))
    define([5, 6, 7])
    assert slurm.job(jobs["report"])["JobState"] == "PENDING"

    assert slurm.finish(jobs["report"])["JobState"] == "COMPLETED", slurm.log(jobs["report"])
    for task in tasks:
        assert (slurm.job(task)["JobState"], slurm.job(task)["Restarts"]) == ("COMPLETED", "1")
        assert "3 runs: 2 done, 0 failed, 0 missing, 1 interrupted" in slurm.log(task)
        assert "3 runs: 3 done, 0 failed, 0 missing (1 run now)" in slurm.log(task)
    assert "generations=6" in (out / "report.html").read_text()
    assert running_here() == []


def test_a_race_in_shards_decides_as_it_does_alone(slurm, isleplan, instances):
    (slurm.folder / "my study.toml").write_text(
        f"""instances = "{instances}/plants-10x43.json"
            seeds = 8
            race = true
            fixed = {{algorithm = "ga", threads = 1}}
            vary.generations = [1, 5, 200, 201]"""
    )
    printed = slurm(slurm.scripts / "submit-study.sh", "--shards", 3, "--ntasks=2", "-p", "local", *STUDY)
    report = printed.split()[-1]
    assert slurm.finish(report)["JobState"] == "COMPLETED", slurm.log(report)
    assert "The race dropped 2 of 4" in slurm.log(report)
    isleplan("study", slurm.folder / "my study.toml", "--out", slurm.folder / "alone")
    assert (slurm.folder / "my results/study.json").read_text() == (slurm.folder / "alone/study.json").read_text()


def test_the_tutorials_job_decides_its_race_as_the_page_says(slurm, instances):
    root = instances.parent
    [line] = [line for line in (root / "docs/tutorial.md").read_text().splitlines() if line.startswith("slurm/")]
    script, *arguments = line.split()
    for folder in ("examples", "instances"):
        (slurm.folder / folder).symlink_to(root / folder)
    printed = slurm(slurm.scripts / script.removeprefix("slurm/"), "-p", "local", *arguments)
    report = dict(line.split() for line in printed.splitlines())["report"]
    assert slurm.finish(report)["JobState"] == "COMPLETED", slurm.log(report)
    page = (slurm.folder / "race-job" / "report.html").read_text()
    assert "The race dropped 4 of 6 configurations, which spares 33 of 72 runs." in page
    assert "The largest seen is 0.51%" in page


def test_a_faulty_study_is_not_submitted(slurm, define):
    define([5, -1])
    command = [slurm.scripts / "submit-study.sh", *STUDY]
    result = subprocess.run(
        command, cwd=slurm.folder, env=slurm.environment, capture_output=True, text=True, check=False
    )
    assert result.returncode == 2
    assert "my study.toml: line 4: generations" in result.stderr
    assert slurm("squeue", "--noheader") == ""


@pytest.fixture
def submit_held(slurm, define):
    """Submits a study that never starts, and returns the fields of its two jobs."""
    define([5])

    def submit(*options, env=None):
        printed = slurm(slurm.scripts / "submit-study.sh", "--hold", *options, *STUDY, env=env)
        return [slurm.job(line.split()[1]) for line in printed.splitlines()]

    return submit


@pytest.mark.parametrize(
    ("options", "field", "in_array", "in_report"),
    [
        ("--constraint new&fast", "Features", "new&fast", "new&fast"),
        ("-Cnew", "Features", "new", "new"),
        ("-QOC new", "Features", "new", "new"),
        ("--constr=new*1", "Features", "new*1", "new"),
        ("--acc physics", "Account", "physics", "physics"),
        ("--comment=mine", "Comment", "mine", "mine"),
        ("-J constraint", "JobName", "constraint", "isleplan-report"),
        ("--ntasks 3", "NumTasks", "3", "1"),
        ("--time=90", "TimeLimit", "01:30:00", "00:30:00"),
    ],
)
def test_the_report_job_gets_the_options_that_say_where_to_run(submit_held, options, field, in_array, in_report):
    array, report = submit_held(*options.split())
    assert (array[field], report[field]) == (in_array, in_report)
    assert report["Dependency"].startswith(f"afterany:{array['ArrayJobId']}")


def test_the_report_job_goes_to_the_cluster_that_took_the_array(slurm, submit_held):
    # A choice of clusters needs an accounting database, so this stands in for that part of sbatch.
    stand_in = slurm.folder / "bin/sbatch"
    stand_in.parent.mkdir()
    stand_in.write_text(
        f"""#!/bin/bash
        for word; do if [[ $word == --clusters=* ]]; then choice=${{word#*=}}; else words+=("$word"); fi; done
        echo "$choice" >>choices
        echo "$({shutil.which("sbatch")} "${{words[@]}}");${{choice##*,}}"
        """
    )
    stand_in.chmod(0o755)
    submit_held("-M", "east,west", env={"PATH": f"{stand_in.parent}:{slurm.environment['PATH']}"})
    assert (slurm.folder / "choices").read_text().split() == ["east,west", "west"]


def test_a_trial_submits_neither_job(slurm, submit_held):
    assert submit_held("--test-only") == []
    assert slurm("squeue", "--noheader") == ""
