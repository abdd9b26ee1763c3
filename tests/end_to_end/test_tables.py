"""Routing tables as people keep them. inputs/sheets/expected.csv says what `isleplan solve` does with each sample."""

import csv
import json
import shlex
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

SHEETS = Path(__file__).with_name("inputs") / "sheets"
EXPECTED = list(csv.DictReader((SHEETS / "expected.csv").read_text().splitlines()))
HEADER = "part,operation,machine,time"
MONDAY = ("--start", "2027-01-04", "--time-unit", "min")


@dataclass
class Read:
    shop: dict[str, Any]
    messages: str

    @property
    def warnings(self) -> list[str]:
        return [line for line in self.messages.splitlines() if "warning:" in line]

    def steps(self, key: str = "times", part: int = 0) -> list[Any]:
        return [operation.get(key) for operation in self.shop["parts"][part]["operations"]]

    def of_parts(self, key: str) -> list[Any]:
        return [part.get(key) for part in self.shop["parts"]]


Reader = Callable[..., Read]
Refuser = Callable[..., str]


@pytest.fixture
def read(isleplan: Any) -> Reader:
    """Reads a table, whose rows may be parted by " / "."""

    def run(table: str | bytes, *options: str) -> Read:
        content = table if isinstance(table, bytes) else table.replace(" / ", "\n").encode()
        (isleplan.folder / "shop.csv").write_bytes(content)
        result = isleplan("convert", "shop.csv", *options)
        return Read(json.loads(result.stdout), result.stderr)

    return run


@pytest.fixture
def refusal(isleplan: Any) -> Refuser:
    def run(table: str, *options: str) -> str:
        (isleplan.folder / "shop.csv").write_text(table.replace(" / ", "\n"))
        return str(isleplan.refuses("convert", "shop.csv", *options))

    return run


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['file']} {row['options'][:20]}".strip())
def test_each_sample_has_its_expected_outcome(isleplan: Any, row: dict[str, str]) -> None:
    shutil.copy(SHEETS / row["file"], isleplan.folder)
    budget = ("--algorithm", "ga", "--decoder", "path") if row["file"].endswith(".fjs") else ("--generations", 3)
    code = {"solved": 0, "refused": 2, "either": None}[row["outcome"]]
    result = isleplan("solve", row["file"], *shlex.split(row["options"]), *budget, "--threads", 1, "--json", code=code)
    if result.returncode == 0:
        assert json.loads(result.stdout)["value"] == float(row["value"])
        assert "warning" not in result.stderr
    assert result.returncode in (0, 2)
    assert row["says"] in result.stderr or (row["outcome"], result.returncode) == ("either", 0)


@pytest.mark.parametrize(
    "header",
    [
        "Job ID,Op No.,Machine Name,Processing Time,Order Qty,Due Date,Ready Time,Setup Time",
        "jobId,operationId,machineId,procTime,lotSize,deadline,releaseTime,changeover",
        "WORK_ORDER,OP_SEQ,WORK_CTR,RUN_TIME,QTY,DUE_DATE,ARRIVAL_TIME,SETUP",
        "Order #,Process,M/C,Std. cycle time,Pcs,Delivery date,Earliest start,Set-up",
        "Auftragsnummer,Arbeitsgang,Arbeitsplatz,Bearbeitungszeit,Losgröße,Liefertermin,Freigabe,Rüstzeit",
        "AUFTRAG,VORGANG,MASCHINEN-NR.,STUECKZEIT,STÜCKZAHL,FÄLLIGKEIT,FRÜHESTER START,RUESTZEIT",
        "주문 번호,공정,설비명,가공 시간,수량,납기일,착수가능일,준비 시간",
        "품목(Item),공정(Op),설비(Machine),작업시간,주문수량,납기,도착시간,셋업시간",
        "订单号,工序,设备编号,加工时间,数量,交货期,到达时间,准备时间",
    ],
)
def test_headings_as_people_write_them(read: Reader, header: str) -> None:
    rows = " / a,10,saw,2,5,90,3,7 / a,20,mill,4,5,90,3,1"
    found = read(header + rows)
    assert found.shop == read(f"{HEADER},lot,due,release,setup{rows}").shop
    assert found.steps("setup") == [7, 1]
    assert "ignored" not in found.messages


