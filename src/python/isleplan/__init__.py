"""Process planning and scheduling across plants.

>>> shop = isleplan.read("mk01.fjs")
>>> result = isleplan.solve(shop, islands=8, generations=20, seed=3)
>>> isleplan.check(shop, result.schedule)
[]
"""

from ._calls import check, read, solve
from ._errors import Interrupted, IsleplanWarning, SaveError
from ._listener import Progress
from ._native import core as _native_core
from ._result import GanttChart, Result, Row

__version__: str = _native_core.version()
__all__ = [
    "GanttChart",
    "Interrupted",
    "IsleplanWarning",
    "Progress",
    "Result",
    "Row",
    "SaveError",
    "check",
    "read",
    "solve",
]
