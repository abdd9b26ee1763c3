"""The peer: solves an instance with OR-Tools CP-SAT."""

from pathlib import Path

from ortools.sat.python import cp_model

from isleplan_prove.horizon import sure_horizon
from isleplan_prove.models import model_of
from isleplan_prove.shop import Shop

from .greedy import greedy_schedule
from .records import Outcome

MOST_PAUSES = 40  # Of one machine, within a horizon that is sure to hold the optimum.
SPARE_HORIZON = 1.25  # Where that is too far: a multiple of the hint's makespan.

# Chosen in short trials on two workers. One searches without the linear relaxation and the other runs the
# neighbourhood searches. The default presolve alone can use up a short time limit on a model with setups.
PARAMETERS = """
    subsolvers: "no_lp"
    linearization_level: 0
    cp_model_probing_level: 0
    symmetry_level: 0
    max_presolve_iterations: 1
"""


class Recorder(cp_model.CpSolverSolutionCallback):
    def __init__(self, first_value: int) -> None:
        super().__init__()
        self.improvements = [(0.0, first_value)]

    def on_solution_callback(self) -> None:
        if (value := round(self.objective_value)) < self.improvements[-1][1]:
            self.improvements.append((self.wall_time, value))


def solve(shop: Shop, schedule_file: Path, time_limit: float, workers: int, seed: int) -> Outcome:
    """The clock starts once the hint and the model are built, so the solver gets its whole time limit."""
    hint = greedy_schedule(shop)
    horizon = shop.makespan(hint) if shop.objective == "makespan" else sure_horizon(shop, hint, MOST_PAUSES)
    model = model_of(shop, hint, int(SPARE_HORIZON * shop.makespan(hint)) if horizon is None else horizon)
    solver = cp_model.CpSolver()
    solver.parameters.merge_text_format(PARAMETERS)
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed

    recorder = Recorder(shop.value(hint))
    status = solver.solve(model.model, recorder)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
        raise RuntimeError(f"CP-SAT calls a model with a known schedule {solver.status_name(status)}")
    schedule = hint if status == cp_model.UNKNOWN else model.schedule(solver)
    # The objective only bounds the ends from above, so a schedule may be better than it claims.
    if shop.value(schedule) < recorder.improvements[-1][1]:
        recorder.improvements.append((solver.wall_time, shop.value(schedule)))
    shop.write_schedule(schedule, schedule_file)
    return Outcome(
        value=shop.in_units(shop.value(schedule)),
        lower_bound=shop.in_units(round(solver.best_objective_bound) if horizon is not None else 0),
        seconds=solver.wall_time,
        improvements=[(seconds, shop.in_units(value)) for seconds, value in recorder.improvements],
        makespan=shop.in_units(shop.makespan(schedule)),
    )