@pytest.mark.parametrize(
    ("heading", "cell", "options", "time", "unit"),
    [
        ("time", "1 h 30 min", (), 90, "minutes"),
        ("time", "1h30", (), 90, "minutes"),
        ("time", "1:30", (), 90, "minutes"),
        ("time", "0:01:30", (), 1.5, "minutes"),
        ("time", "0:00:20", (), 20, "seconds"),
        ("Time (mm:ss)", "1:30", (), 1.5, "minutes"),
        ("time", "PT1H30M", (), 90, "minutes"),
        ("time", "1 days 01:30:00", (), 1530, "minutes"),
        ("time", '"1 day, 2:00:00"', (), 1560, "minutes"),
        ("Dauer", '"1,5 Std."', (), 1.5, "hours"),
        ("시간", "1시간 30분", (), 90, "minutes"),
        ("工时（小时）", "2", (), 2, "hours"),
        ("Run hours", "2", (), 2, "hours"),
        ("processing_time_sec", "40", (), 40, "seconds"),
        ("Dauer in Min.", "40", (), 40, "minutes"),
        ("Minutes", "40", (), 40, "minutes"),
        ("time", "2", ("--time-unit", "h"), 2, "hours"),
        ("Time (min)", "2", ("--time-unit", "h"), 2, "minutes"),
        ("Time (h)", "20 min", (), 20, "minutes"),
    ],
)
def test_units(read: Reader, heading: str, cell: str, options: tuple[str], time: float, unit: str) -> None:
    found = read(f"part,operation,machine,{heading} / a,1,saw,{cell}", "--start", "2027-01-04", *options)
    assert (found.steps(), found.shop["clock"]["unit"]) == ([{"saw": time}], unit)


def test_a_finer_unit_keeps_a_time_exact(read: Reader) -> None:
    table = "part,operation,machine,Time (h),Setup (min) / a,1,saw,2,"
    assert (read(table + "30").steps(), read(table + "30").steps("setup")) == ([{"saw": 2}], [0.5])
    assert (read(table + "20").steps(), read(table + "20").steps("setup")) == ([{"saw": 120}], [20])


def test_each_column_of_units_serves_its_neighbour(read: Reader) -> None:
    found = read("Order,Op,Machine,Qty,Unit,Setup,Unit,Machine time,Unit / a,1,saw,3,PC,1,H,5,MIN")
    assert (found.steps(), found.steps("setup")) == ([{"saw": 5}], [60])


def test_bare_numbers_beside_several_units_need_theirs(read: Reader, refusal: Refuser) -> None:
    mixed = f"{HEADER} / a,1,saw,2 h / a,2,mill,30"
    assert "--time-unit" in refusal(mixed)
    assert read(mixed, "--time-unit", "minutes").steps() == [{"saw": 120}, {"mill": 30}]
    assert "--time-unit" in refusal("part,operation,machine,Time (min),Due (h),release / a,1,saw,2,3,4")
    assert "--time-unit" in refusal(f"{HEADER},Setup (min) / a,1,saw,2,30")
    assert "--time-unit" in read(f"{HEADER},Due (h) / a,1,saw,2,30").warnings[0]
    assert "Due (shifts)" in read(f"{HEADER} (min),Due (shifts) / a,1,saw,2,30").warnings[0]


def test_a_row_of_units_under_the_header(read: Reader) -> None:
    found = read(f"{HEADER},setup,qty / -,-,,[min],h,pcs / a,1,saw,2,1,3")
    assert (found.steps(), found.steps("setup"), found.of_parts("lot")) == ([{"saw": 2}], [60], [3])


@pytest.mark.parametrize(
    ("heading", "cell", "lot", "time"),
    [
        ("Time per lot", "60", 6, 10),
        ("Time per lot", "100", 1, 100),
        ("Total time", "100", 1, 100),
        ("Zeit pro Los", "100", 1, 100),
        ("가공시간(분/로트)", "100", 1, 100),
        ("time", "100 min/batch", 1, 100),
        ("Time (min/pc)", "100", 6, 100),
        ("Time (min/100 pcs)", "50", 6, 0.5),
        ("Time (min per 3 pcs)", "10", 1, 20),
        ("Time (min/1.000 pcs)", "500", 6, 0.5),
        ("Time for lot", "60", 6, 10),
        ("Time,Per", "60,lot", 6, 10),
        ("Time,Per", "50,100", 6, 0.5),
        ("Time,Time basis", "60,per piece", 6, 60),
        ("Time,Basis", "60,estimate", 6, 60),
    ],
)
def test_a_time_for_several_pieces_stays_exact(read: Reader, heading: str, cell: str, lot: int, time: float) -> None:
    found = read(f"part,operation,machine,{heading},qty / a,1,saw,{cell},6")
    assert (found.shop["parts"][0].get("lot", 1), found.steps()) == (lot, [{"saw": time}])


