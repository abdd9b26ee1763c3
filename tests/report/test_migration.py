"""What a study's report says about migrants, and about their absence."""

from dataclasses import replace

import pytest

from isleplan_report import MigrantTotals, load_run, load_study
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
