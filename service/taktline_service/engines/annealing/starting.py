"""The starting plan as a layout, read without any search."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from taktline.v1.plan_pb2 import Assignment, JointPlacement, Placement
from taktline_service.problem import NONE, Layout, Problem
from taktline_service.problem.arrays import Staff
from taktline_service.problem.compiling import filled_legs
from taktline_service.problem.graph import neighbours_first
from taktline_service.problem.operators import Operator
from taktline_service.problem.reading import millionths


def layout_as_given(problem: Problem, plan: Assignment) -> Layout:
    """A side that it leaves open is NONE. An order that it leaves open follows its start times, or else precedence."""
    index = {task: number for number, task in enumerate(problem.task_ids)}
    models = {model: number for number, model in enumerate(problem.model_names)}
    persons = {name: number for number, name in enumerate(problem.person_names)}
    side = problem.current_side if problem.two_sided else np.zeros(problem.size, np.int64)
    queues, named = defaultdict(list), defaultdict[int, Counter[tuple[int, ...]]](Counter)
    turns = np.zeros_like(problem.times)
    for placement in plan.placements:
        if (task := index.get(placement.task)) is None:
            continue
        duties: list[Placement | JointPlacement] = [placement, *placement.joint_placements]
        for duty in duties:
            operator = Operator(placement.station - 1, int(side[task]), (duty.operator or 1) - 1)
            if duty.position:
                queues[operator, placement.leg].append((duty.position, task))
            if persons and duty.people and operator.side != NONE and operator.number < problem.operators.crew:
                named[problem.operators.number(operator)][tuple(persons.get(name, NONE) for name in duty.people)] += 1
        for model, start in placement.starts.items() if problem.terms.spaces else ():
            turns[task, models.get(model, 0)] = millionths(start)
    ahead: list[list[int]] = [[] for _ in index]
    for queue in queues.values():
        for (_, one), (_, following) in pairwise(sorted(queue)):
            ahead[following].append(one)
    staff: Staff = {operator: teams.most_common(1)[0][0] for operator, teams in named.items()}
    return Layout(
        problem.current_station,
        side,
        np.argsort(neighbours_first(ahead, problem.order.tolist())),
        staff or None,
        problem.current_crew,
        None if problem.current_leg is None else filled_legs(problem, problem.current_station, problem.current_leg),
        turns if turns.any() and turns.shape == problem.reserved.shape else None,
    )
