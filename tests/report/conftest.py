"""Real run files and a real study, made once by the program in $ISLEPLAN or build/."""

import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import h5py
import matplotlib.style
import pytest

from isleplan_report import cli
from isleplan_report.figures.chart import WIDTHS
from isleplan_report.figures.style import settings
from isleplan_report.records.sealed import RUN_FORMAT, seal

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("ISLEPLAN", str(ROOT / "build" / "isleplan"))
NAMES = ["<script>alert(1)</script>", r"$\frac{1}$ & 100%", "=SUM(A1)", "_선반 가공", 'it\'s "x"; $(ls)']


@pytest.fixture(scope="session")
def isleplan():
    def run(*arguments, cwd=None, code=0):
        done = subprocess.run([PROGRAM, *map(str, arguments)], cwd=cwd, capture_output=True, text=True, check=False)
        assert done.returncode == code, done.stderr
        return done.stdout

    return run


@pytest.fixture
def report(monkeypatch, capsys):
    """The command, in this process to spare the imports. Returns its exit code, and stdout or else stderr."""
    monkeypatch.setenv("ISLEPLAN_PROGRAM", os.path.abspath(PROGRAM))

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["isleplan-report", *map(str, arguments)])
        code = cli.main()
        out, error = capsys.readouterr()
        return code, error if code else out

    return run


@pytest.fixture
def one_column():
    """The style in which a figure is drawn for one column."""
    with matplotlib.style.context(settings(WIDTHS["one-column"])):
        yield


@pytest.fixture(scope="session")
def names():
    """Each would do harm somewhere if it were not kept as text."""
    return NAMES


@pytest.fixture(scope="session")
def odd_instance(tmp_path_factory):
    """The paper's example under awkward names."""
    instance = json.loads((ROOT / "instances" / "moon-5x21-fixed.json").read_text())
    instance["name"] = instance["plants"][0]["name"] = NAMES[0]
    for part, name in zip(instance["parts"], NAMES, strict=True):
        part["name"] = name
    text = json.dumps(instance)
    for number, name in enumerate(NAMES, 1):
        text = text.replace(f'"M{number}"', json.dumps(name))
    path = tmp_path_factory.mktemp("instance") / "it's $(a) 공장.json"
    path.write_text(text)
    return path


@pytest.fixture(scope="session")
def run_file(isleplan, odd_instance, tmp_path_factory):
    path = tmp_path_factory.mktemp("run") / "run.h5"
    options = "--algorithm ga --islands 6 --topology torus --generations 200 --migration-interval 5 --threads 1"
    isleplan("solve", odd_instance, *options.split(), "--out", path, "--schedule", path.with_suffix(".csv"))
    return path


@pytest.fixture(scope="session")
def solve(isleplan, tmp_path_factory):
    """The run file of the GA's founders on an instance, which is a dictionary or the name of a shipped one."""

    def run(instance):
        folder = tmp_path_factory.mktemp("run")
        if isinstance(instance, dict):
            (folder / "instance.json").write_text(json.dumps(instance))
        path = folder / "instance.json" if isinstance(instance, dict) else ROOT / "instances" / f"{instance}.json"
        options = "--algorithm ga --population 4 --generations 0 --threads 1"
        isleplan("solve", path, *options.split(), "--out", folder / "run.h5")
        return folder / "run.h5"

    return run


@pytest.fixture(scope="session")
def dated_run(solve):
    """The shop of the manual's page on shifts, which has only one schedule."""
    return solve(json.loads((ROOT / "docs" / "factory.md").read_text().split("```")[1].removeprefix("json")))


