"""What `solve` finds and what it says."""

import csv
import fcntl
import json
import os
import pty
import re
import shutil
import struct
import termios
from pathlib import Path

import h5py
import pytest

JSON_KEYS = [
    "makespan",
    "lower_bound",
    "generations",
    "evaluations",
    "seconds",
    "stop",
    "seed",
    "islands",
    "ranks",
    "threads",
    "out",
    "objective",
    "value",
    "value_bound",
    "plant_moves",
    "changes",
]
ENDLESS = ("--algorithm", "ga", "--generations", 10**12)


def test_the_result_is_one_object_and_its_schedule_checks(isleplan, instances, algorithm):
    instance = instances / "ragged-12x50.json"
    result = isleplan.solve(instance, "--algorithm", algorithm, "--generations", 2, "--schedule", "run.csv")
    assert list(result) == JSON_KEYS
    assert (result["generations"], result["stop"], result["seed"], result["islands"]) == (2, "generations", 1, 1)
    assert isleplan("check", instance, "run.csv").stdout == f"valid makespan={result['makespan']}\n"
    assert isleplan.outcome(result["out"])["best@makespan"] == result["makespan"]


def test_each_run_gets_a_new_file_by_default(isleplan, instances):
    names = {isleplan.solve(instances / "moon-5x21.json", "--generations", 0)["out"] for _ in range(2)}
    assert len(names) == 2
    assert names == {path.name for path in isleplan.folder.iterdir()}


def test_the_summary_has_the_routes_of_table_5(isleplan, instances):
    instance = instances / "moon-5x21-fixed.json"
    summary = isleplan("solve", instance, "--algorithm", "ga", "--schedule", "run.csv").stdout
    assert "makespan 1363," in summary
    with (isleplan.folder / "run.csv").open() as file:
        rows = list(csv.DictReader(file))
    for part in {row["part"] for row in rows}:
        route = " > ".join(f"{row['operation']} ({row['machine']})" for row in rows if row["part"] == part)
        assert re.search(f"^{part} +{re.escape(route)}$", summary, re.MULTILINE)


def test_the_default_search_finds_the_optimum_of_every_case(isleplan, instances):
    with (instances / "cases" / "optima.csv").open() as file:
        optima = {row["file"]: int(row["optimum"]) for row in csv.DictReader(file)}
    found = {name: isleplan.solve(instances / "cases" / name, "--target", best) for name, best in optima.items()}
    assert {name: result["makespan"] for name, result in found.items()} == optima


@pytest.mark.parametrize(
    ("budget", "stop"),
    [
        (("--evaluations", 5000), "evaluations"),
        (("--stall", 5), "stall"),
        (("--time-limit", 0.1), "time"),
        (("--time-limit", 0), "time"),
        (("--target", 10**6), "target"),
    ],
)
def test_the_first_budget_met_ends_the_run(isleplan, instances, budget, stop):
    assert isleplan.solve(instances / "plants-10x43.json", *ENDLESS, *budget)["stop"] == stop


def test_a_start_schedule_is_never_made_worse_and_is_kept_for_resuming(isleplan, instances, algorithm):
    instance = instances / "moon-5x21-fixed.json"
    start = shutil.copy(instances / "table6.csv", isleplan.folder)
    weak = ("--algorithm", algorithm, "--decoder", "path", "--population", 2, "--out", "run.h5")
    assert isleplan.solve(instance, *weak, "--start-from", start, "--generations", 0)["makespan"] == 1363
    os.remove(start)
    assert isleplan.solve(instance, "--out", "run.h5", "--resume", "--generations", 2)["makespan"] == 1363
    assert isleplan.outcome("run.h5")["best@makespan"] == 1363


def test_an_unbeaten_start_schedule_has_its_own_priorities(isleplan, instances):
    instance = instances / "cases" / "greedy-trap.json"
    optimum = isleplan.solve(instance, "--generations", 1, "--schedule", "best.csv")["makespan"]
    ga = ("--algorithm", "ga", "--generations", 2)
    assert isleplan.solve(instance, *ga)["makespan"] > optimum
    isleplan.solve(instance, *ga, "--start-from", "best.csv", "--out", "run.h5")
    run = isleplan.outcome("run.h5")
    assert run["best@makespan"] == optimum
    by_start = sorted(zip(run["best/start"], run["best/order"], run["best/priority"], strict=True))
    assert [priority for *_, priority in by_start] == list(reversed(range(len(by_start))))


