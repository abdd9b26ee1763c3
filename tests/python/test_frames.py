"""pandas in and out."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

import isleplan

QUICK = {"algorithm": "ga", "generations": 3, "population": 10}


def routing(**columns):
    return pd.DataFrame(
        {"part": ["axle", "axle"], "operation": ["cut", "turn"], "machine": ["saw", "lathe"], "time": [2, 3]} | columns
    )


@pytest.mark.filterwarnings("ignore::isleplan.IsleplanWarning")
@pytest.mark.parametrize(
    "file",
    [
        "examples/workshop.csv",
        *(
            f"tests/end_to_end/inputs/{name}.csv"
            for name in ("routing", "routing-due", "sheets/wide", "sheets/heading-units", "sheets/machine-list")
        ),
    ],
)
def test_a_frame_is_read_as_its_file_is(root, file):
    expected, frame = isleplan.read(root / file) | {"name": "instance"}, pd.read_csv(root / file)
    for given in frame, frame.convert_dtypes(), frame.set_index(frame.columns[0]):
        assert isleplan.read(given) == expected


def test_cells_may_hold_the_types_of_pandas():
    frame = routing(
        time=pd.to_timedelta(["90s", "1h"]),
        setup=np.array([0.1, np.nan], np.float32),
        after=[[], ["cut"]],
        unbroken=[True, False],
        machine=pd.Categorical(["saw", "lathe"]),
        release=pd.to_datetime(["2027-01-04 06:30", None]),
        due=pd.to_datetime(["2027-01-05", "2027-01-05"]),
    )
    [part] = isleplan.read(frame, start=date(2027, 1, 4), time_unit="minutes")["parts"]
    assert (part["release"], part["due"]) == (390, 2 * 1440)
    assert part["operations"] == [
        {"name": "cut", "times": {"saw": 1.5}, "setup": 0.1, "unbroken": True},
        {"name": "turn", "times": {"lathe": 60}, "after": ["cut"]},
    ]


def test_a_timedelta_has_no_thousands_and_a_listed_name_may_have_a_comma():
    frame = routing(time=pd.to_timedelta([1125, 2000], unit="ms"), machine=[["press, large"], ["saw", "mill"]])
    steps = isleplan.read(frame)["parts"][0]["operations"]
    assert [step["times"] for step in steps] == [{"press, large": 1.125}, {"saw": 2, "mill": 2}]


def test_a_column_may_have_several_headings():
    frame = pd.DataFrame({"job": ["axle"], "step": [1], "saw": [3], "mill": [4]})
    shop = isleplan.read(frame, column={"time": ["saw", "mill"]})
    assert shop["parts"][0]["operations"][0]["times"] == {"saw": 3, "mill": 4}


def test_an_operation_that_needs_no_worker_has_an_empty_one():
    result = isleplan.solve(routing(worker=["sawyer", None]), **QUICK)
    assert result.schedule_frame()["worker"].tolist() == ["sawyer", ""]


def test_a_dict_of_frames_is_read_as_a_workbook():
    orders = pd.DataFrame({"order": ["first", "second"], "part": "axle", "lot": [4, 6], "due": [-5, 40]})
    shop = isleplan.read({"routings": routing(), "orders": orders})
    assert [(part["name"], part["lot"], part["due"]) for part in shop["parts"]] == [("first", 4, -5), ("second", 6, 40)]


def test_a_frame_takes_the_options_of_reading_and_gives_the_warnings():
    frame = routing(time=[0.1 + 0.2, 1]).rename(columns={"machine": "Cell"})
    with pytest.warns(isleplan.IsleplanWarning, match="rounded") as caught:
        model = isleplan.Model.read(frame, column={"machine": "Cell"})
    assert (model.solve().makespan, caught[0].filename) == (1.3, __file__)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (pd.DataFrame(), "no columns"),
        (routing().iloc[:0], "^DataFrame: "),
        (routing().drop(columns="time"), "lacks time"),
        (routing(time=[1, -1]), "^DataFrame: line 3, column time: found the negative"),
        (routing(time=[1, np.inf]), "line 3, column time"),
        (routing(machine=["saw", {"lathe": 3}]), "line 3, column machine"),
        (routing(time=[1, None]), "line 3, column time"),
        (routing(due=pd.Timestamp("2027-01-05")), "when the plan begins"),
    ],
)
def test_a_faulty_frame_is_a_value_error(frame, message):
    with pytest.raises(ValueError, match=message):
        isleplan.solve(frame)


def test_the_frames_of_a_dated_result_have_timestamps(root):
    shop = isleplan.read(root / "examples/pumps.json")
    result = isleplan.solve(shop, **QUICK)
    schedule, orders = result.schedule_frame(), result.orders_frame().set_index("part")
    assert (schedule["end_date"] == pd.Timestamp("2027-03-01 06:00") + pd.to_timedelta(schedule["end"], "min")).all()
    assert orders["start"].to_dict() == schedule.groupby("part")["start_date"].min().to_dict()
    assert orders["finish"].to_dict() == schedule.groupby("part")["end_date"].max().to_dict()
    assert orders.loc["pump-40", "due"] == pd.Timestamp("2027-03-03 12:00")
    assert orders["due"].isna().sum() == 4
    assert isleplan.check(shop, schedule) == isleplan.check(shop, schedule.drop(columns=["start", "end"])) == []


def test_the_orders_add_up_to_the_tardiness(root):
    result = isleplan.solve(root / "instances/choices-due-15x134.json", **QUICK)
    orders = result.orders_frame()
    assert (orders["late_by"] * orders["weight"]).sum() == result.value > 0
    assert orders["finish"].max() == result.makespan


def test_the_trace_has_a_row_for_each_generation_and_island(plants):
    result = isleplan.solve(plants, **QUICK, islands=2)
    table = result.trace_frame().pivot(index="generation", columns="island", values="best")
    assert (table.index.tolist(), table.to_numpy().tolist()) == ([0, 1, 2, 3], result.trace.best.tolist())


def test_pandas_is_optional(run, plants):
    source = """
        import sys
        sys.modules["pandas"] = None
        import isleplan
        result = isleplan.Model.read(sys.argv[1]).solve(algorithm="ga", generations=1)
        try:
            result.schedule_frame()
        except ImportError as error:
            print(error)
    """
    assert "pip install pandas" in run.python(source, plants)
