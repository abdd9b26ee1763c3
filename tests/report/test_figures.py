"""Figures for print."""

import re
from dataclasses import replace

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from matplotlib import font_manager
from matplotlib.text import Text

from isleplan_report import load_run, load_study
from isleplan_report.analysis.legend_names import legend_names
from isleplan_report.figures import fonts, search
from isleplan_report.figures.progress import MOST_SERIES
from isleplan_report.figures.style import curve
from isleplan_report.sections.run_report import run_report
from isleplan_report.sections.study_report import study_report

pytestmark = [
    pytest.mark.filterwarnings("ignore:Glyph", "error:constrained_layout"),
    pytest.mark.usefixtures("one_column"),
]


def test_every_figure_fits_one_column_and_marks_its_logarithmic_axes(run_file, topology_study):
    charts = run_report(load_run(run_file), run_file).charts + study_report(load_study(topology_study), None, 1).charts
    logarithmic = 0
    for chart in charts:
        figure = chart.draw()
        figure.draw_without_rendering()
        left, _, right, _ = figure.get_tightbbox().extents
        assert -0.03 <= left < right <= 3.43, chart.name
        for axes in figure.axes:
            assert ("(logarithmic)" in axes.get_xlabel()) == (axes.get_xscale() == "log")
            logarithmic += axes.get_xscale() == "log"
        assert not any("topology=" in text.get_text() for text in figure.findobj(Text))
    assert logarithmic >= 4


def test_a_korean_font_is_found_though_it_is_newer_than_matplotlibs_list(monkeypatch, tmp_path):
    font = TTFont(font_manager.findfont("DejaVu Sans"))
    for record in font["name"].names:
        record.string = "NanumGothic"
    font.save(tmp_path / "NanumGothic.ttf")
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(tmp_path / "NanumGothic.ttf")])
    monkeypatch.setattr(font_manager.fontManager, "ttflist", [])
    assert fonts.families.__wrapped__() == ["sans-serif", "NanumGothic"]


def test_the_width_option(report, solve, tmp_path):
    options = ["--figures", tmp_path, "--figure-format", "svg", "--figure-width", "two-column"]
    assert report(solve("moon-5x21"), "--out", tmp_path / "r.html", *options)[0] == 0
    assert re.search(r'<svg [^>]*width="(\w+)"', (tmp_path / "gantt.svg").read_text())[1] == f"{7 * 72}pt"


def test_curves_differ_in_grey():
    assert len({curve(style).get_marker() for style in range(MOST_SERIES)}) == MOST_SERIES


def test_legends_are_in_words(topology_study):
    study = load_study(topology_study)
    words = {
        "islands=1": "1 island",
        "my own topology=file:nets/a b.txt migration-interval=5": "my own, a b.txt, every 5 generations",
        "algorithm=ga crossover-rate=0.8": "GA, crossover rate 0.8",
        "a=b": "a=b",
    }
    manifest = {"varied": ["islands", "topology", "migration-interval", "algorithm", "crossover-rate"]}
    assert legend_names(replace(study, configurations=words, manifest=manifest)) == words
    alike = {name: name for name in ("topology=file:a/x", "topology=file:b/x")}
    assert legend_names(replace(study, configurations=alike, manifest=manifest)) == alike


def with_bests(run, bests, **outcome):
    columns = np.array(bests)[:, np.newaxis]
    trace = replace(run.trace, generation=np.arange(len(bests)), best=columns)
    return replace(run, trace=trace, outcome=replace(run.outcome, generations=len(bests) - 1, **outcome))


@pytest.mark.parametrize(("result", "generation"), [(7621, 2), (7606, 3)])
def test_the_curve_ends_on_the_result(run_file, result, generation):
    run = with_bests(load_run(run_file), [7900, 7700, 7621], makespan=result, lower_bound=7403)
    assert search.convergence(run).axes[0].lines[0].get_xydata()[-1].tolist() == [generation, result]


@pytest.mark.parametrize(("founders", "panels"), [(2000, 2), (1100, 1)])
def test_a_close_up_that_repeats_its_neighbour_is_dropped(run_file, founders, panels):
    run = with_bests(load_run(run_file), [founders, *range(1090, 999, -10)], makespan=1000, lower_bound=990)
    assert len(search.convergence(run).axes) == panels
