"""What a run says while it goes on."""

import logging
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._caller import caller
from ._errors import IsleplanWarning
from ._native import exiting
from ._result import Best, rows_of


@dataclass(frozen=True)
class Progress:
    """The best schedule so far. Times are in the instance's own unit."""

    generation: int
    value: float
    value_bound: float
    makespan: float
    lower_bound: float
    evaluations_per_second: float
    seconds_left: float | None  # Until the nearest budget that can be foreseen.


@dataclass(frozen=True)
class Listener:
    """The compiled module calls these methods."""

    on_progress: Callable[[Progress], object] | None = None
    on_best: Callable[[Best], object] | None = None

    def must_stop(self) -> bool:
        """Whether Python is exiting, and waits for this thread."""
        return exiting.is_set()

    def note(self, text: str) -> None:
        logging.getLogger("isleplan").info("%s", text)

    def warning(self, text: str) -> None:
        warnings.warn(text, IsleplanWarning, stacklevel=caller()[1])

    def progress(self, **figures: Any) -> bool:
        """Whether to stop."""
        return self.on_progress is not None and _is_true(self.on_progress(Progress(**figures)))

    def new_best(self, value: float, makespan: float, seconds: float, cells: list[list[str]]) -> bool:
        """Whether to stop."""
        return self.on_best is not None and _is_true(self.on_best(Best(value, makespan, seconds, rows_of(cells))))


def _is_true(answer: object) -> bool:
    """A count, such as that of `file.write`, does not ask for a stop."""
    return answer is True or (getattr(answer, "dtype", None) == "bool" and bool(answer))
