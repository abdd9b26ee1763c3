"""What the wheel brings besides its functions, and the manual's examples."""

import ast
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

import isleplan
import isleplan_report
from isleplan import _core


def test_the_packages_come_from_the_environment():
    assert all(Path(package.__file__).is_relative_to(sys.prefix) for package in (isleplan, isleplan_report))


def test_the_versions_agree(run):
    assert run.program("--version").split()[1] == isleplan.__version__ == metadata.version("isleplan")


def test_both_commands_report_without_an_activated_environment(run, plants):
    isleplan.solve(plants, algorithm="ga", generations=3, out="run.h5")
    run.program("report", "run.h5", "--out", "first.html", PATH="/usr/bin:/bin")
    run(run.folder / "isleplan-report", "run.h5", "--out", "second.html")
    assert "<style" in Path("first.html").read_text()
    assert Path("first.html").read_text() == Path("second.html").read_text()


def test_the_example_runs(run, root):
    assert run(sys.executable, root / "examples/tune.py").count("mean makespan") == 4
    assert "<svg" in Path("best.svg").read_text()


def test_the_manual_shows_the_example(root):
    assert f"```python\n{(root / 'examples/tune.py').read_text()}```" in (root / "docs/python.md").read_text()


@pytest.fixture(scope="module")
def mypy(tmp_path_factory):
    """The command, with one cache for all tests."""
    return [sys.executable, "-m", "mypy", "--strict", "--cache-dir", tmp_path_factory.mktemp("mypy")]


def test_the_example_passes_mypy(run, root, mypy):
    assert "Success" in run(*mypy, root / "examples/tune.py")


def test_the_manuals_model_runs_and_passes_mypy(run, root, mypy):
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    Path("model.py").write_text(next(block for block in blocks if "add_operation" in block))
    assert "tardiness" in run(sys.executable, "model.py")
    assert "Success" in run(*mypy, "model.py")


def test_mypy_finds_wrong_options(mypy):
    wrong = ["ilands=2", "algorithm='gaa'", "seed='one'", "islands=1.5", "topology='rign'", "resume='yes'"]
    calls = [f"isleplan.solve('shop.json', {option})" for option in wrong]
    Path("calls.py").write_text("\n".join(["import isleplan", *calls]))
    found = subprocess.run([*mypy, "calls.py"], capture_output=True, text=True, check=False)
    assert set(re.findall(r"calls.py:(\d+): error", found.stdout)) == {str(2 + at) for at in range(len(wrong))}


def test_the_stubs_name_what_the_module_has():
    def public(names):
        return {name for name in names if not name.startswith("_")}

    stubs = ast.parse(Path(_core.__file__).with_name("_core.pyi").read_text())
    declared = {node.name: node for node in stubs.body if hasattr(node, "name")}
    assert declared.keys() == public(dir(_core))
    assert {member.name for member in declared["Solved"].body} == public(dir(_core.Solved))
