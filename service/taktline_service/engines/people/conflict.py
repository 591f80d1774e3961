"""Says why those present have no plan."""

from functools import cached_property

import numpy as np

from taktline.v1.solving_pb2 import Conflict, SolveRequest
from taktline_service.problem.phrases import count, listing, some_tasks, station_cap, time_text
from taktline_service.problem.terms import statement
from taktline_service.search.stop import StopCondition

from ..straight.conflict.shrinking import shrink
from ..straight.conflict.trial import MAX_MOVES, STATIONS, Trial
from .bounds import PeopleBounds


class _Trial(Trial):
    @cached_property
    def bounds(self) -> PeopleBounds:  # type: ignore[override]
        return PeopleBounds(self.problem)


def explain(request: SolveRequest, stop: StopCondition, threads: int) -> Conflict:
    """For a request that is proven infeasible."""
    trial = shrink(_Trial.of(request), stop)
    assert isinstance(trial, _Trial)
    problem, bounds = trial.problem, trial.bounds
    at_cycle = f" at a cycle time of {time_text(float(problem.cycle_time))}" if problem.cycle_time else ""
    if not trial.requirements and (reason := _lack_of_people(bounds, at_cycle)):
        return Conflict(message=reason, minimal=True)
    needs = [statement(rule, request.line.station_names) for rule in trial.rules.values()]
    needs += [station_cap(problem.max_stations)] * (STATIONS in trial.requirements)
    needs += [f"there may be {count(problem.max_moves, 'move')} at most"] * (MAX_MOVES in trial.requirements)
    text = f"no plan exists{at_cycle} for {_those_present(bounds)}"
    text += f", given that {listing(needs, rest='more rules apply')}" if needs else ""
    return Conflict(message=text, rule_indexes=list(trial.rules), minimal=not needs)


def _those_present(bounds: PeopleBounds) -> str:
    return "the one person present" if bounds.present == 1 else f"the {bounds.present} people present"


def _lack_of_people(bounds: PeopleBounds, at_cycle: str) -> str | None:
    problem, cycle = bounds.problem, bounds.problem.longest_cycle

    def tasks(numbers: np.ndarray) -> str:
        return some_tasks([problem.task_ids[task] for task in numbers])

    def names(chosen: np.ndarray) -> str:
        return listing([problem.person_names[person] for person in np.flatnonzero(chosen)])

    if len(lost := np.flatnonzero(~bounds.skills.usable.any(axis=0))):
        absent = np.asarray(bounds.skills.able[:, lost].any(axis=1))
        return f"nobody present can do {tasks(lost)}" + f" (absent: {names(absent)})" * bool(absent.any())
    if len(slow := np.flatnonzero(~bounds.able_in_time(cycle).any(axis=0))):
        return f"nobody present is fast enough for {tasks(slow)}{at_cycle}"
    if found := bounds.overworked(cycle):
        return f"only {names(found[0])} can do {tasks(np.flatnonzero(found[1]))}, which is too much work{at_cycle}"
    loners, matched = bounds.loners(cycle)
    if len(loners) > matched:
        return f"{tasks(np.sort(loners))} need a person each{at_cycle}, and only {matched} of them can have one"
    if (needed := bounds.fastest.packing(cycle)[1]) > bounds.present:
        return f"the work needs at least {needed} people{at_cycle}, which is more than {_those_present(bounds)}"
    return None
