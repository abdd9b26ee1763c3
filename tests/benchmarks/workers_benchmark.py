"""Measure what workers and assemblies cost: a factory of 2,000 parts, and pools of 5 and of 50 like workers.

From the project's root, on an idle machine:

    python3 tests/benchmarks/workers_benchmark.py build/isleplan
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

SEEDS = (1, 2, 3)


def solve(program: str, shop: Path, *options: object) -> tuple[dict[str, Any], float, float]:
    """The result, the wall time in seconds and the peak memory in MB."""
    words = [*options, "--threads", 2, "--quiet", "--json", "--force", "--out", shop.with_suffix(".h5")]
    began = time.monotonic()
    with subprocess.Popen([program, "solve", shop, *map(str, words)], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        result = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    return result, time.monotonic() - began, usage.ru_maxrss / 1024


def generate(program: str, options: str) -> dict[str, Any]:
    """An instance in its JSON form."""
    shop: dict[str, Any] = json.loads(subprocess.check_output([program, "generate", *options.split()]))
    return shop


def main() -> None:
    """Print a line for each case, with means over the seeds."""
    program = sys.argv[1]
    large = generate(program, "--parts 2000 --due --calendars --workers --assemblies")
    plain = generate(program, "--parts 100 --plants 1 --machines-per-plant 60")
    machines = plain["plants"][0]["machines"]
    cases = [("2,000 parts, the founders", large, "--generations", 0), ("2,000 parts, 10 s", large, "--time-limit", 10)]
    for count in (5, 50):
        workers = [{"name": f"w{number}", "machines": machines} for number in range(count)]
        cases.append((f"a pool of {count}, 10 generations", plain | {"workers": workers}, "--generations", 10))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "shop.json"
        for name, shop, *budget in cases:
            file.write_text(json.dumps(shop))
            results, seconds, megabytes = zip(
                *(solve(program, file, *budget, "--seed", seed) for seed in SEEDS), strict=True
            )
            value, moves = (statistics.mean(result[key] for result in results) for key in ("value", "evaluations"))
            cost = f"{statistics.mean(seconds):.2f} s, {max(megabytes):.0f} MB"
            print(f"{name}: {value:.0f} after {moves:.0f} moves, {cost}")


if __name__ == "__main__":
    main()
