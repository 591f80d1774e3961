"""Reasons for a conflict that lie in a plant's terms."""

import math

import numpy as np

from taktline_service.problem.pace import benches_at, ends_alone, pace_alone
from taktline_service.problem.phrases import listing, some_tasks, time_text
from taktline_service.problem.reading import MILLION

from ..bounds.packing import overloaded_tool
from .trial import Trial


def at_cycle(trial: Trial) -> str:
    cycle_time = trial.problem.cycle_time
    return "" if cycle_time is None else f" at a cycle time of {time_text(float(cycle_time))}"


def with_terms(trial: Trial) -> str:
    """What takes time or stations beyond the task times, as the end of a clause."""
    terms, names = trial.problem.terms, []
    if trial.problem.cycle is not None:
        names += ["walking"] * bool(terms.changeovers and terms.changeovers.walk.any())
        names += ["set-ups"] * bool(terms.changeovers and len(terms.changeovers.pairs))
        names += ["the margins for the service level"] * (terms.variance is not None)
    names += ["each copy of a station"] * bool(benches_at(trial.problem, trial.limits.cycle).max() > 1)
    return f", counting {listing(names)}" if names else ""


def task_over_limit(trial: Trial) -> str | None:
    for limit in trial.problem.terms.limits:
        task = int(limit.uses.argmax())
        if limit.uses[task] > limit.amount:
            uses, amount = time_text(limit.uses[task] / MILLION), time_text(limit.amount / MILLION)
            return f"task {trial.problem.task_ids[task]} uses {uses} of {limit.name}, but the limit is {amount}"
    return None


def group_over_limit(trial: Trial) -> str | None:
    problem = trial.problem
    for limit in problem.terms.limits:
        for tasks, by_operator in problem.together:
            uses = int(limit.uses[list(tasks)].sum())
            if uses > limit.amount * (1 if by_operator else problem.side_count):
                named = some_tasks([problem.task_ids[task] for task in tasks])
                return f"{named} use {time_text(uses / MILLION)} of {limit.name} together"
    return None


def too_few_tools(trial: Trial) -> str | None:
    if tool := overloaded_tool(trial.bounds.graph, trial.limits.cycle):
        named = some_tasks([trial.problem.task_ids[task] for task in tool.tasks])
        return f"{named} need it, and are too much for {tool.stations} stations{at_cycle(trial)}"
    return None


TERM_REASONS = (group_over_limit, too_few_tools)


def lone_misfits(trial: Trial) -> str:
    """For a line with no plan under no rule at all: were each task to fit alone, a station for each would be one."""
    problem, cycle = trial.problem, trial.limits.cycle
    ends, room = ends_alone(problem), benches_at(problem, cycle) * cycle
    paces = {task: pace_alone(problem, task, ends[task]) for task in np.flatnonzero(ends.max(axis=1) > room).tolist()}
    misfits = [task for task, pace in paces.items() if pace > int(room[task])]
    if not misfits:
        return f"the line has no plan{at_cycle(trial)}{with_terms(trial)}"
    first = misfits[0]
    needed = time_text(math.ceil(paces[first] * problem.tick * MILLION) / MILLION)
    parts = ["its return to the next unit"] * bool(
        problem.terms.changeovers and problem.terms.changeovers.between(*np.array([[first]] * 2), returning=True)[0]
    )
    parts += ["its margin"] * bool(problem.terms.variance is not None and problem.terms.variance[first])
    alone = f"task {problem.task_ids[first]} alone needs {needed}" + (f" with {listing(parts)}" if parts else "")
    others = [problem.task_ids[task] for task in misfits[1:]]
    likewise = f" (likewise {some_tasks(others)})" if others else ""
    return f"{alone}, too long{at_cycle(trial)}{likewise}, and no grouping with other tasks makes up for that"
