"""Planning again from an old plan, through the real program."""

import copy
import csv
import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
HEADER = "part,operation,machine,start,end\n"


def part(name, due, times, **more):
    return {"name": name, "due": due, "operations": [{"name": "cut", "times": times, **more}]}


SHOP = {
    "clock": {"start": "2027-01-04 00:00", "unit": "hours"},
    "plants": [{"name": "works", "machines": ["saw", "laser"]}],
    "parts": [
        part("a", 4, {"saw": 4}),
        part("b", 10, {"saw": 4, "laser": 9}, setup=2),
        part("c", 14, {"saw": 4, "laser": 5}),
    ],
}
PLAN = HEADER + "a,cut,saw,0,4\nb,cut,saw,6,10\nc,cut,saw,10,14\n"


class Replanner:
    """Plans SHOP again from PLAN, after a test has edited either."""

    def __init__(self, isleplan):
        self.isleplan = isleplan
        self.shop = copy.deepcopy(SHOP)
        self.write("old.csv", PLAN)

    def write(self, name, text):
        (self.isleplan.folder / name).write_text(text)

    def close(self, machine, *span):
        self.shop["calendars"] = [{"machines": [machine], "closed": [span]}]

    def arguments(self, *options):
        self.write("shop.json", json.dumps(self.shop))
        files = ("--out", "new.h5", "--schedule", "new.csv", "--force")
        return ("shop.json", "--start-from", "old.csv", "--generations", 3, "--threads", 1, *files, *options)

    def __call__(self, *options):
        """Returns the JSON, each part's machine, start and end, and the messages."""
        result = self.isleplan("solve", *self.arguments(*options), "--json")
        assert self.isleplan("check", "new.h5", "new.csv").stdout.startswith("valid")
        rows = csv.DictReader((self.isleplan.folder / "new.csv").read_text().splitlines())
        places = {row["part"]: (row["machine"], float(row["start"]), float(row["end"])) for row in rows}
        return json.loads(result.stdout), places, result.stderr


@pytest.fixture
def replan(isleplan):
    return Replanner(isleplan)


@pytest.mark.parametrize("now", ["5", "5.5", "2027-01-04 05:20"])
def test_a_setup_that_has_begun_keeps_its_place(replan, now):
    result, places, notes = replan("--now", now, "--change-cost", 1)
    assert (result["value"], result["changes"], places["b"]) == (0, 0, ("saw", 6, 10))
    assert "1 operation begun, 0 of them ending later, and 1 set up for" in notes


def test_a_setup_starts_again_after_a_breakdown(replan):
    replan.close("saw", 5, 7)
    assert replan("--now", 5, "--change-cost", 1e9)[1]["b"] == ("saw", 9, 13)


@pytest.mark.parametrize("now", [3, 5])
def test_work_pauses_on_a_machine_that_has_been_closed(replan, now):
    replan.close("saw", 3, 20)
    assert replan("--now", now)[1]["a"] == ("saw", 0, 21)


@pytest.mark.parametrize(("cost", "value", "changes"), [(0.5, 0, 2), (10, 8, 1), (1e18, 24, 0)])
def test_a_higher_cost_buys_fewer_changes(replan, cost, value, changes):
    replan.close("saw", 4, 16)
    replan.shop["parts"][2]["due"] = 10
    replan.shop["parts"][1]["operations"][0]["times"]["laser"] = 3
    replan.shop["parts"][1]["due"] = 14
    result, _, _ = replan("--now", 4, "--change-cost", cost)
    assert (result["value"], result["changes"]) == (value, changes)


def test_parts_and_machines_come_and_go(replan, algorithm):
    replan.write("old.csv", HEADER + "a,cut,saw,0,4\nold,cut,saw,4,5\nb,cut,torch,0,8\n")
    result, places, notes = replan("--change-cost", 1e9, "--algorithm", algorithm)
    assert (result["changes"], set(places)) == (1, {"a", "b", "c"})
    assert '1 part added ("c"); 1 part gone ("old"); 1 operation without the old machine or worker' in notes


