"""Controls, convergence, races and baselines, in the reports of studies that the program ran."""

import csv
import json
from dataclasses import replace

import h5py
import numpy as np
import pytest

from isleplan_report import InputError, load_study
from isleplan_report.analysis.control import find_control
from isleplan_report.inference.blocks import Sample
from isleplan_report.inference.convergence import Speeds
from isleplan_report.sections.study_report import study_report


@pytest.fixture
def tables(report, tmp_path):
    """Reports a study, and returns what was printed and a reader of its tables."""

    def rows(name):
        return list(csv.DictReader((tmp_path / f"{name}.csv").read_text(encoding="utf-8").splitlines()))

    def run(source, *options):
        places = ["--out", tmp_path / "r.html", "--tables", tmp_path, "--collect", tmp_path, "--plot-instances", 0]
        code, said = report(source, *places, *options)
        assert code == 0, said
        return said, rows

    return run


@pytest.mark.parametrize("name", ["islands=4 topology=ring", "4 islands, ring", "Ring 4", "topology=ring,islands=4"])
def test_a_control_has_several_spellings(topology_study, name):
    assert find_control(load_study(topology_study), name) == "islands=4 topology=ring"


@pytest.mark.parametrize(
    ("name", "said"), [("ring", "fits several"), ("star", "this study has “islands=1”"), ("", "no")]
)
def test_a_control_must_be_one_configuration(topology_study, name, said):
    with pytest.raises(InputError, match=said):
        find_control(load_study(topology_study), name)


def test_a_control_is_the_one_that_is_named_for_the_value(topology_study):
    study = load_study(topology_study)
    kept = {name: study.configurations[name] for name in ("islands=1", "islands=2 topology=isolated")}
    assert find_control(replace(study, configurations=kept), "isolated") == "islands=2 topology=isolated"


def test_every_table_of_tests_is_against_the_control(tables, report, topology_study, run_file):
    said, rows = tables(topology_study, "--control", "islands=1")
    assert "the control, “islands=1”" in said
    for name in "differences", "differences-area", "differences-time-to-target", "plants-15x64-tests":
        assert [row["first"] for row in rows(name)] == ["islands=1"] * 4
    assert all(float(row["difference_percent"]) < 0 for row in rows("differences"))
    assert "are for studies" in report(run_file, "--control", "a")[1]


def test_the_effects_of_a_grid(tables, study_folder):
    _, rows = tables(study_folder)
    assert [(row["options"], row["significant"]) for row in rows("effects")][:2] == [
        ("population", "yes"),
        ("generations", "yes"),
    ]
    summary = rows("summary")
    values = np.array([float(row["value"]) for row in summary])
    short = values[[row["option_generations"] == "1" for row in summary]]
    (row,) = [row for row in rows("effect-sizes") if (row["options"], row["values"]) == ("generations", "1")]
    assert float(row["effect_percent"]) == pytest.approx(100 * (short.mean() - values.mean()) / np.median(values))


def with_steps(run, steps, end):
    evaluations, makespans = map(np.array, zip(*steps, strict=True))
    improvements = replace(run.result.improvements, evaluations=evaluations, makespan=makespans)
    outcome = replace(run.result.outcome, evaluations=end, makespan=makespans[-1])
    return replace(run, result=replace(run.result, improvements=improvements, outcome=outcome))


def test_the_measures_of_convergence(study_folder):
    study = load_study(study_folder)
    steps = [([(5, 90), (20, 50), (60, 10)], 110), ([(10, 80), (30, 30)], 50), ([(1, 40)], 70)]
    study = replace(study, runs=[with_steps(run, *own) for run, own in zip(study.runs, steps, strict=False)])
    name = study.runs[0].configuration
    speeds = Speeds.of(study, Sample("plants-20x86", {name: np.array([10, 30, 40.0])}, {}))
    assert (speeds.target, speeds.to_target[name].tolist()) == (30, [60, 30, 110])
    assert speeds.area[name] == pytest.approx([0.1 * 90 + 0.4 * 50 + 0.5 * 10, 0.2 * 80 + 0.8 * 30, 40])


def test_a_faster_search_is_found_though_it_ends_no_better(study_folder):
    study = load_study(study_folder)
    slow, fast = list(study.configurations)[:2]
    when = {slow: 500, fast: 200}
    runs = [run for run in study.runs if run.configuration in when]
    runs = [with_steps(run, [(1, 90), (when[run.configuration] + run.seed, 50)], 1000) for run in runs]
    written = study_report(replace(study, runs=runs), None, 0)
    assert "no significant difference" in written.conclusion
    (section,) = [section for section in written.sections if section.title == "Convergence"]
    assert sum(f"“{fast}” beats “{slow}” in 8 of 8 pairs" in str(block) for block in section.blocks) == 2


