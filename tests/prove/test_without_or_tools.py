"""What `isleplan prove` does before it needs CP-SAT."""

import json
from pathlib import Path

import pytest

from isleplan_prove.errors import Refusal
from isleplan_prove.limits import refuse_unknown_keys

ONE_STEP = {
    "plants": [{"name": "shop", "machines": ["saw"]}],
    "parts": [{"name": "axle", "operations": [{"name": "cut", "times": {"saw": 2.5}}]}],
}


@pytest.fixture
def no_or_tools(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys\nsys.modules['ortools'] = None\n")
    return {"PYTHONPATH": str(tmp_path)}


def test_it_says_how_to_install_or_tools(isleplan, no_or_tools):
    isleplan.poor_run(isleplan.instances / "moon-5x21.json")
    assert "pip install ortools" in isleplan("prove", "run.h5", code=2, **no_or_tools)


def test_a_run_at_its_own_bound_needs_no_solver(isleplan, no_or_tools):
    isleplan.poor_run(ONE_STEP)
    proof = json.loads(isleplan("prove", "run.h5", "--json", **no_or_tools))
    assert (proof["value"], proof["value_bound"], proof["optimal"]) == (2.5, 2.5, True)


def test_it_harms_no_file(isleplan):
    isleplan.poor_run(ONE_STEP)
    Path("mine.csv").write_text("mine")
    Path("link.csv").symlink_to("run.h5")
    assert "--force" in isleplan("prove", "run.h5", "--schedule", "mine.csv", code=2)
    assert "is the run file" in isleplan("prove", "run.h5", "--schedule", "link.csv", "--force", code=2)
    assert Path("mine.csv").read_text() == "mine"


def test_it_takes_only_a_run_file(isleplan):
    assert "moon-5x21.json" in isleplan("prove", isleplan.instances / "moon-5x21.json", code=2)


def test_a_key_that_the_model_does_not_know_is_refused():
    operation = {"name": "cut", "times": {"saw": 1}, "setup": {"saw": 1}}
    refuse_unknown_keys({"parts": [{"operations": [operation]}], "calendars": [{"workers": ["sawyer"]}]})
    with pytest.raises(Refusal, match="longest_wait"):
        refuse_unknown_keys({"parts": [{"operations": [operation | {"longest_wait": 3}]}]})
