"""Turns a request into the arrays that a search works on."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_SMOOTHNESS,
    OBJECTIVE_STATIONS,
    Objective,
    SolveRequest,
)
from taktline_service.problem.arrays import NO_LIMIT, NONE, Floats, Group, Ints
from taktline_service.problem.compiled import Problem
from taktline_service.problem.features import FLOOR_TERMS, STRAIGHT, Feature
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.reading import MILLION, exact, model_names, question, time_table
from taktline_service.problem.request_features import line_features
from taktline_service.problem.terms.arrays import compile_terms
from taktline_service.problem.terms.groups import read_groups
from taktline_service.problem.terms.places import allowed_places, closed_places
from taktline_service.problem.validation import validate

# The features that `Problem.features` can tell from the arrays. Any other is carried along by its name.
_IN_ARRAYS = STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS, Feature.PEOPLE, *FLOOR_TERMS).features


def compile_problem(request: SolveRequest) -> Problem:
    """Raises `InvalidInputError` for bad input."""
    validate(request)
    return compile_validated(request)


def compile_validated(request: SolveRequest, *, finest: bool = False) -> Problem:
    """With `finest`, a tick is a millionth."""
    line, options = request.line, request.options
    index = {task.id: number for number, task in enumerate(line.tasks)}
    scaled = np.rint(time_table(line) * MILLION).astype(np.int64)
    cycle_time, stations = question(request)
    terms, divisor = compile_terms(line, index, scaled, cycle_time, no_sharing=options.no_sharing, finest=finest)
    times = scaled // divisor
    before = [sorted({index[name] for name in task.predecessors[:]}) for task in line.tasks]
    arcs = [(other, task) for task, others in enumerate(before) for other in others]
    partner = [NONE] * len(index)
    for pair in line.sync_pairs:
        partner[index[pair.first]], partner[index[pair.second]] = index[pair.second], index[pair.first]

    objectives = _objectives(cycle_time is not None, stations is not None, request.HasField("starting_plan"))
    if terms.crew and cycle_time is not None and stations is not None:  # the hall is built, and people are the cost
        swapped = {OBJECTIVE_STATIONS: OBJECTIVE_OPERATORS, OBJECTIVE_OPERATORS: OBJECTIVE_STATIONS}
        objectives = tuple(swapped.get(objective, objective) for objective in objectives)
    worked_on = (options.goal or OBJECTIVE_SMOOTHNESS, OBJECTIVE_MOVES)
    caps = [rule.max_stations for rule in line.rules if rule.HasField("max_stations")]
    sides, first_station, last_station, allowed_stations = allowed_places(line, index)
    current_station, current_side = _current_places(request.starting_plan, index, line.two_sided)
    together = read_groups(line, "together", index)
    others = frozenset(line_features(line)) - _IN_ARRAYS
    return Problem(
        task_ids=tuple(index),
        model_names=model_names(line),
        shares=_shares(line),
        two_sided=line.two_sided,
        tick=Fraction(divisor, MILLION),
        times=times,
        reserved=times.max(axis=1, keepdims=True) if options.no_sharing else times,
        arcs=np.array(arcs, np.int64).reshape(-1, 2),
        order=_order(before, partner),
        partner=np.array(partner, np.int64),
        sides=sides,
        terms=replace(terms, tools=tuple(tool for tool in terms.tools if tool.stations > 1), others=others),
        cycle_time=None if cycle_time is None else exact(cycle_time),
        objectives=objectives,
        goal_count=max(rank for rank, objective in enumerate(objectives, 1) if objective in worked_on),
        max_stations=min([stations or NO_LIMIT, *caps]),
        first_station=first_station,
        last_station=last_station,
        allowed_stations=allowed_stations,
        together=(*together, *(Group(tool.tasks, False) for tool in terms.tools if tool.stations == 1)),
        apart=read_groups(line, "apart", index),
        closed=closed_places(line),
        current_station=current_station,
        current_side=current_side,
        current_length=max((placement.station for placement in request.starting_plan.placements), default=0),
        renumber=options.renumber_stations,
        max_moves=min(options.max_moves, NO_LIMIT) if options.HasField("max_moves") else NO_LIMIT,
        current_crew=given_crews(request.starting_plan, index) if terms.crew else None,
        current_leg=None if terms.crossing is None else given_legs(request.starting_plan, index),
        person_names=tuple(person.name for person in line.people),
    )


def _objectives(cycle_time: bool, stations: bool, starting_plan: bool) -> tuple[Objective, ...]:
    counts = (OBJECTIVE_STATIONS, OBJECTIVE_OPERATORS)
    moves = (OBJECTIVE_MOVES,) if starting_plan else ()
    if not cycle_time:
        return (OBJECTIVE_CYCLE_TIME, *counts, *moves, OBJECTIVE_SMOOTHNESS)
    return (*moves, *counts, OBJECTIVE_SMOOTHNESS) if stations else (*counts, *moves, OBJECTIVE_SMOOTHNESS)


def _shares(line: Line) -> Floats:
    weights = np.array([model.demand_share if model.HasField("demand_share") else 1 for model in line.models] or [1])
    scaled = weights / weights.max()  # so that the sum cannot overflow
    return np.asarray(scaled / scaled.sum(), np.float64)


def _order(before: list[list[int]], partner: list[int]) -> Ints:
    lead = [task if other == NONE else min(task, other) for task, other in enumerate(partner)]
    joined: list[list[int]] = [[] for _ in lead]
    for task, others in enumerate(before):
        joined[lead[task]] += [lead[other] for other in reversed(others)]
    order = neighbours_first(joined, lead)
    return np.array([task for first in order for task in (first, partner[first]) if task != NONE], np.int64)


def _current_places(plan: Assignment, index: dict[str, int], two_sided: bool) -> tuple[Ints, Ints]:
    station, side = np.full((2, len(index)), NONE, np.int64)
    for placement in plan.placements:
        if (task := index.get(placement.task)) is not None:
            station[task] = placement.station - 1
            side[task] = placement.side - 1 if two_sided and placement.side else NONE
    return station, side


def given_crews(plan: Assignment, index: dict[str, int]) -> Ints:
    """By task, as masks. With a position and no number, a task is the first operator's; with neither, it is open."""
    crews = np.zeros(len(index), np.int64)
    for each in plan.placements:
        if each.task in index and (each.position or each.operator or each.joint_placements):
            numbers = {each.operator or 1, *(joint.operator for joint in each.joint_placements)}
            crews[index[each.task]] = sum(1 << number - 1 for number in numbers)
    return crews


def given_legs(plan: Assignment, index: dict[str, int]) -> Ints:
    """By task, or NONE."""
    legs = np.full(len(index), NONE, np.int64)
    for each in plan.placements:
        if each.task in index:
            legs[index[each.task]] = each.leg - 1
    return legs


def filled_legs(problem: Problem, station: Ints, given: Ints) -> Ints:
    """An open leg is the way in unless a predecessor lies later, which leaves the task's successors the most room."""
    at, legs, rank = station.tolist(), given.tolist(), np.argsort(problem.order)
    for other, task in problem.arcs[np.argsort(rank[problem.arcs[:, 1]])].tolist():
        if legs[task] == NONE and at[task] != NONE and (legs[other] == 1 or at[other] > at[task]):
            legs[task] = 1
    return np.array(legs, np.int64).clip(0)
