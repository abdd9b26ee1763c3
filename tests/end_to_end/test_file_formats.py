"""What the readers' unit tests cannot show: the schema, the manual's examples, and a process short of memory."""

import json
import re
from pathlib import Path

import jsonschema
import pytest

ROOT = Path(__file__).resolve().parents[2]
MANUAL = (ROOT / "docs" / "file-formats.md").read_text(encoding="utf-8")
SCHEMA = jsonschema.Draft202012Validator(json.loads((ROOT / "docs" / "instance.schema.json").read_text()))
WTSDS_TITLES = ("Weights:\n", "Duedates:\n", "Setup Times:\n")
SHORT_OF_MEMORY = ("sh", "-c", 'ulimit -v 400000 && exec "$0" "$@"')


def example(language):
    return re.search(f"```{language}\n(.*?)```", MANUAL, re.DOTALL)[1]


def test_the_schema_is_a_schema():
    SCHEMA.check_schema(SCHEMA.schema)


def test_the_shipped_instances_fit_the_schema(instances):
    files = list(instances.rglob("*.json"))
    assert len(files) >= 18
    for file in files:
        SCHEMA.validate(json.loads(file.read_text(encoding="utf-8")))


def test_what_the_program_writes_fits_the_schema(isleplan, tmp_path):
    (tmp_path / "shop.json").write_text(example("json"))
    (tmp_path / "shop.fjs").write_text("2 2 1\n1 1 1 5\n2 1 2 7 1 1 3\n0 1\n2 0\n0 3\n4 0\n")
    for command in (
        ["convert", "shop.json"],
        ["convert", "shop.fjs"],
        ["generate", "--parts", 3, "--choices", "--due"],
        ["generate", "--parts", 9, "--calendars", "--due"],
        ["generate", "--parts", 30, "--calendars", "--workers", "--assemblies"],
        ["convert", ROOT / "examples" / "pumps.json"],
        ["convert", ROOT / "instances" / "cases" / "factory" / "facts.json"],
    ):
        SCHEMA.validate(json.loads(isleplan(*command).stdout))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"version": 1', '"version": 2'),
        ('"after"', '"afetr"'),
        ('"lot": 40', '"lot": 0'),
        ('"hobber": 9', '"hobber": -2.5'),
        ('{"hobber": 9}', "{}"),
        ("[6, 0]", "[-6, 0]"),
        ('"name": "axle", ', ""),
    ],
)
def test_the_schema_and_the_program_refuse_alike(isleplan, tmp_path, old, new):
    text = example("json").replace(old, new)
    assert not SCHEMA.is_valid(json.loads(text))
    (tmp_path / "shop.json").write_text(text)
    assert "shop.json: " in isleplan.refuses("convert", "shop.json")


def test_the_manuals_schedule_is_valid_for_its_instance(isleplan, tmp_path):
    SCHEMA.validate(json.loads(example("json")))
    (tmp_path / "shop.json").write_text(example("json"))
    (tmp_path / "plan.csv").write_text(example("csv"))
    assert isleplan("check", "shop.json", "plan.csv").stdout == "valid makespan=424\n"


def test_the_manuals_routing_table_and_choice_are_read(isleplan, tmp_path):
    page = (ROOT / "docs" / "spreadsheets.md").read_text(encoding="utf-8")
    (tmp_path / "routing.csv").write_text(re.search(r"## The routing table.*?```\n(.*?)```", page, re.DOTALL)[1])
    assert [part["due"] for part in json.loads(isleplan("convert", "routing.csv").stdout)["parts"]] == [60, 70]
    part = json.loads(re.search(r"### Choices.*?```json\n(.*?)```", MANUAL, re.DOTALL)[1])
    shop = {"plants": [{"name": "shop", "machines": ["lathe", "grinder", "honer"]}], "parts": [part]}
    SCHEMA.validate(shop)
    (tmp_path / "shop.json").write_text(json.dumps(shop))
    assert isleplan.solve("shop.json", "--generations", 2)["makespan"] == 20 * (4 + 3 + 2)


@pytest.mark.parametrize(
    "text",
    [
        "1000000 10000\n1 1 1 5\n",
        "1 10000 1\n10000" + " 1 1 5" * 10000 + "\n0 1 2\n",
        "TYPE: SOP\nDIMENSION: 10000\nEDGE_WEIGHT_SECTION\n0 1 2\n",
        "Nb of jobs\n1000 1000\nTimes\n1 2\n",
        "Nb of jobs\n" * 200_000,
        "1 1 1000000\nout\n0 1\n",
        "Problem Size: 9999\nProcess Times:\n" + "".join("1\n" * 9999 + title for title in WTSDS_TITLES),
        "part,operation,machine,time\n" + "".join(f"gear,{number},M{number},1\n" for number in range(20_000)),
        '{"parts": [{"operations": [' + '{"times": {"M": 1}},' * 1_000_000 + "{}]}]}",
    ],
    ids=["jobs", "setups", "nodes", "matrix", "instances", "graph", "pairs", "machines", "operations"],
)
def test_nothing_is_allocated_for_what_is_refused(isleplan, tmp_path, text):
    (tmp_path / "big").write_text(text)
    message = isleplan.refuses("convert", "big", wrapper=SHORT_OF_MEMORY)
    assert "big: " in message
    assert "memory" not in message


def test_a_file_too_large_for_the_memory_is_bad_input(isleplan, tmp_path):
    with (tmp_path / "big.json").open("w") as file:
        file.write(" " * 100_000)
        file.truncate(900_000_000)
    assert "big.json: the file does not fit in the memory" in isleplan.refuses(
        "convert", "big.json", wrapper=SHORT_OF_MEMORY
    )
