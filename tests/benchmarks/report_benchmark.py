"""Times the reports of a large run and a large study: report_benchmark.py PROGRAM [run|study]...

The run has 100,000 operations in parts with long names. It is made twice: on 321 machines and on 12.

The study has 5 instances, 20 configurations and 100 seeds. Only the first seeds are solved; the other runs are hard
links to those files, which the report opens, checks and reads like any others.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

INSTANCES = ["moon-5x21", "plants-10x43", "ragged-12x50", "plants-15x64", "plants-20x86"]
SEEDS, SOLVED_SEEDS = 100, 4
STUDY = """
[fixed]
algorithm = "ga"
islands = 16
threads = 1
population = 8
generations = 200
[vary]
topology = ["ring", "biring", "star", "torus", "complete"]
migration-interval = [5, 10, 20, 50]
"""


def make_study(program, folder):
    instances = [str(Path(__file__).resolve().parents[2] / "instances" / f"{name}.json") for name in INSTANCES]
    definition = folder / "large.toml"
    definition.write_text(f"instances = {json.dumps(instances)}\nseeds = {SOLVED_SEEDS}\n{STUDY}")
    subprocess.run([program, "study", definition, "--out", folder, "--quiet"], check=True)
    manifest = json.loads((folder / "study.json").read_text())
    for run in list(manifest["runs"]):
        for seed in range(run["seed"] + SOLVED_SEEDS, SEEDS + 1, SOLVED_SEEDS):
            manifest["runs"].append(run | {"seed": seed, "file": f"{run['file']}-{seed}.h5"})
            os.link(folder / run["file"], folder / manifest["runs"][-1]["file"])
    (folder / "study.json").write_text(json.dumps(manifest))
    return [folder / run["file"] for run in manifest["runs"]]


def make_run(program, folder, plants):
    command = [program, "generate", "--parts=23000", "--operations=100000", f"--plants={plants}"]
    instance = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    for number, part in enumerate(instance["parts"]):
        part["name"] = f"Bearing cap WO-2026-{10000 + number}"
    (folder / "large.json").write_text(json.dumps(instance))
    options = ["--algorithm=ga", "--population=2", "--generations=1", "--threads=1", "--quiet", "--force"]
    command = [program, "solve", folder / "large.json", *options, "--out", folder / "run.h5"]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return folder / "run.h5"


def time_report(program, source, folder, written):
    start = time.perf_counter()
    report = subprocess.Popen([program, "report", source, "--out", folder / "report.html"])
    _, status, usage = os.wait4(report.pid, 0)
    if status:
        sys.exit("the report failed")
    print(f"{time.perf_counter() - start:.1f} s of wall time, {usage.ru_utime + usage.ru_stime:.1f} s of CPU time")
    print(f"{usage.ru_maxrss * 1024 / 1e6:.0f} MB of memory at the peak")
    for name in "report.html", *written:
        print(f"{name}: {(folder / name).stat().st_size / 1e6:.1f} MB")


def large_run(program, folder):
    for plants in 107, 4:
        print(f"100,000 operations on {3 * plants} machines", flush=True)
        time_report(program, make_run(program, folder, plants), folder, [])


def large_study(program, folder):
    files = make_study(program, folder)
    print(f"{len(files)} runs, {sum(file.stat().st_size for file in files) / 1e6:.0f} MB", flush=True)
    time_report(program, folder, folder, ["study.h5", "summary.csv", "traces.csv"])


if __name__ == "__main__":
    benchmarks = {"run": large_run, "study": large_study}
    for chosen in sys.argv[2:] or benchmarks:
        with tempfile.TemporaryDirectory() as name:
            benchmarks[chosen](sys.argv[1], Path(name))
