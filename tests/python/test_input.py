"""What is accepted, and how the rest is refused."""

import decimal
import subprocess
from datetime import date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pytest

import isleplan


def shop(time=2.5, lot=3, machines=("saw", "drill"), transport=((0, 4), (6, 0)), part="axle"):
    steps = [{"name": "cut", "times": {machines[0]: time}}, {"name": "bore", "times": {machines[1]: 1}}]
    return {
        "plants": [{"name": "east", "machines": machines, "transport": transport}],
        "parts": [{"name": part, "lot": lot, "in_order": True, "operations": steps}],
    }


@pytest.mark.parametrize("time", [np.float64(0.1), np.float32(0.1), np.array(0.1), Decimal("0.1")])
def test_numpy_values_mean_what_they_print(time):
    given = shop(time, np.uint8(3), np.array(["saw", "drill"]), np.array([[0, 4.1], [6, 0]], np.float32))
    result = isleplan.solve(given, seed=np.int64(5), mutation_rate=np.float32(0.3), quiet=np.True_)
    assert result.schedule == isleplan.solve(shop(0.1, transport=[[0, 4.1], [6, 0]])).schedule
    assert (result.makespan, result.seed, result.run.config["mutation-rate"]) == (7.4, 5, 0.3)


def test_a_table_takes_the_options_of_reading(tmp_path):
    table = tmp_path / "shop.csv"
    table.write_text("WO,Pos,Cell,Run\na,1,saw,10\n")
    columns = {"operation": "Pos", "machine": "Cell", "time": "Run"}
    reading = {"column": columns, "start": date(2027, 1, 4), "time_unit": "hours", "shifts": ["Mon-Fri 06:00-14:00"]}
    result = isleplan.solve(table, schedule=tmp_path / "plan.xlsx", **reading)
    assert result.schedule[0]["end_date"] == "2027-01-05 08:00"
    assert isleplan.check(table, tmp_path / "plan.xlsx", **reading) == []
    assert isleplan.check(isleplan.read(table, **reading), result.schedule) == []
    with pytest.raises(TypeError, match="seed"):
        isleplan.read(table, seed=1)


def test_dates_go_in_and_come_out():
    calendars = [{"open": ["Mon-Fri 08:00-16:00"]}]
    given = shop() | {"clock": {"start": date(2027, 1, 4), "unit": "hours"}, "calendars": calendars}
    given["parts"][0]["release"] = datetime.fromisoformat("2027-01-08 12:00")
    result = isleplan.solve(given)
    assert [row["end_date"] for row in result.schedule] == ["2027-01-11 11:30", "2027-01-12 10:30"]
    assert "Mon" in result.gantt()._repr_svg_()


def test_the_decimal_context_of_the_caller_changes_no_time():
    given = shop(Decimal("1234.567891"), lot=1)
    expected = isleplan.solve(given)
    with decimal.localcontext(prec=2, traps=[decimal.Inexact, decimal.FloatOperation]):
        result = isleplan.solve(given, start_from=expected)
        assert result.schedule == expected.schedule
        assert isleplan.check(given, result.schedule) == isleplan.check(given, result.schedule_frame()) == []
        assert "makespan 1239.567891" in result.gantt()._repr_svg_()


def test_a_timedelta_counts_in_the_unit_of_the_clock():
    clock = {"clock": {"start": np.datetime64("2027-01-04T00:00", "ns"), "unit": "hours"}}
    for time in timedelta(minutes=150), np.timedelta64(150 * 60 * 10**9, "ns"):
        assert isleplan.read(shop(time) | clock) == isleplan.read(shop(2.5) | clock)
    assert isleplan.solve(shop(), generations=0, time_limit=timedelta(minutes=2)).run.config["time-limit"] == 120


@pytest.mark.parametrize("name", ["=1+1", "'=x", 'a,"b"', " 7 ", "축", "total"])
def test_any_name_comes_back_as_it_was(name):
    result = isleplan.solve(shop(1e-6, part=name))
    assert {row["part"] for row in result.schedule} == {name}
    assert isleplan.check(shop(1e-6, part=name), result.schedule) == []


def test_check_names_the_broken_rules():
    first, second = isleplan.solve(shop()).schedule
    [message] = isleplan.check(shop(), [first, second | {"start": np.int64(0), "end": np.float64(3)}])
    assert "bore" in message


def test_read_takes_the_options_of_reading(root):
    many = root / "tests/end_to_end/inputs/orlib-many.txt"
    assert isleplan.read(many, instance=1) != isleplan.read(many, instance=2)
    assert isleplan.read(many.with_name("routing-cp949.csv"), encoding="cp949")["parts"]


@pytest.mark.parametrize(
    ("file", "options"),
    [("missing.json", {}), ("table6.csv", {"format": "json"}), ("plants-10x43.json", {"elite": 500})],
)
def test_a_value_error_has_the_message_of_the_program(run, root, file, options):
    path = root / "instances" / file
    with pytest.raises(ValueError) as caught:
        isleplan.solve(path, **options)
    command = [run.folder / "isleplan", "solve", path, *(f"--{name}={value}" for name, value in options.items())]
    printed = subprocess.run(command, capture_output=True, text=True, check=False).stderr
    assert str(caught.value).splitlines()[0] in printed


def holding_itself():
    loop = {}
    loop["parts"] = [loop]
    return loop


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        (shop(-1), {}, r"instance: .*times.*-1"),
        (shop(np.nan), {}, r"instance: parts\[0\].operations\[0\].times.saw: found nan"),
        (shop({2}), {}, r"found \{2\}"),
        (shop(part="\ud800"), {}, "surrogate"),
        (holding_itself(), {}, "holds itself"),
        (None, {}, "instance: .*null"),
        ("a\0b", {}, "the name of a file"),
        ("\udcff.json", {}, r"\.json"),
        (shop(), {"ilands": 2}, "unknown option .*islands"),
        (shop(), {"islands": 0}, "--islands: found"),
        (shop(), {"seed": 10**400}, "--seed: found"),
        (shop(), {"time_limit": [1]}, "--time-limit: found"),
        (shop(), {"out": 3}, "the name of a file"),
        (shop(), {"population": 10**9, "islands": 1000, "algorithm": "ga"}, "memory"),
        (shop(), {"progress": True}, "progress: found True"),
        (shop(timedelta(hours=1)), {}, "needs a Model's time_unit or a clock's unit"),
        (shop(), {"on_best": 1}, "on_best: found 1"),
        (shop(), {"start_from": 3}, "start_from: found 3"),
        (shop(), {"start_from": [{"part": "axle"}]}, "start_from: .*lacks"),
        (shop(), {"topology": [0, 1]}, "topology: .*pairs"),
        (shop(), {"topology": [(0, 2)], "islands": 2}, "topology: line 1: .*an island from 0 to 1"),
        (shop(), {"topology": [(0, 1), (0, 1, 1)], "islands": 2}, "topology: line 2: .*two islands"),
        (shop(), {"comm": "world"}, "comm: found"),
    ],
)
def test_bad_input_to_solve_is_a_value_error(given, options, message):
    with pytest.raises(ValueError, match=message):
        isleplan.solve(given, **options)


@pytest.mark.parametrize("schedule", [[], None, [1], [{"part": "axle"}], "missing.csv"])
def test_what_is_no_schedule_is_a_value_error(schedule):
    with pytest.raises(ValueError, match="^schedule: |^missing.csv: "):
        isleplan.check(shop(), schedule)
