"""The array types in use, and thinning."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Times = NDArray[Any]  # In the instance's unit: int64, or float64 if its times have decimals.


def spread_rows(count: int, limit: int) -> Integers:
    """At most `limit` of `count` rows, evenly spaced, with the first and the last."""
    return np.linspace(0, count - 1, min(count, limit)).round().astype(np.int64)