def test_a_start_schedule_that_meets_a_goal_ends_the_run(isleplan, instances):
    weak = ("--algorithm", "ga", "--decoder", "path", "--population", 2, "--generations", 50)
    paper = (instances / "moon-5x21-fixed.json", *weak, "--start-from", instances / "table6.csv")
    assert isleplan.solve(*paper, "--target", 1362)["stop"] == "generations"
    met = isleplan.solve(*paper, "--target", 1363)
    assert (met["stop"], met["generations"], met["makespan"]) == ("target", 10, 1363)

    # The saw in the north ends no later, so the GA takes it and pays for the journey.
    trap = json.loads((instances / "cases" / "greedy-trap.json").read_text())
    trap["parts"][0]["operations"][0]["times"]["saw-s"] = 4
    (isleplan.folder / "trap.json").write_text(json.dumps(trap))
    isleplan.solve("trap.json", "--schedule", "best.csv")
    met = isleplan.solve("trap.json", *weak, "--start-from", "best.csv")
    assert (met["stop"], met["generations"], met["makespan"], met["lower_bound"]) == ("optimal", 10, 9, 9)


def test_the_command_line_wins_over_the_config_file(isleplan, instances):
    (isleplan.folder / "run.toml").write_text('algorithm = "ga"\nseed = 5\ngenerations = 3\njson = true\n')
    result = isleplan("solve", instances / "moon-5x21.json", "--config", "run.toml", "--seed", 6, ranks=2)
    figures = json.loads(result.stdout)
    assert (figures["seed"], figures["generations"], figures["islands"]) == (6, 3, 2)


def test_korean_and_quotes_in_paths_in_any_locale(isleplan, instances):
    name = '공장 "A" it\'s'
    shutil.copy(instances / "moon-5x21.json", isleplan.folder / f"{name}.JSON")
    arguments = (f"{name}.JSON", "--out", f"{name}.h5", "--schedule", f"{name}.csv", "--time-limit", "0.05")
    assert isleplan.solve(*arguments, env={"LC_ALL": "xx_YY.absent", "SLURM_JOB_ID": "77"})["out"] == f"{name}.h5"
    isleplan("check", f"{name}.JSON", f"{name}.csv", env={"LC_ALL": "C"})
    with h5py.File(isleplan.folder / f"{name}.h5") as run:
        provenance = dict(run["provenance"].attrs)
    assert (provenance["instance_path"], provenance["slurm_job"]) == (f"{name}.JSON", "77")
    assert provenance["hosts"] == os.uname().nodename
    assert f"{provenance['version']} (commit {provenance['commit']}" in isleplan("--version").stdout


def test_only_one_rank_reads_the_input(isleplan, instances):
    # mpirun gives its stdin to rank 0 alone.
    with (instances / "moon-5x21.json").open() as instance:
        assert isleplan.solve("/dev/stdin", "--generations", 1, ranks=3, stdin=instance)["ranks"] == 3


