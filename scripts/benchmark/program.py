"""The program under test."""

import subprocess
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Program:
    path: Path

    def __call__(self, *arguments: object) -> str:
        """Returns what it prints. Raises ValueError if it fails."""
        command = [str(word) for word in (self.path, *arguments)]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        if result.returncode != 0:
            raise ValueError(f"{' '.join(command)} exited with {result.returncode}:\n{result.stdout}{result.stderr}")
        return result.stdout
