"""The run file as its manual page describes it, and under kills, full disks, readers and rivals."""

import os
import random
import re
import signal
import subprocess
import sys
import time
import zlib

import h5py
import pytest

KILLS = int(os.environ.get("ISLEPLAN_KILLS", "10"))
CONSTANTLY = ("--out", "run.h5", "--checkpoint-every", 0, "--generations", 10**9)


@pytest.fixture
def solve(instances):
    return ("solve", instances / "plants-20x86.json", "--algorithm", "ga", "--islands", 4, "--threads", 1, "--quiet")


@pytest.fixture
def run_file(isleplan):
    return isleplan.folder / "run.h5"


def is_whole(path):
    data = path.read_bytes()
    return data[:512].rstrip(b"\0") == f"isleplan-run bytes={len(data)} crc32={zlib.crc32(data[512:]):08x}\n".encode()


def stamp(path):
    return path.stat().st_mtime_ns if path.exists() else None


def wait_for_checkpoint(isleplan, path):
    before = stamp(path)
    isleplan.wait_until(lambda: stamp(path) != before)


@pytest.mark.parametrize("objective", ["makespan", "flow-time"])
def test_the_file_holds_what_its_page_says(isleplan, solve, instances, run_file, objective):
    isleplan(*solve, "--generations", 0, "--out", "old.h5")
    isleplan(*solve, "--objective", objective, "--generations", 30, "--start-from", "old.h5", "--out", run_file)
    page = (instances.parent / "docs" / "run-file.md").read_text()
    tables = page.partition("## Format version 2")[0] if objective == "makespan" else page
    documented = {}
    for names, kind in re.findall(r"^\| (`/.*?) \| (int32|int64|float64|string)\b", tables, flags=re.MULTILINE):
        first, *others = re.findall(r"`(.*?)`", names)
        stem = re.sub(r"\w+$", "", first)
        documented |= {name if name.startswith("/") else stem + name: kind for name in (first, *others)}

    found = {}
    with h5py.File(run_file) as run:
        paths = [""]
        run.visit(paths.append)
        for path in paths:
            item = run["/" + path]
            assert h5py.h5g.get_objinfo(item.id).mtime == 0
            found |= {f"{item.name.rstrip('/')}/@{name}": item.attrs.get_id(name).dtype for name in item.attrs}
            if isinstance(item, h5py.Dataset):
                found[item.name] = item.dtype
        assert run["trace/best"].shape == (31, 4)
        assert run["topology/edges"].shape == (4, 2)
    names = {path: "string" if h5py.check_string_dtype(dtype) else dtype.name for path, dtype in found.items()}
    public = {path: kind for path, kind in names.items() if not path.startswith(("/state", "/config"))}
    assert public == {path: kind for path, kind in documented.items() if not path.startswith("/config")}

    examples = "\n".join(re.findall(r"```python\n(.*?)```", page, flags=re.DOTALL))
    subprocess.run([sys.executable, "-c", examples + "\nassert whole"], cwd=isleplan.folder, check=True)


def test_the_stored_options_repeat_the_run(isleplan, solve, run_file):
    isleplan(*solve, "--generations", 20, "--mutation-rate", 0.1, "--seed", 9, "--out", run_file)
    with h5py.File(run_file) as run:
        (isleplan.folder / "again.json").write_bytes(run["instance"][()])
        options = [f"--{name}={value}" for name, value in run["config"].attrs.items()]
    isleplan("solve", "again.json", *options, "--out", "again.h5")
    assert isleplan.outcome("again.h5") == isleplan.outcome("run.h5")


def test_a_kill_at_any_moment_leaves_a_whole_file(isleplan, solve, run_file):
    chance = random.Random(1)
    caught_writing = 0
    for kill in range(KILLS):
        process = isleplan.start(*solve, *CONSTANTLY, "--resume")
        if kill > 0:
            wait_for_checkpoint(isleplan, run_file)
        time.sleep(chance.uniform(0, 0.05))
        process.kill()
        isleplan.finish(process, -signal.SIGKILL)
        assert is_whole(run_file) if run_file.exists() else kill == 0
        temporaries = list(isleplan.folder.glob(".run.h5.tmp/*"))
        assert len(temporaries) <= 1
        caught_writing += len(temporaries)
    print(f"{caught_writing} of {KILLS} kills came during a write")

    with h5py.File(run_file) as run:
        total = run.attrs["generations"] + 10
    isleplan(*solve, "--generations", total, "--out", run_file, "--resume")
    assert os.listdir(isleplan.folder) == ["run.h5"]
    isleplan(*solve, "--generations", total, "--out", "unbroken.h5")
    assert isleplan.outcome("run.h5") == isleplan.outcome("unbroken.h5")


