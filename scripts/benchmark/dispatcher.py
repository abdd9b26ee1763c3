"""The earliest start of a step, given all that came before it."""

from .shop import Part, Schedule, Shop, Step


class Dispatcher:
    """Appends steps to their routes and machines."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.schedule: Schedule = {}
        self.last_on_machine: dict[int, Step] = {}
        self.last_in_route: dict[Part, Step] = {}

    def setup(self, step: Step) -> int:
        return self.shop.setup(self.last_on_machine.get(step.machine), step)

    def earliest_start(self, step: Step) -> int:
        shop, part = self.shop, self.shop.operations[step.operation].part
        free = shop.machines[step.machine].available_from
        if before := self.last_on_machine.get(step.machine):
            free = self.schedule[before] + shop.duration(before)
        arrival = supplied = part.release
        if before := self.last_in_route.get(part):
            arrival, supplied = (self.schedule[before] + lag for lag in shop.lag(before, step))
        return max(supplied, (max(free, arrival) if shop.attached else free) + self.setup(step))

    def append(self, step: Step, start: int | None = None) -> None:
        self.schedule[step] = self.earliest_start(step) if start is None else start
        self.last_on_machine[step.machine] = step
        self.last_in_route[self.shop.operations[step.operation].part] = step
