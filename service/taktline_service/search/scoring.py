"""A layout's value in each objective."""

from typing import NamedTuple

import numpy as np

from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import (
    OBJECTIVE_CYCLE_TIME,
    OBJECTIVE_MOVES,
    OBJECTIVE_OPERATORS,
    OBJECTIVE_SMOOTHNESS,
    OBJECTIVE_STATIONS,
    Objective,
)
from taktline_service.problem.arrays import Group, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.pace import benches_at, copies_of, shortest_cycle
from taktline_service.problem.schedule import earliest_starts
from taktline_service.problem.staffing import staffed

from .aim import Aim

FIELD = {
    OBJECTIVE_CYCLE_TIME: "cycle",
    OBJECTIVE_STATIONS: "stations",
    OBJECTIVE_OPERATORS: "operators",
    OBJECTIVE_MOVES: "moves",
}


class Scored(NamedTuple):
    layout: Layout
    uses: Aim
    smoothness: float  # in ticks
    loads: Ints  # [station, its operator, model], as reserved
    copies: Ints  # [station]
    checked: Plan | None = None  # where it came as a plan that has passed the checker

    def value(self, objective: Objective) -> float:
        return self.smoothness if objective == OBJECTIVE_SMOOTHNESS else getattr(self.uses, FIELD[objective])


def cycle_in_ticks(problem: Problem, cycle: int) -> float:
    """The true cycle time, which need not be a whole number of ticks."""
    return cycle if problem.cycle_time is None else float(problem.cycle_time / problem.tick)


def _loads(problem: Problem, layout: Layout, times: Ints) -> Ints:
    operators, (tasks, doers, _) = problem.operators, problem.operators.duties(layout)
    loads = np.zeros((layout.station.max() + 1, operators.per_station, times.shape[1]), np.int64)
    np.add.at(loads.reshape(-1, times.shape[1]), doers, times[tasks])
    return loads


def score(problem: Problem, layout: Layout) -> Scored:
    """For a layout that is known to fit the cycle time, where one is given."""
    problem = staffed(problem, layout)
    loads = _loads(problem, layout, problem.reserved)
    cycle = problem.cycle
    if cycle is None and (problem.terms.changes_timing or layout.staff):
        cycle = shortest_cycle(problem, layout)
    elif cycle is None:
        cycle = int((earliest_starts(problem, layout) + problem.reserved if problem.two_sided else loads).max())
    real = loads if problem.reserved is problem.times else _loads(problem, layout, problem.times)
    copies = copies_of(layout, benches_at(problem, cycle))
    idle = cycle_in_ticks(problem, cycle) - real / copies[:, None, None]
    squares = np.average(np.square(idle).mean(axis=1), axis=0, weights=copies)
    working = np.flatnonzero(np.bincount(problem.operators.duties(layout).operator))
    people = copies[problem.operators.stations(working)]
    if problem.terms.crew:
        squares = np.average(np.square(idle).reshape(-1, idle.shape[2])[working], axis=0, weights=people)
    uses = Aim(cycle, int(copies.sum()), int(people.sum()), int(problem.moved(layout).sum()))
    return Scored(layout, uses, float(f"{np.sqrt(squares @ problem.shares):.12g}"), loads, copies)


def keeps_pace(problem: Problem, layout: Layout) -> bool:
    """For a layout that fits the cycle time as far as doubles can tell."""
    is_rounded = problem.terms.mix or problem.terms.variance is not None
    return not is_rounded or shortest_cycle(staffed(problem, layout), layout) <= problem.longest_cycle


def obeys_rules(problem: Problem, layout: Layout) -> bool:
    """Whether the layout keeps the plant's rules, other than the limits and the caps on stations and moves.

    A side counts as one operator.
    """
    station, side = layout.station, layout.side
    if ((station < problem.first_station) | (station > problem.last_station) | (problem.sides >> side & 1 == 0)).any():
        return False
    if any(station[task] not in allowed for task, allowed in problem.allowed_stations.items()):
        return False
    if any(len(set(station[list(tool.tasks)].tolist())) > tool.stations for tool in problem.terms.tools):
        return False
    if not (problem.closed or problem.together or problem.apart):
        return True
    places = list(zip(station.tolist(), side.tolist(), strict=True))

    def distinct(group: Group) -> int:
        return len({places[task] if group.by_operator else places[task][0] for task in group.tasks})

    return (
        problem.closed.isdisjoint(places)
        and all(distinct(group) == 1 for group in problem.together)
        and all(distinct(group) == len(group.tasks) for group in problem.apart)
    )