def test_work_on_a_machine_that_is_gone_is_done_again_only_if_it_was_under_way(replan):
    replan.write("old.csv", HEADER + "a,cut,saw,0,4\nc,cut,torch,0,1\nb,cut,torch,1,8\n")
    _, places, warnings = replan("--now", 2)
    assert places["c"][1:] == (0, 1)
    assert places["b"][1] >= 2
    assert '"b" was under way, and starts again' in warnings


def test_actuals_alone_give_the_facts(replan):
    replan.write("done.csv", "Job,Operation,Machine,Start,End\nc,cut,laser,2027-01-04 00:30,\nb,cut,saw,,\n")
    _, places, _ = replan("--now", 3, "--actuals", "done.csv")
    assert (places["c"], places["a"]) == (("laser", 0.5, 5.5), ("saw", 3, 7))
    assert replan("--now", 7, "--actuals", "done.csv")[1]["c"] == ("laser", 0.5, 7)
    replan.write("done.csv", HEADER)
    assert replan("--now", 3, "--actuals", "done.csv")[1]["a"] == ("saw", 3, 7)


def test_the_summary_says_what_changed(replan, isleplan):
    replan.close("saw", 4, 30)
    summary = isleplan("solve", *replan.arguments("--now", 4)).stdout
    assert "c     cut: from saw to laser, at 2027-01-04 04:00\n" in summary
    assert "b     now late: 2027-01-04 20:00 instead of 2027-01-04 10:00\n" in summary
    assert "2 changes to the old plan; 1 part now late, 0 later and 1 earlier\n" in summary


def test_the_next_replanning_keeps_the_facts_under_another_clock(replan, isleplan):
    replan.write("done.csv", HEADER + "a,cut,saw,1,7\n")
    replan("--now", 8, "--actuals", "done.csv")
    replan.shop["clock"]["start"] = "2027-01-03 00:00"
    replan.write("shop.json", json.dumps(replan.shop))
    isleplan.solve("shop.json", "--start-from", "new.h5", "--now", "2027-01-04 08:00", "--out", "next.h5")
    fixed = json.loads(isleplan("convert", "next.h5").stdout)["parts"][0]["operations"][0]["fixed"]
    assert fixed == {"machine": "saw", "start": 25, "end": 31}


@pytest.mark.parametrize("end", [3.5, 9])
def test_the_next_replanning_keeps_an_end_that_is_on_record(replan, isleplan, end):
    replan.close("saw", 3, 20)
    replan.write("done.csv", HEADER + f"a,cut,saw,0,{end}\n")
    replan("--now", 4, "--actuals", "done.csv")
    isleplan.solve("new.h5", "--resume", "--start-from", "old.csv", "--now", 4, "--actuals", "done.csv")
    isleplan.solve("shop.json", "--start-from", "new.h5", "--now", 6, "--out", "next.h5")
    assert json.loads(isleplan("convert", "next.h5").stdout)["parts"][0]["operations"][0]["fixed"]["end"] == end


def test_work_that_began_before_a_later_clock_keeps_its_end(replan, isleplan):
    replan("--now", 1)
    replan.shop["clock"]["start"] = "2027-01-04 02:00"
    replan.write("shop.json", json.dumps(replan.shop))
    again = isleplan("solve", "shop.json", "--start-from", "new.h5", "--now", 1, "--out", "next.h5")
    assert "began before the clock's start" in again.stderr
    assert json.loads(isleplan("convert", "next.h5").stdout)["parts"][0]["operations"][0]["fixed"]["end"] == 2


def test_a_start_during_a_closure_gets_a_warning(replan):
    replan.close("saw", 5, 20)
    assert '"b" was planned to start during a closure' in replan("--now", 7)[2]


