"""`python -m isleplan_report`, which is what `isleplan report` runs."""

import sys

from .cli import main

sys.exit(main())
