"""Reading best known values, and the table against them."""

import csv

import numpy as np
import pytest

from isleplan_report import InputError, load_study
from isleplan_report.records.best_known import read_best_known


@pytest.fixture
def read(tmp_path):
    def run(content, instances=None):
        path = tmp_path / "known.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_best_known(path, instances or {"mk01": "fjsp/mk01.fjs", "공장": "a.json"})

    return run


@pytest.mark.parametrize(
    "content",
    [
        "instance,value\nmk01,40\n공장,4151\n",
        "\ufeffInstance; Value ;source\r\nMK01.fjs;40,0;a, b\r\n;;\r\n공장;4\xa0151\r\nother;n/a\r\n",
        "Best known values\n\nvalue\tinstance\n40.0\tfjsp\\mk01.fjs\n# a remark\n4.151e3\ta\n".encode("utf-16"),
        'sep=,\r"instance", "value"\r"mk01", "40"\rinstance,value\rmk01,40\r공장,4151',
    ],
)
def test_tables_as_people_save_them(read, content):
    assert read(content) == {"mk01": 40, "공장": 4151}


def test_files_of_one_name_are_told_apart_by_their_folders(read):
    instances = {"la01": "hurink/edata/la01.fjs", "la01 (2)": "hurink/rdata/la01.fjs", "la01 (3)": "vdata/la01.fjs"}
    table = "instance,value\nla01,666\nedata/la01.fjs,609\nrdata/la01,570\n"
    assert read(table, instances) == {"la01": 609, "la01 (2)": 570}


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("", "expected a header with the columns `instance` and `value`"),
        ("file,upper\nmk01,40", "expected a header"),
        ("instance,value\n", "has no values"),
        ("instance,value,value\nmk01,40,41", ":1: the header names `instance` or `value` twice"),
        ("instance,value\nmk01,forty", ":2: found the value “forty”, expected a number from 0 up"),
        ("instance,value\nmk01,-40", "expected a number from 0 up"),
        ("instance,value\nmk01,inf", "expected a number from 0 up"),
        ("instance;value\nmk01;4.151", "write 4151 or 4.1510"),
        ("instance,value\nmk01,4,151", ":2: has more cells than the header"),
        ("instance,value\nmk01,40\n\nMK01,41", ":4: “MK01” already has another value"),
        ("instance,value\n,40", "has no instance"),
        ("instance,value\n공장,40".encode("cp949"), "is not UTF-8"),
    ],
)
def test_bad_tables(read, content, said):
    with pytest.raises(InputError, match=r"known\.csv") as raised:
        read(content)
    assert said in str(raised.value)


@pytest.mark.parametrize(
    ("value", "said"),
    [
        (1363, "equals the best known"),
        (1400, "is a new record: the best known makespan was 1400"),
        (1300, "gap to the best known makespan, 1300, is 4.85%"),
        (5, "lies below the lower bound"),
    ],
)
def test_a_run(report, run_file, names, tmp_path, monkeypatch, value, said):
    monkeypatch.setattr("isleplan_report.document.page.to_html", lambda report: "")
    (tmp_path / "known.csv").write_text(f"instance,value\n{names[0]},{value}\n")
    code, message = report(run_file, "--out", tmp_path / "r.html", "--best-known", tmp_path / "known.csv")
    assert (code, said in message) == (0, True), message


def test_the_table_is_an_input(report, run_file, tmp_path):
    known = tmp_path / "best-known.csv"
    arguments = [run_file, "--out", tmp_path / "r.html", "--best-known", known, "--tables", tmp_path, "--force"]
    assert "best-known.csv: cannot be read" in report(*arguments)[1]
    known.write_text("instance,value\nx,1\n")
    assert "is an input" in report(*arguments)[1]


def test_a_study(report, topology_study, tmp_path):
    results = load_study(topology_study).results["plants-10x43"]
    makespans = {name: [result.outcome.makespan for result in runs] for name, runs in results.items()}
    least = min(map(min, makespans.values()))
    (tmp_path / "known.csv").write_text(f"instance,value\nplants-10x43.json,{least + 1}\n")
    options = ["--best-known", tmp_path / "known.csv", "--tables", tmp_path, "--collect", tmp_path]
    options += ["--table-format=csv", "--table-format=latex", "--plot-instances=0"]
    code, said = report(topology_study, "--out", tmp_path / "r.html", *options)
    assert (code, "has none for “plants-15x64”" in said) == (0, True)

    rows = list(csv.DictReader((tmp_path / "best-known.csv").read_text().splitlines()))
    for row, (name, sample) in zip(rows[:5], makespans.items(), strict=True):
        assert (row["configuration"], int(row["best"])) == (name, min(sample))
        assert float(row["mean_gap_percent"]) == pytest.approx(100 * (np.mean(sample) / (least + 1) - 1))
        assert row["new_record"] == ("yes" if min(sample) == least else "no")
    assert {(row["best_known"], row["mean_gap_percent"]) for row in rows[5:]} == {("", "")}

    latex, page = ((tmp_path / name).read_text() for name in ("best-known.tex", "r.html"))
    assert r"\multicolumn{4}{c}{2 islands, ring}" in latex
    assert (latex.count(r"\cmidrule"), f"{{*}}{least}" in latex) == (5, True)
    assert f"A new record: {least} on “plants-10x43”" in page
    assert "a run and a target that are reached, over 2 instances" in page
