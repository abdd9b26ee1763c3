"""The CP-SAT model is the problem that Isleplan solves: same optima, and schedules that the checker accepts."""

import itertools
import json
import random
import subprocess

import pytest

from benchmark.checker import checked_schedule
from benchmark.dispatcher import Dispatcher
from benchmark.driver import Driver, Job
from benchmark.greedy import plan_of
from benchmark.sets import SETS
from isleplan_prove.plans import ancestors, is_plan
from isleplan_prove.shop import Shop

pytest.importorskip("ortools", reason="OR-Tools is not installed: see scripts/benchmark/requirements.txt")

from benchmark.cp_sat import solve


@pytest.mark.parametrize("name", ["cases", "cases-beyond", "cases-factory"])
def test_proves_the_optimum_of_every_case(program, tmp_path, name):
    cases = SETS[name].instances(None)
    records = Driver(program, tmp_path).run_missing([Job("cp-sat", name, case, 60, 1) for case in cases])
    results = [(record.outcome.lower_bound, record.outcome.value) for record in records]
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


def extended_instance(seed):
    """With choices, due dates, an initial family and operation names that parts share."""
    draw = random.Random(f"extended {seed}")
    instance = json.loads(json.dumps(random_instance(seed)).replace('"b0"', '"a0"').replace('"b1"', '"a1"'))
    first, second = instance["parts"]
    first["choices"] = [
        {"branches": branches}
        for branches in draw.choice(
            [
                [[["a1"], []]],
                [[["a0"], ["a1", "a2"]]],
                [[["a0", "a1"], ["a1", "a2"]]],
                [[["a0"], ["a1"]], [["a0", "a1"], ["a2"]]],
                [[["a0"], []], [["a1"], []]],
            ]
        )
    ]
    first["in_order"] = draw.random() < 0.5
    for part in first, second:
        part |= {"due": draw.randint(0, 25), "weight": draw.randint(0, 3)}
        for operation in part["operations"]:
            operation["family"] = draw.choice("fghi")
    instance["setup"] |= {"families": list("fghij"), "initial": {"x": "j", "z": "f"}}
    if seed % 4 == 3:  # A flexible job shop, which has a model of its own.
        instance |= {"unit_load": 7, "plant_transport": 0, "setup": {"mode": "detached", "times": 2}}
        del instance["plants"][0]["transport"]
    return instance


def plans(part):
    return [plan_of(part, picks) for picks in itertools.product(*part.choices)]


def least_value(shop):
    def before(operation):
        return ancestors(shop, operation).union(*(part.operations for part in shop.components(operation)))

    def value(steps):
        dispatcher = Dispatcher(shop)
        for step in steps:
            dispatcher.append(step)
        return shop.value(dispatcher.schedule)

    return min(
        value(steps)
        for each_plan in itertools.product(*map(plans, shop.parts))
        for order in itertools.permutations(itertools.chain(*each_plan))
        if all(before(operation).isdisjoint(order[place:]) for place, operation in enumerate(order))
        for steps in itertools.product(*map(shop.steps, order))
    )


def solved(definition, objective, program, folder):
    instance, schedule = folder / "instance.json", folder / "schedule.csv"
    instance.write_text(json.dumps(definition))
    shop = Shop.read(instance, objective)
    outcome = solve(shop, schedule, time_limit=60, workers=2, seed=1)
    assert outcome.lower_bound == outcome.value == least_value(shop) == shop.value(checked_schedule(shop, schedule))
    verdict = subprocess.run([program, "check", instance, schedule], capture_output=True, text=True)
    return shop, outcome, verdict.stdout.split()


@pytest.mark.parametrize("seed", range(60))
def test_equals_exhaustive_search(program, tmp_path, seed):
    _, outcome, verdict = solved(random_instance(seed), None, program, tmp_path)
    assert verdict == ["valid", f"makespan={outcome.makespan}"]


