import subprocess
import sys

import pytest

from benchmark.records import Outcome, Record, append_record, read_records, thinned
from benchmark.sets import ROOT, SETS
from benchmark.tables import markdown

TWO_JOBS = "2 2\n2 1 1 3 1 2 2\n2 1 2 4 1 1 1\n"  # its optimum is 6


@pytest.fixture
def benchmark(program, tmp_path):
    """Runs the driver on one small file, given its published bounds."""

    def run(lower, upper):
        (tmp_path / "fjsp/brandimarte").mkdir(parents=True, exist_ok=True)
        (tmp_path / "fjsp/brandimarte/tiny.fjs").write_text(TWO_JOBS)
        (tmp_path / "best_known.csv").write_text(f"file,lower,upper\nfjsp/brandimarte/tiny.fjs,{lower},{upper}\n")
        return driver("run", "--public", tmp_path, "--sets", "brandimarte", "--program", program, "--results", tmp_path)

    return run


def driver(*arguments):
    command = [sys.executable, "-m", "scripts.benchmark", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def test_records_a_run_once_and_keeps_a_new_best(benchmark, tmp_path):
    assert "1 of 1 runs" in benchmark(lower=5, upper=8).stdout
    assert "0 of 1 runs" in benchmark(lower=5, upper=8).stdout
    [record] = read_records(tmp_path)
    assert (record.outcome.makespan, record.outcome.improvements[-1][1], record.gap) == (6, 6, -25)
    assert (tmp_path / "schedules/brandimarte-tiny-6.csv").exists()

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
        outcome = Outcome(improvements[-1][1], 0, 10, improvements)
        append_record(tmp_path, Record(solver, "brandimarte", instance, 10, 1, 100, outcome))
    text = markdown(read_records(tmp_path))
    assert "| brandimarte | 10 s | memetic | 2 | 2.00% | 1/2 |" in text
    assert "| brandimarte | 10 s | 2.00% | 6.00% | 1 | 0 | 1 |" in text
    assert "| won | 100 | 100 (+0.00%) | 110 (+10.00%) | 3 s | 0.5 s |" in text
    assert "| lost | 100 | 104 (+4.00%) | 102 (+2.00%) | not reached | not reached |" in text
