"""The program in $ISLEPLAN is built with another MPI or tool chain than the one in build/."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))
from end_to_end.conftest import algorithm, instances, isleplan  # noqa: F401
