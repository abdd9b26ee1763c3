"""What can be said of how good a run's schedule is."""

from ..records.run import Run
from ..text import duration, number

MOST_TELLING_DISTANCE = 0.1  # The program's summary has the same limit.


def quality(run: Run) -> str:
    """The end of a sentence that has named the schedule's value, and perhaps more sentences."""
    outcome, bound = run.outcome, number(run.outcome.value_bound)
    if outcome.value == outcome.value_bound:
        return ", which is optimal: it meets the lower bound."
    distance = (outcome.value - outcome.value_bound) / outcome.value
    if distance > MOST_TELLING_DISTANCE:
        weak = f". The lower bound of {bound} is too far off to say what could still be gained."
        return f"{weak}{_last_gain(run)}{_agreement(run)}"
    size = f"at most {distance:.1%}" if distance >= 0.001 else "less than 0.1%"
    return (
        f". None can beat the lower bound of {bound}, so {size} could be gained, "
        "and perhaps nothing: the bound may be out of reach."
    )


def _last_gain(run: Run) -> str:
    found, outcome = run.improvements, run.outcome
    # The search's own values include the cost of changes.
    best = found.values[-1] if "change-cost" in run.config and len(found.values) else outcome.value
    if not len(seconds := found.seconds[found.values == best]):
        return " No whole generation had reached that value."
    return f" The last gain came after {duration(float(seconds[0]))} of {duration(outcome.seconds)}."


def _agreement(run: Run) -> str:
    if run.islands == 1 or not len(run.trace.generation):
        return ""
    bests = run.trace.best[-1]
    best, worst = bests.min().item(), bests.max().item()
    if best == worst:
        return f" All {run.islands:,} islands ended on {number(best)}."
    at_best = f"{(bests == best).sum():,} ended on {number(best)}"
    return f" Of {run.islands:,} islands, {at_best}, and the worst on {number(worst)}."
