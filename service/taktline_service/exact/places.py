"""The part of the model that says where each task is, and that each operator's load fits."""

import math
from collections.abc import Mapping
from itertools import pairwise

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr, LinearExprT, LiteralT

from taktline_service.exact.copies import Copies, Place
from taktline_service.exact.halt import Halt
from taktline_service.exact.people import People
from taktline_service.problem.arrays import EITHER, NONE, Group, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.pace import benches_at
from taktline_service.problem.terms.limits import Limit
from taktline_service.problem.terms.tools import Tool


def longest_window(problem: Problem, cycle: int) -> int:
    """No task finishes later than this at any station."""
    return int(problem.terms.window(cycle * int(benches_at(problem, cycle).max())))


class Places:
    def __init__(self, problem: Problem, windows: tuple[Ints, Ints], stations: int, cycle: int, halt: Halt) -> None:
        self.model = model = CpModel()
        self.problem, self.stations, self.cycle, self.halt = problem, stations, cycle, halt
        self.benches, self.window = benches_at(problem, cycle), longest_window(problem, cycle)
        self.first: list[int] = windows[0].tolist()
        self.last: list[int] = windows[1].tolist()
        self._true = model.new_constant(1)
        self.staffed = {
            (station, side): model.new_bool_var("")
            for station in range(stations)
            for side in range(problem.side_count)
            if (station, side) not in problem.closed
        }
        self.tasks_at: dict[Place, dict[int, IntVar]] = {place: {} for place in self.staffed}
        self.at: list[dict[Place, IntVar]] = []
        self.right: list[IntVar] = []
        self._by: list[dict[int, IntVar]] = []
        for task in range(problem.size):
            self._add_task(task)
        for other, task in problem.arcs.tolist():
            self._no_later(other, task)
        for task, other in enumerate(problem.partner.tolist()):
            if other != NONE:
                self._no_later(other, task)
                model.add(self.right[task] + self.right[other] == 1)
        for group in problem.together:
            self._keep_together(group)
        for group in problem.apart:
            self._keep_apart(group)
        self.copies = Copies(model, self.benches.tolist(), self.tasks_at)
        self.operators: dict[Place, LinearExprT] = {
            place: self.copies.times(place[0], staffed, 1) for place, staffed in self.staffed.items()
        }
        self._fit_loads()
        for limit in problem.terms.limits:
            self._keep_limit(limit)
        for tool in problem.terms.tools:
            self._ration_tool(tool)
        self.people: People | None = None
        self.durations: list[list[IntVar | int]] = problem.reserved.T.tolist()  # by column and task

    def add_people(self, problem: Problem) -> None:
        """`problem` has them. This one's own times must be the fastest that there are."""
        self.people = people = People(self.model, problem, self.at, self.operators, self.window, self.halt)
        self.durations = [
            [people.of_slowest(task, times) if any(times) else 0 for task, times in enumerate(column)]
            for column in people.reserved.T.tolist()
        ]

    def by(self, task: int, station: int) -> LiteralT:
        """True when the task is at this station or an earlier one."""
        return self._by[task].get(station, self._true if station >= self.last[task] else ~self._true)

    def load(self, place: Place, times: list[int]) -> LinearExpr:
        tasks = self.tasks_at[place]
        return LinearExpr.weighted_sum(list(tasks.values()), [times[task] for task in tasks])

    def chosen(self, solver: CpSolver) -> tuple[Ints, Ints]:
        """The station and side of each task in a solution."""
        places = [next(place for place, there in at.items() if solver.boolean_value(there)) for at in self.at]
        station, side = np.array(places, np.int64).T
        return station.copy(), side.copy()

    def hint(self, layout: Layout) -> None:
        for at, place in zip(self.at, zip(layout.station.tolist(), layout.side.tolist(), strict=True), strict=True):
            if place in at:
                self.model.add_hint(at[place], True)

    def _add_task(self, task: int) -> None:
        self.halt.check()
        model, first, last = self.model, self.first[task], self.last[task]
        sides = [side for side in (0, 1) if self.problem.sides[task] >> side & 1]
        window = range(first, last + 1)
        allowed = self.problem.allowed_stations.get(task, window)
        at = {(station, side): model.new_bool_var("") for station in window if station in allowed for side in sides}
        for place, there in list(at.items()):
            if place in self.staffed:
                self.tasks_at[place][task] = there
                model.add_implication(there, self.staffed[place])
            else:
                model.add(at.pop(place) == 0)
        model.add_exactly_one(at.values())
        right = model.new_bool_var("")
        model.add(right == sum(there for (_, side), there in at.items() if side))
        by = {station: model.new_bool_var("") for station in window[:-1]}
        for station in window:
            here = [at[station, side] for side in sides if (station, side) in at]
            earlier = [by[station - 1]] if station > first else []
            later = [~by[station]] if station < last else []
            model.add_exactly_one([*earlier, *here, *later])
        self.at.append(at)
        self.right.append(right)
        self._by.append(by)

    def _no_later(self, one: int, other: int) -> None:
        self.halt.check()
        for station in range(self.first[other], min(self.last[one], self.last[other] + 1)):
            self.model.add_implication(self.by(other, station), self.by(one, station))

    def _keep_together(self, group: Group) -> None:
        for one, other in pairwise(group.tasks):
            self._no_later(one, other)
            self._no_later(other, one)
            if group.by_operator:
                self.model.add(self.right[one] == self.right[other])

    def _keep_apart(self, group: Group) -> None:
        self.halt.check()
        shared: dict[Place, list[IntVar]] = {}
        for task in group.tasks:
            for (station, side), there in self.at[task].items():
                shared.setdefault((station, side if group.by_operator else EITHER), []).append(there)
        for rivals in shared.values():
            self.model.add_at_most_one(rivals)

    def _fit_loads(self) -> None:
        each = math.ceil(self.problem.terms.window(self.cycle)) if self.copies.choices else self.window
        for times in self.problem.reserved.T.tolist():
            self._fit(times, each, self.operators)

    def _keep_limit(self, limit: Limit) -> None:
        unit = int(np.gcd.reduce(limit.uses)) or 1
        self._fit((limit.uses // unit).tolist(), limit.amount // unit, self.staffed)

    def _fit(self, needs: list[int], each: int, operators: Mapping[Place, LinearExprT]) -> None:
        for place, count in operators.items():
            self.halt.check()
            self.model.add(self.load(place, needs) <= each * count)
        self.model.add(each * LinearExpr.sum(list(operators.values())) >= sum(needs))

    def _ration_tool(self, tool: Tool) -> None:
        equipped = [self.model.new_bool_var("") for _ in range(self.stations)]
        for task in tool.tasks:
            for (station, _), there in self.at[task].items():
                self.model.add_implication(there, equipped[station])
        self.model.add(LinearExpr.sum(equipped) <= tool.stations)
