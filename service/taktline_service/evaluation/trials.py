"""Where one task may go on a line that `Insertion` cannot time: each place is tried, and the whole plan is checked."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from taktline.v1.plan_pb2 import (
    VIOLATION_KIND_OVER_CYCLE,
    VIOLATION_KIND_PLANT_RULE,
    VIOLATION_KIND_PREDECESSOR_DOWNSTREAM,
    VIOLATION_KIND_WRONG_SIDE,
    Assignment,
    Placement,
    Violation,
    ViolationKind,
)
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation.filling import Filling
from taktline_service.evaluation.given import read_given
from taktline_service.problem import Problem
from taktline_service.problem.arrays import NO_LIMIT
from taktline_service.problem.graph import neighbours_first, reverse
from taktline_service.problem.limits import MAX_STATIONS

# What all trials may take, in tasks times models. Each counts as `_SET_UP` more.
EFFORT, _SET_UP = 6_000, 40


class Spot(NamedTuple):
    """Each counts from 0. Only a U has a second leg."""

    station: int
    side: int
    operator: int = 0
    leg: int = 0

    @property
    def stop(self) -> int:
        """It rises along the unit's way."""
        return NO_LIMIT - self.station if self.leg else self.station


class Trial(NamedTuple):
    fits: bool | None
    position: int
    breaks: list[ViolationKind]


class Trials:
    """For a plan that gives every task a side and a position."""

    def __init__(self, request: EvaluateRequest, problem: Problem, task: int) -> None:
        self._request, self._problem, self._task = request, problem, task
        self._index = index = {name: number for number, name in enumerate(problem.task_ids)}
        self._others = Assignment()
        self._work: dict[Spot, list[tuple[int, int]]] = {}  # the other tasks, each after its position
        self._people: dict[Spot, list[str]] = {}
        self._home, self._stops, self._last = Spot(0, 0), dict[int, int](), 0
        for placement in (each for each in request.assignment.placements if each.task in index):
            self._take(placement)
        before: list[list[int]] = [[] for _ in index]
        for other, following in problem.arcs.tolist():
            before[following].append(other)
        self._earlier, self._later = (set(neighbours_first(graph, [task])) for graph in (before, reverse(before)))
        stops = ([self._stops[each] for each in tasks if each in self._stops] for tasks in (self._earlier, self._later))
        self._first_stop, self._last_stop = max(next(stops), default=0), min(next(stops), default=NO_LIMIT)
        self._left = EFFORT // (problem.reserved.size + _SET_UP)
        self._known = {fault.message for fault in self._faults(self._others)} if self._left else set()

    def _take(self, placement: Placement) -> None:
        """Doubles the positions, to leave room between them."""
        task, side = self._index[placement.task], max(placement.side - 1, 0) * self._problem.two_sided
        spot = Spot(placement.station - 1, side, (placement.operator or 1) - 1, max(placement.leg - 1, 0))
        self._last = max(self._last, spot.station)
        if task == self._task:
            self._home = spot
            self._people.setdefault(spot._replace(leg=0), placement.people[:])
            return
        self._stops[task], copy = spot.stop, self._others.placements.add()
        copy.CopyFrom(placement)
        copy.ClearField("starts")
        copy.position *= 2
        duties = [(spot, copy.position, copy.people[:])]
        for joint in copy.joint_placements:
            joint.position *= 2
            duties.append((spot._replace(operator=joint.operator - 1), joint.position, joint.people[:]))
        for at, position, people in duties:
            self._work.setdefault(at, []).append((position, task))
            self._people[at._replace(leg=0)] = people

    def spots(self) -> Iterator[Spot]:
        """The nearest stations first, up to one past the last. A side with room has one operator more."""
        problem, home = self._problem, self._home
        for station in sorted(range(min(self._last + 2, MAX_STATIONS)), key=lambda each: abs(each - home.station)):
            for side in range(problem.operators.sides):
                staffed = [each.operator for each in (*self._work, home) if each[:2] == (station, side)]
                for operator in range(min(max(staffed, default=-1) + 2, problem.operators.crew)):
                    legs = range(1 + (problem.terms.crossing is not None))
                    yield from (Spot(station, side, operator, leg) for leg in legs)

    def at(self, spot: Spot) -> Trial:
        """A joint task is not timed, since that depends on who joins it."""
        terms, own = self._problem.terms, sorted(self._work.get(spot, []))
        first = max((at + 1 for at, (_, task) in enumerate(own) if task in self._earlier), default=0)
        last = max(first, min((at for at, (_, task) in enumerate(own) if task in self._later), default=len(own)))
        if broken := list(self._ruled_out(spot)):
            return Trial(False, last, broken)
        if terms.crew and terms.crew.needs[self._task] > 1:
            return Trial(None, last, [])
        tried = []
        for position in range(last, first - 1, -1):
            if self._left <= 0:
                return Trial(None, position, [])
            self._left -= 1
            if not (faults := self._faults_with_task(spot, own[position - 1][0] + 1 if position else 1)):
                return Trial(True, position, [])
            tried.append((sum(fault.amount for fault in faults), position, [fault.kind for fault in faults]))
        _, position, kinds = min(tried, key=lambda each: each[0])
        if terms.spaces:  # Other turns in a work space may fit.
            return Trial(None, position, [])
        return Trial(False, position, list(dict.fromkeys(kinds)))

    def _ruled_out(self, spot: Spot) -> Iterator[ViolationKind]:
        """By what needs no schedule."""
        problem, task = self._problem, self._task
        if self._request.line.tasks[task].side not in (0, spot.side + 1):
            yield VIOLATION_KIND_WRONG_SIDE
        elif not (problem.sides[task] >> spot.side & 1 and problem.may_be_at(task, spot.station)):
            yield VIOLATION_KIND_PLANT_RULE
        if not self._first_stop <= spot.stop <= self._last_stop:
            yield VIOLATION_KIND_PREDECESSOR_DOWNSTREAM
        tasks = [task, *(each for leg in (0, 1) for _, each in self._work.get(spot._replace(leg=leg), []))]
        load = int(np.max(problem.reserved[tasks].sum(axis=0)))
        if not problem.terms.skills and load > problem.terms.window(problem.longest_cycle):
            yield VIOLATION_KIND_OVER_CYCLE

    def _faults_with_task(self, spot: Spot, position: int) -> list[Violation]:
        """Those that the plan does not have without the task."""
        problem, plan = self._problem, Assignment()
        plan.CopyFrom(self._others)
        plan.placements.add(
            task=problem.task_ids[self._task],
            station=spot.station + 1,
            side=("SIDE_LEFT", "SIDE_RIGHT")[spot.side] if problem.two_sided else None,
            operator=spot.operator + 1,
            position=position,
            leg=None if problem.terms.crossing is None else ("LEG_IN", "LEG_OUT")[spot.leg],
            people=self._people.get(spot._replace(leg=0)),
        )
        return [fault for fault in self._faults(plan) if fault.message not in self._known]

    def _faults(self, plan: Assignment) -> list[Violation]:
        request, problem = self._request, self._problem
        filling = Filling(problem, plan, read_given(request.line, problem, plan), restaff=request.restaff)
        return filling.first_try(request.line, request.no_sharing).violations[:]
