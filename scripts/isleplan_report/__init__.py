"""Reports, figures and statistics for Isleplan's runs and studies.

>>> from isleplan_report import load_run, load_study
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import InputError

if TYPE_CHECKING:
    from .records.changes import ChangedOperation, ChangedOrder, Changes
    from .records.run import Improvements, Instance, Migration, Outcome, Run, Schedule, Trace, load_run
    from .records.study import Configuration, MigrantTotals, Result, Study, StudyRun, Takeover
    from .records.study_files import load_study

__all__ = [
    "ChangedOperation",
    "ChangedOrder",
    "Changes",
    "Configuration",
    "Improvements",
    "InputError",
    "Instance",
    "MigrantTotals",
    "Migration",
    "Outcome",
    "Result",
    "Run",
    "Schedule",
    "Study",
    "StudyRun",
    "Takeover",
    "Trace",
    "load_run",
    "load_study",
]


def __getattr__(name: str) -> object:
    """Imports on first use, so that the command can start without its libraries and say which are missing."""
    if name in __all__:
        for module in (".records.changes", ".records.run", ".records.study", ".records.study_files"):
            if exported := getattr(import_module(module, __name__), name, None):
                return exported
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    """So that a notebook completes the names before their first use."""
    return __all__
