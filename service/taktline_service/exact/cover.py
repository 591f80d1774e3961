"""The fewest tasks that must leave their places, without asking where they go."""

import math
from collections import defaultdict

from ortools.sat.python.cp_model import MODEL_INVALID, CpModel, CpSolver, IntVar, LinearExpr

from taktline_service.exact.halt import Halt, HaltedError
from taktline_service.exact.verdict import Covering


def least_cover(covering: Covering, effort: float, halt: Halt) -> int:
    """A lower bound, which is the optimum if the effort suffices."""
    model, solver = CpModel(), CpSolver()
    moved: dict[int, IntVar] = defaultdict(lambda: model.new_bool_var(""))
    for one, other in covering.conflicts.tolist():
        model.add_bool_or([moved[one], moved[other]])
    for tasks, sizes, excess in covering.overloads:
        model.add(LinearExpr.weighted_sum([moved[task] for task in tasks.tolist()], sizes.tolist()) >= excess)
    model.minimize(LinearExpr.sum(list(moved.values())))
    parameters = solver.parameters
    parameters.num_workers, parameters.max_deterministic_time, parameters.catch_sigint_signal = 1, effort, False
    parameters.cp_model_presolve = parameters.use_sat_inprocessing = False  # as for the whole line
    parameters.optimize_with_core = True  # the conflicts fall into many small, separate sets
    try:
        with halt.calling(solver.stop_search):
            status = solver.solve(model)
    except HaltedError:
        return covering.forced
    return covering.forced + (0 if status == MODEL_INVALID else max(0, math.floor(solver.best_objective_bound + 1e-6)))
