"""Reports, figures and statistics for Isleplan's runs and studies.

>>> from isleplan_report import load_run, load_study
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import InputError

if TYPE_CHECKING:
    from .run import Run, load_run
    from .study import Study
    from .study_files import load_study

__all__ = ["InputError", "Run", "Study", "load_run", "load_study"]

_MODULES = {"Run": ".run", "load_run": ".run", "Study": ".study", "load_study": ".study_files"}


def __getattr__(name: str) -> object:
    """Imports on first use, so that the command can start without its libraries and say which are missing."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name], __name__), name)