@pytest.fixture(scope="session")
def assembly_run(solve):
    """A shop that has only one schedule.

    The fitter sets the cell up (0-1), turns the shaft (1-5), is away (5-8) and builds the pump (11-14), once its case
    has come from the cell (1-9) in the other plant.
    """

    def part(name, operation, machine, time, **more):
        return {"name": name, "operations": [{"name": operation, "times": {machine: time}, **more}]}

    return solve(
        {
            "plants": [{"name": "north", "machines": ["cell"]}, {"name": "south", "machines": ["lathe", "bench"]}],
            "plant_transport": 2,
            "workers": [{"name": "fitter", "machines": ["cell", "lathe", "bench"]}],
            "unattended": ["cell"],
            "calendars": [{"workers": ["fitter"], "closed": [[5, 8]]}],
            "parts": [
                part("pump", "build", "bench", 3, needs=["shaft", "case"]) | {"due": 10},
                part("shaft", "turn", "lathe", 4) | {"due": 4},
                part("case", "mill", "cell", 8, setup=1, fixed={"machine": "cell", "worker": "fitter", "start": 1}),
            ],
        }
    )


@pytest.fixture
def edit_schedule(isleplan, tmp_path):
    """Writes a run's schedule with other cells for some operations. None drops the row, and a list makes several."""

    def edit(run_file, **edits):
        rows = list(csv.DictReader(isleplan("convert", run_file, "--schedule", "-").splitlines()))
        with (tmp_path / "edited.csv").open("w", encoding="utf-8", newline="") as stream:
            writer = csv.DictWriter(stream, list(rows[0]))
            writer.writeheader()
            for row in rows:
                cells = edits.get(row["operation"], {})
                writer.writerows(row | each for each in ([cells] if isinstance(cells, dict) else cells or []))
        return tmp_path / "edited.csv"

    return edit


@pytest.fixture(scope="session")
def changed_run(solve):
    """A run whose file is made to list one change of each kind. The shop has only one schedule."""

    def part(name, operation, machine, release, **more):
        return {"name": name, "release": release, "operations": [{"name": operation, "times": {machine: 2}}], **more}

    bush = part("bush", "bore", "lathe", 0, choices=[{"branches": [["bore"], ["ream"]]}])
    bush["operations"][0]["fixed"] = {"machine": "lathe", "worker": "Kim", "start": 0}
    bush["operations"].append({"name": "ream", "times": {"lathe": 9}})
    parts = [bush, part("pin", "cut", "saw", 0, due=1), part("gear", "hob", "saw", 10), part("rush", "nip", "saw", 20)]
    parts[2]["operations"][0]["needs"] = ["pin"]
    parts[3]["operations"][0]["needs"] = ["gear"]
    path = solve(
        {
            "clock": {"start": "2027-01-04 06:00", "unit": "hours"},
            "plants": [{"name": "shop", "machines": ["saw", "lathe"]}],
            "workers": [{"name": "Kim", "machines": ["lathe"]}],
            "parts": parts,
        }
    )
    keys = "operation", "kind", "old_machine", "old_worker", "old_start", "overtakes"
    operations = [
        (0, "worker", "lathe", "Lee", 1, None),
        (2, "order", "saw", "", 5, 3),
        (3, "machine", "<old> mill", "", 3, None),
        (1, "dropped", "lathe", "Lee", 24, None),
    ]
    orders = [(0, "earlier", 33, 2), (1, "late", 1, 2), (2, "later", 5, 12)]
    changes = {
        "operations": [dict(zip(keys, each, strict=True)) for each in operations],
        "orders": [dict(zip(("part", "kind", "old_finish", "finish"), each, strict=True)) for each in orders],
        "new_operations": [4],
    }
    with h5py.File(path, "r+") as file:
        file["best/changes"] = json.dumps(changes)
    seal(path, RUN_FORMAT)
    return path


@pytest.fixture(scope="session")
def work_orders(solve):
    """50 parts with long names that differ at their ends. The first is released late, and M1 is busy at first."""
    instance = json.loads((ROOT / "instances" / "plants-50x215.json").read_text())
    for number, part in enumerate(instance["parts"]):
        part["name"] = f"{['Gear', 'Shaft', '베어링 캡'][number % 3]} WO-2026-{4198 + 7 * number}"
    instance["parts"][0]["release"] = 123
    return solve(instance | {"available_from": {"M1": 77}})


