"""The manual's examples, run as they are printed. tests/slurm runs the tutorial's job."""

import csv
import json
import re
import shlex
import statistics
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest

from isleplan_report.inference.blocks import Sample
from isleplan_report.inference.comparison import Comparison
from isleplan_report.inference.pairs import Design, Difference
from isleplan_report.inference.power import sensitivity

ROOT = Path(__file__).resolve().parents[2]
README = (ROOT / "README.md").read_text()
TUTORIAL = (ROOT / "docs/tutorial.md").read_text()


def blocks(page):
    """The language and the content of each."""
    return re.findall(r"^```(\w+)\n(.*?)^```", page, flags=re.MULTILINE | re.DOTALL)


def table(first_heading):
    """The rows of the tutorial's table that begins so, with its header."""
    [text] = re.findall(rf"^\| {first_heading}.*\n\|-.*\n(?:\|.*\n)+", TUTORIAL, flags=re.MULTILINE)
    header, _, *rows = ([cell.strip(" `") for cell in line.split("|")[1:-1]] for line in text.splitlines())
    return [header, *rows]


def steps(page):
    """Each command of the program, with what the page shows of its output."""
    found = []
    for language, content in blocks(page):
        for line in content.splitlines(keepends=True):
            if language == "sh" or (language == "console" and line.startswith("$ ")):
                found.append([shlex.split(line.removeprefix("$ ")), ""])
            elif language in ("console", "text"):
                found[-1][1] += line
    return [(words[1:], shown) for words, shown in found if words[0] == "isleplan"]


def follow(isleplan, page, code=None):
    """Runs its commands; `code` has the exit codes that are not 0. An ellipsis stands for any output."""
    for arguments, shown in steps(page):
        result = isleplan(*arguments, code=(code or {}).get(arguments[0], 0))
        pattern = ".*".join(re.escape(" ".join(piece.split())) for piece in shown.split("..."))
        printed = result.stdout + result.stderr
        assert re.search(pattern, " ".join(printed.split())), f"the page shows\n{shown}\nbut it prints\n{printed}"


def sheets(workbook):
    def text(cell):
        return f"{cell:%Y-%m-%d %H:%M}" if isinstance(cell, datetime) else str(cell)

    return {sheet.title: [list(map(text, row)) for row in sheet.values] for sheet in openpyxl.load_workbook(workbook)}


def tooltips(chart):
    return [title.text for title in ElementTree.parse(chart).iter("{http://www.w3.org/2000/svg}title")]


@pytest.mark.parametrize(
    ("page", "language", "file"), [(README, "csv", "orders.csv"), (TUTORIAL, "toml", "race.toml")], ids=["csv", "toml"]
)
def test_a_page_shows_the_example_file_itself(page, language, file):
    assert [content for kind, content in blocks(page) if kind == language] == [(ROOT / "examples" / file).read_text()]


def test_a_reader_follows_the_readme_and_both_paths_in_one_folder(isleplan):
    for folder in ("examples", "instances"):
        (isleplan.folder / folder).symlink_to(ROOT / folder)
    follow_the_readme(isleplan)
    before, rest = TUTORIAL.split("### 3. A breakdown")
    after, research = rest.split("## For a researcher")
    plan_the_week(isleplan, before)
    plan_again(isleplan, after)
    race_for_a_paper(isleplan, research)


def follow_the_readme(isleplan):
    follow(isleplan, README)
    drawn = tooltips(isleplan.folder / "charts/gantt.svg")
    assert len(drawn) >= 7
    assert tooltips(ROOT / "docs/images/orders.svg") == drawn, "copy charts/gantt.svg to docs/images/orders.svg"


def plan_the_week(isleplan, page):
    follow(isleplan, page)
    shop, lists = sheets(isleplan.folder / "pumps.xlsx"), sheets(isleplan.folder / "monday.xlsx")
    assert list(shop) == [name for name, _ in table("sheet")[1:]]
    assert [len(shop[name]) - 1 for name in ("orders", "machines", "workers")] == [7, 6, 4]
    assert "2027-03-01 06:00" in shop["settings"][1]
    shown = table("start")
    assert [row[: len(shown[0])] for row in lists["lathe"]] == shown
    assert {"saw", "bench", "turner", "fitter-1"} < set(lists)


def plan_again(isleplan, page):
    workbook = openpyxl.load_workbook(isleplan.folder / "pumps.xlsx")
    typed = dict(zip(*table("machines"), strict=True))
    typed |= {name: datetime.fromisoformat(typed[name]) for name in ("from", "until")}  # As a spreadsheet stores them.
    workbook["shifts"].append([typed.get(heading.value) for heading in workbook["shifts"][1]])
    workbook.save(isleplan.folder / "pumps-tuesday.xlsx")

    follow(isleplan, page, code={"check": 1})
    assert isleplan("check", "pumps-tuesday.xlsx", "tuesday.xlsx").stdout.startswith("valid")

    def begun(lists):
        header, *rows = sheets(isleplan.folder / lists)["schedule"]
        start = header.index("start_date")
        return {(*row[:3], row[start]) for row in rows if row[start] < "2027-03-02 08:00"}

    assert ("shaft-40", "turn", "lathe", "2027-03-01 12:55") in begun("tuesday.xlsx")
    assert begun("tuesday.xlsx") == begun("monday.xlsx")
    report = (isleplan.folder / "tuesday.html").read_text()
    assert "What changed" in report
    assert "Why each is late" in report


def race_for_a_paper(isleplan, page):
    follow(isleplan, page)
    assert len(json.loads((ROOT / "instances/plants-20x86.json").read_text())["plants"]) == 3
    assert "no winner" in (isleplan.folder / "race/report.html").read_text()
    figure, results = (isleplan.folder / name for name in re.findall(r"`(paper/.*?)`", page))
    width = re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", figure.read_bytes())[1]
    assert float(width) == pytest.approx(3.4 * 72)
    assert "\\toprule" in results.read_text()

    runs = list(csv.DictReader((isleplan.folder / "race/summary.csv").read_text(encoding="utf-8-sig").splitlines()))
    low, high = (
        {
            run["seed"]: int(run["value"])
            for run in runs
            if run["configuration"] == f"topology=ring mutation-rate={rate}"
        }
        for rate in (0.2, 0.8)
    )
    scatter = statistics.stdev(low[seed] - high[seed] for seed in low) / statistics.median(low.values())
    assert f"the scatter is {scatter:.1%}" in page


def test_the_tutorial_advises_the_seeds_that_a_report_would():
    def seeds(configurations, difference):
        runs = {str(number): np.arange(1, 3) for number in range(configurations)}
        pilot = Comparison.of([Sample("shop", {name: 1.0 * each for name, each in runs.items()}, runs)], Design())
        tests = [replace(test, difference=Difference(blocks=2, mean=difference, deviation=1)) for test in pilot.tests]
        return sensitivity(replace(pilot, tests=tests)).seeds

    (_, *headings), *rows = table("the difference")
    for difference, *advised in rows:
        assert [str(seeds(int(heading.split()[0]), float(difference))) for heading in headings] == advised


def test_the_readme_lists_every_page():
    listed = re.findall(r"\(docs/([\w-]+\.md)", README.split("## Manual")[1])
    assert set(listed) == {page.name for page in ROOT.glob("docs/*.md")}


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_in_the_manual_leads_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("results/**/*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name} links to {path}"
            assert not anchor or anchor in anchors(target), f"{page.name} links to {path}#{anchor}"
