"""Reports of studies that the program ran."""

import csv
import json
from collections import Counter
from dataclasses import replace

import h5py
import numpy as np
import pytest

from isleplan_report import InputError, load_run, load_study
from isleplan_report.records.sealed import COLLECTION_FORMAT, RUN_FORMAT, seal
from isleplan_report.sections.study_report import study_report


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def edit(path, file_format=RUN_FORMAT, **attributes):
    with h5py.File(path, "r+") as file:
        file.attrs.update(attributes)
    seal(path, file_format)


def test_a_planted_difference_is_found(study_folder):
    study = load_study(study_folder)
    (best,) = [c.name for c in study.configurations.values() if c.cells == [{"population": 60, "generations": 200}]]
    written = study_report(study, None, 20)
    assert written.conclusion.startswith(f"“{best}” is the best configuration")
    assert "unequal numbers of evaluations" in written.cautions[0]
    kinds = ["spread", "convergence-evaluations", "convergence-time", "time-to-target", "diversity", "heat-map"]
    names = ["differences", "effects", *(f"plants-20x86-{kind}" for kind in kinds)]
    assert [chart.name for chart in written.charts] == names


def test_a_configuration_against_itself_on_other_seeds_names_no_winner(study_folder):
    study = load_study(study_folder)
    for name, configuration in study.configurations.items():
        runs = [replace(r, configuration="ab"[r.seed % 2]) for r in study.runs if r.configuration == name]
        halves = {half: replace(configuration, name=half) for half in "ab"}
        said = study_report(replace(study, configurations=halves, runs=runs), None, 0).conclusion
        assert said.startswith("There is no significant difference between the configurations, so there is no winner.")


def test_the_collected_files_hold_the_runs(report, study_copy, tmp_path):
    for _ in range(2):  # The second replaces the first's files.
        assert report(study_copy, "--out", tmp_path / "r.html", "--plot-instances", 0)[0] == 0
    summary = rows_of(study_copy / "summary.csv")
    assert len(summary) == 32
    traces = {(row["configuration"], row["seed"]): row for row in rows_of(study_copy / "traces.csv")}
    for row in summary[::5]:
        run, last = load_run(study_copy / row["file"]), traces[row["configuration"], row["seed"]]
        assert row["configuration"].startswith("'=SUM")
        assert (int(row["seed"]), int(row["option_population"])) == (run.config["seed"], run.config["population"])
        assert int(row["makespan"]) == int(last["best"]) == run.outcome.makespan
        assert int(row["evaluations"]) == int(last["evaluations"]) == run.outcome.evaluations


def test_study_h5_equals_the_folder(report, study_copy, tmp_path):
    (study_copy / load_study(study_copy).runs[-1].file).unlink()
    assert report(study_copy, "--out", tmp_path / "a.html", "--collect", tmp_path, "--plot-instances", 0)[0] == 0
    assert not (study_copy / "study.h5").exists()
    folder, collected = load_study(study_copy), load_study(tmp_path / "study.h5")
    assert collected.summary() == folder.summary()
    for one, other in zip(collected.runs[:-1], folder.runs[:-1], strict=True):
        np.testing.assert_equal(vars(one.result.trace), vars(other.result.trace))
        np.testing.assert_equal(vars(one.result.improvements), vars(other.result.improvements))
        np.testing.assert_equal(vars(one.result.takeover), vars(other.result.takeover))
        np.testing.assert_equal(one.result.worst_island, other.result.worst_island)
    assert report(tmp_path / "study.h5", "--out", tmp_path / "b.html", "--plot-instances", 0)[0] == 0
    assert (tmp_path / "a.html").read_bytes() == (tmp_path / "b.html").read_bytes()


def test_study_h5_has_the_run_files_types_even_without_a_run(report, study_copy, tmp_path):
    manifest = json.loads((study_copy / "study.json").read_bytes())
    manifest["runs"] = [manifest["runs"][0] | {"seed": 2**63 - 1, "file": "runs/missing.h5"}]
    (study_copy / "study.json").write_text(json.dumps(manifest))
    assert report(study_copy, "--out", tmp_path / "r.html")[0] == 0
    with h5py.File(study_copy / "study.h5") as file:
        assert file["runs/seed"][()].tolist() == [2**63 - 1]
        types = [file[path].dtype.name for path in ("runs/seed", "traces/best", "traces/mean")]
        assert types == ["int64", "int64", "float64"]


def test_unfinished_runs_are_named_and_left_out(report, study_copy, tmp_path):
    paths = [study_copy / run.file for run in load_study(study_copy).runs]
    paths[0].unlink()
    paths[1].write_bytes(paths[1].read_bytes()[:2000])
    edit(paths[2], stop="signal")
    edit(paths[3], search_version=99)
    paths[4].unlink()
    paths[4].with_suffix(".failed").write_text('{"error": "out of memory"}')
    code, said = report(study_copy, "--out", tmp_path / "r.html", "--tables", tmp_path, "--plot-instances", 0)
    assert code == 0
    assert "5 of 32 runs (1 missing, 1 damaged, 1 interrupted, 1 outdated and 1 failed)" in said
    unfinished = rows_of(tmp_path / "unfinished.csv")
    assert [study_copy / row["file"] for row in unfinished] == paths[:5]
    assert unfinished[4]["error"] == "out of memory"
    assert sum(int(row["runs"]) for row in rows_of(tmp_path / "plants-20x86-results.csv")) == 27
    assert Counter(row["makespan"] for row in rows_of(study_copy / "summary.csv"))[""] == 5


