"""Reports of an instance with a schedule table."""

import re
from pathlib import Path

import pytest

from isleplan_report import load_run
from isleplan_report.gantt.content import Gantt
from isleplan_report.gantt.marks import BROKEN
from isleplan_report.gantt.printed import printed
from isleplan_report.records.verdict import parse_verdict
from isleplan_report.sections.check_report import check_report
from isleplan_report.sections.run_report import run_report

INSTANCES = Path(__file__).resolve().parents[2] / "instances"


def tables_of(report):
    return {table.name: table.rows for table in report.tables}


def checked(isleplan, instance, schedule):
    return check_report(parse_verdict(isleplan("check", instance, schedule, "--json")), instance, schedule, [])


@pytest.mark.parametrize("shop", ["factories/factory-60x260", "due-20x86"])
def test_an_unedited_schedule_has_the_tables_of_its_run(isleplan, solve, edit_schedule, shop):
    run_file = solve(shop)
    of_run = tables_of(run_report(load_run(run_file), run_file))
    of_table = tables_of(checked(isleplan, run_file, edit_schedule(run_file)))
    del of_run["provenance"]
    for row in of_run["timetable"] + of_table["timetable"]:
        del row[7]  # The checker numbers the order anew, by start.
    assert of_table == of_run


def test_a_start_that_was_put_off_is_slack(isleplan, edit_schedule, assembly_run):
    report = checked(isleplan, assembly_run, edit_schedule(assembly_run, build={"start": 12.5, "end": 15.5}))
    assert report.conclusion == (
        "The schedule keeps every rule, and has makespan 15.5. 2 of 3 parts are late, with a weighted tardiness of 6.5."
    )
    tables = tables_of(report)
    assert [(row[1], row[6]) for row in tables["critical-path"]] == [("build", "slack")]
    chain = [(row[5], row[2]) for row in tables["late-chains"] if row[0] == "pump"]
    assert chain[-3:] == [("transport", 11), ("slack", 12.5), ("work", 15.5)]


def test_slack_begins_once_the_shop_is_open(isleplan, solve, edit_schedule):
    run_file = solve(
        {
            "plants": [{"name": "shop", "machines": ["saw"]}],
            "calendars": [{"closed": [[0, 5]]}],
            "parts": [{"name": "pin", "due": 1, "operations": [{"name": "cut", "times": {"saw": 2}, "setup": 1}]}],
        }
    )
    chain = tables_of(checked(isleplan, run_file, edit_schedule(run_file, cut={"start": 9, "end": 11})))["late-chains"]
    assert [(row[5], row[2]) for row in chain] == [("closed", 5), ("slack", 8), ("setup", 9), ("work", 11)]


@pytest.mark.parametrize(
    ("edits", "marked", "drawn", "times_judged"),
    [
        ({"build": {"start": 9, "end": 12}}, ["build", "mill"], 3, True),
        ({"build": {"start": 20}}, ["build"], 3, True),
        ({"mill": {"machine": "lathe"}}, ["mill"], 3, False),
        ({"turn": {"worker": "<nobody>"}}, ["turn"], 3, False),
        ({"turn": [{}, {"start": 20, "end": 24}]}, ["turn"], 3, False),
        ({"turn": {"machine": "<b>press"}}, [], 2, False),
        ({"turn": [{}, {"operation": "<b>paint"}]}, [], 3, False),
        ({"turn": None, "mill": None}, [], 1, False),
    ],
)
def test_each_broken_rule_is_listed_and_its_bars_are_marked(
    isleplan, report, edit_schedule, assembly_run, edits, marked, drawn, times_judged
):
    edited = edit_schedule(assembly_run, **edits)
    messages = isleplan("check", assembly_run, edited, code=1).splitlines()
    code, said = report(assembly_run, edited, "--tables", edited.parent)
    assert (code, messages[0] in said, "times are not checked" not in said) == (0, True, times_judged)
    assert len(edited.with_name("broken-rules.csv").read_text().splitlines()) == 1 + len(messages)
    page = edited.with_name("edited-checked.html").read_text(encoding="utf-8")
    by_machine = page.partition("</figure>")[0]
    assert sorted(re.findall(r'href="#broken" data-part.*\noperation (\w+)', by_machine)) == marked
    assert by_machine.count("<rect class=bar") == drawn
    assert not re.search("<b>p|<nobody>|critical path", page.partition("<script>")[0])


