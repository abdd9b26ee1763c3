"""One seed gives one result on every stack, and run files pass between them."""

import signal
import subprocess

import pytest
from end_to_end.conftest import PATIENCE, PROGRAM, ROOT

REFERENCE = (ROOT / "build" / "isleplan").resolve()


@pytest.fixture
def reference(tmp_path):
    assert PROGRAM != REFERENCE, "set ISLEPLAN to the other stack's program"

    def solve(*arguments):
        subprocess.run([REFERENCE, "solve", *map(str, arguments)], cwd=tmp_path, timeout=PATIENCE, check=True)

    return solve


@pytest.fixture
def search(instances, algorithm):
    instance, population = ("plants-10x43.json", 20) if algorithm == "ga" else ("moon-5x21.json", 2)
    islands = ["--islands", 3, "--topology", "ring", "--migration-interval", 1]
    return [instances / instance, "--algorithm", algorithm, "--population", population, *islands, "--threads", 1]


def test_one_seed_gives_the_same_run(isleplan, reference, search):
    reference(*search, "--generations", 4, "--out", "reference.h5")
    for ranks in None, 2:
        isleplan.solve(*search, "--generations", 4, "--out", "run.h5", "--force", ranks=ranks)
        assert isleplan.outcome("run.h5") == isleplan.outcome("reference.h5")


def test_each_stack_resumes_the_others_run(isleplan, reference, search):
    reference(*search, "--generations", 4, "--out", "unbroken.h5")
    legs = [*search, "--out", "legs.h5", "--resume", "--generations"]
    reference(*legs, 1)
    isleplan.solve(*legs, 3, ranks=2)
    reference(*legs, 4)
    assert isleplan.outcome("legs.h5") == isleplan.outcome("unbroken.h5")


def test_a_study_runs_on_several_ranks_and_is_reported(isleplan, instances, tmp_path):
    study = f'instances = "{instances}/moon-5x21.json"\nseeds = 6\nfixed = {{algorithm = "ga", generations = 5}}'
    (tmp_path / "study.toml").write_text(study)
    isleplan("study", "study.toml", "--out", "results", ranks=3)
    isleplan("report", "results")
    assert (tmp_path / "results/summary.csv").read_text().count(",done,") == 6


def test_a_warning_saves_a_run_that_has_no_launcher(isleplan, search):
    process = isleplan.start("solve", *search, "--generations", 10**12, "--checkpoint-every", 0.05, "--out", "run.h5")
    isleplan.wait_until((isleplan.folder / "run.h5").exists)
    process.send_signal(signal.SIGUSR1)
    isleplan.finish(process, 75)
    assert isleplan.outcome("run.h5")["@stop"] == "signal"


def test_bad_input_is_told_once(isleplan):
    assert isleplan.refuses("slove", ranks=2).count("slove") == 1
    assert isleplan.refuses("solve", "missing.json", ranks=2).count("missing.json") == 1
