"""A real one-node Slurm, and hosts made of network namespaces. Tests skip where these cannot start."""

import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[1]))
from end_to_end.conftest import MPI_ENVIRONMENT, PATIENCE, PROGRAM, ROOT, Isleplan, instances, isleplan  # noqa: F401

LOCAL_SLURM = Path(__file__).with_name("local-slurm.sh")
LOCAL_HOSTS = Path(__file__).with_name("local-hosts.sh")


def attempt(*command, **how):
    return subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False, **how)


class Slurm:
    """Runs Slurm's commands, and the project's scripts, in `folder`."""

    scripts = ROOT / "slurm"

    def __init__(self, configuration, folder):
        self.folder = folder
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("SLURM", "SBATCH", "ISLEPLAN", "OMP"))}
        self.environment = inherited | MPI_ENVIRONMENT | {"SLURM_CONF": str(configuration), "ISLEPLAN": str(PROGRAM)}

    def __call__(self, *command, env=None):
        """Returns what the command printed; it must succeed."""
        result = attempt(*command, cwd=self.folder, env=self.environment | (env or {}), timeout=PATIENCE)
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    def submit(self, job, sbatch_options, arguments, env=None):
        """Returns the job's number."""
        return self(self.scripts / "submit.sh", job, "--parsable", *sbatch_options, "--", *arguments, env=env)

    def job(self, number):
        """The fields of `scontrol show job`, such as JobState, ExitCode and Restarts."""
        return dict(word.split("=", 1) for word in self("scontrol", "show", "job", number).split() if "=" in word)

    def log(self, number):
        return (self.folder / f"isleplan-{number}.log").read_text()

    def wait_for_empty_queue(self):
        Isleplan.wait_until(lambda: not self("squeue", "--noheader"))

    def finish(self, number):
        """Waits for every job, and returns this one's fields."""
        self.wait_for_empty_queue()
        return self.job(number)


@pytest.fixture(scope="session")
def slurm_configuration():
    folder = Path(tempfile.mkdtemp(prefix="slurm-", dir="/tmp"))  # Short, since it goes into the names of sockets.
    for port in random.sample(range(20000, 30000, 2), 5):
        started = attempt(LOCAL_SLURM, "start", folder, env=os.environ | {"LOCAL_SLURM_PORT": str(port)})
        if "is in use" not in started.stderr:
            break
    if started.returncode != 0:
        shutil.rmtree(folder)
        pytest.skip(f"Slurm cannot start: {started.stderr.strip()}")
    yield folder / "etc" / "slurm.conf"
    attempt(LOCAL_SLURM, "stop", folder).check_returncode()
    shutil.rmtree(folder)


@pytest.fixture
def slurm(slurm_configuration, tmp_path):
    cluster = Slurm(slurm_configuration, tmp_path)
    yield cluster
    cluster("scancel", "--partition=local")
    cluster.wait_for_empty_queue()


@pytest.fixture
def running_here(tmp_path):
    """Lists the processes, by name if one is given, that work in the test's folder."""

    def find(name=None):
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            try:
                if (process / "cwd").readlink() == tmp_path and name in (None, (process / "comm").read_text().strip()):
                    found.append(int(process.name))
            except OSError:
                continue  # It has ended.
        return found

    return find


class Hosts:
    """Runs the program on network namespaces with their own host names, which are host1, host2 and so on."""

    def __init__(self, folder):
        self.folder = folder
        self.started = []

    def start(self, *arguments, hosts=2, slots=2):
        """Starts it with `slots` ranks on each host."""
        process = subprocess.Popen(
            [str(word) for word in (LOCAL_HOSTS, hosts, "-q", "-n", hosts * slots, PROGRAM, *arguments)],
            cwd=self.folder,
            env=os.environ | {"LOCAL_HOSTS_SLOTS": str(slots), "OMPI_MCA_odls_base_sigkill_timeout": "0"},
            text=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self.started.append(process)
        return process

    @staticmethod
    def processes_on(job, host):
        return {int(pid) for pid in attempt("ip", "netns", "pids", f"isle{job.pid}-{host}").stdout.split()}

    @staticmethod
    def cut_off(job, host):
        attempt("ip", "-n", f"isle{job.pid}-{host}", "link", "set", "eth0", "down").check_returncode()

    def remove(self):
        for process in self.started:
            process.terminate()
            process.wait(PATIENCE)


@pytest.fixture(scope="session")
def hosts_can_start():
    if (result := attempt(LOCAL_HOSTS, 2, "true")).returncode != 0:
        pytest.skip(f"network namespaces cannot start: {result.stderr.strip()}")


@pytest.fixture
def hosts(hosts_can_start, tmp_path):
    cluster = Hosts(tmp_path)
    yield cluster
    cluster.remove()
