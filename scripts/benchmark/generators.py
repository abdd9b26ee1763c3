"""Instances that are made when a benchmark needs them. Each function returns the text of a file."""

import heapq
import json
import random
from itertools import accumulate
from pathlib import Path

from .program import Program

HELD_OUT_SEED = 8191  # No setting of the search may be chosen by its results on instances of this seed.

Jobs = list[list[tuple[int, int]]]
"""For each job, the machine and the time of each of its operations."""


def random_jobs(jobs: int, machines: int, longest: int, seed: int) -> Jobs:
    """As Taillard draws them: every job visits every machine, in an order of its own."""
    draw = random.Random(seed)
    return [[(m, draw.randint(1, longest)) for m in draw.sample(range(machines), machines)] for _ in range(jobs)]


def job_shop_text(jobs: Jobs) -> str:
    lines = (" ".join(f"{machine} {time}" for machine, time in job) for job in jobs)
    return "\n".join([f"{len(jobs)} {len(jobs[0])}", *lines, ""])


def job_shop(size: int, _: Program) -> str:
    return job_shop_text(random_jobs(size, size, 1000, seed=1))


def two_stage_shop(jobs: int, _: Program) -> str:
    """Like the hardest of Demirkol, Mehta and Uzsoy's: a job visits ten machines, and then the ten others."""
    drawn = random_jobs(jobs, 20, 200, seed=HELD_OUT_SEED)
    return job_shop_text([sorted(job, key=lambda operation: operation[0] >= 10) for job in drawn])


def half_flexible_shop(seed: int, _: Program) -> str:
    """20 jobs on 15 machines, like Hurink's vdata: each other machine can do an operation too, with even odds."""
    draw = random.Random(-seed - 1000)

    def operation(own: int, time: int) -> str:
        machines = [machine for machine in range(15) if machine == own or draw.random() < 0.5]
        return " ".join([str(len(machines)), *(f"{machine + 1} {time}" for machine in machines)])

    lines = (" ".join(["15", *(operation(*each) for each in job)]) for job in random_jobs(20, 15, 99, seed))
    return "\n".join(["20 15 8", *lines, ""])


def multi_plant(parts: int, program: Program) -> str:
    return program("generate", "--parts", parts, "--seed", 1)


def held_out_plants(options: list[str], parts: int, program: Program) -> str:
    return program("generate", "--parts", parts, "--seed", HELD_OUT_SEED, *options)


def with_due_dates(job_shop_file: Path, program: Program) -> str:
    """Due at 1.3 times the job's work; the first fifth weigh 4, the last 1, the rest 2."""
    shop = json.loads(program("convert", job_shop_file))
    fifth = len(shop["parts"]) // 5
    for place, part in enumerate(shop["parts"]):
        part["due"] = 13 * sum(min(operation["times"].values()) for operation in part["operations"]) // 10
        part["weight"] = 4 if place < fifth else 2 if place < len(shop["parts"]) - fifth else 1
    return json.dumps(shop)


def with_operators(job_shop_file: Path, count: int, program: Program) -> str:
    """Like workers, who can each attend every machine."""
    shop = json.loads(program("convert", job_shop_file))
    machines = shop["plants"][0]["machines"]
    return json.dumps(shop | {"workers": [{"name": f"W{n + 1}", "machines": machines} for n in range(count)]})


def as_assemblies(job_shop_file: Path, program: Program) -> str:
    """The same job shop with a part for each operation, which needs the one before it in its job."""
    shop, parts = json.loads(program("convert", job_shop_file)), []
    for job in shop["parts"]:
        needs: list[str] = []
        for operation in job["operations"]:
            own = {"name": operation["name"], "times": operation["times"], "needs": needs}
            parts.append({"name": operation["name"], "operations": [own]})
            needs = [operation["name"]]
    return json.dumps(shop | {"parts": parts})


def with_plants_apart(file: Path, time: int, _: Program) -> str:
    return json.dumps(json.loads(file.read_text(encoding="utf-8")) | {"plant_transport": time})


def read_jobs(path: Path) -> Jobs:
    rows = ([int(word) for word in line.split()] for line in path.read_text(encoding="ascii").splitlines()[1:])
    return [list(zip(row[::2], row[1::2], strict=True)) for row in rows]


def dispatch_rule_makespan(jobs: Jobs) -> int:
    """A free machine takes, of the operations that wait for it, the one with the most work left after it."""
    work_until = [list(accumulate(time for _, time in job)) for job in jobs]
    waiting: dict[int, list[tuple[int, int, int]]] = {machine: [] for job in jobs for machine, _ in job}
    busy: set[int] = set()
    ends = [(0, job, -1) for job in range(len(jobs))]
    now = 0
    while ends:
        now, touched = ends[0][0], set()
        while ends and ends[0][0] == now:
            _, job, place = heapq.heappop(ends)
            if place >= 0:
                busy.remove(jobs[job][place][0])
                touched.add(jobs[job][place][0])
            if (place := place + 1) < len(jobs[job]):
                heapq.heappush(waiting[jobs[job][place][0]], (work_until[job][place] - work_until[job][-1], job, place))
                touched.add(jobs[job][place][0])
        for machine in touched - busy:
            if waiting[machine]:
                _, job, place = heapq.heappop(waiting[machine])
                heapq.heappush(ends, (now + jobs[job][place][1], job, place))
                busy.add(machine)
    return now
