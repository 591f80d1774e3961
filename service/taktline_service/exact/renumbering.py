"""The part of the model that says which tasks stay, when stations may be inserted and removed."""

from itertools import pairwise

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr

from taktline_service.exact.places import Places
from taktline_service.problem.arrays import NONE


def staying(places: Places) -> list[IntVar]:
    """A literal for each task of the starting plan. It can be true only if the task is not moved.

    Each of today's stations gets a new number, which is above that of the one before unless it is removed.
    """
    problem, model = places.problem, places.model
    literals: list[IntVar] = []
    earlier: dict[int, IntVar] = {}
    for today in np.unique(problem.current_station[problem.current_station != NONE]).tolist():
        kept = model.new_bool_var("")
        at_most = {number: model.new_bool_var("") for number in range(-1, places.stations)}
        model.add_bool_or([at_most[places.stations - 1]])
        model.add_implication(kept, ~at_most[-1])
        for lower, higher in pairwise(at_most.values()):
            model.add_implication(lower, higher)
        for number, before in earlier.items():
            model.add_implication(at_most[number], before)
            if number + 1 in at_most:
                model.add_bool_or([~kept, ~at_most[number + 1], before])
        tasks = np.flatnonzero(problem.current_station == today).tolist()
        stays = {task: _stays(places, task, kept, at_most) for task in tasks}
        _fit_operators(places, stays)
        literals += stays.values()
        earlier = at_most
    return literals


def _stays(places: Places, task: int, kept: IntVar, at_most: dict[int, IntVar]) -> IntVar:
    places.halt.check()
    model, side = places.model, int(places.problem.current_side[task])
    stays = model.new_bool_var("")
    model.add_implication(stays, kept)
    if side != NONE:
        model.add_implication(stays, places.right[task] if side else ~places.right[task])
    for number in range(places.first[task] - 1, places.last[task] + 1):
        by = places.by(task, number)
        model.add_bool_or([~at_most[number], by]).only_enforce_if(stays)
        model.add_bool_or([at_most[number]]).only_enforce_if([stays, by])
    return stays


def _fit_operators(places: Places, stays: dict[int, IntVar]) -> None:
    """Implied, but it bounds the moves before any station has its number."""
    problem = places.problem
    for side in range(problem.side_count):
        tasks = [task for task in stays if not problem.two_sided or problem.current_side[task] == side]
        for times in problem.reserved[tasks].T.tolist():
            if sum(times) > places.window:
                places.model.add(LinearExpr.weighted_sum([stays[task] for task in tasks], times) <= places.window)
