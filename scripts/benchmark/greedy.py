"""A first schedule for CP-SAT, which on large instances may otherwise find none in time."""

import heapq

from .shop import Schedule, Shop, Step


class Dispatcher:
    """Appends steps to their routes and machines, each as early as it can start."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.schedule: Schedule = {}
        self.done: set[int] = set()
        self.last_on_machine: dict[int, Step] = {}
        self.last_in_route: dict[str, Step] = {}

    def setup(self, step: Step) -> int:
        before = self.last_on_machine.get(step.machine)
        return self.shop.setup(before, step) if before else 0

    def earliest_start(self, step: Step) -> int:
        shop, part = self.shop, self.shop.operations[step.operation].part
        free = shop.machines[step.machine].available_from
        if before := self.last_on_machine.get(step.machine):
            free = self.schedule[before] + shop.duration(before)
        arrival = supplied = part.release
        if before := self.last_in_route.get(part.name):
            arrival, supplied = (self.schedule[before] + lag for lag in shop.lag(before, step))
        return max(supplied, (max(free, arrival) if shop.attached else free) + self.setup(step))

    def ready_steps(self, operations: range) -> list[Step]:
        return [
            step
            for operation in operations
            if operation not in self.done and self.done.issuperset(self.shop.operations[operation].after)
            for step in self.shop.steps(operation)
        ]

    def append(self, step: Step) -> None:
        self.schedule[step] = self.earliest_start(step)
        self.done.add(step.operation)
        self.last_on_machine[step.machine] = step
        self.last_in_route[self.shop.operations[step.operation].part.name] = step


def dispatch(shop: Shop, thrift: int, urgency: int) -> Schedule:
    """Serve the part that is free first; `urgency` favours much work left, `thrift` fast machines and short setups."""
    dispatcher = Dispatcher(shop)

    def cost(step: Step) -> int:
        slower_by = shop.duration(step) - shop.operations[step.operation].shortest
        return dispatcher.earliest_start(step) + slower_by + thrift * (slower_by + dispatcher.setup(step))

    work_left = [sum(shop.operations[operation].shortest for operation in part.operations) for part in shop.parts]
    queue = sorted((part.release - urgency * work_left[index], index) for index, part in enumerate(shop.parts))
    while queue:
        _, part = heapq.heappop(queue)
        if ready := dispatcher.ready_steps(shop.parts[part].operations):
            step = min(ready, key=cost)
            dispatcher.append(step)
            work_left[part] -= shop.operations[step.operation].shortest
            end = dispatcher.schedule[step] + shop.duration(step)
            heapq.heappush(queue, (end - urgency * work_left[part], part))
    return dispatcher.schedule


def greedy_schedule(shop: Shop) -> Schedule:
    """The best of a few dispatching rules."""
    schedules = (dispatch(shop, thrift, urgency) for thrift in (0, 1, 2, 4, 8) for urgency in (0, 1, 4))
    return min(schedules, key=shop.makespan)
