import json
import subprocess
import sys

import pytest

from benchmark.checker import checked_schedule
from benchmark.generators import as_assemblies, dispatch_rule_makespan, with_due_dates, with_operators
from benchmark.program import Program
from benchmark.records import Outcome, Record, append_record, read_records, thinned
from benchmark.scoreboard import scoreboard
from benchmark.sets import ROOT, SETS
from benchmark.tables import markdown
from isleplan_prove.shop import Shop

TWO_JOBS = "2 2\n2 1 1 3 1 2 2\n2 1 2 4 1 1 1\n"  # its optimum is 6


@pytest.fixture
def benchmark(program, tmp_path):
    """Runs the driver on one small file, given its published bounds."""

    def run(lower, upper):
        (tmp_path / "fjsp/brandimarte").mkdir(parents=True, exist_ok=True)
        (tmp_path / "fjsp/brandimarte/tiny.fjs").write_text(TWO_JOBS)
        (tmp_path / "best_known.csv").write_text(f"file,lower,upper\nfjsp/brandimarte/tiny.fjs,{lower},{upper}\n")
        options = "--sets", "brandimarte", "--seeds", "1", "--program", program
        return driver("run", "--public", tmp_path, *options, "--results", tmp_path)

    return run


def driver(*arguments):
    command = [sys.executable, "-m", "scripts.benchmark", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def test_records_a_run_once_and_keeps_a_new_best(benchmark, tmp_path):
    (tmp_path / "schedules").mkdir()
    (tmp_path / "schedules/brandimarte-tiny-7.csv").touch()
    assert "1 of 1 runs" in benchmark(lower=5, upper=8).stdout
    again = benchmark(lower=5, upper=8).stdout
    assert "0 of 1 runs" in again
    assert "against best known: mean gap -25.00%; sum 6 against 8; better on 1, equal on 0, worse on 0" in again
    [record] = read_records(tmp_path)
    assert (record.outcome.makespan, record.outcome.improvements[-1][1], record.gap) == (6, 6, -25)
    assert [path.name for path in (tmp_path / "schedules").iterdir()] == ["brandimarte-tiny-6.csv"]

    assert driver("tables", "--results", tmp_path, "--figure", "tiny").returncode == 0
    assert "| tiny | 8 | 6 (-25.00%) |" in (tmp_path / "tables.md").read_text()
    assert (tmp_path / "convergence.png").read_bytes().startswith(b"\x89PNG")


def test_a_makespan_below_the_published_lower_bound_is_a_fault(benchmark, tmp_path):
    result = benchmark(lower=7, upper=8)
    assert result.returncode == 1
    assert "below the published lower bound 7" in result.stderr
    assert read_records(tmp_path) == []


def test_the_sop_set_ends_at_sixty_nodes(tmp_path):
    small, large = ["ESC07", "ESC47", "br17.10", "ft53.4", "p43.1", "rbg050c"], ["ESC63", "rbg150a", "rbg378a"]
    (tmp_path / "best_known.csv").write_text("file,lower,upper\n" + "".join(f"sop/{n}.sop,,1\n" for n in small + large))
    assert [instance.name for instance in SETS["sop"].instances(tmp_path)] == small


def test_thinning_never_makes_a_result_earlier():
    assert thinned([(0.0, 9), (0.121, 8), (0.129, 7), (2.5, 6), (1.01, 5)]) == [(0, 9), (0.13, 7), (1.1, 5)]


def test_tables_show_wins_and_losses(tmp_path):
    for solver, instance, improvements in [
        ("memetic", "won", [(0.1, 120), (0.5, 110), (3, 100)]),
        ("cp-sat", "won", [(9, 110)]),
        ("memetic", "lost", [(1, 104)]),
        ("cp-sat", "lost", [(2, 102)]),
    ]:
        outcome = Outcome(improvements[-1][1], 0, 10, improvements, improvements[-1][1])
        append_record(tmp_path, Record(solver, "brandimarte", instance, 10, 1, 100, outcome))
    text = markdown(read_records(tmp_path))
    assert "| brandimarte | 10 s | memetic | 2 | 2.00% | 1/2 |" in text
    assert "| brandimarte | 10 s | 2.00% | 10 s | 6.00% | 1 | 0 | 1 |" in text
    assert "| won | 100 | 100 (+0.00%) | 110 (+10.00%) | 3 s | 0.5 s |" in text
    assert "| lost | 100 | 104 (+4.00%) | 102 (+2.00%) | not reached | not reached |" in text


def test_cp_sat_is_compared_also_when_it_had_more_time():
    records = [
        Record(solver, "sop", "a", limit, 1, 100, Outcome(value, 0, limit, [(0.5, value)], value))
        for solver, limit, value in [("memetic", 1, 101), ("cp-sat", 1, 150), ("cp-sat", 3, 104)]
    ]
    assert "| sop | 1 s | 1.00% | 3 s | 4.00% | 1 | 0 | 0 | 0.5 s |" in markdown(records)


def test_the_summary_shows_how_far_a_seed_moves_the_mean_gap():
    values = {("a", 1): 100, ("b", 1): 104, ("a", 2): 106, ("b", 2): 102}
    records = [
        Record("memetic", "sop", instance, 1, seed, 100, Outcome(value, 0, 1, [(1, value)], value))
        for (instance, seed), value in values.items()
    ]
    assert "| 3.00% | 1/4 | 2.00% to 4.00% |" in markdown(records)


def test_a_best_known_value_of_zero_counts_as_a_loss_but_not_in_the_mean_gap():
    def record(instance, best_known, value):
        return Record("memetic", "wtsds", instance, 10, 1, best_known, Outcome(value, 0, 10, [(1, value)], 500))

    text = scoreboard([record("a", 0, 3), record("b", 100, 102)], [], [record("b", 100, 104)])
    assert "against best known: mean gap +2.00%; sum 105 against 100; better on 0, equal on 0, worse on 2" in text
    assert "against baseline: mean gap -1.92%" in text


def test_the_dispatch_rule_serves_the_job_with_most_work_left():
    assert dispatch_rule_makespan([[(0, 5), (1, 1)], [(0, 1), (1, 5)]]) == 7


def test_due_dates_follow_the_work_and_weights_the_place(program, tmp_path):
    (tmp_path / "five.txt").write_text("5 2\n" + "".join(f"0 {time} 1 10\n" for time in range(1, 6)))
    parts = json.loads(with_due_dates(tmp_path / "five.txt", Program(program)))["parts"]
    assert [(part["due"], part["weight"]) for part in parts] == [(14, 4), (15, 2), (16, 2), (18, 2), (19, 1)]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ("a,x,0.5,1.5 c,y,1.5,2.5", None),
        ("a,x,0,1 c,y,1.5,2.5", "cannot run from 0"),
        ("c,y,0,1 a,x,1.5,2.5", "precedes a predecessor"),
        ("a,x,0.5,1.5 b,x,2,3", "none of its plans"),
        ("a,y,0.5,1.5 c,y,2,3", "cannot do it"),
    ],
)
def test_the_drivers_checker(tmp_path, rows, fault):
    operations = [{"name": name, "times": {machine: 1}} for name, machine in ("ax", "bx", "cy")]
    part = {
        "name": "p",
        "in_order": True,
        "due": 2,
        "weight": 3,
        "operations": operations,
        "choices": [{"branches": [["b"], []]}],
    }
    shop = {
        "plants": [{"name": "n", "machines": ["x", "y"]}],
        "parts": [part],
        "setup": {"times": 0.5, "initial": {"x": "a"}},
    }
    (tmp_path / "shop.json").write_text(json.dumps(shop))
    schedule = tmp_path / "schedule.csv"
    schedule.write_text("part,operation,machine,start,end,order\n" + "".join(f"p,{row},0\n" for row in rows.split()))
    shop = Shop.read(tmp_path / "shop.json")
    if fault:
        with pytest.raises(ValueError, match=fault):
            checked_schedule(shop, schedule)
    else:
        assert shop.in_units(shop.value(checked_schedule(shop, schedule))) == 1.5


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ("J1-O1,M0,0,3,W1 J1-O2,M1,3,5,W1 J2-O1,M1,5,9,W1 J2-O2,M0,9,10,W1", None),
        ("J1-O1,M0,0,3,W1 J2-O1,M1,0,4,W1 J1-O2,M1,4,6,W1 J2-O2,M0,6,7,W1", "J2-O1 cannot run from 0"),
        ("J1-O2,M1,0,2,W1 J1-O1,M0,2,5,W1 J2-O1,M1,5,9,W1 J2-O2,M0,9,10,W1", "precedes a component"),
        ("J1-O1,M0,0,3, J1-O2,M1,3,5,W1 J2-O1,M1,5,9,W1 J2-O2,M0,9,10,W1", "cannot do it"),
    ],
)
def test_the_drivers_checker_on_a_job_shop_of_assemblies_with_one_operator(program, tmp_path, rows, fault):
    file, schedule = tmp_path / "shop.json", tmp_path / "schedule.csv"
    file.write_text("2 2\n0 3 1 2\n1 4 0 1\n")
    file.write_text(as_assemblies(file, Program(program)))
    file.write_text(with_operators(file, 1, Program(program)))
    lines = (f"{row[:5]},{row},0\n" for row in rows.split())
    schedule.write_text("part,operation,machine,start,end,worker,order\n" + "".join(lines))
    shop = Shop.read(file)
    if fault:
        with pytest.raises(ValueError, match=fault):
            checked_schedule(shop, schedule)
    else:
        assert shop.value(checked_schedule(shop, schedule)) == 10