def test_a_time_per_lot_keeps_the_loads_if_it_can(read: Reader, refusal: Refuser) -> None:
    table = "part,operation,machine,lot time,lot,unit_load / a,1,saw,100,6,"
    found = read(table + "3")
    assert (found.of_parts("lot"), found.shop["unit_load"], found.steps()) == ([2], 1, [{"saw": 50}])
    assert "unit_load" in refusal(table + "2")


@pytest.mark.parametrize(
    "cell",
    ['"M1, M2"', "M1;M2", "M1/M2", "M1 | M2", "M1 or M2", "M1 M2", "\"['M1', 'M2']\"", "M1、M2", '"M1\nM2"'],
)
def test_several_machines_in_a_cell(read: Reader, cell: str) -> None:
    found = read(f"{HEADER} / a,1,{cell},4")
    assert (found.steps(), found.warnings) == ([{"M1": 4, "M2": 4}], [])


def test_a_list_of_machines_may_have_a_time_for_each(read: Reader, refusal: Refuser) -> None:
    assert read(f'{HEADER} / a,1,"M1, M2","4, 5"').steps() == [{"M1": 4, "M2": 5}]
    assert "one for each machine" in refusal(f'{HEADER} / a,1,"M1,M2","4,5"')
    assert read(f"{HEADER},Alt. machine / a,1,saw,4,mill").steps() == [{"saw": 4, "mill": 4}]
    assert read(f"{HEADER} / a,1,lathe 1/2,4 / a,2,lathe 2,1").steps()[0] == {"lathe 1": 4, "lathe 2": 4}


def test_a_name_with_a_comma_or_a_slash_stays_one_with_a_warning(read: Reader) -> None:
    table = f'{HEADER} / a,1,"Press, large",4 / a,2,Wash/Dry,1'
    assert read(table).steps() == [{"Press, large": 4}, {"Wash/Dry": 1}]
    assert "--column machines=machine" in read(table).warnings[0]
    assert read(table, "--column", "machines=machine").steps()[1] == {"Wash": 1, "Dry": 1}


@pytest.mark.parametrize("cell", ["Ann/Bo", "Ann; Bo", '"Ann, Bo"', "Ann or Bo"])
def test_several_workers_in_a_cell(read: Reader, cell: str) -> None:
    found = read(f"{HEADER},worker / a,1,saw,4,{cell} / a,2,saw,1,Bo")
    assert (found.steps()[0], found.warnings) == ({"saw": {"Ann": 4, "Bo": 4}}, [])


@pytest.mark.parametrize(
    ("table", "order", "doubt"),
    [
        (f"{HEADER} / a,1.10,m,1 / a,1.8,m,1 / a,1.9,m,1", ["1.8", "1.9", "1.10"], None),
        (f"{HEADER} / a,1.1,m,1 / a,1.9,m,1 / a,1.10,m,1", ["1.1", "1.9", "1.10"], None),
        (f"{HEADER} / a,10,m,1 / a,10.25,m,1 / a,10.5,m,1", ["10", "10.25", "10.5"], "whole numbers"),
        (f"{HEADER} / a,1.9,m,1 / a,1.11,m,1", ["1.9", "1.11"], "whole numbers"),
        (f"{HEADER} / a,1.8,m,1 / a,1.9,m,1 / a,1.1,m,1", ["1.1", "1.8", "1.9"], "1.10"),
        (f"{HEADER} / a,OP20,m,1 / a,OP10,m,1", ["OP20", "OP10"], "sequence"),
        (f"{HEADER} / a,20 mill,m,1 / a,10 saw,m,1", ["20 mill", "10 saw"], "sequence"),
        (f"{HEADER} / a,1.2.1,m,1 / a,1.1.9,m,1", ["1.2.1", "1.1.9"], "sequence"),
        (f"{HEADER},Pos / a,cut,m,1,1 / a,bend,m,1,2", ["cut", "bend"], None),
        (f"{HEADER},No. / a,20,m,1,1 / a,10,m,1,2", ["10", "20"], None),
        (f"{HEADER} / a,turn,m,1 / a,heat,n,1 / a,turn,m,1", ["turn", "heat", "turn (2)"], "second step"),
        (f"{HEADER} / a,turn,m,1 / a,heat,n,1 / a,turn,o,1", ["turn", "heat"], "sequence"),
        (f"{HEADER},Step / a,bend,m,1,2 / a,cut,m,1,1", ["cut", "bend"], None),
        (f"{HEADER},Order / a,bend,m,1,2 / a,cut,m,1,1", ["cut", "bend"], None),
        (f"{HEADER},Op No / a,bend,m,1,S10 / a,cut,m,1,S9", ["cut", "bend"], None),
        (f"{HEADER},seq / a,bend,m,1,1 / a,cut,m,1,1", ["bend", "cut"], "one sequence"),
    ],
)
def test_the_order_of_steps(read: Reader, table: str, order: list[str], doubt: str | None) -> None:
    found = read(table)
    assert found.steps("name") == order
    assert doubt in found.warnings[0] if doubt else found.warnings == []


