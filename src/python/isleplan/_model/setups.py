"""The families and the setup tables of a model."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from .pair_table import PairTable

Keys: TypeAlias = dict[str, Any]  # An object of the JSON form.


@dataclass
class Setups:
    keys: Keys = field(default_factory=dict)  # All but the families and the tables.
    times: PairTable = field(default_factory=PairTable)
    by_machine: dict[str, PairTable] = field(default_factory=dict)
    declared: dict[str, None] = field(default_factory=dict)  # The families that were listed, in their order.
    known: dict[str, None] = field(default_factory=dict)  # Those, and all that an operation or a machine has.
    # A matrix that was read may have a row for each operation. These are the rows' names, by part and operation.
    own_rows: dict[tuple[str, str], str] = field(default_factory=dict)

    @staticmethod
    def of(setup: Keys, parts: list[Keys]) -> "Setups":
        """From the JSON form as the library writes it."""
        keys = dict(setup)
        times, by_machine, listed = keys.pop("times", 0), keys.pop("by_machine", {}), keys.pop("families", [])
        operations = [(part["name"], operation["name"]) for part in parts for operation in part["operations"]]
        has_own_rows = not listed and any(isinstance(table, list) for table in (times, *by_machine.values()))
        own_rows = _row_names(operations) if has_own_rows else {}
        names = listed or list(own_rows.values()) or [name for _, name in operations]
        tables = {machine: PairTable.of(table, names) for machine, table in by_machine.items()}
        return Setups(keys, PairTable.of(times, names), tables, dict.fromkeys(listed), dict.fromkeys(names), own_rows)

    @property
    def has_matrix(self) -> bool:
        return any(table.rows for table in (self.times, *self.by_machine.values()))

    def declare(self, family: str) -> None:
        self.declared[family] = self.known[family] = None

    def table(self, machine: str | None) -> PairTable:
        return self.times if machine is None else self.by_machine.setdefault(machine, PairTable(None))

    def json_form(self, parts: list[Keys]) -> Keys:
        """Where the families must be listed, it also gives each operation in `parts` its own."""
        operations = [(part["name"], operation) for part in parts for operation in part["operations"]]
        families = [
            each.get("family") or self.own_rows.get((part, each["name"]), each["name"]) for part, each in operations
        ]
        has_others = self.declared or self.known.keys() - families or any("family" in each for _, each in operations)
        if (self.own_rows and not has_others) or not (self.declared or self.has_matrix):
            return self._with_tables(families)
        for (_, operation), family in zip(operations, families, strict=True):
            operation["family"] = family
        names = list(self.declared | self.known)
        return self._with_tables(names) | {"families": names}

    def _with_tables(self, names: list[str]) -> Keys:
        tables = {machine: table.json_form(names, self.times) for machine, table in self.by_machine.items()}
        return self.keys | {"times": self.times.json_form(names), "by_machine": tables}


def _row_names(operations: list[tuple[str, str]]) -> dict[tuple[str, str], str]:
    counts = Counter(name for _, name in operations)
    return {(part, name): name if counts[name] == 1 else f"{part}/{name}" for part, name in operations}