def test_what_starts_just_now_keeps_its_start_if_it_can(replan):
    replan.write("done.csv", HEADER + "a,cut,saw,0,4\nb,cut,saw,5,\nc,cut,laser,5,\n")
    _, places, warnings = replan("--now", 5, "--actuals", "done.csv")
    assert (places["b"], places["c"]) == (("saw", 7, 11), ("laser", 5, 10))
    assert "starts just now" in warnings


@pytest.mark.parametrize(
    ("options", "table", "message"),
    [
        ("--now 5 --actuals table.csv", "a,drill,saw,0,4", 'table.csv: line 2: operation "drill" is unknown in part'),
        ("--now 5 --actuals table.csv", "a,cut,saw,6,", "starts at 2027-01-04 06:00, after now"),
        ("--now 5 --actuals table.csv", "a,cut,saw,3,2", "before its start"),
        ("--now 5 --actuals table.csv", "a,cut,laser,0,2", 'cannot be done on machine "laser"'),
        ("--now 5 --actuals table.csv", "a,cut,saw,0,2\na,cut,saw,2,4", "is already on line 2"),
        ("--now 5 --actuals table.csv", "a,cut,saw,,2", "the row has an end"),
        ("--actuals table.csv", "a,cut,saw,0,2", "needs --now"),
        ("--start-from table.csv", "x,cut,saw,0,2", "is a schedule of another shop"),
        ("--start-from table.csv", "a,1,saw,0,2\nb,1,saw,2,4", "is a schedule of another shop"),
        ("--start-from table.csv", "a,cut,saw,0,4\nb,cut,saw,2,6", "before the operation of line 2 has ended"),
        ("--start-from old.csv --now soon", "", '--now: found "soon"'),
        ("--start-from old.csv --now 2026-01-01", "", "before the clock's start"),
        ("--start-from old.csv --schedule old.csv --force", "", "is also given to --start-from"),
        ("--change-cost 3", "", "needs --start-from"),
    ],
)
def test_bad_input_is_named_and_harms_nothing(replan, isleplan, options, table, message):
    replan.write("shop.json", json.dumps(SHOP))
    replan.write("table.csv", HEADER + table + "\n")
    assert message in isleplan.refuses("solve", "shop.json", *options.split())
    assert (isleplan.folder / "old.csv").read_text() == PLAN
    assert list(isleplan.folder.glob("*.h5")) == []


def test_actuals_must_begin_a_route_at_its_beginning(isleplan):
    (isleplan.folder / "done.csv").write_text(HEADER + "gear,20,lathe,0,\n")
    message = isleplan.refuses("solve", ROOT / "examples/workshop.csv", "--now", 5, "--actuals", "done.csv", ranks=2)
    assert 'so "10", which comes before it, must be fixed too' in message


def test_one_seed_has_one_result_on_any_ranks_and_after_the_old_plan_is_gone(isleplan):
    shop = ROOT / "instances/factories/factory-20x86.json"
    old = isleplan.solve(shop, "--generations", 0, "--out", "old.h5")
    again = (shop, "--start-from", "old.h5", "--now", old["makespan"] // 4, "--change-cost", 20)
    search = ("--population", 2, "--islands", 3)
    new = isleplan.solve(*again, *search, "--generations", 3, "--threads", 1, "--out", "whole.h5")
    assert new["changes"] > 0
    assert new["value"] + 20 * new["changes"] < old["value"]
    isleplan.solve(*again, *search, "--generations", 0, "--out", "legs.h5", ranks=2)
    isleplan.solve(*again, "--generations", 1, "--out", "legs.h5", "--resume")
    (isleplan.folder / "old.h5").unlink()
    isleplan.solve(shop, "--generations", 2, "--out", "legs.h5", "--resume")
    isleplan.solve("legs.h5", "--generations", 3, "--resume", ranks=3)
    assert isleplan.outcome("legs.h5") == isleplan.outcome("whole.h5")
    assert "--now: found 7" in isleplan.refuses("solve", "legs.h5", "--resume", "--now", 7)
