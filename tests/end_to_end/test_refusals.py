"""Bad input is refused before any search, and failed output loses nothing."""

import shutil

import pytest


@pytest.fixture
def moon(isleplan, instances):
    shutil.copy(instances / "moon-5x21-fixed.json", isleplan.folder / "moon.json")
    return ("solve", "moon.json")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--generatons 5", 'unknown option "--generatons"; did you mean "--generations"?'),
        ("--gen 5", 'unknown option "--gen"'),
        ("--generations -5", '--generations: found "-5", expected a whole number'),
        ("--generations 10.000", '--generations: found "10.000", which may hold a thousands separator'),
        ("--generations", "'--generations' is missing"),
        ("--out --force", '--out: found the option "--force"'),
        ("--seed 1 --seed 2", "--seed: given twice"),
        ("--crossover-rate 1.5", 'found "1.5", expected a number from 0 to 1'),
        ("--population 4 --migrants 5", "--migrants: found 5, expected at most the population, 4"),
        ("--islands 65536 --topology complete", "edges"),
        ("--population 1000000000 --islands 1000", "MB of memory"),
        ("--config absent.toml", "absent.toml"),
        ("--config bad.toml", 'bad.toml: line 2: unknown option "islnds"; did you mean "islands"?'),
        ("--config broken.toml", "broken.toml: line 1"),
        ("--islands 2 --topology file:edges.txt", "edges.txt: line 2"),
        ("--start-from short.csv", "short.csv"),
        ("--out absent/run.h5", "absent/run.h5"),
        ("--schedule .", "--schedule"),
        ("--out edges.txt", "edges.txt exists"),
        ("--schedule edges.txt", "edges.txt exists"),
        ("--out ./moon.json --force", "is the instance"),
        ("--out run --schedule ./run", "is also given to --out"),
        ("--start-from short.csv --schedule short.csv --force", "is also given to --start-from"),
        ("--resume", "needs --out"),
        ("--resume --out edges.txt", "add --force"),
        ("extra.json", '"extra.json" is one word too many'),
    ],
)
def test_bad_options_change_no_file(isleplan, moon, arguments, message):
    (isleplan.folder / "bad.toml").write_text("seed = 3\nislnds = 4\n")
    (isleplan.folder / "broken.toml").write_text("topology = ring\n")
    (isleplan.folder / "edges.txt").write_text("0 1\n1 2\n")
    (isleplan.folder / "short.csv").write_text("part,operation,machine,start,end\nP1,1,M1,0,1\n")
    before = contents(isleplan.folder)
    assert message in isleplan.refuses(*moon, *arguments.split())
    assert contents(isleplan.folder) == before


@pytest.mark.parametrize(
    "arguments", ["solve absent.json", "solve moon.json --seed x", "solve moon.json --out no/run.h5", "slove"]
)
@pytest.mark.usefixtures("moon")
def test_every_rank_exits_2_and_one_speaks(isleplan, arguments):
    result = isleplan(*arguments.split(), ranks=3, wrapper=["sh", "-c", '"$@"; echo $?', "sh"])
    assert result.stdout.split() == ["2", "2", "2"]
    assert result.stderr == isleplan.refuses(*arguments.split())


def test_a_dry_run_refuses_as_a_run_does_and_writes_nothing(isleplan, moon):
    before = contents(isleplan.folder)
    assert isleplan(*moon, "--dry-run", "--out", "run.h5", "--schedule", "run.csv").stdout == ""
    for fault in (("--out", "absent/run.h5"), ("--population", 4, "--migrants", 5)):
        assert isleplan.refuses(*moon, *fault, "--dry-run") == isleplan.refuses(*moon, *fault)
    assert contents(isleplan.folder) == before


def test_a_population_beyond_the_memory_limit_is_refused(isleplan, moon):
    limited = ["sh", "-c", 'ulimit -v 1000000; exec "$@"', "sh"]
    assert "MB of memory" in isleplan.refuses(*moon, "--population", 5_000_000, wrapper=limited)
    isleplan(*moon, "--generations", 1, "--threads", 1, wrapper=limited)


def test_resuming_another_run_is_refused(isleplan, moon, instances):
    isleplan(*moon, "--generations", 1, "--out", "run.h5")
    before = contents(isleplan.folder)
    again = ("--out", "run.h5", "--resume")
    message = isleplan.refuses(*moon, *again, "--seed", 2, "--algorithm", "ga")
    assert "--seed: found 2, but run.h5 was started with 1" in message
    assert "--algorithm: found ga, but run.h5 was started with memetic" in message
    assert "another instance" in isleplan.refuses("solve", instances / "moon-5x21.json", *again)
    assert contents(isleplan.folder) == before


def test_a_damaged_run_file_is_replaced_only_with_force(isleplan, moon):
    arguments = (*moon, "--generations", 1, "--out", "run.h5", "--resume")
    isleplan(*arguments)
    whole = isleplan.outcome("run.h5")
    file = isleplan.folder / "run.h5"
    file.write_bytes(file.read_bytes()[:-100])
    assert "run.h5" in isleplan.refuses(*arguments)
    isleplan(*arguments, "--force")
    assert isleplan.outcome("run.h5") == whole


def test_a_full_disk_still_shows_the_schedule(isleplan, moon):
    result = isleplan(*moon, "--algorithm", "ga", "--out", "/dev/full", "--checkpoint-every", 0, code=1)
    assert "warning: a checkpoint failed" in result.stderr
    assert "error: " in result.stderr
    table, _, summary = result.stdout.partition("\n\n")
    assert "makespan 1363" in summary
    (isleplan.folder / "shown.csv").write_text(table)
    assert isleplan("check", "moon.json", "shown.csv").stdout == "valid makespan=1363\n"


@pytest.mark.parametrize(("out", "schedule", "named"), [("/dev/full", "a.csv", ""), ("a.h5", "/dev/full", "a.h5")])
def test_a_failed_save_names_the_run_file_only_if_it_was_written(isleplan, moon, out, schedule, named):
    arguments = (*moon, "--algorithm", "ga", "--generations", 1, "--out", out, "--schedule", schedule, "--force")
    assert isleplan.solve(*arguments[1:], code=1)["out"] == named
    assert isleplan(*arguments, code=1).stdout.partition("run file: ")[2].strip() == named


@pytest.mark.parametrize("redirection", [">&-", ">/dev/full"])
@pytest.mark.parametrize("arguments", ["solve moon.json --generations 0", "generate --parts 2"])
@pytest.mark.usefixtures("moon")
def test_a_result_that_cannot_be_printed_is_a_failure(isleplan, redirection, arguments):
    result = isleplan(*arguments.split(), wrapper=["sh", "-c", f'exec "$@" {redirection}', "sh"], code=1)
    assert "cannot write to standard output" in result.stderr
