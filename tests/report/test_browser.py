"""The pages in headless Chromium: what they hold, and pointing, search and zoom."""

import shutil

import pytest

from isleplan_report import load_run
from isleplan_report.document.page import Report, to_html
from isleplan_report.gantt.content import Gantt
from isleplan_report.records.plan import Plan
from isleplan_report.sections.schedule_section import schedule_section

webdriver = pytest.importorskip("selenium.webdriver")
WebDriverWait = pytest.importorskip("selenium.webdriver.support.wait").WebDriverWait
DRIVER = shutil.which("chromedriver")
pytestmark = pytest.mark.skipif(not DRIVER, reason="Chromium's driver is not installed")


@pytest.fixture(scope="module")
def chromium():
    options = webdriver.ChromeOptions()
    for flag in "--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--window-size=1100,1500":
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=webdriver.chrome.service.Service(DRIVER), options=options) as driver:
        yield driver


class Page:
    def __init__(self, driver, folder):
        self.driver, self.path = driver, folder / "report.html"

    def show_schedule(self, run_file):
        """Without the other figures, which take long to draw."""
        run = load_run(run_file)
        self.path.write_text(
            to_html(Report("", "", "", [], [], [schedule_section(Gantt.of(Plan.of(run)))])), encoding="utf-8"
        )
        self.driver.get(self.path.as_uri())
        self.point_at("h2")
        return run

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def each(self, selector, expression="e.textContent"):
        return self.driver.execute_script(
            f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})", selector
        )

    def lit_parts(self):
        return sorted(set(self.each(".lit > g", "Number(e.dataset.part)")))

    def point_at(self, selector):
        self.actions().move_to_element(self.find(selector)).perform()

    def actions(self):
        return webdriver.ActionChains(self.driver, duration=0)

    def search(self, words):
        self.find("[type=search]").send_keys(webdriver.Keys.CONTROL, "a", webdriver.Keys.NULL, words)

    def wait_until(self, condition):
        WebDriverWait(self.driver, 60, 0.02).until(lambda _: condition())

    def view(self, makespan):
        """The times at the chart's two edges."""
        (left, width), *_ = self.each(
            ".timed", "[e.x.baseVal.valueInSpecifiedUnits, e.width.baseVal.valueInSpecifiedUnits]"
        )
        return -left / width * makespan, (100 - left) / width * makespan


@pytest.fixture
def page(chromium, tmp_path):
    yield Page(chromium, tmp_path)
    assert chromium.get_log("browser") == []


@pytest.mark.parametrize(("source", "figures", "scripts"), [("run_file", 5, 2), ("study_folder", 8, 0)])
def test_the_page_is_whole_and_names_stay_text(page, report, request, names, tmp_path, source, figures, scripts):
    options = ["--collect", tmp_path] if source == "study_folder" else []
    assert report(request.getfixturevalue(source), "--out", page.path, *options)[0] == 0
    page.driver.get(page.path.as_uri())
    assert len(page.each("figure > svg, figure .plot")) == len(page.each("figcaption")) == figures
    assert (len(page.each("script")), page.each("link, iframe, img, [src]")) == (scripts, [])
    links = page.each("[*|href]", "e.getAttribute('href') ?? e.getAttribute('xlink:href')")
    assert all(link.startswith(("#", "data:")) for link in links)
    for name in names[:4]:
        assert name in page.find("main").text


def test_without_its_script_the_chart_is_the_same_and_has_no_controls(page, work_orders):
    def shapes():
        found = page.each(".bars :is(rect, use)", "[e.textContent, (b => [b.y, b.x, b.width])(e.getBBox())]")
        titles, places = zip(*sorted(found), strict=True)
        return titles, [number for place in places for number in place]

    page.show_schedule(work_orders)
    titles, places = shapes()
    assert page.find(".controls").is_displayed()
    page.path.write_text(page.path.read_text(encoding="utf-8").partition("<script>")[0], encoding="utf-8")
    page.driver.refresh()
    assert shapes() == (titles, pytest.approx(places, abs=0.1))
    assert len(page.each(".bars .bar title")) == 215
    assert not page.find(".controls").is_displayed()


