"""How a run's schedule differs from the one that it started from."""

import json
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_Entry = TypeVar("_Entry", bound="DataclassInstance")


@dataclass(frozen=True)
class ChangedOperation:
    operation: int
    kind: str  # "machine", "worker", "order" or "dropped".
    old_machine: str  # Names, since the shop may no longer have them.
    old_worker: str
    old_start: float
    overtakes: int | None


@dataclass(frozen=True)
class ChangedOrder:
    part: int
    kind: str  # "late" if it was not late and now is; else "later" or "earlier".
    old_finish: float
    finish: float


@dataclass(frozen=True)
class Changes:
    operations: list[ChangedOperation]
    orders: list[ChangedOrder]
    new_operations: list[int]


def parse_changes(text: bytes) -> Changes:
    found = json.loads(text)
    return Changes(
        operations=[_entry(ChangedOperation, each) for each in found["operations"]],
        orders=[_entry(ChangedOrder, each) for each in found["orders"]],
        new_operations=found["new_operations"],
    )


def _entry(record: type[_Entry], values: dict[str, Any]) -> _Entry:
    """It passes over the keys that a later release may add."""
    return record(**{field.name: values[field.name] for field in fields(record)})
