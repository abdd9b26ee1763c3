"""The CP-SAT model for shops with calendars, waits, fixed operations or assemblies.

An operation's start counts its machine's open time, so that the machines' model stays as it is. A moment is an open
time plus the pauses before it, each of which has a literal. Routes are then a matter of moments: each load must leave,
rest and travel by the moment at which the next operation turns to it.
"""

from collections.abc import Callable
from functools import cache
from itertools import permutations, product

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExpr, LinearExprT

from .cp_model import DEPOT, Arcs, ShopModel
from .hours import Hours
from .plans import ancestors, may_follow
from .shop import Lag, Part, Schedule, Shop, Step


def _when_done(work: int) -> tuple[int, int]:
    """The offset of the moment by which it is done: just after its last open moment."""
    return (work - 1, 1) if work else (0, 0)


class FactoryModel(ShopModel):
    def __init__(self, shop: Shop, hint: Schedule, horizon: int) -> None:
        self._moments: dict[tuple[int, int, bool], IntVar] = {}
        self._hinted_open_start = {s.operation: shop.hours(s).open_before(start) for s, start in hint.items()}
        self._routes: dict[Part, Arcs] = {}
        super().__init__(shop, hint, horizon)
        for operation in self.start:
            for part in shop.components(operation):
                self._add_component(part, operation)

    def _with_pauses(self, hours: Hours, open_time: LinearExprT, hint: int) -> LinearExprT:
        """The open moment that has so much open time before it."""
        terms = [open_time]
        for pause in hours.pauses(self.horizon):
            is_past = self._literal(hint >= pause.open_time)
            self.model.add(open_time >= pause.open_time).only_enforce_if(is_past)
            self.model.add(open_time < pause.open_time).only_enforce_if(~is_past)
            terms.append(pause.length * is_past)
        return LinearExpr.sum(terms)

    def _moment(self, operation: int, base: IntVar, hint: int, offset: Callable[[Step], tuple[int, int]]) -> IntVar:
        """`offset` gives what is added to `base` in open time, and what to the moment then."""
        shop, hinted = self.shop, self.hinted.get(operation)
        value = shop.hours(hinted).moment_at(hint + offset(hinted)[0]) + offset(hinted)[1] if hinted else 0
        moment = self._integer(0, self.horizon, value)
        with_pauses = cache(lambda hours, ahead: self._with_pauses(hours, base + ahead, hint + ahead))
        for step in shop.steps(operation):
            ahead, behind = offset(step)
            own = with_pauses(shop.hours(step), ahead)
            self.model.add(moment == own + behind).only_enforce_if(self.chosen[step])
        return moment

    def _at_piece(self, operation: int, pieces: int, is_done: bool) -> IntVar:
        """The moment by which so many pieces are done, or else at which the work on the next one begins."""

        def offset(step: Step) -> tuple[int, int]:
            work = pieces * self.shop.unit_time(step)
            return _when_done(work) if is_done else (work, 0)

        key = operation, pieces, is_done
        if key not in self._moments:
            hint = self._hinted_open_start.get(operation, 0)
            self._moments[key] = self._moment(operation, self.start[operation], hint, offset)
        return self._moments[key]

    def _start_moment(self, step: Step, solver: cp_model.CpSolver) -> int:
        return self.shop.hours(step).moment_at(solver.value(self.start[step.operation]))

    def _add_operation(self, index: int) -> None:
        shop, model, operation = self.shop, self.model, self.shop.operations[index]
        steps = shop.steps(index)
        self.chosen |= {step: self._literal(step == self.hinted.get(index)) for step in steps}
        model.add_exactly_one([*(self.chosen[step] for step in steps), *(~done for done in self._all_done(index))])
        start = self.start[index] = self._integer(0, self.horizon, self._hinted_open_start.get(index, 0))
        for step in steps:
            hours, work = shop.hours(step), shop.duration(step)
            if operation.fixed:
                model.add(start == hours.open_before(operation.fixed.start))
            if operation.unbroken and work > 1:
                broken = [[each.open_time - work + 1, each.open_time - 1] for each in hours.pauses(self.horizon)]
                allowed = cp_model.Domain.from_intervals(broken).complement()
                model.add_linear_expression_in_domain(start, allowed).only_enforce_if(self.chosen[step])
        self.end[index] = self._at_piece(index, operation.part.lot, is_done=True)
        model.add(self.makespan >= self.end[index] + operation.wait).only_enforce_if(self._all_done(index))

    def _limit_load(self, machine: int, load: LinearExprT) -> None:
        hours, available_from = self.shop.machines[machine].hours, self.shop.machines[machine].available_from
        hint = hours.open_before(self.shop.makespan(self.hint))
        open_time = self._integer(0, hours.open_before(self.horizon), hint)
        self.model.add(self._with_pauses(hours, open_time - 1, hint - 1) < self.makespan)
        busy_until = hours.open_before(available_from) if available_from <= self.least_makespan else 0
        self.model.add(busy_until + load <= open_time)

    def _setup_starts(self) -> dict[int, IntVar]:
        """Returns for each operation the moment by which its first load must have arrived."""
        shop, hints, needed = self.shop, self.hinted_setups, {}
        for index, start in self.start.items():
            begin, hint = start, self._hinted_open_start.get(index, 0) - hints.get(index, 0)
            if terms := self.setup_terms.get(index):
                begin = self._integer(0, self.horizon, hint)
                self.model.add(begin + LinearExpr.sum(terms) == start)
                self._keep_setup_whole(index, begin)
            for step in [] if shop.operations[index].fixed or not shop.now else shop.steps(index):
                self.model.add(begin >= shop.hours(step).open_before(shop.now)).only_enforce_if(self.chosen[step])
            is_attached = terms and shop.attached
            needed[index] = (
                self._moment(index, begin, hint, lambda _: (0, 0)) if is_attached else self._at_piece(index, 0, False)
            )
        return needed

    def _keep_setup_whole(self, index: int, begin: IntVar) -> None:
        for step in self.shop.steps(index) if self.shop.unbroken_setups else []:
            for pause in self.shop.hours(step).pauses(self.horizon):
                is_past = self._literal(self._hinted_open_start.get(index, 0) >= pause.open_time)
                self.model.add(self.start[index] < pause.open_time).only_enforce_if(~is_past)
                self.model.add(begin >= pause.open_time).only_enforce_if(is_past, self.chosen[step])

    def _add_part(self, part: Part) -> None:
        shop = self.shop
        left = [operation for operation in part.operations if operation in self.start]
        pairs = [(a, b) for a, b in permutations(left, 2) if may_follow(shop, a, b)]
        route = [operation for operation in self.hinted if operation in part.operations]
        arcs = self._add_path({operation: self.done.get(operation) for operation in left}, pairs, route) if left else {}
        self._routes[part] = arcs
        for b in left:
            # A release holds for all of a route, but the loads of a fact go to its first operation alone.
            for step in shop.steps(b):
                self._add_supply(step, shop.first_arrival(step), [arcs[DEPOT, b]] if part in shop.last_facts else [])
        for a, b in pairs:
            self._add_transfer(a, b, [arcs[a, b]])
        for a, b in permutations(left, 2):
            if a in ancestors(shop, b):
                self._add_precedence(a, b, self._all_done(a, b))

    def _add_supply(self, step: Step, supply: Lag, when: list[IntVar]) -> None:
        """Of material whose times are known."""
        b, taken = step.operation, [*when, self.chosen[step]]
        self.model.add(self.setup_start[b] >= self.shop.hours(step).moment_at(supply.arrival)).only_enforce_if(taken)
        self.model.add(self.start[b] >= supply.start).only_enforce_if(taken)

    def _add_precedence(self, a: int, b: int, when: list[IntVar]) -> None:
        first = self.shop.operations[a]
        leaves = self._at_piece(a, first.part.unit_load, is_done=True)
        self.model.add(self.setup_start[b] >= leaves + first.wait).only_enforce_if(when)
        self.model.add(self.end[b] >= self.end[a] + first.wait).only_enforce_if(when)
        self._add_tie_break(a, b, when)

    def _add_transfer(self, a: int, b: int, when: list[IntVar]) -> None:
        shop, part = self.shop, self.shop.operations[a].part
        self._add_precedence(a, b, when)
        for (before, at_source), (step, at_target) in product(self._machines_of(a), self._machines_of(b)):
            taken, lag = [*when, at_source, at_target], shop.wait_and_transport(before, step)
            load = part.unit_load if shop.moves_in_loads(before, step) else part.lot
            loads = range(0, part.lot, load)
            for ahead in loads if shop.has_calendars else sorted({0, *loads[-2:]}):  # Only these can bind.
                needed = self._at_piece(b, ahead, is_done=False) if ahead else self.setup_start[b]
                leaves = self._at_piece(a, min(ahead + load, part.lot), is_done=True)
                self.model.add(needed >= leaves + lag).only_enforce_if(taken)

    def _machines_of(self, operation: int) -> list[tuple[Step, IntVar]]:
        """A step for each of its machines, and the literal that it runs there."""
        return [(step, self.chosen[step]) for step in self.shop.steps(operation)]

    def _add_component(self, part: Part, b: int) -> None:
        """Whichever operation ends the route of `part` sends it to `b`."""
        arcs = self._routes[part]
        for a in (each for each in part.operations if each in self.start):
            self._add_hand_over(a, b, arcs[a, DEPOT])
        if fact := self.shop.last_facts.get(part):
            for step in self.shop.steps(b):
                supply = self.shop.component_arrival(fact, self.shop.facts[fact], step)
                self._add_supply(step, supply, [arcs[DEPOT, DEPOT]] if arcs else [])

    def _add_hand_over(self, a: int, b: int, is_last: IntVar) -> None:
        shop, model, first = self.shop, self.model, self.shop.operations[a]
        leaves, both = self.end[a], self._all_done(a, b)
        if first.part.hand_over == 1:
            model.add(self.setup_start[b] >= leaves + first.wait).only_enforce_if(both)  # Redundant.
        else:
            hint = self._hinted_open_start.get(a, 0)
            leaves = self._moment(a, self.start[a], hint, lambda step: _when_done(shop.work_until_hand_over(step)))
        self._add_tie_break(a, b, both)
        for (last, at_source), (step, at_target) in product(self._machines_of(a), self._machines_of(b)):
            taken, lag = [is_last, at_source, at_target], shop.wait_and_transport(last, step)
            model.add(self.setup_start[b] >= leaves + lag).only_enforce_if(taken)
            model.add(self.end[b] >= self.end[a] + lag).only_enforce_if(taken)
