"""Solves a job shop as it is and with small changes, none of which should cost much.

python3 tests/benchmarks/cliff_benchmark.py JOB_SHOP_FILE SECONDS PROGRAM...
"""

import copy
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

SEEDS = (1, 2, 3)


def one_flexible_operation(shop):
    draw = random.Random(1)
    times = draw.choice(draw.choice(shop["parts"])["operations"])["times"]
    other = draw.choice([machine for machine in shop["plants"][0]["machines"] if machine not in times])
    times[other] = max(times.values())


def one_loose_due_date(shop):
    """The presolve cannot tell that it is harmless, since it lies well within the horizon."""
    part = shop["parts"][0]
    part["due"] = 4 * sum(max(operation["times"].values()) for operation in part["operations"])


CHANGES = {
    "as it is": lambda shop: None,
    "one flexible operation": one_flexible_operation,
    "setups of 1": lambda shop: shop.update(setup={"times": 1}),
    "one loose due date": one_loose_due_date,
}


def run(program, *arguments):
    return subprocess.run([program, *map(str, arguments)], capture_output=True, text=True, check=True).stdout


def makespan(program, file, seconds, seed):
    options = ["--threads", 2, "--time-limit", seconds, "--seed", seed]
    return json.loads(run(program, "solve", file, *options, "--json", "--out", f"{file}.h5", "--force"))["makespan"]


def main(job_shop_file, seconds, *programs):
    plain = json.loads(run(programs[0], "convert", job_shop_file))
    first = {}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "shop.json"
        for name, change in CHANGES.items():
            shop = copy.deepcopy(plain)
            change(shop)
            file.write_text(json.dumps(shop))
            for program in programs:
                found = mean(makespan(program, file, seconds, seed) for seed in SEEDS)
                excess = found / first.setdefault(program, found) - 1
                print(f"{name:24}{found:10.0f}{excess:+8.2%}  {program}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
