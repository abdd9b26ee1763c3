"""The builder."""

import copy
import json
import pickle
from datetime import date, datetime, timedelta
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT

import isleplan
from isleplan import Model

SHIPPED = [
    *sorted(ROOT.glob("instances/cases/**/*.json")),
    *(ROOT / "instances" / name for name in ("ragged-12x50.json", "choices-due-15x134.json")),
    ROOT / "instances/factories/factory-20x86.json",
    ROOT / "examples/pumps.json",
    ROOT / "tests/end_to_end/inputs/same-step-names.json",
]


@pytest.fixture
def model():
    model = Model(start=datetime(2027, 1, 4))
    model.add_plant("east")
    model.add_plant("west")
    model.add_machine("saw", "east")
    model.add_machine("lathe", "west")
    model.add_worker("turner", ["lathe"])
    model.add_part("axle", lot=2)
    model.add_operation("axle", "cut", {"saw": 5})
    model.add_operation("axle", "turn", {"lathe": 7}, after="cut")
    model.add_part("cart")
    model.add_operation("cart", "build", {"saw": 1}, needs="axle")
    return model


def test_every_key_of_the_file_can_be_built():
    model = Model(
        "all", start=date(2027, 1, 4), time_unit="hours", unit_load=5, plant_transport=timedelta(hours=2), setup=1,
        setup_mode="detached", unbroken_setups=True, note="a note",
    )  # fmt: skip
    east, west = model.add_plant("east", transport=timedelta(minutes=15)), model.add_plant("west")
    saw = model.add_machine("saw", east, available_from=datetime(2027, 1, 4, 8), initial_family="flat")
    mill, oven = model.add_machine("mill", east, unattended=True), model.add_machine("oven", west)
    model.set_transport(mill, saw, 0.5)
    model.set_plant_transport(west, east, 3)
    setter = model.add_worker("setter", [mill])
    model.add_calendar("Mon-Fri 06:00-22:00", machines=[saw], closed=[(date(2027, 1, 6), date(2027, 1, 6))])
    model.add_calendar([(0, timedelta(hours=12))], period=timedelta(days=1), also_open=[(12, 14)], workers=setter)
    model.set_setups(["round", "flat"], np.array([[0, 2], [3, 0]]))
    model.set_setup("round", "flat", timedelta(minutes=90), machine=mill)
    cart = model.add_part("cart", due=date(2027, 1, 8), weight=np.int64(2), release=3)
    build = model.add_operation(cart, "build", {oven: 1}, family=model.add_family("hot"), wait=2, unbroken=True)
    axle = model.add_part("axle", lot=10, unit_load=2, in_order=True, hand_over=0.5)
    cut = model.add_operation(axle, "cut", {saw: timedelta(minutes=6)}, family="round", setup=0.25)
    model.add_operation(axle, "plane", {mill: {setter: 0.2}}, family="flat", setup={mill: 1})
    model.add_operation(axle, "file", {saw: 0.3}, family="flat", after=[cut])
    model.add_choice(axle, [["plane"], ["file"]], name="finish")
    model.add_operation(cart, "wash", {oven: 1}, family="hot")
    model.add_precedence(cart, "wash", build)
    model.add_component(cart, build, axle)
    model.set_now(datetime(2027, 1, 4, 10, microsecond=250))
    model.fix(axle, cut, saw, datetime(2027, 1, 4, 8), end=9.5)
    assert model.to_dict() == isleplan.read(Path(__file__).with_name("every-key.json"))
    assert isleplan.check(model, model.solve(algorithm="ga", generations=2)) == []


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_an_instance_comes_back_as_it_was(path):
    shop = isleplan.read(path)
    assert (
        Model.read(path).to_dict()
        == Model.from_dict(json.loads(path.read_text()) | {"name": shop["name"]}).to_dict()
        == shop
    )


