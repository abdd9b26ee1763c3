"""The earliest start of a step, given all that came before it."""

from isleplan_prove.shop import NOBODY, Lag, Part, Schedule, Shop, Step


class Dispatcher:
    """Appends steps to their routes, machines and workers, behind the facts."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.schedule: Schedule = {}
        self.last_on_machine: dict[int, Step] = {}
        self.last_in_route: dict[Part, Step] = {}
        self.worker_free: dict[int, int] = {}

    def setup(self, step: Step) -> int:
        return self.shop.setup(self.last_on_machine.get(step.machine), step)

    def earliest_start(self, step: Step, least: int = 0) -> int:
        """The first that holds from `least` on. All of its components must be done."""
        shop, hours, setup = self.shop, self.shop.hours(step), self.setup(step)
        arrival, supplied = map(max, zip(*self._arrivals(step), strict=True))
        begin = max(self._free(step), hours.moment_at(arrival) if shop.attached else 0)
        start = max(least, hours.moment_at(supplied), shop.setup_hours(step).after(begin, setup))
        return shop.first_fit(step, start, setup)

    def _free(self, step: Step) -> int:
        """When its setup may begin, as far as its machine, its worker and the present go."""
        shop, before = self.shop, self.last_on_machine.get(step.machine)
        return max(
            shop.first_free(step),
            0 if shop.operations[step.operation].fixed else shop.now,
            shop.end(before, self.schedule[before]) if before else 0,
            self.worker_free.get(step.worker, 0),
        )

    def _arrivals(self, step: Step) -> list[Lag]:
        """Of its own lot, and of each component."""
        shop, before = self.shop, self.last_in_route.get(self.shop.operations[step.operation].part)
        found = [shop.arrival(before, self.schedule[before], step) if before else shop.first_arrival(step)]
        for part in shop.components(step.operation):
            last = self.last_in_route.get(part) or shop.last_facts[part]
            found.append(
                shop.component_arrival(last, (shop.facts if last in shop.facts else self.schedule)[last], step)
            )
        return found

    def append(self, step: Step, start: int | None = None) -> None:
        """By default at its earliest start, which for a fixed operation is not before the fixed one."""
        fixed = self.shop.operations[step.operation].fixed
        self.schedule[step] = self.earliest_start(step, fixed.start if fixed else 0) if start is None else start
        self.last_on_machine[step.machine] = step
        self.last_in_route[self.shop.operations[step.operation].part] = step
        if step.worker != NOBODY:
            self.worker_free[step.worker] = self.shop.worker_released(step, self.schedule[step])
