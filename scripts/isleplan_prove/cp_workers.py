"""The CP-SAT model for shops with workers.

Two operations of one machine may count different open times, those of their workers. So machines and workers are held
over intervals of moments: from where the setup begins to the end, or on an unattended machine, for the worker, to the
start.
"""

from collections import defaultdict
from functools import cache
from itertools import combinations

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExpr, LinearExprT

from .cp_factory import FactoryModel
from .shop import NOBODY, Schedule, Shop, Step


class WorkersModel(FactoryModel):
    def __init__(self, shop: Shop, hint: Schedule, horizon: int) -> None:
        self._begin: dict[int, IntVar] = {}  # The moment at which its setup begins.
        self._on_machine: dict[int, dict[Step, IntVar]] = defaultdict(dict)  # By operation.
        self._hinted_begin: dict[int, int] = {}
        self._until_end: dict[Step, cp_model.IntervalVar] = {}
        super().__init__(shop, hint, horizon)
        for worker in range(len(shop.workers)):
            self._add_worker([step for step in self.chosen if step.worker == worker])

    def _tie_break(self, step: Step, solver: cp_model.CpSolver) -> tuple[int, ...]:
        """Without ranks, only a worker's operations can tie."""
        held = solver.value(self._begin[step.operation]), solver.value(self._released(step))
        return super()._tie_break(step, solver) + held

    def _start_of(self, operation: int) -> IntVar:
        return self._at_piece(operation, 0, is_done=False)

    def _released(self, step: Step) -> IntVar:
        is_attended = step.worker != NOBODY and not self.shop.machines[step.machine].unattended
        return self.end[step.operation] if is_attended else self._start_of(step.operation)

    def _machines_of(self, operation: int) -> list[tuple[Step, IntVar]]:
        return list(self._on_machine[operation].items())

    def _held(self, step: Step, until: IntVar, hinted_until: int, least: int) -> cp_model.IntervalVar:
        hint = max(hinted_until - self._hinted_begin.get(step.operation, 0), least)
        size = self._integer(least, max(self.horizon, least), hint)
        return self.model.new_optional_interval_var(self._begin[step.operation], size, until, self.chosen[step], "")

    def _add_operation(self, index: int) -> None:
        super()._add_operation(index)
        shop, hinted = self.shop, self.hinted.get(index)
        if hinted:
            hours, setup = shop.setup_hours(hinted), self.hinted_setups[index]
            start = self.hint[hinted]
            self._hinted_begin[index] = hours.moment_at(hours.open_before(start) - setup) if setup else start
        begin = self._begin[index] = self._integer(0, self.horizon, self._hinted_begin.get(index, 0))
        end = shop.end(hinted, self.hint[hinted]) if hinted else 0
        by_machine = defaultdict(list)
        for step in shop.steps(index):
            by_machine[step.machine].append(self.chosen[step])
            self._until_end[step] = self._held(step, self.end[index], end, shop.duration(step))
            if free := max(shop.first_free(step), 0 if shop.operations[index].fixed else shop.now):
                self.model.add(begin >= free).only_enforce_if(self.chosen[step])
        for machine, chosen in by_machine.items():
            is_there = self._literal(hinted is not None and hinted.machine == machine)
            self.model.add_exactly_one([*chosen, ~is_there])
            self._on_machine[index][Step(index, machine)] = is_there

    def _add_machine(self, machine: int) -> None:
        if steps := [step for step in self.chosen if step.machine == machine]:
            self.model.add_no_overlap(self._until_end[step] for step in steps)
            places = (Step(step.operation, machine) for step in steps)
            setups = self._add_sequence(machine, {each: self._on_machine[each.operation][each] for each in places})
            work = [self.shop.duration(step) * self.chosen[step] for step in steps]
            self._limit_load(machine, LinearExpr.sum([*work, *setups]))

    def _add_succession(self, before: Step | None, step: Step, setup: int, arc: IntVar) -> None:
        if before:
            self.model.add(self._begin[step.operation] >= self.end[before.operation]).only_enforce_if(arc)

    def _setup_starts(self) -> dict[int, IntVar]:
        for index, begin in self._begin.items():
            if terms := self.setup_terms.get(index):
                self._add_setup(index, terms)
            else:
                self.model.add(begin == self._start_of(index))
        return {index: begin if self.shop.attached else self._start_of(index) for index, begin in self._begin.items()}

    def _add_setup(self, index: int, terms: list[LinearExprT]) -> None:
        shop, model, begin, start = self.shop, self.model, self._begin[index], self._start_of(index)
        hinted_setup, hinted = self.hinted_setups.get(index, 0), self.hinted.get(index)
        setup = self._integer(0, self.horizon, hinted_setup)
        model.add(setup == LinearExpr.sum(terms))
        model.add(begin + setup == start if shop.unbroken_setups or not shop.has_calendars else begin + setup <= start)
        if not shop.has_calendars:
            return
        has_setup = self._literal(hinted_setup > 0)
        model.add(setup > 0).only_enforce_if(has_setup)
        model.add(begin == start).only_enforce_if(~has_setup)
        hint = shop.setup_hours(hinted).open_before(self._hinted_begin[index]) if hinted else 0
        open_time = self._integer(0, self.horizon, hint)
        first_moment = cache(lambda hours: self._with_pauses(hours, open_time, hint))
        for step in shop.steps(index):
            hours, taken = shop.setup_hours(step), [has_setup, self.chosen[step]]
            model.add(begin == first_moment(hours)).only_enforce_if(taken)
            if hours is shop.hours(step):
                model.add(open_time + setup == self.start[index]).only_enforce_if(taken)
            else:
                last_moment = self._with_pauses(hours, open_time + setup - 1, hint + hinted_setup - 1)
                model.add(last_moment < start).only_enforce_if(taken)

    def _add_worker(self, steps: list[Step]) -> None:
        shop, held, load = self.shop, [], []
        for step in steps:
            if shop.machines[step.machine].unattended:
                start = self.hint[self.hinted[step.operation]] if step.operation in self.hinted else 0
                held.append(self._held(step, self._start_of(step.operation), start, 0))
            else:
                held.append(self._until_end[step])
                load.append(shop.duration(step) * self.chosen[step])
        self.model.add_no_overlap(held)
        self.model.add(LinearExpr.sum(load) <= self.makespan)  # Redundant.
        places = {operation: place for place, operation in enumerate(self.rank)}
        for a, b in combinations(steps, 2) if self.rank else ():
            if a.operation != b.operation:
                is_first = self._literal(places[a.operation] < places[b.operation])
                self._add_turns(a, b, is_first)
                self._add_turns(b, a, ~is_first)

    def _add_turns(self, first: Step, second: Step, when: cp_model.LiteralT) -> None:
        """Operations of no length can tie, so the ranks must follow the worker's sequence too."""
        taken = [when, self.chosen[first], self.chosen[second]]
        self.model.add(self._begin[second.operation] >= self._released(first)).only_enforce_if(taken)
        self.model.add(self.rank[second.operation] > self.rank[first.operation]).only_enforce_if(taken)
