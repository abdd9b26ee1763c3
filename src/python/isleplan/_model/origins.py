"""Which line of the user's code added what, for the faults that only the whole instance shows."""

import linecache
import re
from dataclasses import dataclass, field

from .._caller import caller


@dataclass
class Origins:
    lines: dict[str, tuple[str, int]] = field(default_factory=dict)  # By place, as in "parts[3].operations[0]".

    def note(self, place: str) -> None:
        frame, _ = caller()
        self.lines[place] = frame.f_code.co_filename, frame.f_lineno

    def explained(self, message: str) -> str:
        """The library's message, with the line of code under each fault."""
        return "\n".join(fault + self._origin(fault) for fault in message.splitlines())

    def _origin(self, fault: str) -> str:
        found = re.match(r"instance: (\S+):", fault)
        place = found[1] if found else ""
        while place and place not in self.lines:
            place = place.rpartition(".")[0]
        if not place:
            return ""
        file, line = self.lines[place]
        return f'\n  from File "{file}", line {line}\n    {linecache.getline(file, line).strip()}'.rstrip()
