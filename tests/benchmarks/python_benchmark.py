"""Times what a call of the installed package adds to a small search: python_benchmark.py

The search is as small as it can be, two individuals and no generation, so nearly all of a call is overhead: converting
and validating the instance, its bound, setting up the run, and the result. The last line times the builder.
"""

import statistics
import time
from pathlib import Path

import isleplan

INSTANCES = Path(__file__).resolve().parents[2] / "instances"
REPEATS = 200


def call(shop: dict[str, object]) -> tuple[float, float]:
    """Returns the milliseconds of CPU time and of wall time."""
    cpu, wall = time.process_time(), time.perf_counter()
    isleplan.solve(shop, algorithm="ga", population=2, generations=0, threads=1)
    return 1e3 * (time.process_time() - cpu), 1e3 * (time.perf_counter() - wall)


def adding(operations: int) -> float:
    """Returns the milliseconds of CPU time for each, in parts of five on 30 machines."""
    model, cpu = isleplan.Model(), time.process_time()
    machines = [model.add_machine(f"M{number}") for number in range(30)]
    for number in range(operations // 5):
        part = model.add_part(f"part {number}", in_order=True)
        for step in range(5):
            model.add_operation(part, f"step {step}", dict.fromkeys(machines[step::10], 7))
    return 1e3 * (time.process_time() - cpu) / operations


def main() -> None:
    print("| instance | first call, CPU | later calls, CPU | later calls, wall |\n|---|--:|--:|--:|")
    for name in "moon-5x21", "plants-20x86", "plants-200x860":
        shop = isleplan.read(INSTANCES / f"{name}.json")
        first, _ = call(shop)
        cpu, wall = map(statistics.median, zip(*(call(shop) for _ in range(REPEATS)), strict=True))
        print(f"| `{name}` | {first:.1f} ms | {cpu:.1f} ms | {wall:.1f} ms |")
    print(f"\nModel.add_operation: {adding(10_000):.2f} ms of CPU time")


if __name__ == "__main__":
    main()
