"""The problem of docs/model.md as a CP-SAT model.

Each operation has one start and an optional interval on each of its machines. Setups and transport count between
direct neighbours only, which takes a circuit; machines and parts that do not need one get a plain no-overlap, so a
flexible job shop or an open shop gets its textbook model.

Every variable is hinted with its value in a known schedule, whose makespan is also the horizon.
"""

from collections import defaultdict
from functools import cache
from itertools import pairwise, permutations, product

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExpr, LinearExprT

from .shop import Part, Schedule, Shop, Step

Arcs = dict[tuple[int, int], IntVar]
"""For two operations, the literal that the second directly follows the first."""


class ShopModel:
    def __init__(self, shop: Shop, hint: Schedule) -> None:
        self.shop = shop
        self.model = cp_model.CpModel()
        self.hint = hint
        self.horizon = shop.makespan(hint)
        self.least_makespan = max(operation.part.release + operation.shortest for operation in shop.operations)
        self.makespan = self._integer(0, self.horizon, self.horizon)
        self.chosen: dict[Step, IntVar] = {}
        self.start: dict[int, IntVar] = {}
        self.end: dict[int, IntVar] = {}
        self.interval: dict[int, cp_model.IntervalVar] = {}
        self.setup_terms: dict[int, list[LinearExprT]] = defaultdict(list)
        # An operation of no length can tie with its successor; ranks keep such ties free of cycles.
        self.rank: dict[int, IntVar] = {}
        if any(operation.shortest == 0 for operation in shop.operations):
            self.rank = {step.operation: self._integer(0, len(hint), rank) for rank, step in enumerate(hint)}

        for step in hint:
            self._add_operation(step)
        for machine in range(len(shop.machines)):
            self._add_machine(machine)
        self.setup_start = self._attached_setup_starts()
        for part in shop.parts:
            self._add_part(part)
        self.model.minimize(self.makespan)

    def schedule(self, solver: cp_model.CpSolver) -> Schedule:
        steps = (step for step, chosen in self.chosen.items() if solver.value(chosen))
        starts = {step: solver.value(self.start[step.operation]) for step in steps}
        order = sorted(starts, key=lambda step: (starts[step], solver.value(self.rank.get(step.operation, 0))))
        return {step: starts[step] for step in order}

    def _integer(self, low: int, high: int, hint: int) -> IntVar:
        variable = self.model.new_int_var(low, high, "")
        self.model.add_hint(variable, hint)
        return variable

    def _literal(self, hint: bool) -> IntVar:
        return self._integer(0, 1, int(hint))

    def _add_operation(self, hinted: Step) -> None:
        shop, model, index = self.shop, self.model, hinted.operation
        steps, release = shop.steps(index), shop.operations[index].part.release
        self.chosen |= {step: self._literal(step == hinted) for step in steps}
        model.add_exactly_one(self.chosen[step] for step in steps)

        duration = model.new_int_var_from_domain(cp_model.Domain.from_values([shop.duration(s) for s in steps]), "")
        model.add_hint(duration, shop.duration(hinted))
        for step in steps:
            model.add(duration == shop.duration(step)).only_enforce_if(self.chosen[step])
        self.start[index] = self._integer(release, self.horizon, self.hint[hinted])
        self.end[index] = self._integer(release, self.horizon, self.hint[hinted] + shop.duration(hinted))
        self.interval[index] = model.new_interval_var(self.start[index], duration, self.end[index], "")
        model.add(self.makespan >= self.end[index])

    def _add_machine(self, machine: int) -> None:
        shop, model = self.shop, self.model
        steps = [step for step in self.chosen if step.machine == machine]
        model.add_no_overlap(
            model.new_optional_fixed_size_interval_var(self.start[s.operation], shop.duration(s), self.chosen[s], "")
            for s in steps
        )
        if available_from := shop.machines[machine].available_from:
            for step in steps:
                model.add(self.start[step.operation] >= available_from).only_enforce_if(self.chosen[step])

        load: list[LinearExprT] = [shop.duration(step) * self.chosen[step] for step in steps]
        if any(shop.setup(*pair) or not shop.duration(pair[0]) for pair in permutations(steps, 2)):
            load += self._add_sequence(machine, steps)
        # Redundant, but it prunes assignments before any order is decided. A late machine may stay unused.
        busy_until = available_from if available_from <= self.least_makespan else 0
        model.add(busy_until + LinearExpr.sum(load) <= self.makespan)

    def _add_sequence(self, machine: int, steps: list[Step]) -> list[LinearExprT]:
        """Order a machine's operations by a circuit, and return the terms of its total setup time."""
        shop = self.shop
        setups: list[LinearExprT] = []
        pairs = [(a.operation, b.operation) for a, b in permutations(steps, 2)]
        arcs = self._add_path(
            {step.operation: self.chosen[step] for step in steps},
            [(a, b) for a, b in pairs if b not in ancestors(shop, a)],
            [step.operation for step in self.hint if step.machine == machine],
        )
        for (a, b), arc in arcs.items():
            before = Step(a, machine)
            setup = shop.setup(before, Step(b, machine))
            self.model.add(self.start[b] >= self.start[a] + shop.duration(before) + setup).only_enforce_if(arc)
            self._add_tie_break(a, b, [arc])
            if setup:
                setups.append(setup * arc)
                self.setup_terms[b].append(setups[-1])
        return setups

    def _add_path(self, visited: dict[int, IntVar | None], pairs: list[tuple[int, int]], hint: list[int]) -> Arcs:
        """One path along `pairs` through the operations whose literal, if they have one, is true."""
        depot = -1
        node = {operation: index for index, operation in enumerate([depot, *visited])}
        hinted = set(pairwise([depot, *hint, depot]))
        ends = [(depot, depot), *product([depot], visited), *product(visited, [depot])]
        arcs = {pair: self._literal(pair in hinted) for pair in [*pairs, *ends]}
        skips = [
            (node[operation], node[operation], ~visit) for operation, visit in visited.items() if visit is not None
        ]
        self.model.add_circuit([*((node[a], node[b], arc) for (a, b), arc in arcs.items()), *skips])
        for visit in visited.values():
            self.model.add_implication(True if visit is None else visit, ~arcs[depot, depot])
        return {pair: arcs[pair] for pair in pairs}

    def _add_tie_break(self, a: int, b: int, when: list[IntVar]) -> None:
        if self.shop.operations[a].shortest == 0:
            self.model.add(self.rank[b] > self.rank[a]).only_enforce_if(when)

    def _attached_setup_starts(self) -> dict[int, IntVar]:
        """When each attached setup begins: the first load must have arrived by then."""
        starts: dict[int, IntVar] = {}
        last_on_machine: dict[int, Step] = {}
        for step, start in self.hint.items():
            before, last_on_machine[step.machine] = last_on_machine.get(step.machine), step
            if self.shop.attached and (terms := self.setup_terms[step.operation]):
                release = self.shop.operations[step.operation].part.release
                hint = start - (self.shop.setup(before, step) if before else 0)
                starts[step.operation] = self._integer(release, self.horizon, hint)
                self.model.add(starts[step.operation] + LinearExpr.sum(terms) == self.start[step.operation])
        return starts

    def _add_part(self, part: Part) -> None:
        shop = self.shop
        pairs = [(a, b) for a, b in permutations(part.operations, 2) if may_follow(shop, a, b)]
        precedences = [(a, b) for b in part.operations for a in shop.operations[b].after]
        if len(pairs) < len(part.operations):  # only one route
            for a, b in pairs:
                self._add_transfer(a, b, [])
        elif all(self._waits_for_end(a, b) and b not in self.setup_start for a, b in pairs) and not self.rank:
            self.model.add_no_overlap(self.interval[operation] for operation in part.operations)
            for a, b in precedences:
                self.model.add(self.start[b] >= self.end[a])
        else:
            route = [step.operation for step in self.hint if step.operation in part.operations]
            for (a, b), arc in self._add_path(dict.fromkeys(part.operations), pairs, route).items():
                self._add_transfer(a, b, [arc])
            for a, b in precedences:
                self._add_precedence(a, b, [])

    def _waits_for_end(self, a: int, b: int) -> bool:
        """Whether `b` may start exactly when `a` ends, whichever machines they take."""
        shop = self.shop
        choices = product(shop.steps(a), shop.steps(b))
        return all(shop.lag(before, step) == (shop.duration(before),) * 2 for before, step in choices)

    def _add_precedence(self, a: int, b: int, when: list[IntVar]) -> None:
        """What holds for `a` anywhere before `b` in a route, whichever machines they take."""
        first, second = self.shop.operations[a], self.shop.operations[b]
        first_load = first.part.unit_load * min(first.unit_times.values())
        self.model.add(self.setup_start.get(b, self.start[b]) >= self.start[a] + first_load).only_enforce_if(when)
        self.model.add(self.end[b] >= self.end[a] + min(second.unit_times.values())).only_enforce_if(when)
        self._add_tie_break(a, b, when)

    def _add_transfer(self, a: int, b: int, when: list[IntVar]) -> None:
        """The timing rule for `b` directly after `a` in a route."""
        shop, model = self.shop, self.model
        if self._waits_for_end(a, b):
            model.add(self.setup_start.get(b, self.start[b]) >= self.end[a]).only_enforce_if(when)
            self._add_tie_break(a, b, when)
            return
        self._add_precedence(a, b, when)
        for before, step in product(shop.steps(a), shop.steps(b)):
            lag, taken = shop.lag(before, step), [*when, self.chosen[before], self.chosen[step]]
            if b in self.setup_start:
                model.add(self.setup_start[b] >= self.start[a] + lag.arrival).only_enforce_if(taken)
            if b not in self.setup_start or lag.start > lag.arrival:
                model.add(self.start[b] >= self.start[a] + lag.start).only_enforce_if(taken)


@cache
def ancestors(shop: Shop, operation: int) -> frozenset[int]:
    after = shop.operations[operation].after
    return frozenset(after).union(*(ancestors(shop, each) for each in after))


def may_follow(shop: Shop, a: int, b: int) -> bool:
    """Whether some route has `b` directly after `a`."""
    return b not in ancestors(shop, a) and not any(a in ancestors(shop, between) for between in ancestors(shop, b))