@pytest.mark.parametrize("seed", range(90))
def test_equals_exhaustive_search_with_choices_and_due_dates(program, tmp_path, seed):
    objective = ["makespan", "tardiness", "flow-time"][seed % 3]
    shop, outcome, verdict = solved(extended_instance(seed), objective, program, tmp_path)
    assert verdict[:2] == ["valid", f"makespan={outcome.makespan}"]
    assert objective != "tardiness" or verdict[2] == f"tardiness={outcome.value}"
    part = shop.parts[0]
    for done in (set(each) for size in range(4) for each in itertools.combinations(part.operations, size)):
        assert is_plan(part, done) == (done in plans(part))


def factory_instance(seed):
    """With calendars, unbroken work, waits, own setups, and in some seeds a fact and a fixed start."""
    draw = random.Random(f"factory {seed}")
    instance = extended_instance(seed)
    instance["calendars"] = [
        {"machines": ["x"], "period": 48, "open": [[draw.randint(0, 9), 45]], "also_open": [[0, 3]]},
        {"machines": draw.sample("xyz", 2), "closed": [[draw.randint(4, 12), 14], [20, 23]]},
    ]
    instance["setup"]["unbroken"] = seed % 4 == 0
    for part in instance["parts"]:
        part |= {"lot": min(part["lot"], 5), "weight": draw.randint(1, 3), "due": draw.randint(-5, 40)}
        for operation in part["operations"]:
            operation |= {"wait": draw.choice([0, 0, 6]), "setup": draw.choice([0, 2]), "unbroken": draw.random() < 0.3}
    if seed % 2:
        instance["now"] = 5
        first = instance["parts"][1]["operations"][0]
        first["fixed"] = {"machine": min(first["times"]), "start": draw.choice([2, 4, 69])}
    return instance


@pytest.mark.parametrize("seed", range(24))
def test_proves_what_isleplan_finds_in_a_factory(program, tmp_path, seed):
    instance, schedule, objective = (
        tmp_path / "shop.json",
        tmp_path / "plan.csv",
        ["makespan", "tardiness"][seed % 3 % 2],
    )
    instance.write_text(json.dumps(factory_instance(seed)))
    shop = Shop.read(instance, objective)
    outcome = solve(shop, schedule, time_limit=60, workers=2, seed=1)
    assert outcome.lower_bound == outcome.value == shop.value(checked_schedule(shop, schedule))
    subprocess.run([program, "check", instance, schedule], check=True)
    options = ["--objective", objective, "--target", str(outcome.value), "--generations", "30", "--threads", "1"]
    subprocess.run([program, "solve", instance, *options, "--schedule", tmp_path / "own.csv"], check=True, cwd=tmp_path)
    assert shop.value(checked_schedule(shop, tmp_path / "own.csv")) == outcome.value


def staffed_instance(seed):
    """With components, and in most seeds workers who have their own times and hours, and an unattended machine."""
    draw = random.Random(f"staffed {seed}")
    instance = factory_instance(2 * seed) if seed % 3 else extended_instance(seed)
    whole, component = draw.sample(instance["parts"], 2)
    component["hand_over"] = draw.choice([1, 0.3, 0.55])
    if draw.random() < 0.7:
        draw.choice(whole["operations"])["needs"] = [component["name"]]
    if seed % 5 == 0:
        return instance
    instance["workers"] = [{"name": "u", "machines": ["x", "y"]}, {"name": "v", "machines": draw.sample("yz", 1)}]
    instance["unattended"] = draw.sample("xy", draw.randint(0, 2))
    if "calendars" in instance:
        instance["calendars"].append({"workers": ["u"], "closed": [[draw.randint(0, 15), 17], [26, 40]]})
    times = draw.choice(whole["operations"])["times"]
    times[min(times)] = {"u": draw.randint(0, 4), "v": draw.randint(1, 4)}
    return instance


@pytest.mark.parametrize("seed", range(30))
def test_equals_exhaustive_search_with_workers_and_components(program, tmp_path, seed):
    _, outcome, verdict = solved(staffed_instance(seed), ["makespan", "tardiness"][seed % 2], program, tmp_path)
    assert verdict[:2] == ["valid", f"makespan={outcome.makespan}"]
