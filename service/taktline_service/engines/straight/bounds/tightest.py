"""Asks CP-SAT about the few tasks that fixed equipment leaves the least choice, where the whole line is too long."""

from dataclasses import replace

import numpy as np

from taktline_service import exact
from taktline_service.problem.arrays import NO_LIMIT, NONE, Ints
from taktline_service.problem.compiled import Problem
from taktline_service.problem.features import STRAIGHT, Feature, valid_for
from taktline_service.search.aim import Aim

from ..network.arrays import Windows
from .refuting import Bounds

_TASKS = 30
_EFFORT = 0.1  # CP-SAT's deterministic time


# Taking a task away must never make the rest harder. It may, if it brought benches, spare time or a shorter changeover.
@valid_for(STRAIGHT.minus(Feature.MIX, Feature.BENCHES, Feature.CHANGEOVERS), otherwise=False)
def tightest_tasks_misfit(bounds: Bounds, aim: Aim, halt: exact.Halt) -> bool:
    """True only if no plan is within the aim."""
    problem = bounds.problem
    if not problem.allowed_stations or problem.size <= _TASKS:
        return False
    if (windows := bounds.windows(aim.cycle, aim.stations)) is None:
        return True
    part = _only(problem, np.sort(np.argsort(windows.last - windows.first, kind="stable")[:_TASKS]), windows)
    verdict = exact.decide(part, cycle=aim.cycle, stations=aim.stations, effort=_EFFORT, seed=0, halt=halt)
    return verdict.impossible


def _only(problem: Problem, tasks: Ints, windows: Windows) -> Problem:
    """These tasks within their windows, with no groups and no starting plan."""
    number, nowhere = np.full(problem.size + 1, NONE), np.full(len(tasks), NONE)  # NONE finds the last number
    number[tasks] = np.arange(len(tasks))
    arcs, order = number[problem.arcs], number[problem.order]
    allowed = problem.allowed_stations
    return replace(
        problem,
        task_ids=tuple(problem.task_ids[task] for task in tasks),
        times=problem.times[tasks],
        reserved=problem.reserved[tasks],
        arcs=arcs[(arcs != NONE).all(axis=1)],
        order=order[order != NONE],
        partner=number[problem.partner[tasks]],
        sides=problem.sides[tasks],
        terms=problem.terms.of(tasks),
        first_station=windows.first[tasks],
        last_station=windows.last[tasks],
        allowed_stations={at: allowed[task] for at, task in enumerate(tasks.tolist()) if task in allowed},
        together=(),
        apart=(),
        current_station=nowhere,
        current_side=nowhere,
        max_moves=NO_LIMIT,
        renumber=False,
    )
