"""Proofs that no plan which uses no more than a given one is smoother."""

import numpy as np

from taktline_service.problem import EITHER, NONE, Problem
from taktline_service.problem.features import STRAIGHT, valid_for
from taktline_service.search.scoring import Scored, cycle_in_ticks

from ..network.arrays import Windows
from ..network.graph import Graph


@valid_for(STRAIGHT, otherwise=False)
def has_no_choice(graph: Graph, plan: Scored, windows: Windows | None) -> bool:
    """Whether no task can move."""
    problem, sided = graph.problem, graph.sides != EITHER
    if plan.uses.moves == 0 and ((problem.current_station != NONE) & (sided | (problem.current_side != NONE))).all():
        return True
    return bool(windows and (windows.first == windows.last).all() and sided.all())


@valid_for(STRAIGHT, otherwise=False)
def is_even(problem: Problem, plan: Scored, may_add_operators: bool) -> bool:
    """Whether each model's work is spread as evenly as can be."""
    uses = plan.uses
    cycle, places = cycle_in_ticks(problem, uses.cycle), uses.stations * problem.side_count
    operators = places if may_add_operators else uses.operators
    load, longer = np.divmod(problem.times.sum(axis=0), operators)
    if problem.terms.benches is not None:  # copies share a load in any fraction
        load, longer = problem.times.sum(axis=0) / operators, 0 * longer
    squares = longer * (cycle - load - 1.0) ** 2 + (operators - longer) * (cycle - load + 0.0) ** 2
    least = np.sqrt((squares + (places - operators) * float(cycle) ** 2) @ problem.shares / places)
    return bool(plan.smoothness <= float(f"{least:.12g}"))
