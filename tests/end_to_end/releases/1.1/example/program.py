"""Uses every name of the package of release 1.1.0. Its argument is that release's folder of inputs."""

import pickle
import sys
import warnings
from decimal import Decimal
from pathlib import Path

import isleplan
from isleplan_report import load_run

inputs = Path(sys.argv[1])
shop = isleplan.read(inputs / "shop.json", format="json", instance=None)
assert shop["parts"][0]["choices"][0]["name"] == "finish"
assert isleplan.read(inputs / "cp949.csv", encoding="cp949")["parts"][0]["name"] == "기어"
shop["parts"][0]["due"] = Decimal("20.5")

result: isleplan.Result = isleplan.solve(
    shop, algorithm="ga", islands=2, population=4, generations=6, migration_interval=2, seed=1, out="run.h5", comm=None
)
assert (result.objective, result.stop, result.generations, result.seed) == ("tardiness", "generations", 6, 1)
assert (result.islands, result.ranks, result.out) == (2, 1, "run.h5")
assert 0 <= result.value_bound <= result.value and 0 < result.lower_bound <= result.makespan
assert result.threads > 0 and result.seconds > 0
assert result.trace.best.min() == result.run.outcome.value == load_run("run.h5").outcome.value == result.value
assert pickle.loads(pickle.dumps(result)).schedule == result.schedule

first: isleplan.Row = result.schedule[0]
assert list(first) == ["part", "operation", "machine", "start", "end", "setup", "plant", "order"]
assert isleplan.check(shop, result.schedule) == isleplan.check(inputs / "shop.json", "run.h5", format="json") == []
assert isleplan.check(shop, result.schedule[1:]) != []
assert isleplan.solve(shop, out="run.h5", resume=True, generations=8).generations == 8

chart: isleplan.GanttChart = result.gantt(width="one-column")
chart.save("chart.svg")
assert "<svg" in Path("chart.svg").read_text()

seen: list[isleplan.Progress] = []


def stop(progress: isleplan.Progress) -> bool:
    seen.append(progress)
    return True


assert isleplan.solve(shop, algorithm="ga", time_limit="1h", progress=stop).stop == "signal"
assert seen[0].value >= seen[0].value_bound and seen[0].makespan >= seen[0].lower_bound
assert seen[0].generation >= 0 and seen[0].evaluations_per_second >= 0 and seen[0].seconds_left is not None

with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    isleplan.solve(shop, algorithm="ga", generations=1, migrants=1)
assert isleplan.IsleplanWarning in [each.category for each in caught]
assert issubclass(isleplan.Interrupted, KeyboardInterrupt) and issubclass(isleplan.SaveError, OSError)

try:
    isleplan.solve(shop, islands=0)
except ValueError:
    print(f"tardiness {result.value}, makespan {result.makespan}, {result.evaluations} evaluations")
