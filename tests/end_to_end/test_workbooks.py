"""Workbooks that openpyxl and LibreOffice write, and ours as they see them."""

import datetime as dt
import json
import shutil
import subprocess
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = Path(__file__).with_name("inputs") / "sheets" / "workbook.xlsx"
Rows = Sequence[Sequence[object]]
HEADER = ["part", "operation", "machine", "time"]
FACTORY: dict[str, Rows] = {
    "Settings": [["Start", "Time unit"], [dt.date(2027, 1, 4), "minutes"]],
    "Orders": [
        ["Open orders"],
        [],
        ["Order no.", "Item", "Qty", "Due date"],
        ["W1", "gear", 10, dt.date(2027, 1, 5)],
        ["W2", "gear", 5, dt.datetime(2027, 1, 6, 12)],
        ["W3", "축", 4, None],
        [None, "Total", 19],
    ],
    "Routings": [
        ["Item", "Op", "Machine", "Run time", "Setup (h)"],
        ["gear", 10, "saw", 2, 0.5],
        ["gear", 20, '"lathe, old"; centre', 3],
        ["축", 10, "lathe, old", 7],
        ["spare", 10, "saw", 1],
    ],
    "Machines": [["Machine", "Plant", "Calendar"], ["saw", "east", "day"], ["lathe, old", "east"], ["centre", "west"]],
    "Shifts": [
        ["Calendar", "Days", "From", "To", "State"],
        ["day", "Mon-Fri", dt.time(6), dt.time(14)],
        [None, None, dt.date(2027, 1, 6), None, "holiday"],
    ],
    "Setups": [["from (h)", "gear", "축"], ["gear", 0, 1], ["축", 2, 0]],
    "Transport": [["From", "To", "Time"], ["east", "west", 45], ["west", "east", "1 h"]],
    "Workers": [["Worker", "Machines", "Shifts"], ["turner", "saw; centre", "Mon-Sat 06:00-18:00"]],
}


def save(path: Path, sheets: dict[str, Rows], change: Callable[[Any], object] = lambda book: None) -> Path:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(path)
    return path


def with_member(path: Path, name: str, change: Callable[[bytes], bytes]) -> Path:
    """The sample workbook, with one member changed."""
    with zipfile.ZipFile(SAMPLE) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member.endswith(name) else old.read(member))
    return path


def shop_in(isleplan: Any, *arguments: object) -> dict[str, Any]:
    shop: dict[str, Any] = json.loads(isleplan("convert", *arguments).stdout)
    return shop


def values(sheet: Any) -> list[tuple[object, ...]]:
    return list(sheet.iter_rows(values_only=True))


@pytest.mark.parametrize("from_1904", [False, True])
def test_one_sheet_is_a_routing_table_with_its_dates_and_times(isleplan: Any, from_1904: bool) -> None:
    def change(book: Any) -> None:
        if from_1904:
            book.epoch = CALENDAR_MAC_1904
        book.active.merge_cells("A3:A4")
        book.active.merge_cells("C3:C4")
        book.active["D5"].number_format = '0.0 "h"'

    rows: Rows = [
        ["Week 1"],
        [*HEADER, "due"],
        ["a&b <c>", 10, "saw", dt.timedelta(hours=26), dt.date(2027, 1, 5)],
        [None, 20, None, dt.time(1, 30)],
        ["pin", 10, "saw", 0.1 + 0.2, dt.datetime(2027, 1, 4, 14, 20)],
    ]
    book = save(isleplan.folder / "shop.data", {"Tabelle1": rows}, change)
    parts = shop_in(isleplan, book, "--start", "2027-01-04")["parts"]
    assert [(part["name"], part["due"]) for part in parts] == [("a&b <c>", 2880), ("pin", 860)]
    assert [step["times"]["saw"] for part in parts for step in part["operations"]] == [1560, 90, 18]