def test_a_race_is_not_reported_as_a_grid(tables, report, race_study, tmp_path):
    manifest = json.loads((race_study / "study.json").read_bytes())
    drops = {each["name"]: each["dropped"] for each in manifest["configurations"] if "dropped" in each}
    said, rows = tables(race_study)
    assert said.startswith(f"The race dropped {len(drops)} of 6 configurations, which spares")
    assert "not a full grid" in said
    assert "Unfinished" not in said
    dropped = {row["configuration"]: row for row in rows("race") if row["leader"]}
    assert {name: (int(row["seeds"]), row["leader"]) for name, row in dropped.items()} == {
        name: (drop["last_seed"], drop["leader"]) for name, drop in drops.items()
    }
    assert all(float(row["difference_percent"]) > 0 for row in dropped.values())
    assert {row[side] for row in rows("differences") for side in ("first", "second")}.isdisjoint(drops)
    written = study_report(load_study(race_study), None, 1)
    assert not [
        each.name for each in written.tables + written.charts if each.name.endswith(("effects", "ranks", "map"))
    ]
    assert "is a race" in report(race_study, "--heat-map", "generations", "mutation-rate")[1]

    with h5py.File(tmp_path / "study.h5") as file:
        assert file.attrs["format_version"] == 3
    assert study_report(load_study(tmp_path / "study.h5"), None, 0).conclusion == said.splitlines()[0]
    tables(race_study, "--control", next(iter(drops)))
    assert [row["first"] for row in rows("differences")] == [next(iter(drops))] * 5


def test_baselines_in_rows_and_in_columns(tables, topology_study, tmp_path):
    (tmp_path / "peer.txt").write_text(
        "solver,instance,seed,value,seconds\ncp,plants-10x43,1,3000,10.011\ncp,plants-10x43,2,3200,9.989\n"
        "cp,plants-15x64.json,1,1,\ncp,other,1,5,1\n"
    )
    (tmp_path / "paper.txt").write_text("Instance;Kim 2003;Lee\nplants-10x43;2000;-\nplants-15x64;2400,5;2500\n")
    said, rows = tables(topology_study, "--baseline", tmp_path / "peer.txt", "--baseline", tmp_path / "paper.txt")
    assert "“Lee” has no value for “plants-10x43”" in said
    assert "“cp” lies below the lower bound on “plants-15x64”" in said
    assert [",".join(row.values()) for row in rows("baseline") if row["source"] == "baseline"] == [
        "plants-10x43,cp,baseline,2,3000,3100,10",
        "plants-10x43,Kim 2003,baseline,1,2000,2000,",
        "plants-15x64,cp,baseline,1,1,1,",
        "plants-15x64,Kim 2003,baseline,1,2400.5,2400.5,",
        "plants-15x64,Lee,baseline,1,2500,2500,",
    ]
    means = [float(row["mean"]) for row in rows("baseline") if row["solver"] == "islands=1"]
    (row,) = [
        row for row in rows("baseline-tests") if (row["baseline"], row["configuration"]) == ("Kim 2003", "islands=1")
    ]
    assert (row["better"], row["worse"], row["significant"]) == ("0", "2", "no")
    assert float(row["difference_percent"]) == pytest.approx(100 * np.mean(np.divide(means, [2000, 2400.5]) - 1))


def test_a_run_has_baselines_too(report, late_run, tmp_path):
    (tmp_path / "planner.csv").write_text("instance,value\nlate,0.9\n")
    assert report(late_run, "--out", tmp_path / "r.html", "--baseline", tmp_path / "planner.csv")[0] == 0
    assert "Against “planner”, “ga” does best: it ends 50% below" in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,value\na,1", "expected a header"),
        ("instance,value\n", "has no values"),
        ("instance,value\nlate,fast", "b.csv:2: found the value “fast”"),
        ("instance,value,seconds\nlate,1,-3", "b.csv:2: found the seconds"),
        ("instance,a,a\nlate,1,2", "names `a` twice"),
        ("instance,value\n,1", "has no instance"),
        ("instance,value\nlate,1", "an earlier baseline is named b too"),
    ],
)
def test_a_bad_baseline(report, late_run, tmp_path, text, said):
    (tmp_path / "b.csv").write_text(text)
    code, message = report(late_run, "--out", tmp_path / "r.html", *["--baseline", tmp_path / "b.csv"] * 2)
    assert (code, said in message) == (2, True), message
    assert not (tmp_path / "r.html").exists()
