"""What tasks take once it is known who does them.

With its times fixed, a line with people is a line like any other. So whatever times, judges or reorders a layout takes
`staffed(problem, layout)`, and need not know of people.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from taktline_service.problem.arrays import Ints, Layout
from taktline_service.problem.compiled import Problem


def tasks_by_operator(problem: Problem, layout: Layout) -> dict[int, list[int]]:
    """Of the operators who have any, by `Operators` index."""
    tasks = defaultdict(list)
    duties = problem.operators.duties(layout)
    for task, operator in zip(duties.task.tolist(), duties.operator.tolist(), strict=True):
        tasks[operator].append(task)
    return dict(tasks)


def staffed(problem: Problem, layout: Layout) -> Problem:
    """The problem in which each task takes the time of the slowest person who does it. Without people, the same."""
    if problem.terms.skills is None:
        return problem
    return with_times(problem, staffed_times(problem, layout, otherwise=problem.times))


def staffed_times(problem: Problem, layout: Layout, *, otherwise: Ints) -> Ints:
    """A task that none of its operator's people can do takes its time from `otherwise`."""
    skills = problem.terms.skills
    assert skills is not None
    work, staff = tasks_by_operator(problem, layout), layout.staff or {}
    doing = [(person, task) for operator, tasks in work.items() for person in staff.get(operator, ()) for task in tasks]
    people, tasks = np.array(doing, np.int64).reshape(-1, 2).T
    times = np.zeros_like(problem.times)
    np.maximum.at(times, tasks, skills.times[people, tasks])
    return np.where(times > 0, times, otherwise)


def fastest_times(problem: Problem) -> Ints:
    """No plan has shorter ones. A task that nobody present can do has its standard time."""
    skills = problem.terms.skills
    assert skills is not None
    usable = skills.usable
    fastest = skills.times.min(axis=0, where=usable[:, :, None], initial=np.iinfo(np.int64).max)
    return np.where(np.any(usable, axis=0, keepdims=True).T, fastest, problem.times)


def with_times(problem: Problem, times: Ints) -> Problem:
    """The problem with these times for everyone. Benches still follow from the standard times."""
    return replace(
        problem,
        times=times,
        reserved=times if problem.reserved.shape == times.shape else times.max(axis=1, keepdims=True),
        terms=replace(problem.terms, skills=None).divided(1, times),
        standard=problem.standard or problem,
    )
