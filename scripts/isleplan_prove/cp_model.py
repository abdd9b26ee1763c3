"""The problem of docs/model.md as a CP-SAT model.

Each operation has one start and an optional interval on each of its machines. Setups and transport count between
direct neighbours only, which takes a circuit; machines and parts that do not need one get a plain no-overlap, so a
flexible job shop or an open shop gets its textbook model.

A choice has a literal for each branch, and an operation that may be skipped has one that says whether it is done.

Every variable is hinted with its value in a known schedule.
"""

from collections import defaultdict
from functools import cached_property
from itertools import pairwise, permutations, product

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExpr, LinearExprT

from .plans import ancestors, may_follow, needed_branches, picks_of, ruled_out
from .shop import Part, Schedule, Shop, Step

Arcs = dict[tuple[int, int], IntVar]
"""For two operations, the literal that the second directly follows the first."""

DEPOT = -1


class ShopModel:
    def __init__(self, shop: Shop, hint: Schedule, horizon: int) -> None:
        self.shop = shop
        self.model = cp_model.CpModel()
        self.hint = hint
        self.hinted = {step.operation: step for step in hint}
        self.horizon = horizon
        self.makespan = self._integer(shop.makespan({}) if shop.facts else 0, self.horizon, shop.makespan(hint))
        self.done: dict[int, IntVar] = {}  # Only of operations that a choice names.
        for part in shop.parts:
            self._add_choices(part)
        certain = (
            operation
            for index, operation in enumerate(shop.operations)
            if index not in self.done and operation.part not in shop.last_facts
        )
        self.least_makespan = max((operation.part.release + operation.shortest for operation in certain), default=0)
        self.chosen: dict[Step, IntVar] = {}
        self.start: dict[int, IntVar] = {}
        self.end: dict[int, IntVar] = {}
        self.interval: dict[int, cp_model.IntervalVar] = {}
        self.setup_terms: dict[int, list[LinearExprT]] = defaultdict(list)
        order = [
            *self.hinted,
            *(operation for operation in self.done if operation not in self.hinted and not shop.is_fact(operation)),
        ]
        # An operation of no length can tie with its successor; ranks keep such ties free of cycles.
        self.rank: dict[int, IntVar] = {}
        if any(operation.shortest == 0 for operation in shop.operations):
            self.rank = {operation: self._integer(0, len(order), rank) for rank, operation in enumerate(order)}

        for operation in order:
            self._add_operation(operation)
        for machine in range(len(shop.machines)):
            self._add_machine(machine)
        self.setup_start = self._setup_starts()
        for part in shop.parts:
            self._add_part(part)
        self.value = self.makespan if shop.objective == "makespan" else self._weighted_sum()
        self.model.minimize(self.value)

    def schedule(self, solver: cp_model.CpSolver) -> Schedule:
        steps = (step for step, chosen in self.chosen.items() if solver.value(chosen))
        starts = {step: self._start_moment(step, solver) for step in steps}
        order = sorted(starts, key=lambda step: (starts[step], self._tie_break(step, solver)))
        return {step: starts[step] for step in order}

    def _tie_break(self, step: Step, solver: cp_model.CpSolver) -> tuple[int, ...]:
        """What orders equal starts."""
        return (solver.value(self.rank.get(step.operation, 0)),)

    def _start_moment(self, step: Step, solver: cp_model.CpSolver) -> int:
        return solver.value(self.start[step.operation])

    def _integer(self, low: int, high: int, hint: int) -> IntVar:
        variable = self.model.new_int_var(low, high, "")
        self.model.add_hint(variable, hint)
        return variable

    def _literal(self, hint: bool) -> IntVar:
        return self._integer(0, 1, int(hint))

    def _add_choices(self, part: Part) -> None:
        picked = []
        fixed = {operation for operation in part.operations if self.shop.operations[operation].fixed}
        plan = fixed | {operation for operation in part.operations if operation in self.hinted}
        for choice, hint in zip(part.choices, picks_of(part, plan), strict=True):
            picked.append([self._literal(place == choice.index(hint)) for place in range(len(choice))])
            self.model.add_exactly_one(picked[-1])
        for operation in part.operations:
            if needed := needed_branches(self.shop, operation):
                done = self.done[operation] = self._literal(operation in plan)
                if operation in fixed or operation in ruled_out(self.shop, part):
                    self.model.add(done == int(operation in fixed))
                skips = [pick for c in needed for place, pick in enumerate(picked[c]) if place not in needed[c]]
                self.model.add_bool_or([done, *skips])
                self.model.add_bool_and(~pick for pick in skips).only_enforce_if(done)

    def _all_done(self, *operations: int) -> list[IntVar]:
        return [self.done[operation] for operation in operations if operation in self.done]

    def _add_operation(self, index: int) -> None:
        """A skipped operation is on no machine, and nothing binds its times."""
        shop, model, hinted = self.shop, self.model, self.hinted.get(index)
        steps, release = shop.steps(index), shop.operations[index].part.release
        self.chosen |= {step: self._literal(step == hinted) for step in steps}
        model.add_exactly_one([*(self.chosen[step] for step in steps), *(~done for done in self._all_done(index))])

        duration = model.new_int_var_from_domain(cp_model.Domain.from_values([shop.duration(s) for s in steps]), "")
        model.add_hint(duration, shop.duration(hinted or steps[0]))
        for step in steps:
            model.add(duration == shop.duration(step)).only_enforce_if(self.chosen[step])
        start, end = (self.hint[hinted], self.hint[hinted] + shop.duration(hinted)) if hinted else (release, release)
        self.start[index] = self._integer(release, self.horizon, start)
        self.end[index] = self._integer(release, self.horizon, end)
        done = self.done.get(index, True)
        self.interval[index] = model.new_optional_interval_var(self.start[index], duration, self.end[index], done, "")
        model.add(self.makespan >= self.end[index])

    def _weighted_sum(self) -> LinearExprT:
        terms, settled = [], self.shop.finishes({})
        for part, finish in self.shop.finishes(self.hint).items():
            if (since := self.shop.counted_from(part)) is not None:
                least = max(0, settled.get(part, since) - since)
                excess = self._integer(least, self.horizon - min(since, 0), max(0, finish - since))
                for operation in (each for each in part.operations if each in self.end):
                    late_by = self.end[operation] + self.shop.operations[operation].wait - since
                    self.model.add(excess >= late_by).only_enforce_if(self._all_done(operation))
                terms.append(part.weight * excess)
        return LinearExpr.sum(terms)

    def _add_machine(self, machine: int) -> None:
        shop, model = self.shop, self.model
        steps = [step for step in self.chosen if step.machine == machine]
        if not steps:
            return
        model.add_no_overlap(
            model.new_optional_fixed_size_interval_var(self.start[s.operation], shop.duration(s), self.chosen[s], "")
            for s in steps
        )
        if available_from := self._first_free(machine):
            for step in steps:
                model.add(self.start[step.operation] >= available_from).only_enforce_if(self.chosen[step])

        load: list[LinearExprT] = [shop.duration(step) * self.chosen[step] for step in steps]
        load += self._add_sequence(machine, {step: self.chosen[step] for step in steps})
        self._limit_load(machine, LinearExpr.sum(load))

    def _first_free(self, machine: int) -> int:
        return self.shop.machines[machine].hours.open_before(self.shop.machines[machine].available_from)

    def _limit_load(self, machine: int, load: LinearExprT) -> None:
        """Redundant, but it prunes assignments before any order is decided. A late machine may stay unused."""
        available_from = self.shop.machines[machine].available_from
        self.model.add((available_from if available_from <= self.least_makespan else 0) + load <= self.makespan)

    def _add_sequence(self, machine: int, steps: dict[Step, IntVar]) -> list[LinearExprT]:
        """Order a machine's operations by a circuit if they need one, and return the terms of its total setup time."""
        shop = self.shop
        if not any(shop.setup(None, step) for step in steps) and not any(
            shop.setup(a, b) or not shop.operations[a.operation].duration(machine) for a, b in permutations(steps, 2)
        ):
            return []
        setups: list[LinearExprT] = []
        pairs = [(a.operation, b.operation) for a, b in permutations(steps, 2)]
        arcs = self._add_path(
            {step.operation: is_there for step, is_there in steps.items()},
            [(a, b) for a, b in pairs if b not in ancestors(shop, a)],
            [step.operation for step in self.hint if step.machine == machine],
        )
        for (a, b), arc in arcs.items():
            if b == DEPOT:
                continue
            before = None if a == DEPOT else Step(a, machine)
            setup = shop.setup(before, Step(b, machine))
            self._add_succession(before, Step(b, machine), setup, arc)
            if before:
                self._add_tie_break(a, b, [arc])
            if setup:
                setups.append(setup * arc)
                self.setup_terms[b].append(setups[-1])
        return setups

    def _add_succession(self, before: Step | None, step: Step, setup: int, arc: IntVar) -> None:
        if before or setup:
            free = (
                self.start[before.operation] + self.shop.duration(before) if before else self._first_free(step.machine)
            )
            self.model.add(self.start[step.operation] >= free + setup).only_enforce_if(arc)

    def _add_path(self, visited: dict[int, IntVar | None], pairs: list[tuple[int, int]], hint: list[int]) -> Arcs:
        """One path along `pairs` through the operations whose literal, if they have one, is true.

        The arcs include those from DEPOT to the path's first operation, and from its last to DEPOT.
        """
        node = {operation: index for index, operation in enumerate([DEPOT, *visited])}
        hinted = set(pairwise([DEPOT, *hint, DEPOT]))
        ends = [(DEPOT, DEPOT), *product([DEPOT], visited), *product(visited, [DEPOT])]
        arcs = {pair: self._literal(pair in hinted) for pair in [*pairs, *ends]}
        skips = [
            (node[operation], node[operation], ~visit) for operation, visit in visited.items() if visit is not None
        ]
        self.model.add_circuit([*((node[a], node[b], arc) for (a, b), arc in arcs.items()), *skips])
        for visit in visited.values():
            self.model.add_implication(True if visit is None else visit, ~arcs[DEPOT, DEPOT])
        return arcs

    def _add_tie_break(self, a: int, b: int, when: list[IntVar]) -> None:
        if self.shop.operations[a].shortest == 0:
            self.model.add(self.rank[b] > self.rank[a]).only_enforce_if(when)

    @cached_property
    def hinted_setups(self) -> dict[int, int]:
        setups: dict[int, int] = {}
        last_on_machine: dict[int, Step] = {}
        for step in self.hint:
            setups[step.operation] = self.shop.setup(last_on_machine.get(step.machine), step)
            last_on_machine[step.machine] = step
        return setups

    def _setup_starts(self) -> dict[int, IntVar]:
        """When each attached setup begins: the first load must have arrived by then."""
        hints = {index: self.hint[self.hinted[index]] - setup for index, setup in self.hinted_setups.items()}
        starts: dict[int, IntVar] = {}
        for operation, terms in self.setup_terms.items() if self.shop.attached else ():
            release = self.shop.operations[operation].part.release
            starts[operation] = self._integer(release, self.horizon, hints.get(operation, release))
            self.model.add(starts[operation] + LinearExpr.sum(terms) == self.start[operation])
        return starts

    def _add_part(self, part: Part) -> None:
        shop = self.shop
        pairs = [(a, b) for a, b in permutations(part.operations, 2) if may_follow(shop, a, b)]
        precedences = [(a, b) for a, b in pairs if a in ancestors(shop, b)]
        if pairs == precedences and not part.choices:  # only one route
            for a, b in pairs:
                self._add_transfer(a, b, [])
        elif all(self._waits_for_end(a, b) and b not in self.setup_start for a, b in pairs) and not self.rank:
            self.model.add_no_overlap(self.interval[operation] for operation in part.operations)
            for a, b in precedences:
                self.model.add(self.start[b] >= self.end[a]).only_enforce_if(self._all_done(a, b))
        else:
            route = [operation for operation in self.hinted if operation in part.operations]
            arcs = self._add_path({operation: self.done.get(operation) for operation in part.operations}, pairs, route)
            for a, b in pairs:
                self._add_transfer(a, b, [arcs[a, b]])
            for a, b in precedences:
                self._add_precedence(a, b, self._all_done(a, b))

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
