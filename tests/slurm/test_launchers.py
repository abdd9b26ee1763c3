"""Each launcher with the MPI of the program under test. CI runs these on every stack."""

import shutil

import pytest
from end_to_end.conftest import MPIRUN, PROGRAM, mpirun_is_hydra
from test_run_job import ENDLESS, attribute


@pytest.fixture
def search(instances):
    return [instances / "moon-5x21.json", "--algorithm", "ga", "--islands", 4]


@pytest.fixture(params=["srun", "mpirun"])
def matching(request):
    plug_in = "pmi2" if mpirun_is_hydra() else "pmix"
    return {"ISLEPLAN_LAUNCHER": "srun" if request.param == "srun" else MPIRUN, "ISLEPLAN_MPI_PLUGIN": plug_in}


@pytest.fixture
def foreign_mpirun():
    name = "mpirun.openmpi" if mpirun_is_hydra() else "mpirun.mpich"
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


@pytest.mark.parametrize(("ranks", "threads"), [(2, 1), (1, 2), (3, 2)])
def test_a_job_runs_on_its_ranks_and_threads(slurm, search, matching, ranks, threads):
    layout = [f"--ntasks={ranks}", f"--cpus-per-task={threads}"]
    job = slurm.submit("run", layout, [*search, "--generations", 5], env=matching | {"OMP_WAIT_POLICY": "passive"})
    assert slurm.finish(job)["JobState"] == "COMPLETED", slurm.log(job)
    out = slurm.folder / f"isleplan-{job}.h5"
    assert (attribute(out, "ranks", "provenance"), attribute(out, "threads", "provenance")) == (ranks, threads)


def test_a_warning_reaches_the_ranks(slurm, isleplan, search, matching):
    job = slurm.submit("run", ["--ntasks=2"], [*search, *ENDLESS], env=matching | {"ISLEPLAN_MAX_REQUEUES": "0"})
    out = slurm.folder / f"isleplan-{job}.h5"
    isleplan.wait_until(out.exists)
    slurm("scancel", "--batch", "--signal=USR1", job)
    assert slurm.finish(job)["ExitCode"] == "75:0", slurm.log(job)
    assert attribute(out, "stop") == "signal"


def test_a_warned_run_counts_as_interrupted_even_if_hydra_loses_its_exit_code(slurm, isleplan, search):
    launcher = slurm.folder / "mpirun"
    launcher.write_text(
        """#!/bin/bash
        [[ $1 != --version ]] || exec echo HYDRA
        until [[ $2 == solve ]]; do shift; done
        trap 'kill -USR1 $!' USR1
        env $(compgen -e SLURM_ | sed 's/^/-u /') "$@" &
        until wait; do :; done
        """
    )
    launcher.chmod(0o755)
    settings = {"ISLEPLAN_LAUNCHER": str(launcher), "ISLEPLAN_MAX_REQUEUES": "0"}
    job = slurm.submit("run", ["--ntasks=1"], [*search, *ENDLESS], env=settings)
    isleplan.wait_until((slurm.folder / f"isleplan-{job}.h5").exists)
    slurm("scancel", "--batch", "--signal=USR1", job)
    assert slurm.finish(job)["ExitCode"] == "75:0", slurm.log(job)


def assert_fails_before_any_search(slurm, search, site):
    job = slurm.submit("run", ["--ntasks=2"], [*search, "--generations", 5], env=site)
    ended = slurm.finish(job)
    assert (ended["JobState"], ended["Restarts"]) == ("FAILED", "0"), slurm.log(job)
    assert list(slurm.folder.glob("*.h5")) == []
    return slurm.log(job)


def test_a_job_refuses_srun_without_a_plug_in(slurm, search):
    log = assert_fails_before_any_search(slurm, search, {"ISLEPLAN_MPI_PLUGIN": "none"})
    # Open MPI 4 refuses by itself.
    assert "--mpi=pmix for Open MPI" in log or "direct launched using" in log


def test_a_job_refuses_another_mpis_mpirun(slurm, search, foreign_mpirun):
    site = {"ISLEPLAN_LAUNCHER": foreign_mpirun, "HYDRA_LAUNCHER": "fork"}
    assert "use that MPI's own mpirun" in assert_fails_before_any_search(slurm, search, site)


def test_a_plain_command_warns_once_of_lone_copies(slurm, search, foreign_mpirun):
    command = [foreign_mpirun, "-n", 2, PROGRAM, "solve", *search, "--generations", 5, "--threads", 1]
    printed = slurm("sh", "-c", '"$@" 2>&1', "sh", *command)
    assert printed.count("use that MPI's own mpirun") == 1
