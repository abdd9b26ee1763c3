"""What became of the operations of an old schedule, in words."""

from ..records.changes import ChangedOperation
from ..records.plan import Plan


def change_words(plan: Plan, change: ChangedOperation) -> str:
    instance = plan.instance
    if change.kind == "dropped":
        return "its part takes another branch"
    if change.overtakes is not None and change.kind == "order":
        return (
            f"overtakes {instance.parts[instance.part_of[change.overtakes]]} ({instance.operations[change.overtakes]})"
        )
    if change.kind == "worker":
        return f"goes from {change.old_worker or 'nobody'} to {worker_name(plan, change.operation) or 'nobody'}"
    return f"goes from {change.old_machine} to {instance.machines[plan.schedule.machine[change.operation]]}"


def worker_name(plan: Plan, operation: int) -> str:
    """It is empty for nobody."""
    worker = -1 if plan.schedule.worker is None else plan.schedule.worker[operation]
    return plan.instance.workers[worker] if worker >= 0 else ""


def new_operations(plan: Plan) -> list[int]:
    """Those that are done, by start."""
    new = set(plan.changes.new_operations if plan.changes else [])
    return [operation for operation in plan.by_start() if operation in new] if new else []