def test_predecessors_components_workers_and_waits(read: Reader) -> None:
    found = read(
        "Job,Seq,Operation,Machine,Time,Predecessors,Components,Operator,Wait time"
        " / pump,1,cut,saw,1,-,,, / pump,2,bend,saw,1,,,,8 / pump,3,join,bench,2,1;bend,seal,Ann or Bo,"
        " / pump,3,join,bench,5,,,Cy, / seal,1,cut,saw,1,,,,"
    )
    assert found.steps("after") == [None, None, ["cut", "bend"]]
    assert (found.steps("needs")[2], found.steps("wait")[1]) == (["seal"], 8)
    assert found.steps()[2] == {"bench": {"Ann": 2, "Bo": 2, "Cy": 5}}
    assert "any order" in read(f"{HEADER},Pred / a,1,m,1, / a,2,m,1,1 / b,1,m,1, / b,2,m,1,").warnings[0]
    assert "M6 bolt" in read(f"{HEADER},Components / a,1,saw,1,M6 bolt").warnings[0]


@pytest.mark.parametrize(
    ("table", "parts"),
    [
        (f"Order,{HEADER} / 7,gear,1,m,1 / 8,pin,1,m,1", ["gear", "pin"]),
        (f"Order,{HEADER} / 7,gear,1,m,1 / 8,gear,1,n,1", ["7", "8"]),
        (f"Order,{HEADER} / 7,gear,1,m,1 / 7,pin,1,m,1 / 8,gear,1,n,1", ["7/gear", "7/pin", "8/gear"]),
        ("Work order,Item,Op,Machine,Time / 7,gear,1,m,1 / 8,pin,1,m,1", ["7", "8"]),
        ("Job,Material,Operation,Machine,Time / A,steel,1,m,1 / A,paint,2,m,1", ["A"]),
        (f"{HEADER} / gear,1,m,1 / ,2,m,1 / ,,n,1 / pin,1,m,1", ["gear", "pin"]),
    ],
)
def test_what_a_part_is(read: Reader, table: str, parts: list[str]) -> None:
    assert read(table).of_parts("name") == parts


def test_a_column_for_each_machine(read: Reader, refusal: Refuser) -> None:
    assert read("Job,Op,M1,M2,Qty / a,1,3,4,2").steps() == [{"M1": 3, "M2": 4}]
    assert read("Job,Op,A,B,D / a,1,3,-,1 / a,2,,2,").steps() == [{"A": 3, "D": 1}, {"B": 2}]
    assert read("Job,Op,saw (h),mill (min) / a,1,1, / a,2,,5").steps() == [{"saw": 60}, {"mill": 5}]
    assert read("Job,Op,M1,M2 / a,1,3,4 / Total,1,3,4").of_parts("name") == ["a"]
    assert read("Job,Op,M1,M2 / a,1,3,X / a,2,inf,4").steps() == [{"M1": 3}, {"M2": 4}]
    assert "time of 0" in read("Job,Op,M1,M2 / a,1,3,0").warnings[0]
    assert "--column time=saw --column time=mill" in refusal("Job,Op,saw,mill / a,1,3,4")
    named = read("Job,Op,saw,mill / a,1,3,4", "--column", "time=saw", "--column", "time=mill")
    assert named.steps() == [{"saw": 3, "mill": 4}]


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        *(
            (date, 10 * 1440)
            for date in (
                *("2027-01-13", "2027/1/13", "13.01.2027", "13/01/2027", "1/13/2027", "1/13/27", "13-Jan-27"),
                *('"Jan 13, 2027"', "13. Januar 2027", "2027년 1월 13일", "2027. 1. 13.", "2027年1月13日", "20270113"),
                "46400",
            )
        ),
        *((date, 9 * 1440 + 870) for date in ("2027-01-13T14:30:00", "1/13/2027 2:30 PM", "2027-01-13 오후 2:30")),
        *((date, 9 * 1440 + 870) for date in ("202701131430", "20270113143000")),
        ("05.01.2027", 2 * 1440),
        ("2027-01-01", -2 * 1440),
        ("90", 90),
    ],
)
def test_dates(read: Reader, cell: str, minutes: int) -> None:
    assert read(f"{HEADER},Due date / a,1,saw,5,{cell}", *MONDAY).of_parts("due") == [minutes]


