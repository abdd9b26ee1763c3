"""What a study's report says about migrants, and about their absence."""

from dataclasses import replace

import h5py
import numpy as np
import pytest

from isleplan_report import Configuration, MigrantTotals, Trace, load_run, load_study
from isleplan_report.analysis import curves
from isleplan_report.analysis.island_counts import lines_over_islands
from isleplan_report.records.sealed import COLLECTION_FORMAT, seal
from isleplan_report.records.takeover import takeover
from isleplan_report.sections.study_report import study_report

UNTESTED = "opologies were not put to the test"


def with_results(study, change):
    return replace(study, runs=[replace(run, result=change(run)) for run in study.runs])


@pytest.mark.parametrize(
    "text",
    [
        'islands = 4\ngenerations = 3\n[vary]\ntopology = ["isolated", "ring", "complete"]',
        'generations = 30\n[vary]\ntopology = ["ring", "star"]',
        "islands = 2\ngenerations = 3\n[vary]\nmigration-interval = [5, 50]",
        'islands = 2\ngenerations = 3\n[[configuration]]\nname = "a"\n[[configuration]]\nname = "b"\nmigrants = 3',
    ],
    ids=["too short", "one island", "an option", "named"],
)
def test_without_migrants_the_topologies_were_not_put_to_the_test(report, make_study, tmp_path, text):
    folder = make_study(text)
    for source in folder, folder / "study.h5":
        code, said = report(source, "--out", tmp_path / "r.html", "--plot-instances", 0)
        assert (code, UNTESTED in said) == (0, True)


def test_differences_without_migrants_are_not_ranked(topology_study):
    study = load_study(topology_study)
    places = list(study.configurations)

    def later_is_better(run):
        outcome = replace(run.result.outcome, makespan=5000 - places.index(run.configuration))
        return replace(run.result, outcome=outcome, migrants=MigrantTotals(9, 0, 0, None))

    written = study_report(with_results(study, later_is_better), None, 20)
    assert UNTESTED in written.conclusion
    names = [each.name for each in written.tables + written.charts]
    assert [name for name in names if name.endswith(("ranks", "tests", "heat-map"))] == []
    (results,) = [table for table in written.tables if table.name == "plants-10x43-results"]
    assert [(row[0], row[-1]) for row in results.rows] == [(name, None) for name in places]


def test_only_the_instance_without_migrants_is_left_out(topology_study):
    def none_on_the_larger(run):
        none = MigrantTotals(0, 0, 0, 0)
        return replace(run.result, migrants=none) if run.instance == "plants-15x64" else run.result

    written = study_report(with_results(load_study(topology_study), none_on_the_larger), None, 0)
    assert written.conclusion.startswith(f"On “plants-15x64” the t{UNTESTED}")
    assert [table.name for table in written.tables if table.name.endswith("tests")] == ["plants-10x43-tests"]


def test_topologies_with_migrants_or_without_a_record_are_tested(topology_study):
    study = load_study(topology_study)
    for each in study, with_results(study, lambda run: replace(run.result, migrants=None)):
        written = study_report(each, None, 0)
        assert "migrant" not in " ".join([written.conclusion, *written.cautions])


def test_a_study_of_other_options_needs_no_migrants(make_study):
    study = load_study(make_study("islands = 2\n[vary]\ngenerations = [1, 2]"))
    assert "too few seeds" in study_report(study, None, 0).conclusion


def test_a_configuration_that_alone_had_no_migrants_is_named(make_study):
    study = load_study(make_study("islands = 2\ngenerations = 9\n[vary]\nmigration-interval = [2, 50]"))
    assert "no migrant landed under “migration-interval=50”." in study_report(study, None, 0).cautions[0]


def test_the_totals_are_the_run_files(topology_study):
    last = load_study(topology_study).runs[-1]
    moved, totals = load_run(topology_study / last.file).migration, last.result.migrants
    assert (totals.sent, totals.accepted, totals.improved) == tuple(
        map(sum, [moved.sent, moved.accepted, moved.improved])
    )
    assert totals.sent > totals.accepted > totals.improved > 0


