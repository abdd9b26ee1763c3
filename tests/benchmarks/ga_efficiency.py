"""Measure the GA on two threads and on two ranks against two independent processes, and a rank's memory.

Run it from the project's root on an idle machine: python3 tests/benchmarks/ga_efficiency.py [PROGRAM]
"""

import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROUNDS = 5
GENERATIONS = 3000
INSTANCE = "instances/plants-50x215.json"
MPIRUN = ["mpirun", "-n", "2", *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]


def solve(program: str, *, instance: str = INSTANCE, threads: int = 1, generations: int = GENERATIONS) -> list[str]:
    """The command for one run of the GA at the paper's parameters."""
    options = f"--algorithm ga --threads {threads} --generations {generations} --quiet --json"
    return [program, "solve", instance, *options.split()]


def rate(*commands: list[str]) -> float:
    """Evaluations a second of all the commands together, run at the same time."""
    with tempfile.TemporaryDirectory() as folder:
        runs = [
            subprocess.Popen([*command, "--out", str(Path(folder, f"{number}.h5"))], stdout=subprocess.PIPE)
            for number, command in enumerate(commands)
        ]
        outputs = [run.communicate()[0] for run in runs]
    if any(run.returncode != 0 for run in runs):
        sys.exit(f"failed: {' '.join(commands[0])}")
    return float(sum(result["evaluations"] / result["seconds"] for result in map(json.loads, outputs)))


def main() -> None:
    """Print the peak memory, and then each layout's efficiency over several rounds."""
    program = sys.argv[1] if len(sys.argv) > 1 else "build/isleplan"

    # This run comes first, since the peak is that of all children so far.
    rate(solve(program, instance="instances/plants-200x860.json", generations=GENERATIONS // 5))
    print(f"peak memory at 860 operations: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB")

    layouts = {"2 threads": solve(program, threads=2, generations=2 * GENERATIONS), "2 ranks": MPIRUN + solve(program)}
    shares: dict[str, list[float]] = {name: [] for name in layouts}
    for _ in range(ROUNDS):
        independent = rate(solve(program), solve(program))
        for name, command in layouts.items():
            shares[name].append(rate(command) / independent)
    for name, own in shares.items():
        print(f"{name}: {statistics.median(own):.0%} of two processes (from {min(own):.0%} to {max(own):.0%})")


if __name__ == "__main__":
    main()