def test_a_stored_number_has_no_thousands_separator_and_is_rounded_aloud(isleplan: Any) -> None:
    book = save(isleplan.folder / "shop.xlsx", {"a": [HEADER, ["a", 1, "saw", 1.125], ["a", 2, "saw", 1 / 3]]})
    result = isleplan("convert", book)
    assert [step["times"]["saw"] for step in json.loads(result.stdout)["parts"][0]["operations"]] == [1.125, 0.333333]
    assert 'sheet "a", row 3: 0.333333333333333 is rounded' in result.stderr


def test_a_number_format_may_say_what_a_number_is(isleplan: Any) -> None:
    def change(book: Any) -> None:
        book.active["D2"].number_format = '0 "min/lot"'
        book.active["F2"].number_format = '0.0 "kg"'

    book = save(isleplan.folder / "shop.xlsx", {"a": [[*HEADER, "lot", "weight"], ["a", 1, "saw", 60, 6, 12]]}, change)
    [part] = shop_in(isleplan, book)["parts"]
    assert (part["operations"][0]["times"], part.get("weight")) == ({"saw": 10}, None)


def test_several_sheets_hold_a_factory(isleplan: Any) -> None:
    result = isleplan("convert", save(isleplan.folder / "shop.xlsx", FACTORY), "--dates")
    shop = json.loads(result.stdout)
    assert "warning" not in result.stderr
    assert [(part["name"], part["lot"], part.get("due")) for part in shop["parts"]] == [
        ("W1", 10, "2027-01-06 00:00"),
        ("W2", 5, "2027-01-06 12:00"),
        ("W3", 4, None),
    ]
    assert shop["parts"][1]["operations"] == [
        {"name": "10", "times": {"saw": 2}, "family": "gear", "setup": 30},
        {"name": "20", "times": {"lathe, old": 3, "centre": 3}, "after": ["10"], "family": "gear"},
    ]
    assert (shop["setup"]["families"], shop["setup"]["times"]) == (["gear", "축"], [[0, 60], [120, 0]])
    assert shop["plant_transport"] == [[0, 45], [60, 0]]
    assert shop["workers"] == [{"name": "turner", "machines": ["saw", "centre"]}]
    assert [
        (one.get("machines") or one.get("workers"), one.get("open") or one["closed"]) for one in shop["calendars"]
    ] == [
        (["saw"], ["Mon-Fri 06:00-14:00"]),
        (None, [["2027-01-06 00:00", "2027-01-07 00:00"]]),
        (["turner"], ["Mon-Sat 06:00-18:00"]),
    ]


SMALL: Rows = [[*HEADER[:3], "time (min)"], ["gear", 1, "saw", 2], ["pin", 1, "mill", 3]]
EARLY, LONG = ["Mon-Fri", dt.time(6), dt.time(14)], ["Mon-Fri", dt.time(6), dt.time(22)]


def read_with(isleplan: Any, sheets: dict[str, Rows], code: int = 0) -> Any:
    book = save(isleplan.folder / "shop.xlsx", {"routings": SMALL} | sheets)
    return isleplan("convert", book, "--start", "2027-01-04", "--dates", code=code)


def test_shifts_that_nobody_names_do_not_shorten_the_others(isleplan: Any) -> None:
    shifts: Rows = [["Calendar", "Days", "Start time", "End time"], ["early", *EARLY], ["long", *LONG]]
    result = read_with(isleplan, {"shifts": shifts, "machines": [["Machine", "Calendar"], ["saw", "long"], ["mill"]]})
    assert json.loads(result.stdout)["calendars"] == [{"machines": ["saw"], "open": ["Mon-Fri 06:00-22:00"]}]
    assert 'nobody names the calendar "early"' in result.stderr


def test_a_setup_for_each_machine(isleplan: Any) -> None:
    result = read_with(isleplan, {"setups": [["Machine", "Setup time"], ["saw", 5], ["mill", 6]]})
    assert json.loads(result.stdout)["setup"]["by_machine"] == {"saw": 5, "mill": 6}


