"""Measure the time and memory of very large shops, and of pools of 5 and of 50 like workers.

From the project's root, on an idle machine:

    python3 tests/benchmarks/size_benchmark.py build/isleplan
"""

import json
import os
import random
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


def generate(program: str, options: str) -> str:
    """An instance in its JSON form."""
    return subprocess.check_output([program, "generate", *options.split()], text=True)


def job_shop(size: int) -> str:
    """As many jobs as machines, in the usual text layout."""
    draw = random.Random(1)
    routes = (draw.sample(range(size), size) for _ in range(size))
    jobs = (" ".join(f"{machine} {draw.randint(1, 99)}" for machine in route) for route in routes)
    return "\n".join([f"{size} {size}", *jobs, ""])


def with_pool(program: str, count: int) -> str:
    """One plant, in which each worker can run every machine."""
    shop = json.loads(generate(program, "--parts 100 --plants 1 --machines-per-plant 60"))
    workers = [{"name": f"w{number}", "machines": shop["plants"][0]["machines"]} for number in range(count)]
    return json.dumps(shop | {"workers": workers})


def main() -> None:
    """Print a line for each shop and budget, with means over the seeds."""
    program = sys.argv[1]
    founders, ten_seconds, ten_generations = "--generations=0", "--time-limit=10", "--generations=10"
    factory = generate(program, "--parts 2000 --due --calendars --workers --assemblies")
    cases = {
        "factory-2000.json": (factory, founders, ten_seconds),
        "plants-20000.json": (generate(program, "--parts 20000"), "--time-limit=1", ten_seconds),
        "job-shop-1000x1000.txt": (job_shop(1000), "--time-limit=1", ten_seconds),
        "pool-5.json": (with_pool(program, 5), ten_generations),
        "pool-50.json": (with_pool(program, 50), ten_generations),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, (text, *budgets) in cases.items():
            file = Path(folder) / name
            file.write_text(text)
            for budget in budgets:
                runs = [solve(program, file, budget, "--seed", seed) for seed in SEEDS]
                results, seconds, megabytes = zip(*runs, strict=True)
                value = statistics.mean(result["value"] for result in results)
                cost = f"{statistics.mean(seconds):.2f} s, {max(megabytes):.0f} MB"
                print(f"{file.stem} {budget}: {value:.0f} in {cost}", flush=True)


if __name__ == "__main__":
    main()
