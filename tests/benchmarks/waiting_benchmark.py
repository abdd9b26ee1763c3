"""Measures how long ranks wait across two hosts: waiting_benchmark.py PROGRAM [delay|speed]...

The hosts are those of tests/slurm/local-hosts.sh, each with one rank on a core of its own. It needs root and two
otherwise idle cores.
"""

import collections
import contextlib
import fcntl
import os
import select
import struct
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(sys.argv[1]).resolve()
CORES = sorted(os.sched_getaffinity(0))[:2]
# A rank starts once the links are ready. One that yields in every poll would get less than its share of a busy core.
RANK = f"""touch ready; until [ -e go ]; do sleep 0.05; done
    [ "$OMPI_COMM_WORLD_RANK" = 0 ] && core={CORES[0]} || core={CORES[1]}
    OMPI_MCA_mpi_yield_when_idle=0 exec taskset -c $core "$@"
"""


def open_tap(name: str) -> int:
    set_interface, tap_without_header = 0x400454CA, 0x1002
    tap = os.open("/dev/net/tun", os.O_RDWR)
    fcntl.ioctl(tap, set_interface, struct.pack("16sH22x", name.encode(), tap_without_header))
    return tap


def relay(taps: list[int], seconds: float, done: threading.Event) -> None:
    """Passes each frame to the other tap, so many seconds later."""
    os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
    frames: collections.deque[tuple[float, int, bytes]] = collections.deque()
    while not done.is_set():
        pause = max(0.0, frames[0][0] - time.monotonic()) if frames else 0.1
        with contextlib.suppress(OSError):  # The taps go with the hosts.
            for tap in select.select(taps, [], [], pause)[0]:
                frames.append((time.monotonic() + seconds, taps[1 - taps.index(tap)], os.read(tap, 65536)))
            while frames and frames[0][0] <= time.monotonic():
                os.write(*frames.popleft()[1:])


@contextlib.contextmanager
def delayed_link(hub: str, seconds: float) -> Iterator[None]:
    """Puts the second host behind a relay, which unlike netem needs no module of the kernel."""
    near, far = (f"tap{os.getpid()}{end}" for end in "ab")
    taps = [open_tap(near), open_tap(far)]
    for command in (
        f"link set {near} netns {hub}",
        f"link set {far} netns {hub}",
        f"-n {hub} link add far up type bridge",
        f"-n {hub} link set {near} up master bridge",
        f"-n {hub} link set {far} up master far",
        f"-n {hub} link set port2 master far",
    ):
        subprocess.run(["ip", *command.split()], check=True)
    done = threading.Event()
    thread = threading.Thread(target=relay, args=(taps, seconds, done))
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        for tap in taps:
            os.close(tap)


@contextlib.contextmanager
def busy_second_core() -> Iterator[None]:
    """A loop takes half of that core. It has its own session, like the rank, as Linux may share cores by session."""
    command = ["taskset", "-c", str(CORES[1]), "sh", "-c", "while :; do :; done"]
    with subprocess.Popen(command, start_new_session=True) as loop:
        try:
            yield
        finally:
            loop.kill()


def measure(instance: str, algorithm: str, islands: int, seconds: int, delay: float = 0, slow: bool = False) -> None:
    for name in ("ready", "go"):
        Path(name).unlink(missing_ok=True)
    solve = [PROGRAM, "solve", ROOT / f"instances/{instance}.json", f"--algorithm={algorithm}", f"--islands={islands}"]
    solve += [f"--time-limit={seconds}", "--threads=1", "--out=run.h5", "--force", "--quiet"]
    command = [ROOT / "tests/slurm/local-hosts.sh", "2", "-n", "2", "sh", "-c", RANK, "sh", *solve]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as job, contextlib.ExitStack() as hindrances:
        while not Path("ready").exists() and job.poll() is None:
            time.sleep(0.01)
        if delay:
            hindrances.enter_context(delayed_link(f"isle{job.pid}-hub", delay / 1000))
        if slow:
            hindrances.enter_context(busy_second_core())
        Path("go").touch()
        if job.wait() != 0:
            sys.exit(f"failed: {command}")
    with h5py.File("run.h5") as run:
        spent, generations = run.attrs["seconds"], run.attrs["generations"]
        waiting = " and ".join(f"{each / spent:.1%}" for each in run["provenance/wait_seconds"])
    hindrance = "one rank at half speed" if slow else f"{delay} ms each way"
    print(f"{instance}, {algorithm}, {islands} islands, {hindrance}: the ranks wait {waiting}", end="")
    print(f"; a generation takes {1000 * spent / generations:.2f} ms", flush=True)


def delay() -> None:
    for milliseconds in 0, 1, 5, 20:
        measure("plants-200x860", "ga", 2, 4, delay=milliseconds)
    measure("plants-200x860", "ga", 16, 4, delay=20)
    for milliseconds in 0, 1:
        measure("plants-20x86", "ga", 2, 3, delay=milliseconds)
    for milliseconds in 0, 20:
        measure("plants-20x86", "memetic", 2, 6, delay=milliseconds)


def speed() -> None:
    for islands, seconds in (2, 4), (6, 12), (24, 12):
        measure("plants-200x860", "ga", islands, seconds, slow=True)
    for islands, seconds in (2, 6), (12, 20):
        measure("two-stage-30x12", "memetic", islands, seconds, slow=True)


def main() -> None:
    parts = {part.__name__: part for part in (delay, speed)}
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[2:] or parts:
            parts[name]()


if __name__ == "__main__":
    main()
