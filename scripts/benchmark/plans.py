"""Which operations of a part can be done together, and in which order."""

from functools import cache
from itertools import product

from .shop import Choice, Part, Shop, named_by


def is_plan(part: Part, done: set[int]) -> bool:
    def leaves_only_done(operations: frozenset[int], choices: list[Choice]) -> bool:
        inside = [choice for choice in choices if named_by(choice) <= operations]
        if not inside:
            return operations <= done
        named, others = named_by(inside[0]), inside[1:]
        fitting = (branch for branch in inside[0] if done & named <= branch)
        return any(leaves_only_done(b, others) for b in fitting) and leaves_only_done(operations - named, others)

    return leaves_only_done(frozenset(part.operations), part.choices)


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


@cache
def ruled_out(shop: Shop, part: Part) -> frozenset[int]:
    """The free operations that would have to come before a fixed one."""
    fixed = {operation for operation in part.operations if shop.operations[operation].fixed}
    if part in shop.needed_by_fixed:
        return frozenset(part.operations) - fixed
    return frozenset().union(*(ancestors(shop, each) for each in fixed)) - fixed


def plan_of(part: Part, picks: list[frozenset[int]]) -> set[int]:
    skipped = (named_by(choice) - pick for choice, pick in zip(part.choices, picks, strict=True))
    return set(part.operations).difference(*skipped)


@cache
def needed_branches(shop: Shop, operation: int) -> dict[int, frozenset[int]]:
    """For each choice that names the operation, by its place in the part: the places of the branches that do."""
    return {
        place: frozenset(index for index, branch in enumerate(choice) if operation in branch)
        for place, choice in enumerate(shop.operations[operation].part.choices)
        if operation in named_by(choice)
    }


@cache
def ancestors(shop: Shop, operation: int) -> frozenset[int]:
    after = shop.operations[operation].after
    return frozenset(after).union(*(ancestors(shop, each) for each in after))


def may_follow(shop: Shop, a: int, b: int) -> bool:
    """False if no route of any plan has `b` directly after `a`."""
    first, second = needed_branches(shop, a), needed_branches(shop, b)
    both = first | second | {choice: first[choice] & second[choice] for choice in first.keys() & second.keys()}
    if b in ancestors(shop, a) or not all(both.values()):
        return False
    return not any(
        all(choice in both and both[choice] <= branches for choice, branches in needed_branches(shop, between).items())
        for between in ancestors(shop, b)
        if a in ancestors(shop, between)
    )
