"""What the Gantt chart shows, on the page without its script and as a file."""

import html
import re
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from isleplan_report import load_run
from isleplan_report.analysis.critical_path import critical_path
from isleplan_report.analysis.resources import Resources
from isleplan_report.analysis.timing import Timing
from isleplan_report.figures.chart import Chart, render
from isleplan_report.gantt.content import PART_COLOURS, Gantt
from isleplan_report.gantt.interactive import interactive
from isleplan_report.gantt.labels import part_labels
from isleplan_report.gantt.printed import printed
from isleplan_report.records.plan import Plan


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        (["Gear WO-2026-4198", "Gear WO-2026-4205", "Bearing cap WO-2026-77"], ["4198", "4205", "77"]),
        (["part9", "part10"], ["9", "10"]),
        (["J1", "J2"], ["J1", "J2"]),
        (["Gear 7 rev A", "Shaft 7 rev A", "Gear 8 rev A", "Gear 9 rev A"], ["7G", "7S", "8", "9"]),
        (["housing", "house", "shaft"], ["housi", "house", "shaft"]),
        (["20260004198", "20260004205"], ["4198", "4205"]),
        (["기어 작업지시-2026", "하우징 작업지시-2026"], ["기어", "하우징"]),
        (["lot a-b", "lot a b"], ["#1", "#2"]),
        (["!!!!!", "?????"], ["#1", "#2"]),
        (["a\n", "a\t"], ["#1", "#2"]),
    ],
)
def test_labels(names, labels):
    assert part_labels(names) == labels


def test_labels_are_distinct_and_short_whatever_the_names():
    random = np.random.default_rng(1)
    for _ in range(200):
        names = sorted({"".join(random.choice(list("ab01 -축"), random.integers(1, 14))) for _ in range(12)})
        labels = part_labels(names)
        assert len(set(labels)) == len(names)
        assert all(0 < len(label) <= 8 for label in labels)


def test_no_colour_is_white_or_grey():
    assert min(np.ptp(to_rgb(colour)) for colour in PART_COLOURS) > 0.3


def titles(text):
    return [html.unescape(title) for title in re.findall("<title>(.*?)</title>", text, re.DOTALL)]


def test_every_bar_has_a_title_on_the_page_and_in_the_file(run_file):
    run = load_run(run_file)
    instance, best, gantt = run.instance, run.schedule, Gantt.of(Plan.of(run))
    expected = [
        f"part {instance.parts[part]}\noperation {name}\nmachine {instance.machines[machine]}\n"
        f"from {start} to {end}\nsetup {setup}"
        for part, name, machine, start, end, setup in zip(
            instance.part_of, instance.operations, best.machine, best.start, best.end, best.setup, strict=True
        )
    ]
    assert titles(interactive(gantt).html) == expected
    drawing = ElementTree.fromstring(render(Chart("gantt", "", lambda: printed(gantt)), "svg"))
    assert [title.text for title in drawing.iter("{http://www.w3.org/2000/svg}title")] == expected


@pytest.mark.filterwarnings("ignore:Glyph")
def test_the_printed_chart_draws_the_schedule(run_file, one_column):
    run = load_run(run_file)
    bars, setups, _ = printed(Gantt.of(Plan.of(run))).axes[0].collections
    spans = [[path.vertices[:, 0].min(), path.vertices[:, 0].max()] for path in bars.get_paths()]
    assert spans == np.column_stack([run.schedule.start, run.schedule.end]).tolist()
    assert sum(np.ptp(box[:, 0]) for box in setups.get_paths()[0].to_polygons()) == run.schedule.setup.sum()


def test_long_names_get_labels_and_a_key(work_orders):
    run = load_run(work_orders)
    text = interactive(Gantt.of(Plan.of(run))).html
    assert len(re.findall(r"<text[^>]*>4\d{3}(·\d+)?</text></g>", text)) > 215 / 2
    assert re.findall(r"<b class=c\d+>(.*?)</b>(.*?)</li>", text) == [(name[-4:], name) for name in run.instance.parts]
    assert {"part Gear WO-2026-4198 is released at 123", "M1 is not free before 77"} <= set(titles(text))


def test_loads_take_the_place_of_bars_that_cannot_be_seen(crowded_run, one_column):
    gantt = Gantt.of(Plan.of(load_run(crowded_run)))
    text = interactive(gantt).html
    assert ("class=loads" in text, "class=bar " in text) == (True, False)
    (image,) = printed(gantt).axes[0].images
    assert image.get_array()[0].mean() == pytest.approx(1500 / gantt.plan.makespan)


def test_loads_are_the_busy_share_of_each_period(work_orders):
    run = load_run(work_orders)
    busy = np.zeros((len(run.instance.machines), run.outcome.makespan))
    for machine, start, end in zip(run.schedule.machine, run.schedule.start, run.schedule.end, strict=True):
        busy[machine, start:end] = 1
    machines = Resources.machines(Timing(Plan.of(run)))
    assert machines.loads(run.outcome.makespan) == pytest.approx(busy)
    assert machines.loads(7).mean(axis=1) * run.outcome.makespan == pytest.approx(machines.busy_times()[0])


@pytest.mark.parametrize(
    "name", ["ragged-12x50", "plants-20x86", "cases/setup-detached", "cases/fast-after-slow", "cases/zero-time"]
)
def test_no_step_of_the_critical_path_can_be_delayed(isleplan, solve, tmp_path, name):
    run = load_run(solve(name))
    instance, best, path = run.instance, run.schedule, critical_path(Plan.of(run))
    assert best.end[path[-1].operation] == run.outcome.makespan
    assert path[0].waits_for not in ("machine", "route")
    for before, step in pairwise(path):
        group = {"machine": best.machine, "route": instance.part_of}[step.waits_for]
        neighbours = [each for each in run.by_start() if group[each] == group[step.operation]]
        assert (before.operation, step.operation) in pairwise(neighbours)
        assert instance.operations[step.operation] in objections_to_delay(isleplan, run, before.operation, tmp_path)


def objections_to_delay(isleplan, run, delayed, folder):
    """What the checker says if one operation runs a unit later, and all others stay."""
    instance, best = run.instance, run.schedule
    late = np.arange(len(best.start)) == delayed
    columns = [instance.part_of, instance.operations, best.machine, best.start + late, best.end + late, best.order]
    rows = [
        f"{instance.parts[p]},{o},{instance.machines[m]},{s},{e},{n}" for p, o, m, s, e, n in zip(*columns, strict=True)
    ]
    (folder / "late.csv").write_text("\n".join(["part,operation,machine,start,end,order", *rows]))
    return isleplan("check", run.provenance["instance_path"], folder / "late.csv", code=1)


@pytest.mark.parametrize(("release", "free", "cause"), [(0, 0, "nothing"), (9, 4, "release"), (4, 9, "available_from")])
def test_what_the_critical_path_starts_from(solve, release, free, cause):
    part = {"name": "p", "release": release, "operations": [{"name": "cut", "times": {"saw": 3}}]}
    run = load_run(
        solve({"plants": [{"name": "s", "machines": ["saw"]}], "available_from": {"saw": free}, "parts": [part]})
    )
    assert [step.waits_for for step in critical_path(Plan.of(run))] == [cause]
