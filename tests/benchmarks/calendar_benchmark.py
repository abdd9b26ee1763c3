"""What a calendar that all machines share costs a shop without transport, beside its plain twin.

usage: calendar_benchmark.py PROGRAM GENERATIONS INSTANCE...

Each variant runs for the same generations, on two threads and with three seeds. Makespans count open time from now.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

PERIOD, OPENS, CLOSES = 1440, 360, 840
TEN_YEARS = 3650 * PERIOD
SHIFTS = {"calendars": [{"period": PERIOD, "open": [[OPENS, CLOSES]]}]}


def variants(shop):
    """The last one's closure lies beyond any schedule, so only the kind of search differs."""
    closure = {"machines": shop["plants"][0]["machines"][:1], "closed": [[TEN_YEARS, TEN_YEARS + PERIOD]]}
    return {
        "plain": {},
        "on shifts": SHIFTS,
        "ten years on": SHIFTS | {"now": TEN_YEARS},
        "hours differ": {"calendars": [*SHIFTS["calendars"], closure]},
    }


def open_time(moment):
    days, within = divmod(moment, PERIOD)
    return days * (CLOSES - OPENS) + min(max(within - OPENS, 0), CLOSES - OPENS)


def main(program, generations, *instances):
    def run(*arguments):
        return json.loads(subprocess.run([program, *map(str, arguments)], capture_output=True, check=True).stdout)

    print(f"{'instance':20} {'variant':14} {'makespan':>9} {'seconds':>8}")
    with tempfile.TemporaryDirectory() as scratch:
        file, out = Path(scratch) / "shop.json", Path(scratch) / "run.h5"
        for instance in instances:
            shop = run("convert", instance)
            for name, keys in variants(shop).items():
                file.write_text(json.dumps(shop | keys))
                options = "--threads", 2, "--generations", generations, "--json", "--out", out, "--force"
                results = [run("solve", file, *options, "--seed", seed) for seed in (1, 2, 3)]
                ends = [each["makespan"] for each in results]
                if keys:
                    ends = [open_time(end) - open_time(keys.get("now", 0)) for end in ends]
                seconds = statistics.mean(each["seconds"] for each in results)
                print(f"{Path(instance).stem:20} {name:14} {statistics.mean(ends):9.1f} {seconds:8.2f}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
