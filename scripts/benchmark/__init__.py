"""Isleplan's benchmark driver."""

import sys
from pathlib import Path

# It runs from a checkout, where isleplan_prove lies beside it.
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
