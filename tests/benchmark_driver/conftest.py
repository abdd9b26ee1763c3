import os
from pathlib import Path

import pytest

from benchmark.sets import ROOT


@pytest.fixture
def program():
    return Path(os.environ.get("ISLEPLAN", ROOT / "build" / "isleplan"))