@pytest.fixture(scope="session")
def late_shop():
    """Each part has its own machines, so its best schedule is known: the bush is 0.15 late, and the pin on time."""

    def operations(**times):
        return [{"name": name, "times": dict([time])} for name, time in times.items()]

    bush = operations(turn=("lathe", 0.1), bore=("lathe", 5), ream=("lathe", 5), grind=("grinder", 0.2))
    choices = [{"name": "finish", "branches": [["bore", "ream"], ["grind"]]}, {"branches": [["bore"], ["ream"]]}]
    return {
        "name": "late",
        "plants": [{"name": "shop", "machines": ["saw", "lathe", "grinder"]}],
        "parts": [
            {"name": "bush", "due": 0.2, "weight": 3, "in_order": True, "operations": bush, "choices": choices},
            {"name": "pin", "due": 0.25, "operations": operations(turn=("saw", 0.25))},
        ],
        "setup": {"by_machine": {"lathe": 0.05}, "initial": {"lathe": "idle"}},
    }


@pytest.fixture(scope="session")
def late_run(isleplan, late_shop, tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    (folder / "late.json").write_text(json.dumps(late_shop))
    options = "--algorithm ga --population 20 --generations 5 --threads 1"
    isleplan("solve", folder / "late.json", *options.split(), "--out", folder / "run.h5")
    return folder / "run.h5"


@pytest.fixture(scope="session")
def crowded_run(solve):
    """1,000 operations on two machines, whose bars would be too thin to see."""
    parts = []
    for number in range(500):
        cut = {"name": f"cut {number}", "times": {"saw": 3}}
        drill = {"name": f"drill {number}", "times": {"press": 2}, "after": [cut["name"]]}
        parts.append({"name": f"order {number}", "operations": [cut, drill]})
    return solve({"plants": [{"name": "shop", "machines": ["saw", "press"]}], "parts": parts})


@pytest.fixture(scope="session")
def study_folder(isleplan, tmp_path_factory):
    """Four configurations of eight seeds. The one with the largest population and budget is far the best."""
    folder = tmp_path_factory.mktemp("study")
    (folder / "planted.toml").write_text(f"""
        instances = [{json.dumps(str(ROOT / "instances" / "plants-20x86.json"))}]
        seeds = 8
        [fixed]
        algorithm = "ga"
        islands = 2
        threads = 1
        [vary]
        population = [4, 60]
        generations = [1, 200]
        [[configuration]]
        name = {json.dumps(" ".join(NAMES[2:4] + NAMES[:2]), ensure_ascii=False)}
    """)
    isleplan("study", folder / "planted.toml", "--out", folder / "planted")
    return folder / "planted"


@pytest.fixture(scope="session")
def make_study(isleplan, tmp_path_factory):
    """Runs a study of the GA with small islands. `text` goes on in the table `[fixed]`."""

    def make(text, instances=("plants-10x43",), seeds=2, head=""):
        folder = tmp_path_factory.mktemp("study")
        paths = json.dumps([str(ROOT / "instances" / f"{name}.json") for name in instances])
        fixed = '[fixed]\nalgorithm = "ga"\nthreads = 1\npopulation = 6\n'
        (folder / "small.toml").write_text(f"instances = {paths}\nseeds = {seeds}\n{head}\n{fixed}{text}")
        isleplan("study", folder / "small.toml", "--out", folder / "small")
        return folder / "small"

    return make


@pytest.fixture(scope="session")
def topology_study(make_study):
    """Five configurations on two instances: one island, and two or four that are isolated or in a ring."""
    text = """generations = 40
        migration-interval = 2
        [vary]
        islands = [1, 2, 4]
        topology = ["isolated", "ring"]"""
    return make_study(text, instances=("plants-10x43", "plants-15x64"), seeds=3)


@pytest.fixture(scope="session")
def race_study(make_study):
    text = "[vary]\ngenerations = [1, 60, 62]\nmutation-rate = [0.5, 0.6]"
    return make_study(text, instances=("plants-10x43", "plants-15x64"), seeds=5, head="race = true")


@pytest.fixture
def study_copy(study_folder, tmp_path):
    return Path(shutil.copytree(study_folder, tmp_path / "copy"))
