"""What a race saves, and how often it keeps the full grid's best: race_benchmark.py PROGRAM FOLDER

Each grid is run in full, into FOLDER. The program then races it on links to those run files: as it is, and with the
seeds in other orders. The best has the least mean value, in percent of each instance's median.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np

SEEDS, ORDERS = 20, 20
PLANTS = ["plants-10x43", "plants-15x64", "plants-20x86"]
RATES = """islands = 8
evaluations = 25_000
[vary]
population = [5, 20, 80]
mutation-rate = [0.05, 0.1, 0.2, 0.4, 0.8]
crossover-rate = [0.4, 0.9]"""
MIGRATION = """islands = 16
population = 10
generations = 200
[vary]
topology = ["ring", "biring", "star", "torus", "complete"]
migration-interval = [2, 10, 40]
migrants = [1, 4]"""
GRIDS = {"rates": (PLANTS, RATES), "rates-due": (["due-20x86"], RATES), "migration": (PLANTS, MIGRATION)}


def run_study(program, text, folder):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "grid.toml").write_text(text)
    subprocess.run(
        [program, "study", folder / "grid.toml", "--out", folder, "--quiet"], check=True, capture_output=True
    )
    return json.loads((folder / "study.json").read_text())


def mean_percents(manifest, folder):
    values = []
    for run in manifest["runs"]:
        with h5py.File(folder / run["file"]) as file:
            values.append(file["best"].attrs.get("value", file["best"].attrs["makespan"]))
    table = np.reshape(values, (len(manifest["configurations"]), -1, SEEDS))
    return (100 * table / np.median(table, axis=(0, 2), keepdims=True)).mean(axis=(1, 2))


def race(program, text, grid, folder, order):
    """Which configurations it keeps, and its share of the runs."""
    with tempfile.TemporaryDirectory(dir=folder) as name:
        (Path(name) / "runs").mkdir()
        for run in grid["runs"]:
            renamed = f"{run['file'].rpartition('-')[0]}-{order[run['seed'] - 1]}.h5"
            os.link(folder / run["file"], Path(name) / renamed)
        raced = run_study(program, f"race = true\n{text}", Path(name))
    return np.array(["dropped" not in each for each in raced["configurations"]]), len(raced["runs"]) / len(grid["runs"])


def measure(program, folder, instances, options):
    files = [str(Path(__file__).resolve().parents[2] / "instances" / f"{name}.json") for name in instances]
    text = f'instances = {json.dumps(files)}\nseeds = {SEEDS}\n[fixed]\nalgorithm = "ga"\nthreads = 1\n{options}'
    grid = run_study(program, text, folder)
    means, seeds = mean_percents(grid, folder), list(range(1, SEEDS + 1))
    orders = [seeds, *(random.Random(number).sample(seeds, SEEDS) for number in range(1, ORDERS))]
    races = [race(program, text, grid, folder, order) for order in orders]
    shares, losses = [share for _, share in races], [means[kept].min() - means.min() for kept, _ in races]
    print(
        f"{folder.name}: the means span {np.ptp(means):.1f}%. As it is: {shares[0]:.0%} of the runs, and a loss of "
        f"{losses[0]:.2f}%. In {ORDERS} orders: {np.mean(shares):.0%} of the runs, at most {max(shares):.0%}; the best "
        f"is kept in {losses.count(0)}, and the loss is at most {max(losses):.2f}%.",
        flush=True,
    )


if __name__ == "__main__":
    for grid_name, definition in GRIDS.items():
        measure(sys.argv[1], Path(sys.argv[2]) / grid_name, *definition)
