"""What no plan can beat, given who is there.

Every plan is also one of the line on which each task takes its fastest person's time. The straight bounds hold for that
line, and go by loads and chains alone, so a quicker task cannot make them wrong. Matchings add that people are few.
"""

from functools import cached_property, lru_cache

import numpy as np

from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import Objective
from taktline_service import exact
from taktline_service.problem import Problem
from taktline_service.problem.arrays import Ints
from taktline_service.problem.features import STRAIGHT, Feature, valid_for
from taktline_service.problem.staffing import fastest_times, with_times
from taktline_service.search.aim import Aim
from taktline_service.search.lower_bounds import LowerBounds

from ..straight.bounds import Bounds
from ..straight.network.bit_sets import Truths
from ..straight.network.graph import Graph

_VALID = STRAIGHT.plus(Feature.PEOPLE)
_FEW = 6  # people, whose own tasks are added up
_MOST_LONERS = 200  # tasks that are tried for having to be apart


class PeopleBounds(LowerBounds):
    def __init__(self, problem: Problem, *, compiled: bool = True) -> None:
        super().__init__(problem)
        assert problem.terms.skills is not None
        self.skills = problem.terms.skills
        self.present = int(self.skills.present.sum())
        self.graph = Graph(with_times(problem, fastest_times(problem)))
        self.fastest = Bounds(self.graph, use_precedence=compiled)
        self.loners = lru_cache(maxsize=64)(self._loners)

    @cached_property
    def horizon(self) -> int:
        """Past the last station that a rule or the starting plan names, each needs a person."""
        problem = self.problem
        named = max(problem.ruled_stations, int(problem.current_station.max()) + 1)
        return min(self.fastest.horizon, max(named + self.present, 1))

    @property
    def needs_no_empty_station(self) -> bool:
        return self.fastest.needs_no_empty_station

    def take_starting_plan(self, plan: Plan) -> None:
        self.fastest.take_starting_plan(plan)

    def floor(self, objective: Objective, caps: Aim) -> int:
        return self.fastest.floor(objective, caps) if _VALID.covers(self.problem.features) else 0

    def narrowed(self, aim: Aim) -> Aim:
        """What a plan within the aim can really use."""
        step = self.problem.cycle_step if self.problem.cycle is None else 1
        operators = min(aim.operators, self.present, aim.stations * self.problem.side_count)
        stations = (
            min(aim.stations, operators)
            if self.needs_no_empty_station and aim.moves >= self.problem.size
            else aim.stations
        )
        return Aim(aim.cycle // step * step, stations, operators, aim.moves)

    @valid_for(_VALID, otherwise=False)
    def refutes(self, aim: Aim) -> bool:
        aim = self.narrowed(aim)
        if super().refutes(aim) or aim.operators < 1 or self.fastest.refutes(aim) or self.moves.refutes(aim):
            return True
        tasks, people = self.loners(aim.cycle)
        return len(tasks) > min(people, aim.operators) or self.overworked(aim.cycle) is not None

    def able_in_time(self, cycle: int) -> Truths:
        """By person and task."""
        return self.skills.usable & (self._longest <= self._window(cycle))

    def _window(self, cycle: int) -> int:
        return min(int(self.problem.terms.window(cycle * self.graph.resources(cycle).most_copies)), 1 << 62)

    @cached_property
    def _longest(self) -> Ints:
        return np.asarray(self.skills.times.max(axis=2))

    def _loners(self, cycle: int) -> tuple[list[int], int]:
        """Tasks of which nobody can do two, and how many of them can have a person at once."""
        able, times, window = self.able_in_time(cycle), self.skills.times, self._window(cycle)
        tasks: list[int] = []
        for task in np.lexsort((-self.graph.problem.times.max(axis=1), able.sum(axis=0)))[:_MOST_LONERS].tolist():
            people = np.flatnonzero(able[:, task])[:, None]
            if not (able[people, tasks] & (times[people, tasks] + times[people, task] <= window).all(axis=2)).any():
                tasks.append(task)
        choices = able[:, tasks].T
        if (np.sort(choices.sum(axis=1)) > np.arange(len(tasks))).all():
            return tasks, len(tasks)
        nothing, one = np.zeros(choices.shape, np.int64), np.ones(len(tasks), np.int64)
        return tasks, int(exact.cheapest_matching(choices, nothing, one).sum())

    @cached_property
    def _busiest_few(self) -> tuple[Truths, Truths, int]:
        """A few people, the tasks that only they can do, and the work that this makes. It is the most for each."""
        usable = self.skills.usable
        rare = np.flatnonzero(usable.sum(axis=0) <= _FEW)
        teams = np.unique(usable[:, rare].T, axis=0)
        own = np.zeros((len(teams), self.problem.size), bool)
        own[:, rare] = ~teams @ usable[:, rare].astype(np.float32) == 0
        work = (own @ self.graph.problem.reserved).max(axis=1, initial=0)
        if not len(teams):
            return self.skills.present, np.zeros(self.problem.size, bool), 0
        worst = (work / np.maximum(teams.sum(axis=1), 1e-9)).argmax()
        return teams[worst], own[worst], int(work[worst])

    def overworked(self, cycle: int) -> tuple[Truths, Truths] | None:
        """Some people, and tasks that only they can do and that are too much for them."""
        people, tasks, work = self._busiest_few
        return (people, tasks) if work > int(people.sum()) * self.problem.terms.window(cycle) else None
