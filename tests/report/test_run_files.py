"""Reports of runs that the program made."""

import csv
import re
import shlex
import shutil
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest

import isleplan_report
from isleplan_report import load_run
from isleplan_report.document import page
from isleplan_report.gantt.labels import part_labels
from isleplan_report.records.run import Improvements, Trace
from isleplan_report.records.sealed import RUN_FORMAT, seal
from isleplan_report.sections.quality import quality
from isleplan_report.sections.run_report import run_report, solve_command
from isleplan_report.text import duration

PACKAGE_FOLDER = Path(isleplan_report.__file__).parents[1]


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def test_load_run_agrees_with_the_schedule_file(run_file, names):
    run = load_run(run_file)
    assert (run.outcome.makespan, run.islands, run.instance.parts) == (1363, 6, names)
    written = {row["operation"]: (int(row["start"]), int(row["end"])) for row in rows_of(run_file.with_suffix(".csv"))}
    times = zip(run.instance.operations, run.schedule.start, run.schedule.end, strict=True)
    assert {name: (start, end) for name, start, end in times} == written
    assert [run.instance.operations[operation] for operation in run.routes()[0]] == ["1", "2", "4", "3"]
    assert {array.dtype.name for array in [run.edges, *vars(run.schedule).values()] if array is not None} == {"int64"}


def test_exports(report, isleplan, run_file, odd_instance, names, tmp_path):
    formats = ["--figure-format", "svg", "--table-format", "csv", "--table-format", "latex"]
    code, said = report(run_file, "--out", tmp_path / "r.html", "--figures", tmp_path, "--tables", tmp_path, *formats)
    assert code == 0
    assert "makespan 1363" in said
    figures = {"gantt", "utilisation", "convergence", "diversity", "topology"}
    assert {path.stem for path in tmp_path.glob("*.svg")} == figures
    key = {f"{label}: {name}" for label, name in zip(part_labels(names), names, strict=True)}
    assert key <= set(ElementTree.parse(tmp_path / "gantt.svg").getroot().itertext())
    assert r"\$\textbackslash{}frac\{1\}\$ \& 100\%" in (tmp_path / "routes.tex").read_text(encoding="utf-8")
    assert "'=SUM(A1)" in [row["part"] for row in rows_of(tmp_path / "routes.csv")]
    assert isleplan("check", odd_instance, tmp_path / "timetable.csv").strip() == "valid makespan=1363"


def test_the_command_on_the_page_repeats_the_run(isleplan, run_file, tmp_path):
    run = load_run(run_file)
    (command,) = [b for b in run_report(run, run_file).sections[-1].blocks if isinstance(b, page.Command)]
    isleplan(*shlex.split(command.line)[1:], "--out", tmp_path / "again.h5", "--threads", 1)
    again = load_run(tmp_path / "again.h5")
    assert again.config == run.config
    assert np.array_equal(again.trace.mean, run.trace.mean)


@pytest.mark.parametrize("algorithm", ["ga", "memetic"])
def test_the_command_names_a_decoder_only_for_the_ga(algorithm):
    command = solve_command("plant.json", {"algorithm": algorithm, "decoder": "rounds"})
    assert ("--decoder" in command) == (algorithm == "ga")


@pytest.mark.parametrize(("first", "repeatable"), [(None, True), (7, True), (6, False)])
def test_no_command_repeats_a_run_that_was_resumed_across_versions(run_file, tmp_path, first, repeatable):
    path = Path(shutil.copy(run_file, tmp_path))
    with h5py.File(path, "r+") as file:
        file.attrs.update(search_version=7, first_search_version=first or 0)
        if first is None:
            del file.attrs["first_search_version"]
    seal(path, RUN_FORMAT)
    run = load_run(path)
    assert run.first_search_version == (first or 7)
    blocks = run_report(run, path).sections[-1].blocks
    assert any(isinstance(block, page.Command) for block in blocks) == repeatable
    assert ("this command repeats" if repeatable else "version 6 began it, and version 7 resumed it") in blocks[0]


