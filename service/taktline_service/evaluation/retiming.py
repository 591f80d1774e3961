"""Tells start times that belong to older task times from those that break a rule."""

from collections import defaultdict

import numpy as np

from taktline.v1.line_pb2 import Line, Task
from taktline.v1.plan_pb2 import Assignment, Placement
from taktline_service.problem.reading import millionths, model_names
from taktline_service.problem.terms.people import read_skills


def planned_times(line: Line, assignment: Assignment) -> dict[str, list[float]]:
    """By task and model: the times that the plan was made for, where it says so. Also for dropped tasks.

    On a model that the plan does not know, a task has the line's time.
    """
    models, now = model_names(line), {task.id: task.times for task in line.tasks}
    known = {model for placement in assignment.placements for model in placement.times}
    names = [next(iter(known))] if len(models) == len(known) == 1 else models
    return {
        placement.task: [
            placement.times.get(model, 0) if model in known else time
            for model, time in zip(names, now.get(placement.task) or [0] * len(names), strict=True)
        ]
        for placement in assignment.placements
        if placement.times
    }


def retimed_tasks(line: Line, assignment: Assignment) -> list[str]:
    """Those whose time is not the one that the plan was made for."""
    planned = planned_times(line, assignment)
    now = _times_now(line, assignment) if planned else {}
    tasks = [
        task
        for task in line.tasks
        if task.id in planned and task.id in now and now[task.id] != [*map(millionths, planned[task.id])]
    ]
    placed = {placement.task: placement for placement in assignment.placements}
    work: dict[tuple[int, int, int], list[Placement]] = defaultdict(list)
    for placement in assignment.placements if tasks else ():
        work[_operator(placement)].append(placement)
    retimed = []
    for task in tasks:
        own = placed[task.id]
        earlier = [each for each in work[_operator(own)] if 0 < each.position < own.position]
        earlier += [placed[other] for other in task.predecessors if other in placed]
        if not _has_edited_start(line, task, own, [each for each in earlier if each.station == own.station]):
            retimed.append(task.id)
    return retimed


def _times_now(line: Line, assignment: Assignment) -> dict[str, list[int]]:
    """In millionths. On a line with people, a task has a time only once it is given to someone who can do it."""
    standard = {task.id: [*map(millionths, task.times)] for task in line.tasks}
    index = {task: number for number, task in enumerate(standard)}
    if not line.people or (skills := read_skills(line, index, np.array([*standard.values()], np.int64))) is None:
        return standard
    persons, now = {person.name: number for number, person in enumerate(line.people)}, {}
    for placement in assignment.placements:
        task, people = index.get(placement.task), [persons[name] for name in placement.people if name in persons]
        if task is not None and skills.able[people, task].any():
            now[placement.task] = skills.times[people, task].max(axis=0).tolist()
    return now


def _operator(placement: Placement) -> tuple[int, int, int]:
    return placement.station, placement.side, placement.operator or 1


def _has_edited_start(line: Line, task: Task, own: Placement, earlier: list[Placement]) -> bool:
    """A start that is typed over in a plan CSV, with the finish left alone, looks like another time too.

    It shows in that the task starts too early by the plan's own times, or ends just when it would without the edit.
    """
    times = dict(zip(model_names(line), task.times, strict=True))
    for model in own.times.keys() & own.starts.keys():
        finishes = (
            each.starts[model] + each.times[model] for each in earlier if model in each.times and model in each.starts
        )
        ready, start = millionths(max(finishes, default=0)), millionths(own.starts[model])
        unedited = start + millionths(own.times[model]) - millionths(times.get(model, task.times[0]))
        if start < ready or (start > ready == unedited and not (line.walks or line.set_ups)):
            return True
    return False