def test_a_day_and_month_that_could_be_either_way_round(read: Reader, refusal: Refuser) -> None:
    table = f"{HEADER},release / a,1,saw,5,02/01/2027"
    assert "--date-order mdy" in refusal(table, *MONDAY)
    assert read(table, *MONDAY, "--date-order", "mdy").of_parts("release") == [28 * 1440]
    assert read(table + " / b,1,saw,5,01/14/2027", *MONDAY).of_parts("release") == [28 * 1440, 10 * 1440]
    assert "another order" in refusal(table + " / b,1,saw,5,01/14/2027 / c,1,saw,5,14/01/2027", *MONDAY)


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (f"{HEADER},due / a,1,saw,5,2027-01-13", (), "--start"),
        (f"{HEADER},Due date / a,1,saw,5,46400", (), "--start"),
        (f"{HEADER},due / a,1,saw,5,2027-01-13", MONDAY[:2], "--time-unit"),
        (f"{HEADER},due / a,1,saw,5,2027-02-30", MONDAY, "does not exist"),
        (f"{HEADER},due / a,1,saw,5,2027-01-13T10:00+01:00", MONDAY, "column due"),
        (f"{HEADER} / a,1,saw,5", ("--shifts", "Mon 06:00-14:00"), "--start"),
        (f"{HEADER} / a,1,saw,5", ("--shifts", "early"), "Mon-Fri 06:00-22:00"),
        (f"{HEADER} / a,1,saw,5", ("--start", "04/01/2027"), "expected a date"),
        (f"{HEADER} / a,1,saw,5", ("--column", "dew=Due"), 'did you mean "due"'),
        (f"{HEADER} / a,1,saw,5", ("--column", "due=Promised"), "no heading"),
        (f"{HEADER},Customer due / a,1,saw,5,9", (), '--column due="Customer due"'),
        (f"{HEADER},Open qty / a,1,saw,5,9", (), '--column lot="Open qty"'),
        (f"{HEADER},Move time / a,1,saw,5,9", (), '--column ignore="Move time"'),
        (f"{HEADER},Qty,Quantity / a,1,saw,5,9,8", (), "--column lot=Qty"),
        (f"{HEADER},Setup / a,1,saw,5,#DIV/0!", (), "#DIV/0!"),
        (f"{HEADER} / a,1,n/a,5", (), "name of a machine"),
        (f"{HEADER} / a,1,M1+M2,5", (), "takes one machine"),
        (f"{HEADER} / a,1,saw,5-10 min", (), "column time"),
        (f"{HEADER} / a,cut,m,1 / a,bend,n,1 / a,cut,m,1 / a,bend,n,1", (), "duplicate row"),
        (f"{HEADER},Unit / a,1,saw,5,min / a,2,saw,5,kg", (), '"kg"'),
        ("part,operation,machine,Time (pcs/h) / a,1,saw,5", (), "rate"),
        (f"{HEADER} (min per dozen),qty / a,1,saw,5,24", (), "min per lot"),
        (f"{HEADER} (1/100 h) / a,1,saw,5", (), "factor in its unit"),
        (f"{HEADER} (10 min) / a,1,saw,5", (), "factor in its unit"),
        (f"{HEADER} (min),Setup (min/pc) / a,1,saw,5,2", (), "once for the lot"),
        (f"{HEADER},qty,Kind / a,1,saw,5,9,per lot / a,2,saw,5,9,each", (), "--column base_quantity=Kind"),
        (f"{HEADER} / a,1,saw,12:45:00 AM", (), "column time"),
        *((f"{HEADER},due / a,1,saw,5,{date}", MONDAY, "a date or a time") for date in (270113, 5012027, 1799193600)),
        (f"{HEADER},due / a,1,saw,5,13012027", (), "a date or a time"),
        (f"{HEADER},due / a,1,m,5,2027-01-13 / b,1,m,5,46400 / c,1,m,5,90", MONDAY, "line 3"),
        (f"{HEADER},due / a,1,m,5,20270113 / b,1,m,5,20270114 / c,1,m,5,20270230", MONDAY, "line 4"),
        (f"{HEADER},due / a,1,saw,5,ASAP", MONDAY, "or a date such as"),
        (f"{HEADER},Pos / a,bend,m,1,2 / a,cut,m,1,1", (), "--column sequence=Pos"),
        (f"{HEADER},Stage / a,bend,m,1,2 / a,cut,m,1,1", (), "--column sequence=Stage"),
        (f"{HEADER},Machine 2,Time 2 / a,1,saw,5,mill,6", (), "further machine"),
        (f"{HEADER},Alt machine,Alt time / a,1,saw,5,mill,6", (), "further machine"),
        (f"{HEADER} / a,1,M1-M3,5 / a,2,M1,5", (), "does not name each machine"),
        (f"{HEADER} / a,1,any,5", (), "does not name each machine"),
        (f"{HEADER},worker / a,1,m,5,Ann & Bo / a,2,m,5,Ann / a,3,m,5,Bo", (), "takes one worker"),
        ("Job,Op,saw,mill,Length / a,1,3,,400 / a,2,,2,400", (), "--column time=saw --column time=mill"),
        ("job,machine,time / a,saw,5 / a,mill,2", (), "--column operation=machine"),
        (",M1,M2 / J1,1,2 / J2,3,4", (), "grid of jobs by machines"),
        ("Job;saw;mill / J1;1;2 / J2;3;4", (), "--format flowshop"),
        ("Ordre;Phase;Poste;Temps / A;1;m;1 / A;2;m;1", (), "--column part=HEADING"),
    ],
)
def test_a_refusal_names_the_cause(refusal: Refuser, table: str, options: tuple[str], words: str) -> None:
    assert words in refusal(table, *options)


