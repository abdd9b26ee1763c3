"""The commands besides `solve`, the help, and the manual's pages about them."""

import csv
import json
import re
import shlex
from itertools import pairwise

import pytest


@pytest.mark.parametrize("shape", ["far-twins", "campaigns", "stages", "streaming"])
def test_a_generated_shape_is_solved_and_its_moves_between_plants_are_counted(isleplan, shape):
    isleplan("generate", "--shape", shape, "--parts", 8, "--due", "--out", "shop.json")
    result = isleplan.solve("shop.json", "--generations", 1, "--schedule", "run.csv")
    with (isleplan.folder / "run.csv").open() as file:
        rows = sorted(csv.DictReader(file), key=lambda row: (row["part"], int(row["start"])))
    moves = sum(one["part"] == other["part"] and one["plant"] != other["plant"] for one, other in pairwise(rows))
    assert result["plant_moves"] == moves
    summary = isleplan("solve", "shop.json", "--generations", 1).stdout
    assert re.search(f"^{moves} moves? between plants$", summary, re.MULTILINE)


def test_check_accepts_table_6_and_names_a_broken_rule(isleplan, instances):
    instance = instances / "moon-5x21-fixed.json"
    assert isleplan("check", instance, instances / "table6.csv").stdout == "valid makespan=1363\n"
    header, first, *rest = (instances / "table6.csv").read_text().splitlines()
    (isleplan.folder / "short.csv").write_text("\n".join([header, *rest]))
    missing = dict(zip(header.split(","), first.split(","), strict=True))["operation"]
    assert f'"{missing}"' in isleplan("check", instance, "short.csv", code=1).stdout
    assert "absent.csv" in isleplan.refuses("check", instance, "absent.csv")
    assert "SCHEDULE.csv is missing" in isleplan.refuses("check", instance)


def test_generate_follows_its_options_and_its_seed(isleplan):
    options = ("--parts", 6, "--operations", 20, "--plants", 4, "--machines-per-plant", 2, "--families", 5)
    text = isleplan("generate", *options).stdout
    instance = json.loads(text)
    assert len(instance["parts"]) == 6
    assert sum(len(part["operations"]) for part in instance["parts"]) == 20
    assert [len(plant["machines"]) for plant in instance["plants"]] == [2, 2, 2, 2]
    assert len(instance["setup"]["times"]) == 5
    assert isleplan("generate", *options, "--seed", 1).stdout == text
    assert isleplan("generate", *options, "--seed", 2).stdout != text
    assert "--parts" in isleplan.refuses("generate")


def test_convert_says_which_layout_it_took(isleplan):
    (isleplan.folder / "shop.txt").write_text("2 2 1.5\n2 2 1 4 2 6 1 2 3\n1 1 1 5\n")
    result = isleplan("convert", "shop.txt")
    assert "read shop.txt as fjsp" in result.stderr
    (isleplan.folder / "shop.json").write_text(result.stdout)
    assert isleplan("convert", "shop.json").stdout == result.stdout
    assert "read shop.txt as fjsp" in isleplan("solve", "shop.txt", "--schedule", "shop.csv").stderr
    assert isleplan("check", "shop.json", "shop.csv").stdout == "valid makespan=9\n"
    assert "shop.txt" in isleplan.refuses("convert", "shop.txt", "--format", "jsp")


@pytest.mark.parametrize("command", ["solve", "check", "generate", "convert"])
def test_help_has_an_example_whose_options_exist(isleplan, command):
    text, _, example = isleplan(command, "--help").stdout.partition("Example:\n")
    assert example in isleplan("--help").stdout
    assert shlex.split(example)[:2] == ["isleplan", command]
    assert all(f" {option} " in text for option in re.findall(r"--[a-z-]+", example))


def test_an_unknown_command_gets_the_nearest(isleplan):
    assert 'did you mean "generate"?' in isleplan.refuses("genrate")
    assert "--help" in isleplan.refuses()


def test_report_passes_over_an_interpreter_that_lacks_the_libraries(isleplan):
    result = isleplan("report", "--help", env={"ISLEPLAN_PYTHON": "false"})
    assert "ISLEPLAN_PYTHON=false" in result.stderr
    assert "--out" in result.stdout


def test_report_says_what_to_install(isleplan):
    (isleplan.folder / "sitecustomize.py").write_text("import sys\nsys.modules['h5py'] = None\n")
    message = isleplan.refuses("report", "run.h5", env={"PYTHONPATH": str(isleplan.folder)})
    assert "apt-get install python3-h5py" in message


def test_the_manual_lists_every_option(isleplan, instances):
    manual = (instances.parent / "docs" / "command-line.md").read_text()
    help_text = "".join(isleplan(command, "--help").stdout for command in ("solve", "generate"))
    options = re.findall(r"^  (?:-o, )?(--[a-z-]+)", help_text, re.MULTILINE)
    assert "--seed" in options
    assert [option for option in options if not re.search(f"`{option}[ `]", manual)] == []


@pytest.mark.parametrize("name", ["two_plants.cpp", "CMakeLists.txt"])
def test_the_manual_shows_the_example_as_it_is(instances, name):
    assert (instances.parent / "examples" / name).read_text() in (instances.parent / "docs" / "library.md").read_text()
