"""Measures how late a stop takes effect near the size limit: stop_benchmark.py PROGRAM [SOLVE_OPTION]...

It fails if a search ends more than 2 s after TERM, or after the time limit where that leaves time to begin.
"""

import json
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MOST_LATE = 2.0
SECONDS_INTO_THE_SEARCH = (0, 3, 12, 30)
TIME_LIMITS = (1, 15, 25)


class Solve:
    """A run, whose moments are seconds since its start."""

    def __init__(self, command: list[str]) -> None:
        self.start = time.monotonic()
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    def now(self) -> float:
        return time.monotonic() - self.start

    def await_search(self) -> float:
        assert self.process.stderr is not None
        next(line for line in self.process.stderr if "the search begins" in line)
        return self.now()

    def terminate_after(self, seconds: float) -> float:
        time.sleep(seconds)
        self.process.send_signal(signal.SIGTERM)
        return self.now()

    def lateness(self, label: str, begun: float, stop: float) -> float:
        result = json.loads(self.process.communicate()[0])
        ended = begun + float(result["seconds"])
        print(
            f"{label}: the search begins at {begun:.1f} s and ends {ended - stop:+.1f} s from the stop; "
            f"the save adds {self.now() - ended:.1f} s; tardiness {result['value']}",
            flush=True,
        )
        return ended - max(stop, begun)


def main(program: str, *options: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        shop, out = (str(Path(folder) / name) for name in ("shop.json", "run.h5"))
        subprocess.run([program, "generate", "--parts=100000", "--due", "--choices", "--out", shop], check=True)
        command = [program, "solve", shop, "--threads=2", "--json", "--force", "--out", out, *options]

        run = Solve(command)
        stop = run.terminate_after(2)
        run.process.communicate()
        late = [run.now() - stop]
        print(f"TERM while reading: exit code {run.process.returncode} after {late[0]:.1f} s", flush=True)
        for seconds in SECONDS_INTO_THE_SEARCH:
            run = Solve(command)
            begun = run.await_search()
            late.append(run.lateness(f"TERM {seconds} s into the search", begun, run.terminate_after(seconds)))
        for limit in TIME_LIMITS:
            run = Solve([*command, f"--time-limit={limit}"])
            late.append(run.lateness(f"--time-limit {limit}", run.await_search(), limit))
    if max(late) > MOST_LATE:
        sys.exit(f"a stop took effect {max(late):.1f} s late")


if __name__ == "__main__":
    main(*sys.argv[1:])