def best_known_and_kept():
    for instance in SETS["plants"].instances(None):
        yield pytest.param(instance, ROOT / "instances/best" / f"{instance.name}.csv", id=instance.name)
    for name in ("new-plants", "new-choices", "new-due", "new-jsp"):
        for instance in SETS[name].instances(None):
            kept = ROOT / "results/benchmarks/schedules" / f"{name}-{instance.name}-{instance.upper}.csv"
            yield pytest.param(instance, kept, id=instance.name)


@pytest.mark.parametrize(("instance", "kept"), list(best_known_and_kept()))
def test_each_best_known_value_of_our_own_has_its_schedule_and_no_run_beats_it(program, tmp_path, instance, kept):
    isleplan, file = Program(program), tmp_path / "shop.json"
    source = tmp_path / instance.path if instance.make else instance.path
    if instance.make:
        source.write_text(instance.make(isleplan))
    file.write_text(isleplan("convert", source))
    shop = Shop.read(file)
    assert shop.value(checked_schedule(shop, kept)) == instance.upper
    folders = {file.parent for file in (ROOT / "results/benchmarks").rglob("memetic.csv")}
    runs = [run for folder in folders for run in read_records(folder) if run.instance == instance.name]
    assert {run.best_known for run in runs} == {instance.upper}
    assert min(run.outcome.value for run in runs) >= instance.upper
