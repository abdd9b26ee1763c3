"""Runs and studies with choices, due dates, decimal times and initial families."""

import json

import h5py
import pytest

from isleplan_report import load_run, load_study
from isleplan_report.analysis.resources import Resources
from isleplan_report.analysis.timing import Timing
from isleplan_report.records.plan import Plan
from isleplan_report.text import number


def rows(table):
    return table.read_text().splitlines()[1:]


def test_a_run_is_told_in_its_own_objective_and_unit(isleplan, report, late_run, tmp_path):
    exports = ["--tables", tmp_path, "--figures", tmp_path, "--figure-format", "svg"]
    _, said = report(late_run, "--out", tmp_path / "r.html", *exports)
    assert said.startswith("The best schedule has weighted tardiness 0.45")
    assert "makespan is 0.35. 1 of 2 parts is late." in said
    assert rows(tmp_path / "late-parts.csv") == ["bush,0.2,0.35,0.15,3,0.45"]
    assert rows(tmp_path / "choices.csv") == ['bush,finish,2,grind,"bore, ream"', 'bush,2,,,"bore, ream"']
    assert rows(tmp_path / "critical-path.csv") == [
        "bush,turn,lathe,0.05,0.05,0.15,nothing",
        "bush,grind,grinder,0,0.15,0.35,route",
    ]
    assert rows(tmp_path / "utilisation.csv")[1].startswith("shop,lathe,1,0.1,0.05,0.2,")
    verdict = isleplan("check", late_run.with_name("late.json"), tmp_path / "timetable.csv")
    assert verdict == "valid makespan=0.35 tardiness=0.45\n"
    for chart in "r.html", "gantt.svg":
        text = (tmp_path / chart).read_text()
        assert "ends late" in text
        assert "operation grind" in text
        assert "operation bore" not in text
    assert "best weighted tardiness" in (tmp_path / "convergence.svg").read_text()


def test_skipped_operations_load_no_machine(late_run):
    assert Resources.machines(Timing(Plan.of(load_run(late_run)))).loads(7).sum(axis=1) == pytest.approx([5, 2, 4])


@pytest.mark.parametrize(("known", "said"), [(0, "falls short of"), (0.3, "0.3, is 50%"), (0.5, "a new record")])
def test_a_best_known_value_is_of_the_objective(report, late_run, tmp_path, known, said):
    (tmp_path / "known.csv").write_text(f"instance,value\nlate,{known}\n")
    assert said in report(late_run, "--out", tmp_path / "r.html", "--best-known", tmp_path / "known.csv")[1]


def test_a_study_never_compares_objectives(isleplan, report, late_shop, tmp_path):
    (tmp_path / "late.json").write_text(json.dumps(late_shop))
    (tmp_path / "s.toml").write_text("""instances = ["late.json"]
        seeds = 2
        [fixed]
        algorithm = "ga"
        threads = 1
        generations = 5
        [vary]
        objective = ["makespan", "flow-time"]
        population = [20, 30]""")
    isleplan("study", tmp_path / "s.toml", "--out", tmp_path / "s")
    assert "never compared" in report(tmp_path / "s", "--tables", tmp_path)[1]
    for objective, best in ("makespan", "0.35"), ("flow-time", "1.3"):
        assert [row.split(",")[-9] for row in rows(tmp_path / f"late-{objective}-results.csv")] == [best, best]
    assert load_study(tmp_path / "s" / "study.h5").summary() == load_study(tmp_path / "s").summary()
    with h5py.File(tmp_path / "s" / "study.h5") as file:
        assert file.attrs["format_version"] == 2


def test_numbers_have_no_exponent_and_no_binary_noise():
    values = [0.000001, 0.1 + 0.2, 1200.0, 0.0, 2**53 + 1, 1234567890.123456]
    assert list(map(number, values)) == ["0.000001", "0.3", "1200", "0", "9007199254740993", "1234567890.123456"]
