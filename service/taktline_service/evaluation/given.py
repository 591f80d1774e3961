"""What a planner's assignment fixes, as arrays."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation.retiming import retimed_tasks
from taktline_service.problem.arrays import NONE, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.reading import millionths
from taktline_service.problem.schedule import GivenStarts


class Given(NamedTuple):
    station: Ints  # NONE for a task that is not placed
    side: Ints  # NONE where it is open
    position: Ints  # 0 where it is open
    starts: GivenStarts
    own_sides: list[int]  # the `Side` that each task asks for, before any plant rule
    people: Mapping[int, tuple[int, ...]] = {}  # by task, where any are named
    retimed: Sequence[str] = ()  # their stations' start times are not kept
    suggested: Layout | None = None  # a valid plan, whose sides and orders serve at the stations that it has unchanged
    is_brief: bool = False  # little is to be tried where they do not

    def places_only(self) -> "Given":
        return self._replace(position=np.zeros_like(self.position), starts={})


def is_settled(request: EvaluateRequest, *, named: bool = True) -> bool:
    """Whether the plan gives each of its tasks a side, a position and any person, so that a check takes no search."""
    two_sided, placements = request.line.two_sided, request.assignment.placements
    places = {
        (each.station, each.side * two_sided, each.operator or 1, each.leg, each.position)
        for each in placements
        if each.position and (each.side or not two_sided)
    }
    unnamed = {(each.station, each.side * two_sided) for each in placements if request.line.people}
    unnamed -= {(each.station, each.side * two_sided) for each in placements if unnamed and each.people}
    return len(places) == len(placements) and not (named and unnamed)


def require_settled(request: EvaluateRequest) -> None:
    """An operator may lack a person, since a matching finds one."""
    if not is_settled(request, named=False):
        text = "every task of the plan needs a position of its own and, on a two-sided line, a side"
        raise InvalidInputError([FieldViolation("assignment", text)])


def read_given(line: Line, problem: Problem, assignment: Assignment) -> Given:
    """The problem's tick must be a millionth. What the line lacks is passed over, as are sides on a one-sided line."""
    index = {task: number for number, task in enumerate(problem.task_ids)}
    models = {model: number for number, model in enumerate(problem.model_names)}
    if len(models) == 1:
        models[""] = 0
    times = problem.times.tolist()
    station = np.full(problem.size, NONE, np.int64)
    side, position = np.zeros((2, problem.size), np.int64)
    starts: dict[int, dict[int, int]] = {column: {} for column in range(problem.reserved.shape[1])}
    retimed = dict.fromkeys(retimed_tasks(line, assignment))
    stale = {placement.station for placement in assignment.placements if placement.task in retimed}
    persons, people = {name: number for number, name in enumerate(problem.person_names)}, {}
    for placement in assignment.placements:
        if (task := index.get(placement.task)) is None:
            continue
        station[task], position[task] = placement.station - 1, placement.position
        if problem.two_sided:
            side[task] = placement.side - 1 if placement.side else NONE
        if persons and (named := tuple(persons[name] for name in placement.people[:] if name in persons)):
            people[task] = named
        for name, start in placement.starts.items() if placement.station not in stale else ():
            if name in models and times[task][models[name]]:
                # Without sharing a task has one start for all models: the latest that is given.
                column = starts[models[name] if len(starts) > 1 else 0]
                column[task] = max(millionths(start), column.get(task, millionths(start)))
    return Given(station, side, position, starts, [task.side for task in line.tasks], people, list(retimed))


def staff_named(problem: Problem, layout: Layout, given: Given) -> Layout:
    """With each operator's people: all who are named for any of its tasks."""
    operators, staff = problem.operators.of(layout).tolist(), dict[int, tuple[int, ...]]()
    for task, people in given.people.items():
        known = staff.get(operators[task], ())
        staff[operators[task]] = (*known, *(person for person in people if person not in known))
    return layout._replace(staff=staff or None)
