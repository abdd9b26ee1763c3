"""A first schedule for CP-SAT, which on large instances may otherwise find none in time."""

import heapq
from collections.abc import Callable

from .dispatcher import Dispatcher
from .plans import ancestors, least_work_picks, plan_of
from .shop import Part, Schedule, Shop, Step

Rule = Callable[[Part, int], float]
"""From a part and its work left: how much later than its free time it is served."""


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

    to_do = [plan_of(part, least_work_picks(shop, part)) for part in shop.parts]
    to_do = [{operation for operation in plan if not shop.operations[operation].fixed} for plan in to_do]
    work_left = [sum(shop.operations[operation].shortest for operation in plan) for plan in to_do]
    queue = sorted((part.release + rule(part, work_left[index]), index) for index, part in enumerate(shop.parts))
    while queue:
        _, part = heapq.heappop(queue)
        if ready := [each for each in sorted(to_do[part]) if to_do[part].isdisjoint(ancestors(shop, each))]:
            step = min((step for operation in ready for step in shop.steps(operation)), key=cost)
            dispatcher.append(step)
            to_do[part].remove(step.operation)
            work_left[part] -= shop.operations[step.operation].shortest
            end = shop.end(step, dispatcher.schedule[step])
            heapq.heappush(queue, (end + rule(shop.parts[part], work_left[part]), part))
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