def test_pointing_lights_up_a_route_and_a_click_keeps_it(page, work_orders):
    run = page.show_schedule(work_orders)
    for place, part in (".bars [data-part='7'] .bar", 7), (".key [data-part='2']", 2):
        page.point_at(place)
        assert page.lit_parts() == [part]
        assert len(page.each(".lit .bar")) == len(page.each(".lit line")) + 1 == len(run.routes()[part])
        assert page.find("output").text.startswith(run.instance.parts[part])
        assert float(page.find(".bars").value_of_css_property("opacity")) < 0.5
    page.point_at("h2")
    assert (page.lit_parts(), page.find(".bars").value_of_css_property("opacity")) == ([], "1")
    for kept in [7], []:
        page.actions().click(page.find(".bars [data-part='7'] .bar")).perform()
        page.point_at("h2")
        assert page.lit_parts() == kept


def test_search(page, work_orders):
    run = page.show_schedule(work_orders)
    for words, parts in ("4205", [1]), ("gear", range(0, 50, 3)), ("베어링", range(2, 50, 3)), ("<b>", []):
        page.search(words)
        assert page.lit_parts() == list(parts)
    assert page.find("output").text == "No part matches."
    page.search("wo-2026-4198" + webdriver.Keys.ENTER)
    left, right = page.view(run.outcome.makespan)
    start, end = run.schedule.start[run.routes()[0][0]], run.schedule.end[run.routes()[0][-1]]
    assert left <= start < end <= right + 1 < left + 1.2 * (end - start)


