"""What the package needs, and how to get it. This module must itself need nothing, and suit any Python 3."""

import re
import shlex
import sys
from importlib import import_module

PYTHON = (3, 11)
LIBRARIES = {"numpy": (1, 24), "scipy": (1, 10), "h5py": (3, 7), "matplotlib": (3, 6)}


def what_to_install() -> str:
    """Empty if everything is there."""
    if sys.version_info < PYTHON:
        return f"reports need Python {_dotted(PYTHON)} or later, and {sys.executable} is {sys.version.split()[0]}"
    faults = {name: fault for name in LIBRARIES if (fault := _fault(name))}
    if not faults:
        return ""
    requirements = [f"{name}>={_dotted(LIBRARIES[name])}" for name in faults]
    return "\n".join(
        [
            f"{sys.executable} lacks libraries that reports need: "
            + ", ".join(f"{name} ({fault})" for name, fault in faults.items()),
            "Install them with pip, in a virtual environment if need be:",
            f"    {shlex.join([sys.executable, '-m', 'pip', 'install', *requirements])}",
            "or on Debian, for /usr/bin/python3:",
            f"    sudo apt-get install {' '.join(f'python3-{name}' for name in faults)}",
        ]
    )


def _dotted(version: "tuple[int, int]") -> str:
    return ".".join(map(str, version))


def _fault(name: str) -> str:
    try:
        version = import_module(name).__version__
    except (ImportError, ValueError) as error:  # A library built for another NumPy raises either.
        return "missing" if isinstance(error, ModuleNotFoundError) else "installed, but fails to load"
    found = tuple(int(number) for number in re.findall(r"\d+", version)[:2])
    return f"{version} is too old" if found < LIBRARIES[name] else ""
