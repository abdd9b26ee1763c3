"""The Apptainer image under each launcher, as the manual runs it."""

import shutil

import h5py
import pytest
from end_to_end.conftest import mpirun

USER_NAMESPACE = {"APPTAINER_USERNS": "1"}


@pytest.fixture
def search(instances, tmp_path):
    shutil.copy(instances / "plants-20x86.json", tmp_path)
    # Enough migrants that a message is not sent at once.
    return ["plants-20x86.json", "--algorithm", "ga", "--islands", 2, "--migrants", 50, "--threads", 1]


@pytest.mark.parametrize("launcher", [mpirun(), ["srun", "--mpi=pmix"]], ids=["mpirun", "srun"])
def test_ranks_in_containers_equal_the_plain_program(slurm, isleplan, image, search, launcher):
    solve = ["solve", *search, "--generations", 30, "--out"]
    slurm(*launcher, "-n", 2, "apptainer", "run", image, *solve, "contained.h5", env=USER_NAMESPACE)
    isleplan(*solve, "plain.h5")
    assert isleplan.outcome("contained.h5") == isleplan.outcome("plain.h5")
    with h5py.File(slurm.folder / "contained.h5") as run:
        assert run["provenance"].attrs["ranks"] == 2


def test_a_job_in_containers_hears_its_warning(slurm, isleplan, image, search):
    site = USER_NAMESPACE | {"ISLEPLAN": str(image), "ISLEPLAN_MAX_REQUEUES": "0"}
    endless = ["--generations", 10**9, "--checkpoint-every", 0.1, "--out", "run.h5"]
    job = slurm.submit("run", ["--ntasks=2"], [*search, *endless], env=site)
    isleplan.wait_until((slurm.folder / "run.h5").exists)
    slurm("scancel", "--batch", "--signal=USR1", job)
    assert slurm.finish(job)["ExitCode"] == "75:0", slurm.log(job)
    assert isleplan.outcome("run.h5")["@stop"] == "signal"