def test_a_run_that_another_search_version_began_is_outdated(study_copy):
    study = load_study(study_copy)
    version = study.manifest["search_version"]
    edit(study_copy / study.runs[0].file, first_search_version=version - 1)
    edit(study_copy / study.runs[1].file, first_search_version=version)
    (run,) = load_study(study_copy).unfinished
    assert (run.file, run.status) == (study.runs[0].file, "outdated")
    assert run.error == f"begun by search version {version - 1}, not {version}"


def test_each_algorithm_has_a_search_version_of_its_own(study_copy):
    study = load_study(study_copy)
    version, manifest = study.manifest["search_version"], study.manifest
    manifest["configurations"][0]["options"]["algorithm"] = "memetic"
    manifest.update(search_version=version + 1, search_versions={"memetic": version + 1, "ga": version})
    (study_copy / "study.json").write_text(json.dumps(manifest))
    old, *renewed = [run.file for run in study.runs if run.configuration == manifest["configurations"][0]["name"]]
    for file in renewed:
        edit(study_copy / file, search_version=version + 1, first_search_version=version + 1)
    mixed = load_study(study_copy)
    assert [(run.file, run.status) for run in mixed.unfinished] == [(old, "outdated")]
    assert ("search version", f"memetic {version + 1}, ga {version}") in study_report(mixed, None, 0).facts


def test_runs_are_paired_by_their_seeds(study_folder):
    study = load_study(study_folder)
    first, second = list(study.configurations)[:2]

    def one_apart(run):
        outcome = replace(run.result.outcome, makespan=100 * run.seed + (run.configuration == first))
        return replace(run, result=replace(run.result, outcome=outcome))

    runs = [one_apart(run) for run in study.runs if run.configuration == first]
    runs += [one_apart(run) for run in reversed(study.runs) if run.configuration == second]
    written = study_report(replace(study, runs=runs), None, 0)
    assert written.conclusion.startswith(f"“{second}” is the best configuration")
    assert [table.rows[0][6] for table in written.tables if table.name.endswith("tests")] == ["Wilcoxon"]


@pytest.mark.parametrize(("seconds", "warned"), [(1.0, False), (9.0, True)])
def test_evaluations_are_not_equal_effort_between_algorithms(study_folder, seconds, warned):
    study = load_study(study_folder)
    name, other = next(iter(study.configurations.items()))
    configurations = study.configurations | {name: replace(other, options=other.options | {"algorithm": "memetic"})}

    def timed(run):
        outcome = replace(run.result.outcome, seconds=seconds if run.configuration == name else 1.0)
        return replace(run, result=replace(run.result, outcome=outcome))

    written = study_report(replace(study, configurations=configurations, runs=list(map(timed, study.runs))), None, 1)
    assert ["ran for unequal times" in caution for caution in written.cautions] == [True] * warned
    charts = {chart.name.removeprefix("plants-20x86-"): chart for chart in written.charts}
    assert "compare algorithms by time" in charts["convergence-evaluations"].caption
    assert charts["time-to-target"].draw.args[-1] == ["seconds"]


@pytest.mark.parametrize(("kept", "said"), [(0, "No run has finished"), (1, "nothing to compare")])
def test_a_study_that_has_hardly_begun(report, study_copy, tmp_path, kept, said):
    for run in load_study(study_copy).runs[kept:]:
        (study_copy / run.file).unlink()
    code, conclusion = report(study_copy, "--out", tmp_path / "r.html")
    assert (code, said in conclusion) == (0, True)
    assert len(load_study(study_copy / "study.h5").unfinished) == 32 - kept


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda manifest: "{", "study.json: is damaged"),
        (lambda manifest: "[]", "is not the manifest"),
        (lambda manifest: json.dumps(manifest | {"format_version": 3}), "has format version 3"),
        (lambda manifest: json.dumps(manifest | {"runs": [{}]}), "lacks the key 'file'"),
        (lambda manifest: json.dumps(manifest | {"instances": []}), "is not listed"),
        (lambda manifest: json.dumps(manifest | {"race": True, "seeds": None}), "study.json: is damaged"),
    ],
)
def test_a_bad_manifest(report, study_copy, tmp_path, change, said):
    path = study_copy / "study.json"
    path.write_text(change(json.loads(path.read_bytes())))
    code, message = report(study_copy, "--out", tmp_path / "r.html")
    assert (code, said in message) == (2, True), message


def test_each_format_has_a_version_of_its_own(report, study_copy, tmp_path, monkeypatch):
    monkeypatch.setattr("isleplan_report.records.study_files.RUN_FORMAT", replace(RUN_FORMAT, version=3))
    edit(study_copy / load_study(study_copy).runs[0].file, format_version=3)
    assert report(study_copy, "--out", tmp_path / "r.html", "--plot-instances", 0)[0] == 0
    assert load_study(study_copy / "study.h5").unfinished == []
    edit(study_copy / "study.h5", COLLECTION_FORMAT, format_version=4)
    with pytest.raises(InputError, match="has format version 4, and this package reads up to 3"):
        load_study(study_copy / "study.h5")


def test_refusals(report, study_copy, tmp_path):
    def refusal(*arguments):
        code, message = report(*arguments)
        assert code == 2
        return message

    out, run = tmp_path / "r.html", study_copy / load_study(study_copy).runs[0].file
    assert "has no study.json" in refusal(study_copy / "runs", "--out", out)
    assert "is an input" in refusal(study_copy, "--out", run, "--force")
    assert "another output" in refusal(study_copy, "--out", study_copy / "summary.csv")
    assert "this study varies" in refusal(study_copy, "--out", out, "--heat-map", "population", "islands")
    edit(run, format_version=4)
    assert "has format version 4" in refusal(study_copy, "--out", out)
