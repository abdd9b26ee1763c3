"""`python -m isleplan_prove`, which `isleplan prove` runs. It reads a request and prints an answer, both in JSON.

The request has the `instance` as text, the `objective`, the `ticks_per_unit`, a `bound`, the `threads`, and the `steps`
of a schedule without its facts. A step is an operation, a machine, a worker and a start, and all times are in ticks.
The answer has a `refusal`, or else a `bound` and `steps`. TERM ends the search, with what it has found.
"""

import json
import os
import signal
import sys
from importlib import import_module
from typing import Any

from .errors import Refusal
from .limits import refuse_unknown_keys
from .shop import Shop, Step

OLDEST_OR_TOOLS = (9, 15)


def _refuse_old_or_tools() -> None:
    version = import_module("ortools").__version__
    if tuple(map(int, version.split(".")[:2])) < OLDEST_OR_TOOLS:
        raise Refusal(f"OR-Tools {version} is too old; update it with: {sys.executable} -m pip install -U ortools")


def _answer(request: dict[str, Any]) -> dict[str, Any]:
    _refuse_old_or_tools()
    refuse_unknown_keys(json.loads(request["instance"]))
    from .proof import search, state

    shop = Shop(request["instance"], request["objective"], request["ticks_per_unit"])
    model = state(shop, {Step(*step): start for *step, start in request["steps"]}, request["bound"])
    stops: list[int] = []
    signal.signal(signal.SIGTERM, lambda number, _: stops.append(number))
    bound, schedule = search(model, request["threads"], lambda: bool(stops))
    return {"bound": bound, "steps": [[*step, start] for step, start in schedule.items()]}


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The program hears it too, and sends TERM.
    sys.setrecursionlimit(10_000)  # Precedences are followed by recursion.
    try:
        answer = _answer(json.load(sys.stdin.buffer))
    except Refusal as cause:
        answer = {"refusal": str(cause)}
    print(json.dumps(answer), flush=True)
    os._exit(0)  # It takes seconds to free a large model.


main()