def test_a_name_that_looks_like_a_range_is_one_machine_with_a_warning(read: Reader) -> None:
    found = read(f"{HEADER} / a,1,M1-M3,5")
    assert found.steps() == [{"M1-M3": 5}]
    assert ["is read as one machine" in warning for warning in found.warnings] == [True]


@pytest.mark.parametrize(("heading", "first", "second"), [("Setup", "fixture A", "F2"), ("Deadline", "soon", "firm")])
def test_words_under_a_heading_of_times_are_ignored_with_a_warning(read, heading, first, second):
    found = read(f"{HEADER},{heading} / a,1,saw,5,{first} / a,2,mill,3,{second}")
    assert found.steps() == [{"saw": 5}, {"mill": 3}]
    assert [f'"{heading}" is ignored' in warning for warning in found.warnings] == [True]


def test_each_row_without_a_machine_is_named_once(refusal: Refuser) -> None:
    assert refusal(f"{HEADER} / a,1,,5 / a,2,,5").count("found nothing") == 2


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (f"{HEADER},Wait (max) / a,1,saw,5,2", '--column wait="Wait (max)"'),
        (f"{HEADER},Qty (1000 pcs) / a,1,saw,5,2", "plain lot"),
        (f"{HEADER},Due (working days) / a,1,saw,5,2", "plain due"),
        (f"{HEADER},Due week / a,1,saw,5,2", "not those of the calendar"),
        (f"{HEADER},due / a,1,saw,5,2027-01-13 / b,1,saw,5,0", "0 among dates"),
        (f"{HEADER},due / a,1,saw,5,2027-01-14 / b,1,saw,5,46400", '"46400" is 2027-01-13'),
        ("part,operation,machine,Hours,qty / a,1,saw,5,20", "--column lot_time=Hours"),
        (f"{HEADER} / a,1,saw,5 / a,1,mill,0", "leave its row out"),
        (f'{HEADER},worker / a,1,saw,5,"Smith, John"', "two workers"),
        (f"{HEADER} / a,1,saw,5 / 〃,2,saw,5", "name above"),
        (f"{HEADER} / NaN,1,saw,5", "name is missing"),
        (f"{HEADER} / 1.23457E+11,1,saw,5", "shortened a long number"),
        ("Job,Op,saw,mill,Bore / a,1,3,,40 / a,2,,2,40", "--column ignore=Bore"),
    ],
)
def test_a_reading_that_is_only_the_likelier_gets_a_warning(read: Reader, table: str, words: str) -> None:
    [warning] = read(table, *MONDAY).warnings
    assert words in warning


