"""A first schedule for CP-SAT, which on large instances may otherwise find none in time."""

import heapq
from collections import defaultdict
from collections.abc import Callable
from graphlib import TopologicalSorter
from itertools import product

from isleplan_prove.plans import ancestors, ruled_out
from isleplan_prove.shop import Part, Schedule, Shop, Step, named_by

from .dispatcher import Dispatcher

Rule = Callable[[Part, int], float]
"""From a part's order and the work up to that one's end: how much later than its free time the part is served."""


def plan_of(part: Part, picks: list[frozenset[int]]) -> set[int]:
    skipped = (named_by(choice) - pick for choice, pick in zip(part.choices, picks, strict=True))
    return set(part.operations).difference(*skipped)


def least_work_picks(shop: Shop, part: Part) -> list[frozenset[int]]:
    """A branch of each choice. Inner choices pick first, so that an outer branch is weighed by what is left of it."""
    work = {operation: shop.operations[operation].shortest for operation in part.operations}
    if fixed := {operation for operation in part.operations if shop.operations[operation].fixed}:
        plans = ((list(each), plan_of(part, list(each))) for each in product(*part.choices))
        allowed = ((own, plan) for own, plan in plans if fixed <= plan and not plan & ruled_out(shop, part))
        return min(allowed, key=lambda each: sum(work[operation] for operation in each[1]))[0]
    picks = []
    for choice in reversed(part.choices):
        picks.append(min(choice, key=lambda branch: sum(work[operation] for operation in branch)))
        work |= dict.fromkeys(named_by(choice) - picks[-1], 0)
    return picks[::-1]


def orders_and_tails(shop: Shop, work: dict[Part, int]) -> dict[Part, tuple[Part, int]]:
    """For each part the one that it ends up in, by the way of most work, and that work."""
    needs = {part: [own for each in part.operations for own in shop.components(each)] for part in shop.parts}
    found = {part: (part, 0) for part in shop.parts}
    for part in reversed(list(TopologicalSorter(needs).static_order())):
        order, tail = found[part]
        for component in needs[part]:
            found[component] = max(found[component], (order, tail + work[part]), key=lambda each: each[1])
    return found


def dispatch(shop: Shop, thrift: int, rule: Rule) -> Schedule:
    """Each part takes its plan of least work. `thrift` favours fast machines and short setups.

    All that is fixed comes first, so no free operation is put ahead of one.
    """
    dispatcher = Dispatcher(shop)
    for step in shop.fixed_later:
        dispatcher.append(step)

    def cost(step: Step) -> int:
        slower_by = shop.duration(step) - shop.operations[step.operation].shortest
        end = shop.end(step, dispatcher.earliest_start(step))
        return end - shop.operations[step.operation].shortest + thrift * (slower_by + dispatcher.setup(step))

    plans = {part: plan_of(part, least_work_picks(shop, part)) for part in shop.parts}
    to_do = {part: {each for each in plan if not shop.operations[each].fixed} for part, plan in plans.items()}
    work_left = {part: sum(shop.operations[each].shortest for each in plan) for part, plan in to_do.items()}
    orders = orders_and_tails(shop, work_left)
    queue: list[tuple[float, int]] = []  # A part stands for itself by its first operation.
    waiting_for: defaultdict[Part, list[Part]] = defaultdict(list)

    def enqueue(part: Part, free: int) -> None:
        order, tail = orders[part]
        heapq.heappush(queue, (free + rule(order, work_left[part] + tail), part.operations[0]))

    for part in shop.parts:
        enqueue(part, part.release)
    while queue:
        part = shop.operations[heapq.heappop(queue)[1]].part
        in_turn = [each for each in sorted(to_do[part]) if to_do[part].isdisjoint(ancestors(shop, each))]
        lacks = {each: [own for own in shop.components(each) if to_do[own]] for each in in_turn}
        if ready := [each for each in in_turn if not lacks[each]]:
            step = min((step for operation in ready for step in shop.steps(operation)), key=cost)
            dispatcher.append(step)
            to_do[part].remove(step.operation)
            work_left[part] -= shop.operations[step.operation].shortest
            for each in [part] if to_do[part] else waiting_for.pop(part, []):
                enqueue(each, shop.end(step, dispatcher.schedule[step]))
        elif in_turn:
            waiting_for[lacks[in_turn[0]][0]].append(part)
    return dispatcher.schedule


def rules(shop: Shop) -> list[Rule]:
    latest_due = max(part.due or 0 for part in shop.parts)

    def most_work(strength: int) -> Rule:
        return lambda _, work: -strength * work

    def least_slack(strength: int) -> Rule:
        return lambda part, work: strength * ((latest_due if part.due is None else part.due) - work)

    def least_work_by_weight(strength: int) -> Rule:
        return lambda part, work: strength * work / max(part.weight, 0.1)

    if shop.objective == "makespan":
        return [most_work(strength) for strength in (0, 1, 4)]
    return [rule(strength) for rule in (least_slack, least_work_by_weight) for strength in (1, 4, 64)]


def greedy_schedule(shop: Shop) -> Schedule:
    """The best of a few dispatching rules."""
    return min((dispatch(shop, thrift, rule) for thrift in (0, 1, 2, 4, 8) for rule in rules(shop)), key=shop.value)