def test_the_printed_chart_has_the_marks(isleplan, edit_schedule, assembly_run, one_column):
    edited = edit_schedule(assembly_run, build={"start": 9, "end": 12})
    gantt = Gantt.of(parse_verdict(isleplan("check", assembly_run, edited, "--json", code=1)))
    [axes] = printed(gantt).axes
    assert [sorted(line.get_xdata()) for line in axes.lines if line.get_marker() == BROKEN.marker] == [[5, 10.5]]
    assert axes.get_title("right") == "1 broken rule"


def test_the_schedule_of_another_shop_gives_a_page_without_a_chart(report, assembly_run, tmp_path):
    assert report(assembly_run, INSTANCES / "table6.csv", "--out", tmp_path / "page.html")[0] == 0
    assert "No row names an operation and a machine of this shop" in (tmp_path / "page.html").read_text()


def test_the_program_reports_on_a_workbook(isleplan, dated_run, tmp_path):
    isleplan("convert", dated_run, "--schedule", "plan.xlsx", "--out", "shop.xlsx", cwd=tmp_path)
    assert "keeps every rule" in isleplan("report", "shop.xlsx", "plan.xlsx", cwd=tmp_path)
    sections = re.findall("<h2>(.*?)</h2>", (tmp_path / "plan-checked.html").read_text(encoding="utf-8"))
    assert (sections[0], sections[-1]) == ("Schedule", "Utilisation")


def test_the_options_of_reading_are_those_of_check(isleplan, report, tmp_path):
    of_check = set(re.findall(r"^  (--[a-z-]+)", isleplan("check", "--help"), re.MULTILINE)) - {"--json"}
    assert (
        set(re.findall(r"^  (--[a-z-]+)", isleplan("report", "--help").partition("for reading")[2], re.M)) == of_check
    )
    (tmp_path / "shop.csv").write_text("WO,operation,Where,time\npin,cut,saw,2\n")
    (tmp_path / "plan.csv").write_text("WO,operation,Where,start,end\npin,cut,saw,0,3\n")
    options = "--column", "part=WO", "--column=machine=Where"
    assert "lasts 3, not 2" in report(tmp_path / "shop.csv", *options, tmp_path / "plan.csv")[1]


def test_a_date_that_does_not_count_is_a_caution(report, edit_schedule, changed_run):
    edited = edit_schedule(changed_run, nip={"start_date": "2027-01-08 09:00"}, cut=None)
    assert report(changed_run, edited)[0] == 0
    assert re.search("<p class=caution>.*2027-01-08", edited.with_name("edited-checked.html").read_text("utf-8"))


def test_bad_input_is_named_and_nothing_is_written(report, edit_schedule, assembly_run, monkeypatch):
    edited = edit_schedule(assembly_run)
    for words, said in [
        ([edited.with_name("absent.csv")], "absent.csv"),
        ([edited, "--format", "nonsense"], "nonsense"),
        ([edited, "--best-known", edited], "--best-known is not for"),
        ([edited, "--out", edited, "--force"], "is an input"),
    ]:
        code, error = report(assembly_run, *words)
        assert (code, said in error) == (2, True), error
    for words in ["--format", "json"], [edited, edited]:
        with pytest.raises(SystemExit, match="2"):
            report(assembly_run, *words)
    monkeypatch.setenv("ISLEPLAN_PROGRAM", str(edited.with_name("absent")))
    assert "put it on the PATH" in report(assembly_run, edited)[1]
    assert list(edited.parent.iterdir()) == [edited]
