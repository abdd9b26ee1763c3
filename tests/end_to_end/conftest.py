"""Fixtures that run the real program, alone and under mpirun, in a scratch folder."""

import functools
import json
import os
import signal
import subprocess
import time
import zlib
from pathlib import Path

import h5py
import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ISLEPLAN", ROOT / "build" / "isleplan")).resolve()
MPIRUN = os.environ.get("ISLEPLAN_MPIRUN", "mpirun")
PATIENCE = 120  # Seconds. Only a hang takes this long.

# Open MPI 4 or 5 on one host, with more ranks than cores, perhaps as root and without ssh. MPICH needs nothing.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_plm_rsh_agent": "false",
    "PRTE_MCA_plm_ssh_agent": "false",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
}


@functools.cache
def mpirun_version():
    return subprocess.run([MPIRUN, "--version"], capture_output=True, text=True, check=True).stdout


def mpirun_is_hydra():
    return "HYDRA" in mpirun_version()


def mpirun():
    """The command that starts any number of ranks, and adds as little as it can to what they print."""
    if mpirun_is_hydra():
        return [MPIRUN]
    return [MPIRUN, "--oversubscribe", *(["-q"] if ") 4." in mpirun_version() else [])]


class Isleplan:
    """Runs the program in `folder`. With `ranks` it runs under mpirun; `env` adds variables.

    `wrapper` is a command that comes directly before the program, on each rank.
    """

    program = PROGRAM

    def __init__(self, folder):
        self.folder = folder
        self.started = []

    def start(self, *arguments, ranks=None, env=None, wrapper=(), bind="none", **popen):
        """Starts it and returns the process, for `finish`."""
        launcher = [*mpirun(), "--bind-to", bind, "-n", ranks] if ranks else []
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("OMP_", "SLURM_"))}
        environment = inherited | (MPI_ENVIRONMENT if ranks else {}) | (env or {})
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        process = subprocess.Popen(
            [str(word) for word in (*launcher, *wrapper, PROGRAM, *arguments)],
            cwd=self.folder,
            env=environment,
            encoding="utf-8",
            start_new_session=True,
            **(streams | popen),
        )
        self.started.append(process)
        return process

    @staticmethod
    def finish(process, code=0):
        """Waits, asserts the exit code unless it is None, and returns a CompletedProcess."""
        stdout, stderr = process.communicate(timeout=PATIENCE)
        assert code is None or process.returncode == code, f"exit {process.returncode}\n{stdout}\n{stderr}"
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def __call__(self, *arguments, code=0, **how):
        return self.finish(self.start(*arguments, **how), code)

    def solve(self, *arguments, **how):
        """Returns the object that `solve --json` prints."""
        return json.loads(self("solve", *arguments, "--json", **how).stdout)

    def refuses(self, *arguments, **how):
        """Asserts exit code 2 with nothing on stdout, and returns the message."""
        result = self(*arguments, code=2, **how)
        assert result.stdout == ""
        return result.stderr

    def outcome(self, run_file):
        """All of a run file that one seed decides, by path. /state is left out: it is private."""
        found = {}

        def collect(name, item):
            found.update({f"{name}@{key}": value for key, value in item.attrs.items()})
            if isinstance(item, h5py.Dataset):
                found[name] = item[()].tolist() if item.shape else item[()]

        with h5py.File(self.folder / run_file, locking=False) as run:
            collect("", run)
            run.visititems(collect)
        return {
            name: value
            for name, value in found.items()
            if not name.endswith("seconds") and not name.startswith(("provenance", "state"))
        }

    @staticmethod
    def backdate(run_file):
        """Makes it a file of search version 0 that lacks `first_search_version`."""
        with h5py.File(run_file, "r+") as run:
            run.attrs["search_version"] = 0
            del run.attrs["first_search_version"]
        body = run_file.read_bytes()[512:]
        seal = f"isleplan-run bytes={512 + len(body)} crc32={zlib.crc32(body):08x}\n"
        run_file.write_bytes(seal.encode().ljust(512, b"\0") + body)

    @staticmethod
    def ranks_of(launcher):
        """The process ids of the ranks that a running mpirun has started."""

        def children(parent):
            lists = Path(f"/proc/{parent}").glob("task/*/children")
            return [int(pid) for file in lists for pid in file.read_text().split()]

        # MPICH puts a proxy in between.
        return sorted(rank for child in children(launcher.pid) for rank in children(child) or [child])

    def process_of_rank(self, launcher, rank):
        names = {f"{name}={rank}".encode() for name in ("OMPI_COMM_WORLD_RANK", "PMI_RANK")}
        ranks = self.ranks_of(launcher)
        return next(pid for pid in ranks if names & set(Path(f"/proc/{pid}/environ").read_bytes().split(b"\0")))

    @staticmethod
    def wait_until(condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "waited in vain"
            time.sleep(0.01)

    def stop_all(self):
        for process in self.started:
            if process.poll() is None:
                for rank in self.ranks_of(process):
                    os.kill(rank, signal.SIGKILL)
                process.kill()
                process.wait()


@pytest.fixture
def isleplan(tmp_path):
    runner = Isleplan(tmp_path)
    yield runner
    runner.stop_all()


@pytest.fixture(scope="session")
def instances():
    return ROOT / "instances"


@pytest.fixture(params=["ga", "memetic"])
def algorithm(request):
    return request.param