def test_the_distance_to_the_lower_bound_is_the_most_that_could_be_gained(run_file):
    run = load_run(run_file)
    said = run_report(replace(run, outcome=replace(run.outcome, lower_bound=1300)), run_file).conclusion
    assert "at most 4.6% could be gained" in said
    assert "gap" not in said


def test_a_weak_bound_gives_way_to_the_last_gain_and_the_islands(run_file):
    run = load_run(run_file)
    bests = np.full_like(run.trace.best, 1363)
    bests[-1, 0] = 1400
    found = replace(run.improvements, makespan=np.array([1400, 1363, 1363]), seconds=np.array([1.0, 20.0, 30.0]))
    outcome = replace(run.outcome, lower_bound=1041, seconds=40.0)
    run = replace(run, outcome=outcome, improvements=replace(found, value=None), trace=replace(run.trace, best=bests))
    said = quality(run)
    assert "%" not in said
    assert "lower bound of 1041 is too far off" in said.replace(",", "")
    assert f"last gain came after {duration(20)} of {duration(40)}" in said
    assert f"{run.islands - 1} ended on 1363 and the worst on 1400" in said.replace(",", "")


@pytest.mark.parametrize("counts", [None, 3])
def test_migrants_that_led_to_a_new_best_are_counted_or_said_to_be_unrecorded(run_file, tmp_path, counts):
    path = Path(shutil.copy(run_file, tmp_path))
    with h5py.File(path, "r+") as file:
        file["migration"].pop("led_to_best", None)
        if counts:
            file["migration/led_to_best"] = np.full(18, counts)
    seal(path, RUN_FORMAT)
    summary, _, table = run_report(load_run(path), path).sections[-2].blocks
    assert ("They led to 54 new bests" if counts else "was not recorded") in summary
    assert [row[-1] for row in table.rows] == [counts] * 18


def test_a_table_of_the_first_release_is_replaced_but_not_one_that_was_added_to(report, run_file, tmp_path):
    for header, code in ("part,route,start,end,note\n", 2), ("part,route,start,end\n", 0):
        (tmp_path / "routes.csv").write_text(header)
        assert report(run_file, "--out", tmp_path / "r.html", "--tables", tmp_path)[0] == code


def test_a_checkpoint_with_no_generation_yet(run_file):
    run = load_run(run_file)
    early = replace(
        run,
        outcome=replace(run.outcome, stop="running", lower_bound=0),
        trace=Trace(np.zeros(0), *np.zeros((5, 0, 6))),
        improvements=Improvements(*np.zeros((5, 0))),
    )
    text = page.to_html(run_report(early, run_file))
    assert "The best schedule so far" in text
    assert "no whole generation" in text


def make_newer(path):
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 4
    seal(path, RUN_FORMAT)


def drop_the_trace(path):
    with h5py.File(path, "r+") as file:
        del file["trace"]
    seal(path, RUN_FORMAT)


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (Path.unlink, "No such file"),
        (lambda path: path.write_bytes(b""), "is not an Isleplan run file"),
        (lambda path: h5py.File(path, "w").close(), "is not an Isleplan run file"),
        (lambda path: path.write_bytes(path.read_bytes()[:-1]), "is damaged"),
        (lambda path: path.write_bytes(path.read_bytes().replace(b"torus", b"tarus")), "is damaged"),
        (drop_the_trace, "is damaged"),
        (make_newer, "has format version 4"),
    ],
)
def test_bad_input_is_refused_by_name(report, run_file, tmp_path, spoil, said):
    path = Path(shutil.copy(run_file, tmp_path / "bad.h5"))
    spoil(path)
    code, message = report(path, "--out", tmp_path / "r.html")
    assert (code, message.count("\n")) == (2, 1)
    assert f"{path}: " in message
    assert said in message
    assert not (tmp_path / "r.html").exists()


def test_the_input_is_never_replaced(report, run_file, tmp_path):
    before = run_file.read_bytes()
    (tmp_path / "link.html").symlink_to(run_file)
    for out in run_file, tmp_path / "link.html":
        code, message = report(run_file, "--out", out, "--force")
        assert (code, "is an input" in message) == (2, True)
    assert run_file.read_bytes() == before