@pytest.mark.parametrize(("name", "dates"), [("shop.json", False), ("shop.json", True), ("shop.xlsx", False)])
def test_a_model_writes_what_convert_does(run, root, name, dates):
    Model.read(root / "examples/pumps.json").write(name, dates=dates)
    run.program("convert", root / "examples/pumps.json", "--out", f"program-{name}", *["--dates"] * dates)
    assert Path(name).read_bytes() == Path(f"program-{name}").read_bytes()


def test_a_matrix_over_operations_keeps_its_times_as_the_model_grows():
    parts = [{"name": name, "operations": [{"name": "cut", "times": {"saw": 1}}]} for name in "ab"]
    plants = [{"name": "east", "machines": ["saw"]}]
    model = Model.from_dict({"plants": plants, "parts": parts, "setup": {"times": [[0, 4], [9, 0]]}})
    model.add_operation("b", "trim", {"saw": 1}, after="cut")
    assert model.to_dict()["setup"] == {"mode": "attached", "times": [[0, 4, 0], [9, 0, 0], [0, 0, 0]]}
    model.add_operation("a", "wash", {"saw": 1}, family="wet")
    model.set_setup("wet", "b/cut", 6)
    setup = model.to_dict()["setup"]
    assert setup["families"] == ["a/cut", "b/cut", "trim", "wet"]
    assert setup["times"] == [[0, 4, 0, 0], [9, 0, 0, 0], [0, 0, 0, 0], [0, 6, 0, 0]]


