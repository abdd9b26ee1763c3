"""Measures what ranks, islands and checkpoints cost: scale_benchmark.py PROGRAM [ranks|layouts|checkpoints|memetic]...

It fails if two layouts of one run differ. Give it two otherwise idle cores.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import h5py

INSTANCES = Path(__file__).resolve().parents[2] / "instances"
PROGRAM = Path(sys.argv[1]).resolve()
MPIRUN = ["mpirun", "-q", "--allow-run-as-root", "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader"]
DECIDED_BY_THE_SEED = ["best/start", "best/machine", "trace/best", "trace/mean", "migration/accepted"]


def start(out: str, launcher: list[str], instance: str, **options: object) -> subprocess.Popen[bytes]:
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in {"algorithm": "ga", **options}.items()]
    solve = ["solve", str(INSTANCES / f"{instance}.json"), "--threads=1", "--quiet", "--force"]
    return subprocess.Popen([*launcher, str(PROGRAM), *solve, *flags, f"--out={out}"], stdout=subprocess.DEVNULL)


def finish(process: subprocess.Popen[bytes], out: str) -> dict[str, Any]:
    """The run file's own attributes, its times by rank, and the datasets to compare."""
    if process.wait() != 0:
        sys.exit(f"failed: {process.args!r}")
    with h5py.File(out) as run:
        names = [*DECIDED_BY_THE_SEED, *(f"provenance/{kind}_seconds" for kind in ("search", "wait", "write"))]
        return {**run.attrs, **run["state"].attrs, **{name: run[name][()].tolist() for name in names}}


def solve(ranks: int, instance: str, **options: object) -> dict[str, Any]:
    return finish(start("run.h5", [*MPIRUN, "-n", str(ranks)], instance, **options), "run.h5")


def ranks() -> None:
    """Two ranks against two processes that never speak, in turns. Each process has a core of its own."""
    generations, shares, overheads = 3000, [], []
    for _ in range(7):
        cores = sorted(os.sched_getaffinity(0))[:2]
        pair = {
            f"{core}.h5": start(f"{core}.h5", ["taskset", "-c", str(core)], "plants-50x215", generations=generations)
            for core in cores
        }
        apart = max(finish(process, out)["seconds"] for out, process in pair.items())
        run = solve(2, "plants-50x215", generations=generations)
        shares.append(apart / run["seconds"])
        overheads.append(run["seconds"] - run["provenance/search_seconds"][0] - run["provenance/wait_seconds"][0])
    spread = f"{statistics.median(shares):.1%} ({min(shares):.1%} to {max(shares):.1%})"
    print(f"2 ranks: {spread} of two independent processes")
    print(f"  {run['seconds'] / generations * 1e6:.0f} us a generation, of which the islands' own work,")
    print(f"  trace and migration included, is {statistics.median(overheads) / generations * 1e6:.1f} us")


def layouts() -> None:
    for islands, many, generations in ((64, 64, 200), (1024, 2, 25)):
        options = {"islands": islands, "topology": "torus", "generations": generations}
        one, spread = (solve(count, "plants-20x86", **options) for count in (1, many))
        if any(one[name] != spread[name] for name in DECIDED_BY_THE_SEED):
            sys.exit(f"{islands} islands on {many} ranks differ from one process")
        print(f"{islands} islands agree: {one['seconds']:.2f} s on 1 rank, {spread['seconds']:.2f} s on {many}")


def checkpoints() -> None:
    """A checkpoint after every control round but the last."""
    for instance, islands in (("plants-20x86", 8), ("plants-200x860", 8), ("plants-200x860", 32)):
        run = solve(2, instance, islands=islands, generations=40, checkpoint_every=1e-9)
        each = run["provenance/write_seconds"][0] / (39 // run["round_generations"])
        generation = run["provenance/search_seconds"][0] / 41 / (islands / 2)
        print(f"{instance}, {islands} islands: {os.path.getsize('run.h5') / 1e6:.1f} MB in {each * 1e3:.0f} ms", end="")
        print(f"; an island's generation takes {generation * 1e6:.0f} us")


def memetic() -> None:
    """Two ranks with an island each, for 20 s."""
    for instance in "two-stage-30x12", "plants-50x215", "plants-200x860":
        run = solve(2, instance, algorithm="memetic", time_limit=20)
        waiting = " and ".join(f"{each / run['seconds']:.1%}" for each in run["provenance/wait_seconds"])
        size = os.path.getsize("run.h5") / 1e3
        print(f"{instance}: the ranks wait {waiting} of their time; {run['generations']} generations, {size:.0f} kB")


def main() -> None:
    parts = {part.__name__: part for part in (ranks, layouts, checkpoints, memetic)}
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[2:] or parts:
            parts[name]()


if __name__ == "__main__":
    main()
