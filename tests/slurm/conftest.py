"""A real one-node Slurm, and two hosts made of network namespaces. Tests skip where these cannot start."""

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


class TwoHosts:
    """Two network namespaces with their own host names, joined by a cable and to nothing else."""

    addresses = ("10.0.0.1", "10.0.0.2")

    def __init__(self, folder):
        self.folder = folder
        self.names = [f"isleplan-{os.getpid()}-{end}" for end in "ab"]
        self.started = []

    def commands_to_build(self):
        first, second = self.names
        yield from (f"ip netns add {name}" for name in self.names)
        yield f"ip -n {first} link add cable type veth peer name cable netns {second}"
        for name, address in zip(self.names, self.addresses, strict=True):
            yield f"ip -n {name} address add {address}/24 dev cable"
            yield f"ip -n {name} link set cable up"
            yield f"ip -n {name} link set lo up"
        yield f"ip netns exec {second} unshare --uts hostname second"

    def start(self, *arguments):
        """Starts the program with two ranks on each host."""
        agent = self.folder / "remote-shell"
        agent.write_text(
            f'#!/bin/sh\nshift\nexec ip netns exec {self.names[1]} unshare --uts sh -c "hostname second; $*"\n'
        )
        agent.chmod(0o755)
        network = {
            "OMPI_MCA_plm": "rsh",
            "OMPI_MCA_plm_rsh_agent": str(agent),
            "OMPI_MCA_btl": "self,vader,tcp",
            "OMPI_MCA_oob_tcp_if_include": "cable",
            "OMPI_MCA_btl_tcp_if_include": "cable",
        }
        hosts = ",".join(f"{address}:2" for address in self.addresses)
        launcher = ["ip", "netns", "exec", self.names[0], "mpirun", "--bind-to", "none", "--host", hosts, "-n", 4]
        process = subprocess.Popen(
            [str(word) for word in (*launcher, PROGRAM, *arguments)],
            cwd=self.folder,
            env=os.environ | MPI_ENVIRONMENT | network,
            text=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self.started.append(process)
        return process

    def processes_on_second(self):
        return {int(pid) for pid in attempt("ip", "netns", "pids", self.names[1]).stdout.split()}

    def remove(self):
        for process in self.started:
            process.terminate()
            process.wait(PATIENCE)
        for name in self.names:
            attempt("ip", "netns", "delete", name)


@pytest.fixture
def two_hosts(tmp_path):
    if shutil.which("ip") is None:
        pytest.skip("network namespaces cannot start: install iproute2")
    hosts = TwoHosts(tmp_path)
    try:
        for command in hosts.commands_to_build():
            if (result := attempt(*command.split())).returncode != 0:
                pytest.skip(f"network namespaces cannot start: {command}: {result.stderr.strip()}")
        yield hosts
    finally:
        hosts.remove()
