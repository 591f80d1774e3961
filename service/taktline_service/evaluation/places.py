"""Where one task of a plan may go, with every other task left as it is. It is a hint: the checker has the last word.

It sees the rules that the task would break at its new place, but nothing that its leaving does to the old one.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.plan_pb2 import (
    VIOLATION_KIND_PAIR_NOT_FACING,
    VIOLATION_KIND_PLANT_RULE,
    VIOLATION_KIND_PREDECESSOR_DOWNSTREAM,
    VIOLATION_KIND_STAFFING,
    VIOLATION_KIND_WRONG_SIDE,
    ViolationKind,
)
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.evaluation.arranging import ARRANGED
from taktline_service.evaluation.evaluating import compile_evaluation
from taktline_service.evaluation.given import Given, require_settled, staff_named
from taktline_service.evaluation.insertion import Insertion
from taktline_service.evaluation.trials import Trials
from taktline_service.problem.arrays import NONE, Layout
from taktline_service.problem.compiled import Problem
from taktline_service.problem.limits import MAX_STATIONS
from taktline_service.problem.names import Names
from taktline_service.problem.pace import benches_at
from taktline_service.problem.staffing import staffed

# What all timing may take, in tasks times models. Each schedule counts as `_SET_UP` more.
EFFORT, _SET_UP = 60_000, 120


class Place(NamedTuple):
    station: int  # from 0
    side: int
    fits: bool | None  # None where the effort ran out
    position: int  # from 0, among the operator's other tasks
    breaks: list[ViolationKind]
    operator: int = 0  # on that side
    leg: int = 0  # 1 for a U's way out


def places_for(request: EvaluateRequest, task_id: str, problem: Problem | None = None) -> list[Place]:
    """One for each operator and leg, up to a station past the plan's last.

    Raises `InvalidInputError` for bad input.
    """
    problem, given = compile_evaluation(request, problem)
    if task_id not in problem.task_ids:
        unknown = Names(problem.task_ids).unknown(task_id)
        raise InvalidInputError([FieldViolation("task", f"the task to place is task {unknown}")])
    require_settled(request)
    task = problem.task_ids.index(task_id)
    if not ARRANGED.covers(problem.features):
        trials = Trials(request, problem, task)
        tried = sorted((spot, trials.at(spot)) for spot in trials.spots())
        return [Place(spot.station, spot.side, *trial, spot.operator, spot.leg) for spot, trial in tried]
    home, length = int(given.station[task]), min(int(given.station.max()) + 2, MAX_STATIONS)
    rules, effort, places = _PlaceRules(problem, given, task), EFFORT, []
    for station in sorted(range(length), key=lambda station: abs(station - home)):
        for _, side, _ in problem.operators.at(station):
            timed, able = _with_people(problem, given, task, station, side)
            insertion = Insertion(timed, given, task, station, side, rules.copies_with_task(station))
            if broken := [*dict.fromkeys(rules.broken(station, side)), *[VIOLATION_KIND_STAFFING] * (not able)]:
                places.append(Place(station, side, False, insertion.nearest_end(), broken))
                continue
            place, tries = _best_position(insertion, station, side, effort // (insertion.size + _SET_UP))
            effort -= tries * (insertion.size + _SET_UP)
            places.append(place)
    return sorted(places, key=lambda place: (place.station, place.side))


def _with_people(problem: Problem, given: Given, task: int, station: int, side: int) -> tuple[Problem, bool]:
    """With the task given to those at this place, and whether they can do it. An empty place has yet to be staffed."""
    if (skills := problem.terms.skills) is None:
        return problem, True
    layout = staff_named(problem, Layout(given.station.copy(), given.side.copy(), given.position), given)
    layout.station[task], layout.side[task] = station, side
    people = (layout.staff or {}).get(problem.operators.of(layout)[task], ())
    return staffed(problem, layout), bool(skills.able[list(people), task].all())


def _best_position(insertion: Insertion, station: int, side: int, most_tries: int) -> tuple[Place, int]:
    """The first position that fits, or else the one that runs over least; and the number of schedules made."""
    positions = insertion.positions()
    if overloads := insertion.overloads():
        return Place(station, side, False, positions[0], overloads), 0
    tried = []
    for position in positions[:most_tries]:
        tried.append((outcome := insertion.outcome(position), position))
        if not outcome.breaks:
            return Place(station, side, True, position, []), len(tried)
    if len(tried) < len(positions):
        return Place(station, side, None, positions[len(tried)], []), len(tried)
    outcome, position = min(tried, key=lambda each: each[0].excess)
    return Place(station, side, False, position, outcome.breaks), len(tried)


class _PlaceRules:
    """The rules on one task that need no schedule."""

    def __init__(self, problem: Problem, given: Given, task: int) -> None:
        assert problem.cycle is not None
        self._problem, self._given, self._task = problem, given, task
        self._station = station = given.station.copy()
        station[task] = NONE
        before, after = (station[problem.arcs[problem.arcs[:, end] == task, 1 - end]] for end in (1, 0))
        self._window = range(before.max(initial=0), after[after != NONE].min(initial=MAX_STATIONS) + 1)
        self._together, self._apart = (
            [
                (self._places(group.tasks, group.by_operator), group.by_operator)
                for group in groups
                if task in group.tasks
            ]
            for groups in (problem.together, problem.apart)
        )
        self._tools = [(self._places(tool.tasks), tool.stations) for tool in problem.terms.tools if task in tool.tasks]
        benches, placed = benches_at(problem, problem.cycle), station != NONE
        self._benches, self._copies = int(benches[task]), np.ones(given.station.max() + 2, np.int64)
        np.maximum.at(self._copies, station[placed], benches[placed])
        self._counts, self._last = np.cumsum(self._copies), int(station.max())

    def copies_with_task(self, station: int) -> int:
        return max(int(self._copies[station]), self._benches)

    def broken(self, station: int, side: int) -> Iterator[ViolationKind]:
        given, partner = self._given, self._problem.partner[self._task]
        if given.own_sides[self._task] not in (0, side + 1):
            yield VIOLATION_KIND_WRONG_SIDE
        if station not in self._window:
            yield VIOLATION_KIND_PREDECESSOR_DOWNSTREAM
        has_partner = partner != NONE and given.station[partner] != NONE
        if has_partner and (given.station[partner] != station or given.side[partner] == side):
            yield VIOLATION_KIND_PAIR_NOT_FACING
        if any(self._plant_rules(station, side)):
            yield VIOLATION_KIND_PLANT_RULE

    def _plant_rules(self, station: int, side: int) -> Iterator[bool]:
        """Whether each is broken."""
        problem, task = self._problem, self._task
        yield self._given.own_sides[task] in (0, side + 1) and not problem.sides[task] >> side & 1
        yield not problem.may_be_at(task, station)
        yield (station, side) in problem.closed
        yield from (bool(places - {(station, side * by_operator)}) for places, by_operator in self._together)
        yield from ((station, side * by_operator) in places for places, by_operator in self._apart)
        yield from (len(places | {(station, 0)}) > most for places, most in self._tools)
        added = self.copies_with_task(station) - self._copies[station]
        yield self._counts[max(station, self._last) if added else station] + added > problem.max_stations

    def _places(self, tasks: tuple[int, ...], by_operator: bool = False) -> set[tuple[int, int]]:
        """Where the others among these tasks are. The side is 0 unless it matters."""
        placed = (task for task in tasks if self._station[task] != NONE)
        return {(int(self._station[task]), int(self._given.side[task]) * by_operator) for task in placed}