@pytest.mark.parametrize(
    "columns", ["Weight,Unit / a,1,m,5,12,kg", "Weight / a,1,m,5,12 kg", "Weight / ,,,h,kg / a,1,m,5,12"]
)
def test_a_mass_is_no_weight(read: Reader, columns: str) -> None:
    assert read(f"{HEADER},{columns}").of_parts("weight") == [None]


@pytest.mark.parametrize(
    ("column", "doubtful"),
    [
        *((heading, True) for heading in ("Priority", "Labor time", "Cycle time", "Scrap %", "Workers", "Batch")),
        *(
            (heading, False)
            for heading in ("Setup cost", "Setup (€)", "Colour", "Weight (kg)", "Length (m)", "Qty in stock")
        ),
    ],
)
def test_a_column_that_may_matter_gets_a_warning(read: Reader, column: str, doubtful: bool) -> None:
    table = f"{HEADER},{column} / a,1,saw,5,2"
    assert read(table).shop == read(f"{HEADER} / a,1,saw,5").shop
    assert [column in warning for warning in read(table).warnings] == ([True] if doubtful else [])
    assert read(table, "--column", f"ignore={column}").warnings == []


def test_literal_takes_cells_as_they_stand(read: Reader) -> None:
    found = read(
        'Job,Step,Machine,Time (min per lot),Qty,Due (h),Weight (kg),setup / a,1.9,"M1, M2",6,3,20270112,7,5'
        " / a,1.10,#N/A,2,,,,",
        "--literal",
    )
    assert found.steps() == [{"#N/A": 2}, {"M1, M2": 6}]
    assert [found.of_parts(key) for key in ("lot", "due", "weight")] == [[3], [20270112], [7]]
    assert found.steps("setup") == [None, None]


def test_a_dry_run_shows_how_each_column_was_read(isleplan: Any) -> None:
    (isleplan.folder / "shop.csv").write_text("WO,Op,Machine,Time per lot (h),Due,Colour\na,1,saw,2,5.1.2027,red\n")
    said = isleplan("solve", "shop.csv", "--dry-run", "--start", "2027-01-04", ranks=2).stderr
    for line in (
        '"WO": part',
        '"Time per lot (h)": time, in hours, for the whole lot',
        '"Due": due, as dates: "5.1.2027" is 2027-01-05',
        '"Colour": ignored',
    ):
        assert said.count(line) == 1


def test_start_and_shifts_serve_any_format(isleplan: Any) -> None:
    (isleplan.folder / "jobs.txt").write_text("1 2\n0 5 1 5\n")
    shifts = ("--shifts", "Mo-Fr 06:00-12:00, Sa 06:00-07:30", "--shifts", "일 10:00~11:00")
    shop = isleplan("convert", "jobs.txt", "--start", "2027-01-04", "--time-unit", "h", *shifts, "--dates").stdout
    assert json.loads(shop)["calendars"] == [{"open": ["Sat 06:00-07:30", "Mon-Fri 06:00-12:00", "Sun 10:00-11:00"]}]
    (isleplan.folder / "shop.json").write_text(shop)
    assert isleplan("convert", "shop.json", "--start", "2027-01-04", *shifts, "--dates").stdout == shop
    assert "only shorten" in isleplan("convert", "shop.json", "--shifts", "Mon 06:00-22:00").stderr
    assert "leave --start out" in isleplan.refuses("convert", "shop.json", "--start", "2027-01-05")


def test_config_and_study_files_take_a_list_of_columns(isleplan: Any) -> None:
    shutil.copy(SHEETS / "own-headings.csv", isleplan.folder)
    options = 'column = ["operation=Pos", "machine=Cell", "time=Run"]\ngenerations = 2\n'
    options += 'start = 2027-01-04\ntime-unit = "h"\n'
    (isleplan.folder / "run.toml").write_text(options)
    assert isleplan.solve("own-headings.csv", "--config", "run.toml", ranks=2)["value"] == 11
    (isleplan.folder / "study.toml").write_text(f'instances = ["own-headings.csv"]\n[fixed]\n{options}')
    isleplan("study", "study.toml", "--out", "study")
    [run] = (isleplan.folder / "study/runs").iterdir()
    assert isleplan.outcome(run)["best@makespan"] == 11


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((encoding, "Säge") for encoding in ("latin-1", "latin_1", "iso8859_15", "windows_1252", "mac_roman")),
        *((encoding, "선반") for encoding in ("euc_kr", "ms949", "utf-8-sig", "utf_16_le", "utf-32", "iso2022_kr")),
        *((encoding, "旋盤") for encoding in ("iso-2022-jp", "iso2022_jp", "shift_jis", "euc_jp", "utf_7", "big5")),
        ("gb18030", "车床"),
    ],
)
def test_encodings_by_the_names_that_python_has(read: Reader, encoding: str, name: str) -> None:
    table = f"{HEADER}\na,1,{name},5\n"
    assert read(table.encode(encoding), "--encoding", encoding).steps() == [{name: 5}]
    assert read(table.encode(), "--encoding", encoding).steps() == [{name: 5}]