def test_one_plant_needs_no_name_and_numbers_are_names():
    model = Model()
    model.add_operation(model.add_part(np.int64(7)), 10, {model.add_machine(1): Fraction(5, 2)})
    [row] = model.solve().schedule
    assert (row["plant"], row["part"], row["operation"], row["machine"], row["end"]) == ("plant", "7", "10", "1", 2.5)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m: m.add_plant("east"), 'plant "east": duplicate name "east"$'),
        (lambda m: m.add_plant("north", transport=-1), 'plant "north": transport: found the negative'),
        (lambda m: m.add_machine("saw", "west"), 'machine "saw": duplicate name'),
        (lambda m: m.add_machine("mill"), "expected one of east, west"),
        (lambda m: m.add_machine("mill", "eats"), 'unknown plant "eats".*did you mean "east"'),
        (lambda m: m.add_machine("mill", "east", available_from="soon"), 'available_from.mill: found "soon"'),
        (lambda m: m.add_worker("turner"), "duplicate name"),
        (lambda m: m.add_worker("sawyer", ["swa"]), 'unknown machine "swa".*did you mean "saw"'),
        (lambda m: m.add_part("axle"), "duplicate name"),
        (lambda m: m.add_part(None), "expected a name"),
        (lambda m: m.add_part("hub", lot=0), 'part "hub": lot: found 0'),
        (lambda m: m.add_part("hub", due=float("nan")), 'part "hub": due: found nan'),
        (lambda m: m.add_part("hub", hand_over=2), "expected a share"),
        (lambda m: m.add_operation("axel", "bore", {"saw": 1}), 'unknown part "axel".*did you mean "axle"'),
        (lambda m: m.add_operation("axle", "cut", {"saw": 1}), "duplicate name"),
        (lambda m: m.add_operation("axle", "bore", {}), "has no machine"),
        (lambda m: m.add_operation("axle", "bore", 5), "times: found"),
        (lambda m: m.add_operation("axle", "bore", {"lath": 1}), '"bore" of part "axle": times: .*mean "lathe"'),
        (lambda m: m.add_operation("axle", "bore", {"lathe": {"turnr": 1}}), 'did you mean "turner"'),
        (lambda m: m.add_operation("axle", "bore", {"saw": -1}), "times.saw: found the negative"),
        (lambda m: m.add_operation("axle", "bore", {"saw": timedelta(seconds=20)}), "not exact in minutes"),
        (lambda m: m.add_operation("axle", "bore", {"saw": 1}, after="trun"), 'did you mean "turn"'),
        (lambda m: m.add_operation("axle", "bore", {"saw": 1}, needs="cart"), "form a cycle"),
        (lambda m: m.add_operation("cart", "bore", {"saw": 1}, needs="axel"), 'did you mean "axle"'),
        (lambda m: m.add_precedence("axle", "turn", "cut"), "form a cycle"),
        (lambda m: m.add_component("axle", "cut", "cart"), "form a cycle"),
        (lambda m: m.add_choice("axle", [["cut"], ["trun"]]), 'did you mean "turn"'),
        (lambda m: m.set_setup("cut", "trun", 1), 'unknown family "trun"'),
        (lambda m: m.set_setup("cut", "turn", None), "found nothing"),
        (lambda m: m.set_setups(["a", "b"], [[0, 1]]), "found 1 row, expected 2"),
        (lambda m: m.set_transport("saw", "lathe", 1), "two plants"),
        (lambda m: m.set_plant_transport("east", "west", 1e-7), "at most 6 decimal places"),
        (lambda m: m.add_calendar("Mon-Fry 06:00-22:00"), "^calendar: open"),
        (lambda m: m.add_calendar(closed=[(5, 2)]), "runs backwards"),
        (lambda m: m.add_calendar(closed=[(2, 5)], workers=["turnr"]), 'did you mean "turner"'),
        (lambda m: m.set_now("2027-02-30"), "now: "),
        (lambda m: m.fix("axle", "cut", "lathe", 0), "which its times do not list"),
        (lambda m: m.fix("axle", "turn", "lathe", 0), "needs a worker"),
        (lambda m: m.fix("axle", "cut", "saw", 0, end=3), "only a fact"),
        (lambda _: Model(time_unit="weeks"), "expected one of seconds"),
        (lambda _: Model(setup=timedelta(hours=1)), "time_unit"),
        (lambda _: Model().add_part("hub", due=date(2027, 1, 4)), "need a clock"),
    ],
)
def test_a_mistake_is_refused_at_once_and_changes_nothing(model, mistake, message):
    before = model.to_dict()
    with pytest.raises(ValueError, match=message) as caught:
        mistake(model)
    assert "…" not in str(caught.value)
    assert model.to_dict() == before


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m: m.add_part("hub"), "found no operation"),
        (lambda m: m.add_plant("north"), "found no machine"),
        (lambda m: m.fix("axle", "turn", "lathe", 50, worker="turner"), "must be fixed too"),
        (lambda m: m.add_choice("cart", [["build"], []]), "skip"),
        (lambda m: m.add_operation("axle", "bake", {"saw": 999}, unbroken=True), "fits no shift"),
    ],
)
def test_a_fault_of_the_whole_names_the_line_that_made_it(model, mistake, message):
    model.add_calendar("06:00-14:00")
    mistake(model)
    with pytest.raises(ValueError, match=message) as caught:
        model.solve()
    assert f'File "{__file__}", line {mistake.__code__.co_firstlineno}\n    (lambda m: m.' in str(caught.value)


def test_no_option_gives_a_timedelta_another_length():
    model = Model(time_unit="hours")
    model.add_operation(model.add_part("axle"), "cut", {model.add_machine("saw"): timedelta(minutes=30)})
    assert model.solve(start="2027-01-04", time_unit="hours").schedule[0]["end_date"] == "2027-01-04 00:30"
    with pytest.raises(ValueError, match="the model counts hours"):
        model.solve(start="2027-01-04", time_unit="minutes")
    Path("shop.csv").write_text("part,operation,machine,time (h)\naxle,cut,saw,1\n")
    with pytest.raises(ValueError, match="timedelta"):
        Model.read("shop.csv", time_unit="minutes").add_part("hub", due=timedelta(hours=1))


def test_a_copy_is_a_model_of_its_own(model):
    before = model.to_dict()
    for other in copy.deepcopy(model), pickle.loads(pickle.dumps(model)):
        other.set_now(30)
        assert other.to_dict() == before | {"now": 30}
    assert model.to_dict() == before
