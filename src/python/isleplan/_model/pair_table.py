"""Times for pairs of machines, plants or families, kept by name while those are still being added."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any


@dataclass
class PairTable:
    default: Any = 0  # If it is None, the pairs that are not set are another table's.
    rows: dict[str, dict[str, Any]] = field(default_factory=dict)

    @staticmethod
    def of(table: Any, names: Collection[str]) -> "PairTable":
        """From the JSON form: one time, or a matrix."""
        if not isinstance(table, list):
            return PairTable(table)
        return PairTable(0, {name: dict(zip(names, row, strict=True)) for name, row in zip(names, table, strict=True)})

    def set(self, source: str, target: str, time: Any) -> None:
        self.rows.setdefault(source, {})[target] = time

    def row(self, source: str, names: Collection[str], fallback: "PairTable | None") -> list[Any]:
        own = self.rows.get(source, {})
        unset = fallback.row(source, names, None) if fallback and self.default is None else [self.default] * len(names)
        return list(map(own.get, names, unset))

    def json_form(self, names: Collection[str], fallback: "PairTable | None" = None) -> Any:
        return [self.row(source, names, fallback) for source in names] if self.rows else self.default
