"""What docs/architecture.md asks of every change."""

import re

import pytest

LAYERS = ("model", "formats", "search", "islands", "storage", "run", "study", "cli")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--algorithm ga --decoder rounds --generations 60", (1, 3229, 20584)),
        ("--algorithm ga --decoder path --generations 60", (1, 3745, 20584)),
        ("--population 2 --generations 3 --migration-interval 1", (1, 2838, 18530)),
    ],
)
def test_a_seed_keeps_its_result_within_a_search_version(isleplan, instances, options, expected):
    """When this fails after a release, raise search_version together with the figures."""
    common = ("--islands", 4, "--topology", "random", "--seed", 3, "--out", "run.h5")
    isleplan("solve", instances / "plants-20x86.json", *common, *options.split())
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
        for header in re.findall(r'^#include "(.*)"', file.read_text(), flags=re.MULTILINE):
            assert header.startswith(allowed), f"{file} includes {header}"
