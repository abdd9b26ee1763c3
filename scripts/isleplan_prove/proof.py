"""Has CP-SAT close the distance between a known schedule and a known bound."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from ortools.sat.python import cp_model

from .cp_model import ShopModel
from .errors import Refusal
from .limits import exact_horizon
from .models import model_of
from .shop import Schedule, Shop

_SECONDS_BETWEEN_LOOKS = 0.05

# Threads take these searches in turn. Those without the linear relaxation prove small shops several times sooner, and
# the default presolve alone can use up a time limit on a model with setups.
_PARAMETERS = """
    subsolvers: ["no_lp", "quick_restart_no_lp", "default_lp", "objective_lb_search_no_lp", "pseudo_costs", "max_lp"]
    linearization_level: 0
    cp_model_probing_level: 0
    symmetry_level: 0
    max_presolve_iterations: 1
"""


class Findings(NamedTuple):
    bound: int
    schedule: Schedule  # It is no worse than the known one.


def state(shop: Shop, known: Schedule, bound: int) -> ShopModel:
    """The model of the schedules that are at least as good. Raises Refusal."""
    model = model_of(shop, known, exact_horizon(shop, known))
    # The known value stays possible, so that a model that is too strict fails instead of proving it.
    model.model.add_linear_constraint(model.value, bound, shop.value(known))
    if fault := model.model.validate():
        raise Refusal(f"its times and weights are too large for CP-SAT: {fault.splitlines()[0].partition(':')[0]}")
    return model


def search(model: ShopModel, threads: int, is_stopped: Callable[[], bool]) -> Findings:
    """It goes on until it has a proof or is stopped. The solver gets a thread, so that this one hears signals."""
    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False
    solver.parameters.num_workers = threads
    solver.parameters.merge_text_format(_PARAMETERS)
    with ThreadPoolExecutor(1) as executor:
        solving = executor.submit(solver.solve, model.model)
        while wait([solving], _SECONDS_BETWEEN_LOOKS).not_done:
            if is_stopped():
                solver.stop_search()
    status = solving.result()
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
        raise RuntimeError(f"CP-SAT calls a model with a known schedule {solver.status_name(status)}")
    bound = solver.best_objective_bound
    schedule = model.hint if status == cp_model.UNKNOWN else model.schedule(solver)
    return Findings(math.floor(bound) if math.isfinite(bound) else 0, schedule)
