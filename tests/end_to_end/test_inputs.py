"""Files as people bring them. inputs/expected.csv says what `isleplan solve` does with each."""

import csv
import json
import re
import shutil
from pathlib import Path

import pytest

INPUTS = Path(__file__).with_name("inputs")
EXPECTED = list(csv.DictReader((INPUTS / "expected.csv").read_text().splitlines()))
# What the table's remarks ask of the message, when no option is given.
SAID = {
    "orlib-many.txt": ["demo1, demo2", "--instance"],
    "taillard-bare-small-times.txt": ["read as jsp", "--format taillard"],
    "flowshop-job-rows.txt": ["read as openshop", "--format flowshop"],
    "jsp-two-steps-four-machines.txt": ["read as openshop", "--format jsp"],
    "scheduleopt.json": ["not an Isleplan instance", '"plants"', '"parts"'],
    "routing-cp949.csv": ["--encoding"],
}


@pytest.fixture(autouse=True)
def copy_of_inputs(isleplan):
    shutil.copytree(INPUTS, isleplan.folder, dirs_exist_ok=True)


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['file']} {row['options']}".strip())
def test_each_sample_has_its_expected_outcome(isleplan, row):
    arguments = ("solve", row["file"], *row["options"].split(), "--generations", 2, "--threads", 1, "--quiet", "--json")
    result = isleplan(*arguments, code=2 if row["outcome"] == "refused" else 0)
    if row["outcome"] == "solved":
        assert result.stderr == ""
        assert not row["value"] or json.loads(result.stdout)["value"] == float(row["value"])
    else:
        assert [words for words in SAID[row["file"]] if words not in result.stderr] == []


@pytest.mark.parametrize(
    ("file", "note"),
    [
        ("jsp-ragged.txt", r"the first job, J1, takes \d+ on M\d, then \d+ on M\d"),
        ("taillard-flowshop.txt", "overtake"),
        ("listed-order.json", "order within each part is free.*in_order"),
    ],
)
def test_a_note_says_how_the_file_was_read(isleplan, file, note):
    assert re.search(note, isleplan("solve", file, "--dry-run").stderr)
    assert re.search(note, isleplan("convert", file).stderr)


def test_a_file_with_precedences_gets_no_note(isleplan):
    assert isleplan("convert", "same-step-names.json").stderr == ""


@pytest.mark.parametrize(
    ("reading", "makespan"),
    [(("orlib-many.txt", "--instance", 2), 58), (("routing-cp949.csv", "--encoding", "CP949"), 79)],
)
def test_every_command_takes_the_options_of_reading(isleplan, reading, makespan):
    isleplan("solve", *reading, "--generations", 2, "--schedule", "best.csv", ranks=2)
    assert isleplan("check", *reading, "best.csv").stdout == f"valid makespan={makespan}\n"
    isleplan("convert", *reading, "-o", "shop.json")
    assert isleplan("check", "shop.json", "best.csv").stdout == f"valid makespan={makespan}\n"


def test_an_unknown_instance_or_encoding_is_refused(isleplan):
    assert "demo1, demo2" in isleplan.refuses("convert", "orlib-many.txt", "--instance", 3)
    assert "iconv --list" in isleplan.refuses("convert", "routing.csv", "--encoding", "korean-excel")


@pytest.mark.parametrize(
    ("fixed", "expected"),
    [
        ('encoding = "cp949"', {"demo1": 119, "demo2": 58, "routing-cp949": 79}),
        ('encoding = "cp949"\ninstance = 1', {"demo1": 119, "routing-cp949": 79}),
    ],
)
def test_in_a_study_a_file_of_many_stands_for_all(isleplan, fixed, expected):
    text = f'instances = ["orlib-many.txt", "routing-cp949.csv"]\n[fixed]\ngenerations = 2\n{fixed}\n'
    (isleplan.folder / "study.toml").write_text(text)
    isleplan("study", "study.toml", "--out", "study")
    runs = json.loads((isleplan.folder / "study/study.json").read_text())["runs"]
    assert {run["instance"]: isleplan.outcome(f"study/{run['file']}")["best@makespan"] for run in runs} == expected


def test_a_study_warns_of_a_file_that_fits_two_layouts(isleplan):
    (isleplan.folder / "study.toml").write_text('instances = ["flowshop-job-rows.txt"]\n[fixed]\ngenerations = 1\n')
    assert "--format flowshop" in isleplan("study", "study.toml", "--out", "study", "--quiet").stderr


def test_comments_in_json_change_nothing(isleplan):
    clean = isleplan("convert", "same-step-names.json").stdout
    file = isleplan.folder / "same-step-names.json"
    file.write_text("// week 12\n" + file.read_text().replace('"parts"', '/* two */ "parts"') + "// end")
    assert isleplan("convert", file.name).stdout == clean
