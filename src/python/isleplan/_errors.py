"""What the package raises besides ValueError."""

from ._result import Result


class IsleplanWarning(UserWarning):
    """One of the program's warnings: waste, an option without effect, a doubtful reading."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a search. `result` holds the best schedule so far."""

    result: Result


class SaveError(OSError):
    """The search has ended, but a file could not be written. `result` is not lost."""

    result: Result