def test_zoom(page, work_orders):
    makespan = page.show_schedule(work_orders).outcome.makespan

    def shares():
        return pytest.approx([time / makespan for time in page.view(makespan)], abs=0.005)

    page.find("[name=zoom-in]").click()
    assert shares() == [0.25, 0.75]
    page.wait_until(lambda: len(page.each(".bars .bar")) < 215)
    assert all(makespan / 4 <= int(tick) <= 3 * makespan / 4 for tick in page.each(".axis text"))
    page.actions().drag_and_drop_by_offset(page.find(".plot"), page.find(".plot").size["width"] // 5, 0).perform()
    assert shares() == [0.15, 0.65]
    page.find("[type=range]").send_keys(webdriver.Keys.END)
    assert shares() == [0.5, 1]
    middle = webdriver.common.actions.wheel_input.ScrollOrigin.from_element(page.find(".plot"))
    page.actions().key_down(webdriver.Keys.CONTROL).scroll_from_origin(middle, 0, -208).key_up(
        webdriver.Keys.CONTROL
    ).perform()
    page.wait_until(lambda: shares() == [0.625, 0.875])
    page.find("[name=zoom-out]").click()
    assert shares() == [0.5, 1]
    page.find("[name=whole]").click()
    page.wait_until(lambda: len(page.each(".bars .bar")) == 215)


def test_the_critical_path_can_be_hidden(page, work_orders):
    page.show_schedule(work_orders)
    assert page.find(".plot .critical").value_of_css_property("display") != "none"
    page.find("[type=checkbox]").click()
    assert page.find(".plot .critical").value_of_css_property("display") == "none"


def test_loads_give_way_to_bars(page, crowded_run):
    page.show_schedule(crowded_run)
    assert (page.find(".loads").is_displayed(), page.each(".bars .bar")) == (True, [])
    page.search("order 12")
    assert page.lit_parts() == [12]
    page.find("[name=zoom-in]").click()
    page.wait_until(lambda: 490 < len(page.each(".bars .bar")) < 510)
    assert not page.find(".loads").is_displayed()


def test_long_machine_names_keep_the_ends_that_tell_them_apart(page, solve):
    machines = [
        f"{kind} {number}" for kind in ("Five-axis machining centre", "수평 머시닝 센터 " * 3) for number in (1, 2)
    ]
    part = {"name": "gear", "operations": [{"name": "mill", "times": dict.fromkeys(machines, 1)}]}
    page.show_schedule(solve({"plants": [{"name": "shop", "machines": machines}], "parts": [part]}))
    assert [name[-1] for name in page.each(".machines div")] == ["1", "2", "1", "2"]
    assert page.each(".machines div", "e.scrollWidth <= e.clientWidth") == [True] * 4


def test_a_late_part_is_marked_and_shows_its_due_date(page, late_run):
    page.show_schedule(late_run)
    assert page.each(".bars [href='#late']") == ["part bush is late by 0.15: it was due at 0.2"]
    assert page.each(".axis text")[:4] == ["0", "0.05", "0.1", "0.15"]
    page.search("bush")
    assert page.each(".lit .due", "e.x1.baseVal.valueInSpecifiedUnits") == [pytest.approx(100 * 0.2 / 0.35)]
    page.find("[name=zoom-in]").click()
    assert page.view(0.35) == pytest.approx((0.0875, 0.2625))


def test_a_chart_with_a_clock_speaks_in_dates_at_any_zoom(page, dated_run):
    page.show_schedule(dated_run)
    days = ["Mon 2027-01-04", "Wed 2027-01-06", "Fri 2027-01-08", "Sun 2027-01-10"]
    assert page.each(".axis text") == days
    assert all(f">{day}</text>" in page.path.read_text() for day in days)
    assert [len(page.each(f".plot .{kind}")) for kind in ("closed", "fixed", "now")] == [12, 1, 1]
    titles = page.each(".bars .bar title")
    assert titles[0].endswith("\na fact")
    assert titles[1].endswith("from 2027-01-07 19:00 to 2027-01-08 14:00\nsetup 1 hour\npauses for 12 hours")
    assert all(title in page.path.read_text() for title in titles)
    for _ in range(3):
        page.find("[name=zoom-in]").click()
    assert page.each(".axis text") == ["Thu 01-07 12:00", "Thu 01-07 18:00", "Fri 01-08 00:00", "Fri 01-08 06:00"]


def test_the_chart_by_worker_is_a_chart_of_its_own_and_an_assembly_lights_up_its_components(page, assembly_run):
    page.show_schedule(assembly_run)
    by_worker = "figure:nth-of-type(2)"
    assert page.each(f"{by_worker} .machines div") == ["fitter"]
    assert page.each(f"{by_worker} .bars .bar", "Math.round(14 * e.width.baseVal.valueInSpecifiedUnits / 100)") == [
        0,
        4,
        3,
    ]
    assert "worker fitter, for the setup only" in page.each(f"{by_worker} .bars .setup title")[0]
    page.point_at(f"{by_worker} .bars [data-part='0'] .bar")
    assert page.lit_parts() == [0, 1, 2]
    assert len(page.each(f"{by_worker} .lit .needs")) == len(page.each(".lit .needs")) == 2


def test_broken_rules_are_marked_and_a_part_without_rows_can_be_sought(page, report, edit_schedule, assembly_run):
    edited = edit_schedule(assembly_run, turn=None, build={"machine": "lathe"})
    assert report(assembly_run, edited, "--out", page.path)[0] == 0
    page.driver.get(page.path.as_uri())
    titles = page.each(".marks use")
    assert len(titles) == 2  # By machine and by worker.
    assert titles[0].endswith('cannot be done on machine "lathe"')
    assert titles[0] in page.each(".bars .bar")
    assert page.each(".marks rect", "e.getBBox().x")[0] == pytest.approx(page.each(".bar", "e.getBBox().x")[1], abs=0.1)
    page.search("shaft" + webdriver.Keys.ENTER)
    assert page.find("output").text == "shaft is not in the schedule."