@pytest.mark.parametrize("name", ["r.html", "gantt.pdf", "routes.csv"])
def test_another_file_in_the_way_stops_everything(report, run_file, tmp_path, name):
    (tmp_path / name).write_text("mine")
    code, message = report(run_file, "--out", tmp_path / "r.html", "--figures", tmp_path, "--tables", tmp_path)
    assert (code, name in message, "--force" in message) == (2, True, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_its_own_files_are_replaced_and_others_when_forced(report, run_file, tmp_path, monkeypatch):
    def one_chart(*arguments):  # Drawing them all twice in four formats would only take longer.
        whole = run_report(*arguments)
        return replace(whole, sections=whole.sections[1:2])

    monkeypatch.setattr("isleplan_report.command.run_report", one_chart)
    arguments = [run_file, "--out", tmp_path / "r.html", "--figures", tmp_path, "--tables", tmp_path]
    arguments += [f"--figure-format={each}" for each in ("pdf", "svg", "png")]
    arguments += [f"--table-format={each}" for each in ("csv", "latex")]
    (tmp_path / "r.html").write_text("mine")
    assert report(*arguments, "--force")[0] == 0
    first = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert report(*arguments)[0] == 0
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == first
    starts = {"html": b"<!DO", "pdf": b"%PDF", "svg": b"<?xm", "png": b"\x89PNG", "csv": b"plan", "tex": b"% Wr"}
    assert {name.partition(".")[2]: content[:4] for name, content in first.items()} == starts


@pytest.mark.parametrize("out", [".", "file/r.html"])
def test_a_place_that_cannot_be_written(report, run_file, tmp_path, out):
    (tmp_path / "file").touch()
    assert report(run_file, "--out", tmp_path / out, "--force")[0] == 2


def test_an_interrupt_ends_it_quietly_by_that_signal(run_file, tmp_path):
    script = """if True:
        import pathlib, signal, sys
        from isleplan_report import cli
        from isleplan_report.document import page
        signal.signal(signal.SIGINT, signal.default_int_handler)
        page.to_html = lambda report: "the page"
        pathlib.Path.replace = lambda *paths: signal.raise_signal(signal.SIGINT)
        sys.exit(cli.main())"""
    command = [sys.executable, "-c", script, run_file, "--out", tmp_path / "r.html"]
    done = subprocess.run(command, cwd=PACKAGE_FOLDER, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (-signal.SIGINT, "")
    assert list(tmp_path.iterdir()) == []


def test_missing_libraries_are_named_with_their_cure(run_file, tmp_path):
    # -S hides every installed library.
    command = [sys.executable, "-S", "-m", "isleplan_report", run_file, "--out", tmp_path / "r.html"]
    done = subprocess.run(command, cwd=PACKAGE_FOLDER, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert "apt-get install python3-numpy python3-scipy python3-h5py python3-matplotlib" in done.stderr
    declared = re.findall(r'"(\w+>=[\d.]+)"', (PACKAGE_FOLDER / "pyproject.toml").read_text().partition("[project]")[2])
    assert sorted(re.findall(r"'(\w+>=[\d.]+)'", done.stderr)) == sorted(declared)


def test_the_page_goes_beside_its_source_unless_it_is_named(isleplan, report, solve):
    run_file = solve("moon-5x21")
    assert report(run_file)[1].endswith(f"report: {run_file.with_suffix('.html')}\n")
    isleplan("report", run_file.name, "-o", "other.html", cwd=run_file.parent)
    assert run_file.with_suffix(".html").read_text().startswith("<!")
    assert run_file.with_name("other.html").exists()


@pytest.mark.parametrize(("name", "meant"), [("r.PDF", "--figure-format pdf"), ("r.xlsx", "--tables"), ("r.htm", "")])
def test_an_ending_of_another_format_gets_a_warning_that_names_the_option(report, tmp_path, name, meant):
    _, said = report(tmp_path / "missing.h5", "--out", tmp_path / name)
    assert meant in said
    assert ("warning" in said) == bool(meant)
