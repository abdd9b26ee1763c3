"""These tests use the package and the program that pip has installed for this interpreter, from a scratch folder."""

import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-q"]
MPI_SETTINGS = {"pml": "ob1", "mpi_yield_when_idle": "1", "oob_tcp_if_include": "lo", "plm_rsh_agent": "false"}
PATIENCE = 120  # Seconds. Only a hang takes this long.


class Commands:
    """Runs commands that must succeed, and returns their output. With `ranks` they run under mpirun."""

    folder = Path(sys.executable).parent

    def launcher(self, ranks):
        settings = [word for setting in MPI_SETTINGS.items() for word in ("--mca", *setting)]
        return [*MPIRUN, *settings, "-n", str(ranks)] if ranks else []

    def __call__(self, *words, ranks=None, **variables):
        command = [*self.launcher(ranks), *map(str, words)]
        done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True, timeout=PATIENCE)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def python(self, source, *arguments, ranks=None):
        return self(sys.executable, "-c", textwrap.dedent(source), *arguments, ranks=ranks)

    def program(self, *words, ranks=None, **variables):
        return self(self.folder / "isleplan", *words, ranks=ranks, **variables)

    def solve(self, instance, options, ranks=None):
        """Returns the program's JSON, and leaves program.h5 and program.csv."""
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
        files = ["--out", "program.h5", "--schedule", "program.csv", "--json"]
        return json.loads(self.program("solve", instance, *flags, *files, ranks=ranks))


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)


@pytest.fixture
def run():
    return Commands()


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def plants():
    """An instance whose bound no search meets, so that only a budget or a signal ends a run."""
    return ROOT / "instances/plants-20x86.json"
