"""Which operations of a part can be done together, and in which order."""

from functools import cache

from .shop import Choice, Part, Shop, named_by


def _leaves_only(done: set[int], operations: frozenset[int], choices: list[Choice]) -> bool:
    """Whether picks of the choices within `operations` can leave just those of them that are done."""
    inside = [choice for choice in choices if named_by(choice) <= operations]
    if not inside:
        return operations <= done
    named, others = named_by(inside[0]), inside[1:]
    fitting = (branch for branch in inside[0] if done & named <= branch)
    return any(_leaves_only(done, b, others) for b in fitting) and _leaves_only(done, operations - named, others)


def is_plan(part: Part, done: set[int]) -> bool:
    return _leaves_only(done, frozenset(part.operations), part.choices)


def picks_of(part: Part, done: set[int]) -> list[frozenset[int]]:
    """A branch of each choice, by which the part has that plan. A choice that is left out takes its first."""
    picks = []
    for place, choice in enumerate(part.choices):
        fitting = (branch for branch in choice if done & named_by(choice) <= branch)
        picks.append(next((b for b in fitting if _leaves_only(done, b, part.choices[place + 1 :])), choice[0]))
    return picks


@cache
def ruled_out(shop: Shop, part: Part) -> frozenset[int]:
    """The free operations that would have to come before a fixed one."""
    fixed = {operation for operation in part.operations if shop.operations[operation].fixed}
    if part in shop.needed_by_fixed:
        return frozenset(part.operations) - fixed
    return frozenset().union(*(ancestors(shop, each) for each in fixed)) - fixed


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
