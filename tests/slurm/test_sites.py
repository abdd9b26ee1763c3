"""The job scripts where Slurm, or the user's shell, is set up in other ways."""

import os
import pty
import select
import shlex
import subprocess

import pytest
from end_to_end.conftest import PATIENCE, PROGRAM
from test_run_job import ENDLESS, attribute

NO_EXPORT = {"SBATCH_EXPORT": "NONE"}


@pytest.fixture
def short(instances):
    return [instances / "moon-5x21.json", "--algorithm", "ga", "--generations", 5]


@pytest.fixture
def endless(instances):
    return [instances / "moon-5x21.json", "--algorithm", "ga", "--islands", 2, *ENDLESS]


def ranks_of(slurm, job):
    assert slurm.finish(job)["JobState"] == "COMPLETED", slurm.log(job)
    return attribute(slurm.folder / f"isleplan-{job}.h5", "ranks", "provenance")


def type_in_interactive_step(slurm, srun_options, commands):
    """Returns what the commands printed. All must succeed."""
    (slurm.folder / "typed").write_text(" && ".join(shlex.join(map(str, command)) for command in commands))
    keyboard, terminal = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    command = ["srun", "--quiet", *srun_options, "--pty", "bash", "--norc"]
    shell = subprocess.Popen(command, cwd=slurm.folder, env=slurm.environment, **streams)
    assert select.select([keyboard], [], [], PATIENCE)[0], "no prompt"
    os.write(keyboard, b"source typed >printed 2>&1; exit\n")
    code = shell.wait(PATIENCE)
    os.close(keyboard)
    os.close(terminal)
    printed = (slurm.folder / "printed").read_text()
    assert code == 0, printed
    return printed


@pytest.mark.parametrize("step", [["--ntasks=1"], ["--ntasks=2"], ["--ntasks=2", "--mpi=pmix"]], ids=" ".join)
def test_commands_start_in_an_interactive_step(slurm, short, step):
    solve = [PROGRAM, "solve", *short, "--threads", 1]
    submit = [slurm.scripts / "submit.sh", "run", "--parsable", "--ntasks=3", "--", *short]
    shown = type_in_interactive_step(slurm, step, [solve, solve, submit])
    assert "runs alone" not in shown
    assert ranks_of(slurm, shown.split()[-1]) == 3


def test_a_run_keeps_the_sites_settings_without_export(slurm, short):
    job = slurm.submit("run", ["--ntasks=2"], short, env=NO_EXPORT | {"ISLEPLAN_LAUNCH_OPTIONS": "--label"})
    assert ranks_of(slurm, job) == 2
    assert "0: " in slurm.log(job)


def test_a_study_and_its_report_run_without_export(slurm, instances):
    study = f'instances = "{instances}/moon-5x21.json"\nseeds = 2\nfixed = {{algorithm = "ga", generations = 5}}'
    (slurm.folder / "study.toml").write_text(study)
    printed = slurm(slurm.scripts / "submit-study.sh", "--", "study.toml", "--out", "results", env=NO_EXPORT)
    report = printed.split()[-1]
    assert slurm.finish(report)["JobState"] == "COMPLETED", slurm.log(report)
    assert (slurm.folder / "results/summary.csv").read_text().count(",done,") == 2


def test_a_plain_sbatch_without_export_says_what_it_lost(slurm, short):
    job = slurm("sbatch", "--parsable", slurm.scripts / "run.sbatch", *short, env=NO_EXPORT)
    slurm.finish(job)
    assert "none of your ISLEPLAN settings" in slurm.log(job)


def test_a_pre_empted_job_under_mpirun_is_requeued(slurm, isleplan, endless):
    # As on several nodes, mpirun's daemons are then a step, which pre-emption ends.
    as_on_several_nodes = {"ISLEPLAN_LAUNCHER": "mpirun", "OMPI_MCA_ras_base_launch_orted_on_hn": "1"}
    job = slurm.submit("run", ["--ntasks=2"], endless, env=as_on_several_nodes)
    isleplan.wait_until((slurm.folder / f"isleplan-{job}.h5").exists)
    urgent = slurm("sbatch", "--parsable", "--partition=urgent", "--exclusive", "--wrap=true")
    isleplan.wait_until(lambda: slurm.job(urgent)["JobState"] == "COMPLETED")
    assert slurm.job(job)["Restarts"] == "1", slurm.log(job)
    assert "requeue 1 of" in slurm.log(job)


@pytest.mark.parametrize("setting", [{"SQUEUE_STATES": "PENDING"}, {"SQUEUE_PARTITION": "urgent"}], ids=min)
def test_a_cancelled_job_stays_cancelled_whatever_squeue_shows(slurm, isleplan, endless, setting):
    job = slurm.submit("run", [], endless, env=setting)
    isleplan.wait_until((slurm.folder / f"isleplan-{job}.h5").exists)
    slurm("scancel", job)
    ended = slurm.finish(job)
    assert (ended["JobState"], ended["Restarts"]) == ("CANCELLED", "0")
    assert "Slurm has ended this job" in slurm.log(job)


@pytest.mark.parametrize("how", ["submit.sh", "sbatch"])
def test_a_job_does_not_take_the_size_of_the_allocation_it_came_from(slurm, short, how):
    commands = {
        "submit.sh": [slurm.scripts / "submit.sh", "run", "--parsable", "--"],
        "sbatch": ["sbatch", "--parsable", slurm.scripts / "run.sbatch"],
    }
    assert ranks_of(slurm, slurm("salloc", "--ntasks=3", *commands[how], *short)) == 1


def test_a_whole_node_is_filled_with_ranks(slurm, short):
    assert ranks_of(slurm, slurm.submit("run", ["--nodes=1", "--exclusive"], short)) == 8


def test_a_job_that_leaves_its_node_idle_says_so(slurm, short):
    job = slurm.submit("run", ["--ntasks=1", "--exclusive"], short)
    assert ranks_of(slurm, job) == 1
    assert "uses 1 of its 8 CPUs" in slurm.log(job)


def test_modules_load_where_their_command_is_not_exported(slurm, short):
    start_up = slurm.folder / "modules/init/bash"
    start_up.parent.mkdir(parents=True)
    start_up.write_text('module() { echo "module $*" >&2; }\n')
    site = {"MODULESHOME": str(slurm.folder / "modules"), "ISLEPLAN_MODULES": "gcc/12 hdf5"}
    job = slurm.submit("run", [], short, env=site)
    assert ranks_of(slurm, job) == 1
    assert "module load gcc/12 hdf5" in slurm.log(job)
