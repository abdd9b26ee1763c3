"""The earliest start of a step, given all that came before it."""

from .shop import Part, Schedule, Shop, Step


class Dispatcher:
    """Appends steps to their routes and machines, behind the facts."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.schedule: Schedule = {}
        self.last_on_machine: dict[int, Step] = {}
        self.last_in_route: dict[Part, Step] = {}

    def setup(self, step: Step) -> int:
        return self.shop.setup(self.last_on_machine.get(step.machine), step)

    def earliest_start(self, step: Step, least: int = 0) -> int:
        """The first that holds from `least` on."""
        shop, operation = self.shop, self.shop.operations[step.operation]
        hours, setup = shop.hours(step), self.setup(step)
        free = max(shop.machines[step.machine].available_from, 0 if operation.fixed else shop.now)
        if before := self.last_on_machine.get(step.machine):
            free = max(free, shop.end(before, self.schedule[before]))
        before = self.last_in_route.get(operation.part)
        arrival, supplied = shop.arrival(before, self.schedule[before], step) if before else shop.first_arrival(step)
        free = hours.open_before(free)
        start = max(hours.open_before(least), supplied, (max(free, arrival) if shop.attached else free) + setup)
        unbroken = setup * shop.unbroken_setups, shop.duration(step) * operation.unbroken
        while not hours.is_unbroken(start, *unbroken):
            start = hours.pauses(hours.moment_at(start + max(unbroken[1] - 1, 0)))[-1].open_time + unbroken[0]
        return hours.moment_at(start)

    def append(self, step: Step, start: int | None = None) -> None:
        """By default at its earliest start, which for a fixed operation is not before the fixed one."""
        fixed = self.shop.operations[step.operation].fixed
        self.schedule[step] = self.earliest_start(step, fixed.start if fixed else 0) if start is None else start
        self.last_on_machine[step.machine] = step
        self.last_in_route[self.shop.operations[step.operation].part] = step
