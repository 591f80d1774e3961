"""A plain CP-SAT model of the fewest moves on a one-sided line, with two workers and default parameters."""

import time
from itertools import combinations
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.problem import Layout, Problem, build_plan, check_plan, compile_problem


class Moves(NamedTuple):
    found: int | None
    bound: int


def fewest_moves(request: SolveRequest) -> Moves:
    """For a request with a cycle time, stations, and a starting plan that places every task."""
    began, problem, model = time.perf_counter(), compile_problem(request), CpModel()
    assert problem.cycle_time is not None
    if problem.two_sided or request.line.rules:
        raise ValueError("this peer models neither sides nor plant rules")
    numbers = range(problem.max_stations)
    at = [[model.new_bool_var("") for _ in numbers] for _ in range(problem.size)]
    stations = [model.new_int_var(0, numbers[-1], "") for _ in at]
    for station, choices in zip(stations, at, strict=True):
        model.add_exactly_one(choices)
        model.add(station == LinearExpr.weighted_sum(choices, numbers))
    for other, task in problem.arcs.tolist():
        model.add(stations[other] <= stations[task])
    for times in problem.times.T.tolist():
        for number in numbers:
            model.add(LinearExpr.weighted_sum([choices[number] for choices in at], times) <= problem.cycle)
    if problem.renumber:
        stays = _stays_renumbered(model, problem, stations)
    else:
        stays = [
            row[today] for row, today in zip(at, problem.current_station.tolist(), strict=True) if today in numbers
        ]
    model.minimize(problem.size - LinearExpr.sum(stays))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.random_seed = 2, request.options.seed
    solver.parameters.max_time_in_seconds = max(request.options.time_limit_seconds - (time.perf_counter() - began), 0)
    status = solver.solve(model)
    bound = max(round(solver.best_objective_bound), 0)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Moves(None, bound)
    chosen = np.array([solver.value(station) for station in stations], np.int64)
    layout = Layout(chosen, np.zeros_like(chosen), np.argsort(problem.order))
    if violations := check_plan(request.line, build_plan(problem, layout, problem.cycle_time)):
        raise RuntimeError(f"invalid plan: {violations[0].message}")
    return Moves(int(problem.moved(layout).sum()), bound)


def _stays_renumbered(model: CpModel, problem: Problem, stations: list[IntVar]) -> list[IntVar]:
    """Each of today's stations is removed or gets a number, and those that are kept stay in order."""
    kept = [model.new_bool_var("") for _ in range(problem.current_length)]
    numbers = [model.new_int_var(0, problem.max_stations - 1, "") for _ in kept]
    for earlier, later in combinations(range(len(kept)), 2):
        model.add(numbers[earlier] < numbers[later]).only_enforce_if([kept[earlier], kept[later]])
    stays = [model.new_bool_var("") for _ in stations]
    for station, today, stay in zip(stations, problem.current_station.tolist(), stays, strict=True):
        model.add_implication(stay, kept[today])
        model.add(station == numbers[today]).only_enforce_if(stay)
    return stays
