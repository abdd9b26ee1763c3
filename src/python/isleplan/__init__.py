"""Process planning and scheduling across plants.

>>> shop = isleplan.read("mk01.fjs")
>>> result = isleplan.solve(shop, islands=8, generations=20, seed=3)
>>> isleplan.check(shop, result.schedule)
[]
"""

from ._calls import check, gantt, interrupted_result, read, solve
from ._errors import Interrupted, IsleplanWarning, SaveError
from ._listener import Progress
from ._model import Model
from ._native import core as _native_core
from ._options import Options, ReadingOptions
from ._prove import Proof, ProofInterrupted, prove
from ._result import Best, GanttChart, Result, Row

__version__: str = _native_core.version()
__all__ = [
    "Best",
    "GanttChart",
    "Interrupted",
    "IsleplanWarning",
    "Model",
    "Options",
    "Progress",
    "Proof",
    "ProofInterrupted",
    "ReadingOptions",
    "Result",
    "Row",
    "SaveError",
    "check",
    "gantt",
    "interrupted_result",
    "prove",
    "read",
    "solve",
]