def test_a_terminal_gets_one_line_that_is_redrawn(isleplan, instances):
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 200, 0, 0))
    process = isleplan.start("solve", instances / "plants-20x86.json", *ENDLESS, stderr=terminal, env={"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    while shown.count(b"left") < 2:
        shown += os.read(screen, 1000)
    process.terminate()
    isleplan.finish(process, 75)
    os.close(screen)
    line = (
        rb"\r\x1b\[Kgeneration \d+  best \d+  (at most [\d.]+% to gain|lower bound \d+)  \S+ evaluations/s  [\d:]+ left"
    )
    assert re.match(line * 2, shown)


def test_the_summary_calls_a_value_at_its_bound_optimal(isleplan):
    (isleplan.folder / "saw.csv").write_text("part,operation,machine,time\na,1,saw,2\nb,1,saw,3\n")
    assert "makespan 5, lower bound 5, so it is optimal\n" in isleplan("solve", "saw.csv", "--out", "run.h5").stdout


def test_the_summary_gives_a_distance_only_where_the_bound_is_near(isleplan, instances):
    near = isleplan("solve", instances / "plants-20x86.json", "--generations", 1, "--islands", 1, "--out", "near.h5")
    assert re.search(r"so at most \d\.\d% could still be gained", near.stdout)
    assert "last gain" not in near.stdout

    options = "--algorithm ga --generations 3 --population 10 --islands 4 --topology isolated --out far.h5"
    far = isleplan("solve", instances / "moon-5x21.json", *options.split(), ranks=2).stdout
    with h5py.File(isleplan.folder / "far.h5") as run:
        bests, last_gain = run["trace/best"][-1].tolist(), run["improvements/seconds"][-1]
    assert "%" not in far
    assert f"the last gain came after {last_gain:.2f} s" in far
    assert f"{bests.count(min(bests))} of 4 islands reached the best value, and the worst has {max(bests)}" in far
    assert "isleplan prove" in far


def test_the_summary_says_if_the_start_was_never_beaten(isleplan, instances):
    options = "--start-from", instances / "table6.csv", "--generations", 1
    assert "nothing was gained" in isleplan("solve", instances / "moon-5x21-fixed.json", *options).stdout


def test_term_ends_a_long_start_that_has_nothing_to_save(isleplan):
    isleplan("generate", "--parts", 60000, "--choices", "--out", "large.json")
    process = isleplan.start("solve", "large.json", "--out", "run.h5")
    read = Path(f"/proc/{process.pid}/io")
    isleplan.wait_until(lambda: int(read.read_text().split()[1]) > 10**7)
    process.terminate()
    assert "interrupted before the search began" in isleplan.finish(process, 1).stderr
    assert not (isleplan.folder / "run.h5").exists()


def test_a_log_gets_plain_lines(isleplan, instances):
    process = isleplan.start("solve", instances / "plants-20x86.json", *ENDLESS, "--threads", 1)
    assert re.fullmatch(r"isleplan: generation \d+  best \d+ [ -~]+\n", process.stderr.readline())


@pytest.mark.parametrize(
    ("env", "threads"), [({"SLURM_CPUS_PER_TASK": "3"}, 3), ({"SLURM_CPUS_PER_TASK": "3", "OMP_NUM_THREADS": "5,2"}, 5)]
)
def test_threads_default_to_what_was_asked_for(isleplan, instances, env, threads):
    assert isleplan.solve(instances / "moon-5x21.json", "--generations", 0, env=env)["threads"] == threads


def test_a_bound_rank_takes_one_thread_and_warns_of_more(isleplan, instances):
    arguments = (instances / "moon-5x21.json", "--algorithm", "ga", "--generations", 0)
    assert isleplan.solve(*arguments, ranks=1, bind="hwthread")["threads"] == 1
    assert "--bind-to none" in isleplan("solve", *arguments, "--threads", 2, ranks=1, bind="hwthread").stderr


def test_surplus_ranks_idle_with_one_warning(isleplan, instances):
    result = isleplan("solve", instances / "moon-5x21.json", "--generations", 1, "--islands", 1, ranks=3)
    assert result.stderr.count("2 of 3 ranks will be idle") == 1


@pytest.mark.parametrize(("env", "spins"), [({}, "10000"), ({"GOMP_SPINCOUNT": "7"}, "7")])
def test_threads_spin_briefly_unless_the_user_has_chosen(isleplan, instances, env, spins):
    process = isleplan.start("solve", instances / "plants-10x43.json", *ENDLESS, "--checkpoint-every", 0, env=env)
    isleplan.wait_until(lambda: any(isleplan.folder.glob("*.h5")))
    # The file shows the environment that the program was loaded with, which is what OpenMP has read.
    assert f"GOMP_SPINCOUNT={spins}".encode() in Path(f"/proc/{process.pid}/environ").read_bytes().split(b"\0")


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ("--topology torus --generations 30", "no effect on one island"),
        ("--migrants 1 --generations 30", "no effect on one island"),
        ("--islands 3 --topology torus --generations 12", "before any migrant landed"),
        ("--islands 3 --migration-interval 50 --generations 30", "before any migrant landed"),
        ("--islands 3 --topology torus --generations 16", None),
        ("--islands 3 --topology isolated --generations 12", None),
        ("--islands 3 --migrants 0 --generations 12", None),
        ("--islands 3 --generations 12", None),
    ],
)
def test_migration_options_that_made_no_difference_are_warned_of(isleplan, instances, options, warning):
    common = ("--algorithm", "ga", "--threads", 1, "--quiet")
    said = isleplan("solve", instances / "moon-5x21.json", *common, *options.split()).stderr
    assert warning in said if warning else said == ""
