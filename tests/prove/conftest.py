"""Runs the real program in a scratch folder, with this interpreter for CP-SAT."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ISLEPLAN", ROOT / "build" / "isleplan")).resolve()
PATIENCE = 120  # Seconds. Only a hang takes this long.


class Prover:
    instances = ROOT / "instances"

    def start(self, *arguments, **variables):
        environment = os.environ | {"ISLEPLAN_PYTHON": sys.executable} | variables
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen([PROGRAM, *map(str, arguments)], env=environment, text=True, **streams)

    def __call__(self, *arguments, code=0, **variables):
        """Returns what it prints: on stdout, or on stderr if it is meant to fail."""
        process = self.start(*arguments, **variables)
        output, errors = process.communicate(timeout=PATIENCE)
        assert process.returncode == code, output + errors
        return errors if code else output

    def poor_run(self, instance, *options):
        """Writes run.h5 with hardly any search, so that CP-SAT has work to do. Returns the run's JSON."""
        if isinstance(instance, dict):
            Path("shop.json").write_text(json.dumps(instance))
            instance = "shop.json"
        search = "--algorithm ga --generations 0 --population 2 --islands 1 --threads 1 --out run.h5 --force --json"
        return json.loads(self("solve", instance, *search.split(), *options))

    def prove(self, *options):
        return json.loads(self("prove", "run.h5", "--json", *options))

    @staticmethod
    def tiny_shop(seed):
        done = subprocess.run([PROGRAM.with_name("tiny_shops"), str(seed)], capture_output=True, check=True)
        return json.loads(done.stdout)


@pytest.fixture
def isleplan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Prover()
