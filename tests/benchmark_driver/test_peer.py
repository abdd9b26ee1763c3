"""The CP-SAT model is the problem that Isleplan solves: same optima, and schedules that the checker accepts."""

import itertools
import json
import random
import subprocess

import pytest

from benchmark.driver import Driver, Job
from benchmark.greedy import Dispatcher
from benchmark.records import read_records
from benchmark.sets import SETS
from benchmark.shop import Shop

pytest.importorskip("ortools", reason="OR-Tools is not installed: see scripts/benchmark/requirements.txt")

from benchmark.cp_sat import solve


def test_proves_the_optimum_of_every_case(program, tmp_path):
    cases = SETS["cases"].instances(None)
    Driver(program, tmp_path).run_missing([Job("cp-sat", "cases", case, 60, 1) for case in cases])
    results = [(record.outcome.lower_bound, record.outcome.makespan) for record in read_records(tmp_path)]
    assert results == [(case.upper, case.upper) for case in cases]


def random_instance(seed):
    """Five operations, with zero times, short loads, free routes and tables that break the triangle inequality."""
    draw = random.Random(seed)

    def table(size):
        return draw.choice([0, [[draw.choice([0, 1, 12]) for _ in range(size)] for _ in range(size)]])

    def part(name, size):
        operations = [
            {
                "name": f"{name}{index}",
                "times": {machine: draw.randint(seed % 2, 4) for machine in draw.sample("xyz", draw.randint(1, 2))},
                "after": [f"{name}{earlier}" for earlier in range(index) if draw.random() < 0.3],
            }
            for index in range(size)
        ]
        return {"name": name, "lot": draw.randint(1, 7), "release": draw.randint(0, 3), "operations": operations}

    return {
        "unit_load": draw.choice([2, 3, 7]),
        "plants": [{"name": "p", "machines": ["x", "y"], "transport": table(2)}, {"name": "q", "machines": ["z"]}],
        "plant_transport": table(2),
        "available_from": {"x": draw.choice([0, 2, 40])},
        "parts": [part("a", 3), part("b", 2)],
        "setup": {"mode": draw.choice(["attached", "detached"]), "times": table(5)},
    }


def least_makespan(shop):
    def makespan(steps):
        dispatcher = Dispatcher(shop)
        for step in steps:
            dispatcher.append(step)
        return shop.makespan(dispatcher.schedule)

    return min(
        makespan(steps)
        for order in itertools.permutations(range(len(shop.operations)))
        if all(set(shop.operations[operation].after) <= set(order[:place]) for place, operation in enumerate(order))
        for steps in itertools.product(*map(shop.steps, order))
    )


@pytest.mark.parametrize("seed", range(60))
def test_equals_exhaustive_search(program, tmp_path, seed):
    instance, schedule = tmp_path / "instance.json", tmp_path / "schedule.csv"
    instance.write_text(json.dumps(random_instance(seed)))
    shop = Shop(instance)
    outcome = solve(shop, schedule, time_limit=60, workers=2, seed=1)
    assert outcome.lower_bound == outcome.makespan == least_makespan(shop)
    verdict = subprocess.run([program, "check", instance, schedule], capture_output=True, text=True)
    assert verdict.stdout.strip() == f"valid makespan={outcome.makespan}"