def test_a_full_disk_keeps_the_last_good_file_and_the_search_goes_on(isleplan, solve, run_file):
    (isleplan.folder / "disk").mkdir()
    private = ("unshare", "--map-root-user", "--mount")
    if subprocess.run([*private, "mount", "-t", "tmpfs", "none", isleplan.folder / "disk"], check=False).returncode:
        pytest.skip("cannot mount a small file system in a namespace of its own")
    isleplan(*solve, "--generations", 5, "--out", run_file)
    # Room for one file and a half.
    script = f"""mount -t tmpfs -o size={run_file.stat().st_size * 3 // 2} none disk && cp run.h5 disk
                 "$@"; code=$?; cp -a disk left; exit $code"""
    arguments = ("--generations", 100, "--out", "disk/run.h5", "--resume", "--checkpoint-every", 0)
    result = isleplan(
        *solve, *arguments, "--schedule", "best.csv", wrapper=(*private, "sh", "-c", script, "sh"), code=1
    )

    assert "a checkpoint failed" in result.stderr
    assert "error: disk/run.h5: cannot be written: No space left on device" in result.stderr
    assert "after 100 generations" in result.stdout
    assert (isleplan.folder / "best.csv").read_text() in result.stdout
    makespan = re.search(r"makespan (\d+)", result.stdout)[1]
    assert isleplan("check", solve[1], "best.csv").stdout == f"valid makespan={makespan}\n"
    assert os.listdir(isleplan.folder / "left") == ["run.h5"]
    assert (isleplan.folder / "left" / "run.h5").read_bytes() == run_file.read_bytes()


def test_a_reader_holding_the_file_harms_nothing(isleplan, solve, run_file):
    isleplan(*solve, "--generations", 5, "--out", run_file)
    with h5py.File(run_file) as held:
        isleplan(*solve, "--generations", 50, "--out", run_file, "--resume", "--checkpoint-every", 0)
        assert held["trace/generation"][-1] == 5
    assert isleplan.outcome("run.h5")["@generations"] == 50


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def misspell(path):
    path.write_bytes(path.read_bytes().replace(b"rounds", b"roundz"))


def make_foreign(path):
    with h5py.File(path, "w") as other:
        other["temperature"] = [20.5]


def make_newer(path):
    with h5py.File(path, "r+") as run:
        run.attrs["format_version"] = 4


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (truncate, "is truncated"),
        (misspell, "is corrupted"),
        (make_foreign, "is not an"),
        (make_newer, "is from a newer"),
    ],
)
def test_an_unusable_file_is_refused_by_name_until_forced(isleplan, solve, run_file, spoil, cause):
    resume = (*solve, "--generations", 5, "--out", "run.h5", "--resume")
    isleplan(*resume)
    spoil(run_file)
    spoiled = run_file.read_bytes()
    message = isleplan.refuses(*resume)
    assert f"run.h5: {cause}" in message
    assert "HDF5-DIAG" not in message
    assert run_file.read_bytes() == spoiled
    isleplan(*resume, "--force")
    assert is_whole(run_file)


def test_a_file_that_cannot_be_read_is_never_started_anew(isleplan, solve, run_file):
    resume = (*solve, "--generations", 5, "--out", "run.h5", "--resume")
    run_file.symlink_to("run.h5")
    assert "run.h5: cannot be read" in isleplan.refuses(*resume)
    run_file.unlink()

    # Root can read anything, except from a namespace of its own.
    powerless = ("unshare", "--user") if os.geteuid() == 0 else ()
    if subprocess.run([*powerless, "true"], check=False).returncode:
        pytest.skip("cannot give up root's rights")
    isleplan(*resume)
    run_file.chmod(0o200)
    before = stamp(run_file)
    for force in ((), ("--force",)):
        message = isleplan.refuses(*resume, *force, wrapper=powerless)
        assert "run.h5: cannot be read: Permission denied" in message
        assert "--force" not in message
    assert stamp(run_file) == before


def test_a_run_remembers_the_search_version_that_began_it(isleplan, solve, run_file):
    resume = (*solve, "--out", run_file, "--resume", "--generations")
    isleplan(*resume, 1)
    assert "search version" not in isleplan(*resume, 2).stderr
    isleplan.backdate(run_file)
    for total in (3, 4):
        assert "is from search version 0" in isleplan(*resume, total).stderr
        run = isleplan.outcome(run_file)
        assert run["@first_search_version"] == 0 < run["@search_version"]


def test_a_run_stopped_inside_a_generation_ends_its_curve_on_the_result(isleplan, instances):
    solve = (instances / "plants-20x86.json", "--algorithm", "ga", "--population", 300, "--threads", 1)
    cut = isleplan.solve(*solve, "--time-limit", 0, "--out", "cut.h5")
    run = isleplan.outcome("cut.h5")
    assert cut["evaluations"] > 0
    assert run["improvements/makespan"] == [cut["makespan"]]
    assert run["improvements/evaluations"] == [cut["evaluations"]]
    assert run["improvements/island"] == [-1]

    isleplan.solve(*solve, "--generations", 5, "--out", "cut.h5", "--resume")
    isleplan.solve(*solve, "--generations", 5, "--out", "whole.h5")
    assert isleplan.outcome("cut.h5") == isleplan.outcome("whole.h5")


def test_two_jobs_on_one_file_leave_it_whole(isleplan, solve, run_file):
    jobs = [isleplan.start(*solve, *CONSTANTLY, "--force", "--seed", seed) for seed in (1, 2)]
    isleplan.wait_until(run_file.exists)
    writers = []

    def they_took_turns():
        assert is_whole(run_file)
        with h5py.File(run_file, locking=False) as run:
            seed = run["config"].attrs["seed"]
        if writers[-1:] != [seed]:
            writers.append(seed)
        return len(writers) > 10

    isleplan.wait_until(they_took_turns)
    for job in jobs:
        job.terminate()
    for job in jobs:
        assert "cannot be written" not in isleplan.finish(job, 75).stderr
    assert is_whole(run_file)
    assert os.listdir(isleplan.folder) == ["run.h5"]