@pytest.mark.parametrize(("encoding", "name"), [("cp949", "창"), ("euc_kr", "치타"), ("gbk", "模"), ("gbk", "铣1")])
def test_a_legacy_text_that_happens_to_be_utf8(read: Reader, encoding: str, name: str) -> None:
    content = f"{HEADER}\na,1,{name},5\n".encode(encoding)
    misread = name.encode(encoding).decode()
    found = read(content, "--encoding", encoding)
    assert found.steps() == [{name: 5}]
    assert f"read as {encoding}" in found.warnings[0]
    assert read(content, "--encoding", encoding, "--literal").steps() == [{misread: 5}]


def test_true_utf8_that_also_fits_the_code_page(read: Reader) -> None:
    table = f"{HEADER} / a,1,Säge,5"
    assert read(table, "--encoding", "cp949").steps() == [{"Säge": 5}]
    assert "read as UTF-8" in read(table, "--encoding", "cp949").warnings[0]
    assert read(table, "--encoding", "cp949!").steps() == [{"S채ge": 5}]


@pytest.mark.parametrize(
    "schedule",
    [
        "Job ID,Op No,Resource,Start Time,Finish Time / a,1,saw,2027-01-04 08:00,2027-01-04 09:30",
        "Auftrag;Vorgang;Maschine;Beginn;Ende / a;1;saw;04.01.2027 08:00;04.01.2027 09:30",
        "품목,공정,설비,시작일시,종료일시 / a,1,saw,2027-01-04 08:00,2027-01-04 09:30",
        "part,op,machine,Start date,Start time,End date,End time / a,1,saw,4.1.2027,8:00,4.1.2027,9:30",
        "part,operation,machine,start (h),end (h) / a,1,saw,8,9.5",
        "Order,Item,Op,Machine,Start,End / a,gear,1,saw,480,570",
        "part,operation,machine,start,end,start_date,end_date / a,1,saw,480,570,1/4/2027 8:00,1/4/27 9:30",
        "part,operation,machine,start,end,start_date / a,1,saw,,570,2027-01-04 08:00",
    ],
)
def test_a_schedule_is_read_in_the_same_way(isleplan: Any, schedule: str) -> None:
    (isleplan.folder / "shop.csv").write_text(f"{HEADER}\na,1,saw,90\n")
    (isleplan.folder / "plan.csv").write_text(schedule.replace(" / ", "\n"))
    result = isleplan("check", "shop.csv", "plan.csv", *MONDAY)
    assert (result.stdout, "warning" in result.stderr) == ("valid makespan=570\n", False)


def test_a_date_that_was_edited_without_its_number_gets_a_warning(isleplan: Any) -> None:
    (isleplan.folder / "shop.csv").write_text(f"{HEADER}\na,1,saw,90\n")
    (isleplan.folder / "plan.csv").write_text("WO,op,Cell,start,end,start_date\na,1,saw,0,90,2027-01-05 08:00\n")
    options = (*MONDAY, "--column", "machine=Cell")
    assert "line 2: start_date" in isleplan("check", "shop.csv", "plan.csv", *options).stderr
    assert "line 2: start_date" in isleplan("solve", "shop.csv", "--start-from", "plan.csv", *options).stderr


def test_a_csv_schedule_with_korean_names_has_the_mark_that_excel_needs(isleplan: Any) -> None:
    for name, mark in (("선반", b"\xef\xbb\xbf"), ("lathe", b"")):
        (isleplan.folder / "shop.csv").write_text(f"{HEADER}\na,1,{name},90\n")
        isleplan("solve", "shop.csv", "--schedule", "plan.csv", "--force")
        assert (isleplan.folder / "plan.csv").read_bytes().startswith(mark + b"part,")
        assert isleplan("check", "shop.csv", "plan.csv").stdout == "valid makespan=90\n"
        assert isleplan("solve", "shop.csv", "--schedule", "-").stdout.startswith("part,")
