"""A call gives what the program gives."""

import csv
import dataclasses
import datetime
import itertools
import logging
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import isleplan
from isleplan_report import load_run

QUICK = {"algorithm": "ga", "generations": 3, "population": 10}


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("instances/plants-10x43.json", {"generations": 1, "population": 2, "islands": 2, "seed": 3}),
        ("instances/choices-due-15x134.json", QUICK | {"islands": 3, "migration_interval": 1}),
        ("examples/pumps.json", QUICK),
        ("tests/end_to_end/inputs/fjs-decimal.fjs", QUICK | {"objective": "flow-time"}),
    ],
)
def test_a_dict_gives_the_result_of_the_program(run, root, file, options):
    expected = run.solve(root / file, options)
    shop = isleplan.read(root / file)
    result = isleplan.solve(shop, **options)
    assert {key: getattr(result, key) for key in expected} == expected | {"seconds": result.seconds, "out": ""}
    with open("program.csv") as table:
        assert [{key: str(cell) for key, cell in row.items()} for row in result.schedule] == [*csv.DictReader(table)]
    assert np.array_equal(result.trace.best, load_run("program.h5").trace.best)
    assert isleplan.check(shop, result.schedule) == isleplan.check(shop, "program.csv") == []
    assert isleplan.read("program.h5") == shop


def test_no_file_is_left_unless_asked_for(plants):
    isleplan.solve(plants, **QUICK, out=None, schedule="-").gantt()._repr_svg_()
    assert list(Path().iterdir()) == []
    result = isleplan.solve(plants, **QUICK, out=Path("run.h5"))
    assert [path.name for path in Path().iterdir()] == [result.out] == ["run.h5"]


def test_a_resumed_run_ends_where_an_unbroken_one_does(plants, caplog):
    isleplan.solve(plants, **QUICK, out="run.h5")
    Path("more.toml").write_text("generations = 6\nresume = true\n")
    with caplog.at_level(logging.INFO, "isleplan"):
        resumed = isleplan.solve(plants, out="run.h5", config="more.toml")
    assert caplog.messages == ["resuming run.h5 at generation 3"]
    assert resumed.schedule == isleplan.solve(plants, **QUICK | {"generations": 6}).schedule


def test_the_progress_callback_follows_and_stops_a_run(plants):
    seen = []

    def follow(progress):
        seen.append(progress)
        return np.int64(len(seen)) == 3 or 1

    result = isleplan.solve(plants, algorithm="ga", time_limit="1h", progress=follow)
    assert (result.stop, len(seen)) == ("signal", 3)
    assert seen[0].value >= seen[-1].value >= result.value > seen[0].value_bound == result.value_bound
    assert seen[0].generation <= seen[-1].generation <= result.generations


def test_a_callback_gets_each_new_best_schedule(plants):
    bests = []
    result = isleplan.solve(plants, **QUICK | {"generations": 30}, on_best=bests.append)
    assert [best.value for best in bests] == result.run.improvements.values.tolist()
    assert len(bests) > 2
    assert all(one.seconds < other.seconds for one, other in itertools.pairwise(bests))
    assert all(isleplan.check(plants, best) == [] for best in bests)
    assert all(best.schedule_frame()["end"].max() == best.makespan for best in bests)
    assert result.schedule == isleplan.solve(plants, **QUICK | {"generations": 30}).schedule


def test_the_callback_for_new_bests_can_stop_a_run_or_fail_it(plants):
    assert isleplan.solve(plants, algorithm="ga", time_limit="1h", on_best=lambda _: True).stop == "signal"
    with pytest.raises(ZeroDivisionError):
        isleplan.solve(plants, algorithm="ga", time_limit="1h", on_best=lambda _: 1 / 0)


def test_a_run_starts_from_a_result_as_from_its_file(plants):
    bests = []
    first = isleplan.solve(plants, **QUICK | {"generations": 30}, schedule="first.csv", on_best=bests.append)
    expected = isleplan.solve(plants, **QUICK, start_from="first.csv")
    assert expected.value <= first.value < isleplan.solve(plants, **QUICK).value
    for start in first, first.schedule, first.schedule_frame(), bests[-1]:
        assert isleplan.solve(plants, **QUICK, start_from=start).schedule == expected.schedule
    with pytest.raises(ValueError, match="^start_from: "):
        isleplan.solve(plants, start_from=first.schedule[:1] + first.schedule)


def test_a_list_of_edges_is_a_topology_that_a_resumption_compares(run, plants):
    options = QUICK | {"islands": 3, "migration_interval": 1}
    Path("edges.txt").write_text("0 1\n2 1\n")
    expected = isleplan.solve(plants, **options, topology=Path("edges.txt"))
    result = isleplan.solve(plants, **options, topology=np.array([(2, 1), (0, 1)]), out="run.h5")
    assert (result.run.edges.tolist(), result.schedule) == ([[0, 1], [2, 1]], expected.schedule)
    with pytest.raises(ValueError, match="has changed"):
        isleplan.solve(plants, topology=[(0, 1)], out="run.h5", resume=True)
    assert isleplan.solve(plants, topology=[(0, 1), (2, 1)], out="run.h5", resume=True, generations=4).generations == 4
    assert "generation" in run.program("solve", plants, "--out", "run.h5", "--resume", "--generations", 5)


