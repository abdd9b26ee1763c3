"""What docs/architecture.md asks of every change."""

import re
from graphlib import CycleError, TopologicalSorter

import pytest

LAYERS = ("model", "formats", "search", "islands", "storage", "run", "study", "cli", "python")
SHORT_MEMETIC = "--population 2 --generations 3 --migration-interval 1"


def includes(file):
    return re.findall(r'^#include "(.*)"', file.read_text(), flags=re.MULTILINE)


def circle_in(root):
    """A circle of includes among the rooms and files that share a folder, anywhere below `root`, or None."""
    order = TopologicalSorter()
    for file in root.rglob("*.[ch]pp"):
        own = file.relative_to(root).parts
        for header in includes(file):
            other = tuple(header.split("/"))
            if other != own:
                depth = next(at for at in range(1, len(own) + 1) if own[:at] != other[:at])
                order.add("/".join(own[:depth]), "/".join(other[:depth]))
    try:
        order.prepare()
    except CycleError as error:
        return error.args[1]
    return None


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("plants-20x86", "--algorithm ga --decoder rounds --generations 60", (1, 3229, 20584)),
        ("plants-20x86", "--algorithm ga --decoder path --generations 60", (1, 3745, 20584)),
        ("plants-20x86", SHORT_MEMETIC, (3, 2851, 8319)),
        ("due-20x86", SHORT_MEMETIC, (3, 3905, 16480)),
        ("due-50x215", SHORT_MEMETIC, (3, 5732, 6232)),
        ("choices-20x195", SHORT_MEMETIC, (3, 2388, 10812)),
        ("two-stage-30x12", SHORT_MEMETIC, (3, 4317, 138203)),
    ],
)
def test_a_seed_keeps_its_result_within_a_search_version(isleplan, instances, name, options, expected):
    """When this fails after a release, raise the algorithm's search version together with the figures."""
    common = ("--islands", 4, "--topology", "random", "--seed", 3, "--out", "run.h5")
    isleplan("solve", instances / f"{name}.json", *common, *options.split())
    run = isleplan.outcome("run.h5")
    assert (run["@search_version"], run["best@makespan"], run["@evaluations"]) == expected


@pytest.mark.parametrize(("folder", "prefixes"), [("include/isleplan", ["isleplan/"]), ("src", ["isleplan/", ""])])
def test_a_layer_includes_only_those_above_it_and_installed_headers_only_each_other(instances, folder, prefixes):
    root = instances.parent / folder
    files = sorted(root.rglob("*.[ch]pp"))
    assert files
    for file in files:
        visible = LAYERS[: LAYERS.index(file.relative_to(root).parts[0]) + 1]
        allowed = tuple(f"{prefix}{layer}/" for prefix in prefixes for layer in visible)
        for header in includes(file):
            assert header.startswith(allowed), f"{file} includes {header}"


def test_no_rooms_include_each_other_in_a_circle(instances):
    assert circle_in(instances.parent / "src") is None


def test_a_circle_of_rooms_is_found_even_if_no_file_is_in_one(tmp_path):
    for room, other in ("left", "right"), ("right", "left"):
        (tmp_path / "layer" / room).mkdir(parents=True)
        (tmp_path / "layer" / room / "user.cpp").write_text(f'#include "layer/{other}/used.hpp"\n')
    assert set(circle_in(tmp_path)) == {"layer/left", "layer/right"}