@pytest.mark.parametrize(
    ("sheets", "code", "words"),
    [
        ({"setups": [["Item", "Setup time"], ["gear", 5]]}, 2, "from, to and time"),
        ({"setups": [["to \\ from", "gear", "pin"], ["gear", 0, 5], ["pin", 6, 0]]}, 2, "from in its rows"),
        ({"transport": [["Distance (m)", "saw", "mill"], ["saw", 0, 50], ["mill", 50, 0]]}, 2, "expected times"),
        (
            {"machines": [["Machine", "Qty"], ["saw", 2], ["mill", 1]]},
            0,
            '"Qty" of sheet "machines" is ignored, though',
        ),
        ({"workers": [["Worker", "saw"], ["Ann", "x"]]}, 0, "no work needs a worker"),
        (
            {"shifts": [["Machines", "Days", "From", "To"], ["saw; mill", *EARLY], ["saw", *LONG]]},
            0,
            "when all are open",
        ),
        ({"Holidays": [["Date"], [dt.date(2027, 1, 6)]]}, 0, "warning: "),
        ({"routings": [*SMALL, ["cog", 1, "saw", 2, 30]]}, 0, "row 4: a number under no heading"),
        ({"routings": [*SMALL, ["cog", 1, dt.date(2027, 1, 2), 2]]}, 0, "format the column as text"),
    ],
)
def test_no_sheet_is_misread_in_silence(isleplan: Any, sheets: dict[str, Rows], code: int, words: str) -> None:
    assert words in read_with(isleplan, sheets, code).stderr


def meaning(shop: dict[str, Any]) -> dict[str, Any]:
    """Without the names of families, which only matter through the times between them."""
    setup = shop.pop("setup", {})
    steps = [step for part in shop["parts"] for step in part["operations"]]
    families = setup.pop("families", None)
    places = [families.index(step.pop("family")) for step in steps] if families else list(range(len(steps)))
    initial = {
        name: (families or [step["name"] for step in steps]).index(family)
        for name, family in setup.pop("initial", {}).items()
    }
    tables = {None: setup.pop("times", 0), **setup.pop("by_machine", {})}
    rows = [*places, *initial.values()]
    times = {
        key: [[table[a][b] for b in places] for a in rows] if isinstance(table, list) else table
        for key, table in tables.items()
    }
    return shop | {"setup": ({"mode": "attached"} | setup, list(initial), times)}


@pytest.mark.parametrize(
    "file",
    [
        *sorted((ROOT / "instances/cases").rglob("*.json")),
        *(ROOT / "instances" / f"{name}.json" for name in ("ragged-12x50", "choices-due-15x134", "shifts-due-60x260")),
    ],
    ids=lambda file: file.stem,
)
def test_convert_writes_a_workbook_that_reads_back(isleplan: Any, file: Path) -> None:
    isleplan("convert", file, "--out", "shop.xlsx")
    assert meaning(shop_in(isleplan, "shop.xlsx")) == meaning(shop_in(isleplan, file))


def test_a_time_that_looks_like_a_date_comes_back_from_a_workbook(isleplan: Any) -> None:
    (isleplan.folder / "shop.csv").write_text("part,operation,machine,time,release,due\na,1,m,6,5012027,20270112\n")
    isleplan("convert", "shop.csv", "--literal", "--out", "shop.xlsx")
    [part] = shop_in(isleplan, "shop.xlsx")["parts"]
    assert (part["release"], part["due"]) == (5012027, 20270112)


