"""Builds a job shop from a table, tunes two options, and draws the best schedule."""

import itertools

import numpy as np

import isleplan

# A row for each job: the machines that it visits in turn, and its time on each.
random = np.random.default_rng(1)
routes = random.permuted(np.tile(np.arange(5), (10, 1)), axis=1)
times = random.integers(1, 100, size=routes.shape)

shop = {
    "plants": [{"name": "shop", "machines": [f"M{machine}" for machine in range(5)]}],
    "parts": [
        {
            "name": f"job {job}",
            "in_order": True,
            "operations": [
                {"name": f"step {step}", "times": {f"M{machine}": times[job, step]}}
                for step, machine in enumerate(route)
            ],
        }
        for job, route in enumerate(routes)
    ],
}

results = []
for population, rate in itertools.product([20, 80], [0.1, 0.5]):
    runs = [
        isleplan.solve(shop, algorithm="ga", evaluations=5000, population=population, mutation_rate=rate, seed=seed)
        for seed in range(3)
    ]
    print(f"population {population}, mutation rate {rate}: mean makespan {np.mean([run.value for run in runs]):.1f}")
    results += runs

best = min(results, key=lambda result: result.value)
assert isleplan.check(shop, best.schedule) == []
print(best)
best.gantt().save("best.svg")
