"""Measures what a study adds to each run: all of its wall time that is not some run's search.

    python3 tests/benchmarks/study_benchmark.py INSTANCE [--runs N] [--ranks N] [--algorithm A] [--generations N]

The runs go to the system's temporary folder; set TMPDIR to measure another file system.
"""

import argparse
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

import h5py

PROGRAM = os.environ.get("ISLEPLAN", str(Path(__file__).resolve().parents[2] / "build" / "isleplan"))


def wall_seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def search_seconds(file: Path) -> float:
    with h5py.File(file) as run:
        return float(run.attrs["seconds"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("instance", type=Path)
    parser.add_argument("--runs", type=int, default=300)
    parser.add_argument("--ranks", type=int, default=1)
    parser.add_argument("--algorithm", default="ga")
    parser.add_argument("--generations", type=int, default=10)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "study.toml")
        study.write_text(
            f"instances = {json.dumps(str(given.instance.resolve()))}\nseeds = {given.runs}\n"
            f"fixed = {{algorithm = '{given.algorithm}', generations = {given.generations}, threads = 1}}"
        )
        launcher = ["mpirun", "-n", str(given.ranks)] if given.ranks > 1 else []
        command = [*launcher, PROGRAM, "study", str(study), "--out", folder, "--quiet"]
        wall = wall_seconds(command)
        again = wall_seconds(command)
        files = list(Path(folder).glob("runs/*.h5"))
        search = sum(search_seconds(file) for file in files)
        size = files[0].stat().st_size
    print(
        f"a run: file {size / 1000:.0f} kB, search {1000 * search / given.runs:.1f} ms, "
        f"added {1000 * (wall * given.ranks - search) / given.runs:.1f} ms, "
        f"kept on a restart {1000 * again / given.runs:.2f} ms"
    )


if __name__ == "__main__":
    main()