def test_any_name_comes_back_from_a_workbook(isleplan: Any) -> None:
    names = [
        "=1+1",
        "a, b; c",
        '"q"',
        "-",
        "none",
        "[x]",
        "007",
        "_x0041_",
        "a or b",
        "1.10",
        "it's",
        "Total",
        "선반 🔧",
    ]
    steps = [
        {"name": name, "times": dict.fromkeys(names, 1), "after": names[:at][-2:]} for at, name in enumerate(names)
    ]
    shop = {
        "plants": [{"name": "p", "machines": names}],
        "workers": [{"name": name, "machines": [name, "007"][: 1 + (name != "007")]} for name in names],
        "calendars": [{"machines": [name], "workers": [name], "closed": [[1, 2]]} for name in names],
        "parts": [{"name": name, "operations": steps} for name in names],
    }
    (isleplan.folder / "shop.json").write_text(json.dumps(shop))
    isleplan("convert", "shop.json", "--out", "shop.xlsx")
    assert shop_in(isleplan, "shop.xlsx") == shop_in(isleplan, "shop.json")
    isleplan("solve", "shop.xlsx", "--algorithm", "ga", "--generations", 0, "--schedule", "plan.xlsx")
    assert isleplan("check", "shop.json", "plan.xlsx").stdout.startswith("valid")
    cells = [cell for sheet in openpyxl.load_workbook(isleplan.folder / "plan.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value in ("=1+1", "007")} == {"s"}


def test_the_lists_for_the_shop_floor(isleplan: Any) -> None:
    rows: Rows = [
        [*HEADER, "lot", "due", "worker"],
        ["a", 1, "saw", 30, 20, dt.date(2027, 1, 4), "turner"],
        ["a", 2, "Schedule", 3],
        ["b", 1, "a/very:long*name for a machine, indeed", 5],
    ]
    options = ("--start", "2027-01-04", "--time-unit", "min", "--shifts", "Mon-Fri 06:00-14:00", "--algorithm", "ga")
    book = save(isleplan.folder / "shop.xlsx", {"routings": rows})
    isleplan("solve", book, *options, "--schedule", "plan.xlsx", "--out", "run.h5", ranks=2)
    plan = openpyxl.load_workbook(isleplan.folder / "plan.xlsx")
    assert plan.sheetnames == ["schedule", "orders", "saw", "Schedule (2)", "a_very_long_name for a machine,", "turner"]
    monday, tuesday, due = dt.datetime(2027, 1, 4, 6), dt.datetime(2027, 1, 5, 8), dt.datetime(2027, 1, 4)
    assert values(plan["saw"]) == [
        ("start", "end", "part", "operation", "lot", "worker", "goes to", "due"),
        (monday, tuesday, "a", "1", 20, "turner", "Schedule", due),
    ]
    assert values(plan["turner"])[1][5] == "saw"
    assert dict(zip(*values(plan["orders"])[:2], strict=True))["late by (minutes)"] == 540
    assert {(sheet.print_title_rows.replace("$", ""), sheet.page_setup.orientation) for sheet in plan} == {
        ("1:1", "landscape")
    }
    assert isleplan("check", "run.h5", "plan.xlsx").stdout == isleplan("check", "run.h5").stdout
    isleplan("convert", "run.h5", "--schedule", "again.xlsx")
    assert (isleplan.folder / "again.xlsx").read_bytes() == (isleplan.folder / "plan.xlsx").read_bytes()
    assert "set aside" not in isleplan("solve", "run.h5", "--resume", "--schedule", "plan.xlsx").stderr


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_opens_ours_and_we_open_its(isleplan: Any) -> None:
    folder = isleplan.folder
    formulas: Rows = [[*HEADER, "lot"], ["a", 1, '=LOWER("SAW")', "=0.1*3", "=B2+1"], ["a", 2, "saw", "=D2*2", '=""']]
    save(folder / "formulas.xlsx", {"a": formulas})
    save(folder / "failed.xlsx", {"a": [HEADER, ["a", 1, "=VLOOKUP(9,B2:B2,1,0)", 1]]})
    save(folder / "factory.xlsx", FACTORY)
    assert "no stored value" in isleplan.refuses("convert", "formulas.xlsx")
    isleplan("convert", "factory.xlsx", "--out", "ours.xlsx")
    isleplan("solve", "ours.xlsx", "--algorithm", "ga", "--generations", 1, "--schedule", "plan.xlsx")
    command = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    books = sorted(folder.glob("*.xlsx"))
    subprocess.run([*command, "--convert-to", "xlsx", "--outdir", folder / "saved", *books], check=True, timeout=120)
    [part] = shop_in(isleplan, "saved/formulas.xlsx")["parts"]
    assert (part["lot"], [step["times"] for step in part["operations"]]) == (2, [{"saw": 0.3}, {"saw": 0.6}])
    assert "#N/A" in isleplan.refuses("convert", "saved/failed.xlsx")
    for name in ("factory.xlsx", "ours.xlsx"):
        assert shop_in(isleplan, f"saved/{name}") == shop_in(isleplan, "factory.xlsx")
    assert (
        isleplan("check", "ours.xlsx", "saved/plan.xlsx").stdout == isleplan("check", "ours.xlsx", "plan.xlsx").stdout
    )


def test_which_sheet_is_read(isleplan: Any) -> None:
    weeks: dict[str, Rows] = {"Notes": [["hello"]], "W1": [HEADER, ["a", 1, "m", 1]], "W2": [HEADER, ["b", 1, "m", 1]]}
    book = save(isleplan.folder / "shop.xlsx", weeks)
    assert "--instance" in isleplan.refuses("convert", book)
    assert shop_in(isleplan, book, "--instance", "w2")["parts"][0]["name"] == "b"
    save(book, weeks | {"W2": [["Item", "Qty"], ["a", 5]]})
    assert "warning: " in isleplan("convert", book).stderr


@pytest.mark.parametrize(
    ("sheet", "row", "words"),
    [
        ("Orders", ["W4", "cog", 1], 'sheet "Orders", row 8, column Item: the routings have no "cog"'),
        ("Machines", ["saw", "east"], "duplicate row"),
        ("Machines", ["drill", "east", "night"], 'unknown calendar "night"'),
        ("Shifts", [None, None, dt.date(2027, 1, 9)], "open or closed"),
        ("Transport", ["saw", "centre", 5], "two machines of one plant"),
        ("Transport", ["east", "west", 5], "another time"),
        ("Workers", ["miller", "mill"], 'unknown machine "mill"'),
        ("Settings", ["now", 5], "one row of values"),
    ],
)
def test_a_fault_in_a_sheet_is_named(isleplan: Any, sheet: str, row: list[object], words: str) -> None:
    assert words in isleplan.refuses(
        "convert", save(isleplan.folder / "shop.xlsx", FACTORY | {sheet: [*FACTORY[sheet], row]})
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda xml: xml[:-40], "damaged"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "document type"),
        (lambda xml: xml.replace(b"<sheetData>", b"<a>" * 100), "nested"),
        (lambda xml: xml.replace(b'r="A2"', b'r="ZZZZ2"'), "no column"),
        (lambda xml: xml.replace(b'r="A2"', b'r="' + b"A" * 2**21 + b'"'), "too long"),
        (lambda xml: xml.replace(b't="n"', b't="s"'), "not there"),
        (lambda xml: xml.replace(b"</sheetData>", b'<row><c r="XFD1"><v>1</v></c></row>' * 1300), "limit is 20000000"),
    ],
)
def test_a_damaged_sheet_is_refused(isleplan: Any, change: Callable[[bytes], bytes], words: str) -> None:
    assert words in isleplan.refuses("convert", with_member(isleplan.folder / "shop.xlsx", "sheet1.xml", change))


@pytest.mark.parametrize(("declared", "words"), [(2**29 + 1, "512 MiB"), (100, "damaged")])
def test_the_size_that_a_member_declares_is_checked(isleplan: Any, declared: int, words: str) -> None:
    with zipfile.ZipFile(shutil.copy(SAMPLE, isleplan.folder), "a") as book:
        book.getinfo("xl/worksheets/sheet1.xml").file_size = declared
        book.writestr("more", "")
    assert words in isleplan.refuses("solve", SAMPLE.name, ranks=2)


def test_other_archives_are_named(isleplan: Any) -> None:
    for member, words in (("content.xml", "not of the kind .xlsx"), ("shop.csv", "unpack it")):
        with zipfile.ZipFile(isleplan.folder / "shop.zip", "w") as archive:
            archive.writestr(member, "")
        assert words in isleplan.refuses("convert", "shop.zip")
    (isleplan.folder / "cut.xlsx").write_bytes(SAMPLE.read_bytes()[:3000])
    assert "truncated" in isleplan.refuses("convert", "cut.xlsx")
