"""Finds the user's line that has called the package."""

import os
import sys
from types import FrameType

_PACKAGE = os.path.dirname(__file__) + os.sep


def caller() -> tuple[FrameType, int]:
    """The nearest frame outside the package, and its level as `warnings.warn` counts for whoever asks."""
    frame, level = sys._getframe(1), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    return frame, level