def test_takeover_follows_the_new_bests_of_the_first_half():
    # The best of generation 0 reaches one other island after a generation, and the third after two. That of
    # generation 2 reaches one after two. That of generation 3 comes too late to be followed.
    best = np.array([[50, 60, 70], [50, 50, 70], [40, 50, 50], [30, 50, 50], [30, 40, 50]])
    found = takeover(Trace(np.arange(5), best, *[None] * 4))
    assert (found.delay.tolist(), found.share.tolist()) == ([1, 2], [0.25, 0.75])


def test_topologies_side_by_side(topology_study):
    study = load_study(topology_study)
    written = study_report(study, None, 1)
    charts = {chart.name for chart in written.charts}
    assert charts >= {f"plants-10x43-{kind}" for kind in ("migrants", "islands-apart", "takeover", "islands")}
    (table,) = [table for table in written.tables if table.name == "plants-10x43-migration"]
    rows = {row[0]: dict(zip([column.key for column in table.columns], row, strict=True)) for row in table.rows}
    alone, ring = (f"islands=4 topology={topology}" for topology in ("isolated", "ring"))
    own = [run for run in study.runs if (run.instance, run.configuration) == ("plants-10x43", alone)]
    ends = [load_run(topology_study / run.file).trace.best[-1] for run in own]
    assert rows[alone]["apart_percent"] == pytest.approx(np.median([100 * np.ptp(end) / end.min() for end in ends]))
    assert rows[ring]["sent"] > rows[ring]["accepted"] > rows[alone]["sent"] == 0
    assert rows["islands=1"]["apart_percent"] is None
    spread = {name: curves.takeover(study.results["plants-10x43"][name]).median[-1] for name in (alone, ring)}
    assert spread[ring] > spread[alone]


@pytest.mark.parametrize("count", [None, 7])
def test_a_count_that_was_not_recorded_is_not_shown_as_0(topology_study, count):
    def change(run):
        return replace(run.result, migrants=replace(run.result.migrants, led_to_best=count))

    written = study_report(with_results(load_study(topology_study), change), None, 1)
    table, chart = (
        next(each for each in written.tables + written.charts if each.name.endswith(end))
        for end in ("-migration", "-migrants")
    )
    assert {row[4] for row in table.rows} == {count}
    assert ("not recorded" in table.caption) == ("not recorded" in chart.caption) == (count is None)
    assert ("led to a new best" in chart.draw.args[1]) == (count is not None)


def test_a_study_h5_of_the_first_release_is_reported_and_collected(report, topology_study, tmp_path):
    def run(source, folder):
        assert report(source, "--out", tmp_path / "r.html", "--collect", folder, "--plot-instances", 0)[0] == 0
        return folder / "study.h5"

    old = run(topology_study, tmp_path)
    with h5py.File(old, "r+") as file:
        for path in "takeover", "traces/worst_island", *(f"runs/{name}" for name in file["runs"] if "migrants" in name):
            del file[path]
    seal(old, COLLECTION_FORMAT)
    result = load_study(run(old, tmp_path / "again")).runs[-1].result
    assert (result.migrants, result.worst_island, result.takeover) == (None, None, None)
    assert "did not record migrants" in (tmp_path / "r.html").read_text()


def test_one_island_starts_the_line_of_every_topology(topology_study):
    assert lines_over_islands(list(load_study(topology_study).configurations.values())) == {
        topology: {1: "islands=1"} | {count: f"islands={count} topology={topology}" for count in (2, 4)}
        for topology in ("isolated", "ring")
    }


def test_a_budget_that_grows_with_the_islands_does_not_split_their_line():
    configurations = [Configuration(f"c{n}", {"islands": n, "time-limit": 3 * n}, [{}]) for n in (8, 1, 2)]
    assert lines_over_islands(configurations) == {"default": {1: "c1", 2: "c2", 8: "c8"}}
    assert lines_over_islands(configurations[:1]) == {}
