"""Times the reading of instance files: reading_benchmark.py PROGRAM

`check` with an empty schedule reads and validates the whole instance and then stops, so its CPU time and peak memory
are those of reading, with the program's start.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

GENERATED = {
    "5 parts": ["--parts", "5"],
    "200 parts": ["--parts", "200"],
    "2,000 parts": ["--parts", "2000"],
    "20,000 parts": ["--parts", "20000"],
    "2,000 x 2,000 setups": ["--parts", "5", "--families", "2000"],
}
REPEATS = 5


def read(program, instance, *options):
    """Returns the CPU seconds and the peak megabytes."""
    command = [program, "check", instance, os.devnull, *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        message = process.stderr.read()
        usage = os.wait4(process.pid, 0)[2]
    assert f"{os.devnull}: the file is empty" in message, message
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def main(program):
    print("| instance | file | CPU time | peak memory |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        instance = Path(folder) / "instance.json"
        for name, options in GENERATED.items():
            with instance.open("w") as file:
                subprocess.run([program, "generate", *options], stdout=file, check=True)
            seconds, megabytes = map(
                statistics.median, zip(*(read(program, instance) for _ in range(REPEATS)), strict=True)
            )
            print(f"| {name} | {instance.stat().st_size / 1e6:.2f} MB | {seconds * 1e3:.0f} ms | {megabytes:.0f} MB |")


if __name__ == "__main__":
    main(sys.argv[1])