def test_a_list_of_edges_says_how_many_islands_there_are(plants):
    options = QUICK | {"migration_interval": 1, "topology": [(0, 4), (4, 1)]}
    assert [isleplan.solve(plants, **options | {"islands": given}).islands for given in (None, 6)] == [5, 6]


def test_an_exception_in_the_callback_comes_out_once_the_run_is_saved(plants):
    with pytest.raises(ZeroDivisionError):
        isleplan.solve(plants, algorithm="ga", time_limit="1h", out="run.h5", progress=lambda _: 1 / 0)
    assert load_run("run.h5").outcome.stop == "signal"


def test_a_warning_points_at_the_call(plants):
    with pytest.warns(isleplan.IsleplanWarning, match="island") as caught:
        isleplan.solve(plants, **QUICK, migrants=1)
    assert caught[0].filename == __file__


def test_a_result_that_cannot_be_saved_is_not_lost(plants):
    Path("gone").mkdir()

    def remove_folder(_):
        shutil.rmtree("gone")
        return True

    with pytest.raises(isleplan.SaveError, match="gone/run.h5") as caught:
        isleplan.solve(plants, algorithm="ga", time_limit="1h", out="gone/run.h5", progress=remove_folder)
    assert isleplan.check(plants, caught.value.result.schedule) == []


def test_a_result_shows_itself_and_survives_pickling(plants):
    result = isleplan.solve(plants, **QUICK)
    assert result._repr_html_().startswith(f"<pre>makespan {result.makespan}, lower bound {result.lower_bound}")
    assert f"makespan={result.makespan}" in repr(result)
    assert len(repr(result)) < 400
    assert dataclasses.asdict(pickle.loads(pickle.dumps(result))) == dataclasses.asdict(result)


def test_the_gantt_chart_is_drawn_in_a_notebook_and_in_files(plants):
    result = isleplan.solve(plants, **QUICK)
    assert result.gantt()._repr_svg_().count("<title>part ") == len(result.schedule)
    result.gantt("one-column").save("chart.pdf")
    assert Path("chart.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(ValueError, match="found 'gif', expected one of svg"):
        result.gantt().save("chart.gif")


def test_the_gantt_chart_is_drawn_on_given_axes(root):
    result = isleplan.solve(root / "examples" / "pumps.json", **QUICK)
    figure = Figure(figsize=(9, 9))
    upper, lower, other = figure.subplots(3)
    assert result.gantt(ax=upper) is upper
    result.gantt(ax=lower, by="worker")
    assert len(upper.collections[0].get_paths()) == len(result.schedule)
    assert "fitter-2" in [label.get_text() for label in lower.get_yticklabels()]
    assert "setup" in [text.get_text() for text in upper.get_legend().get_texts()]
    assert (other.has_data(), figure.get_size_inches().tolist()) == (False, [9, 9])
    figure.savefig("own.svg")
    assert "title:" not in Path("own.svg").read_text()


def test_the_gantt_chart_by_worker_needs_a_shop_with_workers(root, plants):
    result = isleplan.solve(root / "examples" / "pumps.json", **QUICK)
    assert {row["worker"] for row in result.schedule if row["machine"] == "centre"} == {"setter"}
    assert ">fitter-2<" in result.gantt(by="worker")._repr_svg_()
    with pytest.raises(ValueError, match="by: found 'worker', expected one of machine$"):
        isleplan.solve(plants, **QUICK).gantt(by="worker")._repr_svg_()


def test_an_edited_schedule_is_drawn_with_its_broken_rules(plants):
    rows = isleplan.solve(plants, **QUICK).schedule
    assert "breaks a rule" not in isleplan.gantt(plants, rows)._repr_svg_()
    rows[0]["end"] += 1
    assert isleplan.gantt(plants, rows)._repr_svg_().count("line 2: operation") == 1
    axes = Figure().subplots()
    assert isleplan.gantt(plants, rows, ax=axes) is axes
    assert axes.get_title("right") == "1 broken rule"
    assert "breaks a rule" in [text.get_text() for text in axes.get_legend().get_texts()]


def test_a_result_and_actuals_give_a_new_plan(root):
    shop = isleplan.read(root / "examples/pumps.json")
    old = isleplan.solve(shop, generations=1)
    done = [old.schedule[0] | {"end": None, "end_date": None}]
    now, bests = datetime.datetime(2027, 3, 1, 20, 0, 30), []
    new = isleplan.solve(shop, start_from=old, now=now, actuals=done, change_cost=1e9, stall=2, on_best=bests.append)
    assert (new.changes, new.schedule[0]["end"]) == (0, 840.5)
    assert new.value > old.value
    assert bests[-1].schedule[0] == new.schedule[0]
    assert {order.kind for order in new.run.changes.orders} >= {"later"}
