"""What a run says while it goes on."""

import logging
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._errors import IsleplanWarning
from ._native import exiting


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

    callback: Callable[[Progress], object] | None = None

    def must_stop(self) -> bool:
        """Whether Python is exiting, and waits for this thread."""
        return exiting.is_set()

    def note(self, text: str) -> None:
        logging.getLogger("isleplan").info("%s", text)

    def warning(self, text: str) -> None:
        warnings.warn(text, IsleplanWarning, stacklevel=3)  # The line that called the package.

    def progress(self, **figures: Any) -> bool:
        """Whether to stop. A count, such as that of `file.write`, does not ask for that."""
        if self.callback is None:
            return False
        answer = self.callback(Progress(**figures))
        return answer is True or (getattr(answer, "dtype", None) == "bool" and bool(answer))
