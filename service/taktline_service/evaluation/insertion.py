"""Times a station with one task put into an operator's order."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from taktline.v1.plan_pb2 import (
    VIOLATION_KIND_EARLY_START,
    VIOLATION_KIND_OVER_AVERAGE,
    VIOLATION_KIND_OVER_CYCLE,
    VIOLATION_KIND_PLANT_RULE,
    ViolationKind,
)
from taktline_service.evaluation.given import Given
from taktline_service.evaluation.sides import Sides
from taktline_service.evaluation.station import Station
from taktline_service.problem.arrays import NONE, Floats, Ints, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.graph import neighbours_first, reverse
from taktline_service.problem.pace import pace_of, scaled_averages
from taktline_service.problem.schedule import earliest_starts, schedules_of, starts_in


class Outcome(NamedTuple):
    excess: float  # for choosing among positions that do not fit
    breaks: list[ViolationKind]


class Insertion:
    """A position counts from 0 among the operator's other tasks. Given starts are passed over."""

    def __init__(self, line: Problem, given: Given, task: int, station: int, side: int, copies: int) -> None:
        assert line.cycle is not None
        self._line, self._given, self._task, self._number, self._side = line, given, task, station, side
        self._time = copies * line.cycle
        others = np.flatnonzero(given.station == station)
        others = others[others != task]
        others = others[np.argsort(given.position[others])]
        self._tasks = np.append(others, task)  # the station's, with the new one last
        self._own = others[given.side[others] == side]
        self.size = len(self._tasks) * line.reserved.shape[1]

    def nearest_end(self) -> int:
        """Without timing: a task that moves downstream goes first, and any other last."""
        return 0 if NONE < self._given.station[self._task] < self._number else len(self._own)

    def positions(self) -> list[int]:
        """Those that precedence within the station leaves, or else one: the present one first, then from the last."""
        line, given, task = self._line, self._given, self._task
        number = np.full(line.size, NONE)
        number[self._tasks] = np.arange(len(self._tasks))
        arcs = number[line.arcs]
        after: list[list[int]] = [[] for _ in self._tasks]
        for one, other in arcs[(arcs[:, 0] != NONE) & (arcs[:, 1] != NONE)].tolist():
            after[one].append(other)
        earlier, later = (set(neighbours_first(graph, [len(after) - 1])) for graph in (reverse(after), after))
        # Two tasks with no model in common may stand in either order.
        shares_a_model = ((line.reserved[self._own] > 0) & (line.reserved[task] > 0)).any(axis=1)
        own = [(at, each) for at, each in enumerate(number[self._own].tolist()) if shares_a_model[at]]
        first = max((at + 1 for at, each in own if each in earlier), default=0)
        last = min((at for at, each in own if each in later), default=len(self._own))
        is_home = (given.station[task], given.side[task]) == (self._number, self._side)
        present = (given.position[self._own] < given.position[task]).sum() if is_home else NONE
        return sorted(range(max(first, last), first - 1, -1), key=lambda position: position != present)

    def overloads(self) -> list[ViolationKind]:
        """What no order could mend."""
        terms, work = self._line.terms, np.append(self._own, self._task)
        too_long = int(self._line.reserved[work].sum(axis=0).max()) > terms.window(self._time)
        over_limit = any(each.uses[self._task] and each.uses[work].sum() > each.amount for each in terms.limits)
        return [VIOLATION_KIND_OVER_CYCLE] * too_long + [VIOLATION_KIND_PLANT_RULE] * over_limit

    def outcome(self, position: int) -> Outcome:
        """The facing operator's running over counts only where the task makes it worse."""
        layout = self._layout(position)
        schedules = list(schedules_of(self._station.problem, layout))
        if any(schedule.has_early_start() for schedule in schedules):
            return Outcome(math.inf, [VIOLATION_KIND_EARLY_START])
        excesses, facing = self._excesses(layout, starts_in(schedules)), 1 - self._side
        if self._line.two_sided and (excesses[facing] > 0).any():
            excesses[facing] *= excesses[facing] > self._excesses_without[facing]
        late, on_average = excesses[:, :-1].max() > 0, excesses[:, -1].max() > 0
        breaks = [VIOLATION_KIND_OVER_CYCLE] * int(late) + [VIOLATION_KIND_OVER_AVERAGE] * int(on_average)
        return Outcome(float(excesses.max()), breaks)

    @cached_property
    def _station(self) -> Station:
        sides = Sides(np.full(self._line.size, NONE), self._given.side.copy())
        sides.offset[self._task] = self._side
        return Station(self._line, self._given.places_only(), sides, self._number, self._tasks)

    @cached_property
    def _excesses_without(self) -> Floats:
        layout = self._layout(0)
        layout.station[-1] = NONE
        return self._excesses(layout, earliest_starts(self._station.problem, layout))

    def _layout(self, position: int) -> Layout:
        side, rank = self._station.sides.offset, 2 * np.arange(len(self._tasks))
        rank[-1] = rank[side == self._side][position] - 1
        return Layout(np.zeros_like(rank), side, rank)

    def _excesses(self, layout: Layout, starts: Ints) -> Floats:
        """By operator: how far it runs over on each model, and last on average. In the line's ticks."""
        problem, unit = self._station.problem, self._station.unit
        pace = pace_of(problem, layout, problem.reserved, starts)
        late = pace.end * unit - float(problem.terms.window(self._time))
        mix = problem.terms.mix
        average = scaled_averages(problem, layout, pace.end) * unit / mix.scale if mix else np.zeros(len(late))
        return np.column_stack([late, average - self._time])
