"""Finds people for a layout whose tasks stay where they are.

It is a matching of operators to those who can do their work in time. Waits and shared benches make one person's fit
depend on another's, so a matching is timed, and what fails is ruled out.
"""

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taktline_service import exact
from taktline_service.problem.arrays import Ints, Layout, Staff
from taktline_service.problem.compiled import Problem
from taktline_service.problem.pace import station_paces
from taktline_service.problem.staffing import tasks_by_operator, with_times
from taktline_service.problem.terms.mix import ALL_UNITS

Truths = NDArray[np.bool_]

_EFFORT = 2_000_000  # tasks times models timed, in all
_SET_UP = 600  # what a timing counts as besides
_COST_UNIT = 1_000  # of an operator who is just full


class Shortage(NamedTuple):
    """These operators need more people than there are who can do their work in time."""

    operators: list[int]
    people: list[int]


class Staffing(NamedTuple):
    staff: Staff  # the nearest try, unless it `fits`
    fits: bool
    shortages: Sequence[Shortage] = ()  # proven for the layout's sides, in any order
    refuted: bool = False  # no staff fits the layout's own sides and order
    late: Set[int] = frozenset()  # the stations that the nearest try does not fit


class StaffSearch:
    """Rows are the operators who have tasks, and columns the people."""

    def __init__(self, problem: Problem, layout: Layout, copies: Ints, fixed: Staff, usual: Staff) -> None:
        """`copies` are by station. Those `fixed` keep their places whatever follows, and those `usual` if they can."""
        assert problem.terms.skills is not None
        self._problem, self._layout, self._skills, self._fixed = problem, layout, problem.terms.skills, fixed
        work = tasks_by_operator(problem, layout)
        self._operators = np.array(sorted(work.keys() - fixed.keys()), np.int64)
        self._tasks = [work[operator] for operator in self._operators.tolist()]
        self._stations = problem.operators.stations(self._operators)
        self._copies, self._wanted = copies, copies[self._stations]
        self._free = self._skills.present.copy()
        self._free[[person for people in fixed.values() for person in people]] = False
        self._able = np.array([self._skills.able[:, tasks].all(axis=1) for tasks in self._tasks]) & self._free
        self._load = np.array([self._loads(tasks) for tasks in self._tasks]) / self._wanted[:, None]
        self._cost = self._costs(usual)
        self._effort = _EFFORT

    def find(self, times: Ints) -> Staffing:
        """`times` are those of the fixed people's tasks."""
        cycle = self._problem.cycle
        allowed = self._able if cycle is None else self._able & (self._load <= cycle * (1 + 1e-12))
        first = exact.cheapest_matching(allowed, self._cost, self._wanted)
        if not self._is_full(first):
            return Staffing(self._staff(self._filled_up(first)), False, list(self._shortages(allowed, first)), True)
        stack, nearest = [allowed], None
        while stack and self._effort > 0:
            allowed = stack.pop()
            chosen = first if nearest is None else exact.cheapest_matching(allowed, self._cost, self._wanted)
            if not self._is_full(chosen):
                continue
            if not (late := self._late(self._times(times, chosen, allowed))).any():
                return Staffing(self._staff(chosen), True)
            if nearest is None or late.sum() < len(nearest.late):
                nearest = Staffing(self._staff(chosen), False, late=set(self._stations[late].tolist()))
            stack += self._narrowed(times, allowed, chosen & late[:, None])
        assert nearest is not None
        return nearest._replace(refuted=not stack and self._faster_is_safe)

    @property
    def _faster_is_safe(self) -> bool:
        """A quicker option spares less time, which raises the average of an operator who must wait in any case."""
        mix = self._problem.terms.mix
        return not (mix and self._problem.two_sided and (mix.take_rate < ALL_UNITS).any())

    def _loads(self, tasks: list[int]) -> NDArray[np.float64]:
        """By person: the cycle that the work takes at the least."""
        problem, times = self._problem, self._skills.times[:, tasks]
        reserved = times if problem.reserved is problem.times else times.max(axis=2, keepdims=True)
        peak = reserved.sum(axis=1).max(axis=1)
        if (mix := problem.terms.mix) is None:
            return np.asarray(peak, float)
        shares = np.array([demand.shares for demand in mix.demands], float)
        mean = (mix.take_rate[tasks] / ALL_UNITS @ times @ shares.T).max(axis=1)
        return np.asarray(np.maximum(peak / float(1 + mix.overrun), mean))

    def _costs(self, usual: Staff) -> Ints:
        """Keeping one more person at their usual place goes before everything. Then, no operator is nearly full."""
        fullness = self._load / max(self._load.max(where=self._able, initial=1), 1)
        cost = (_COST_UNIT * np.minimum(fullness, 1) ** 4).astype(np.int64)
        away = np.ones(cost.shape, np.int64)
        for row, operator in enumerate(self._operators.tolist()):
            away[row, list(usual.get(operator, ()))] = 0
        return np.asarray(cost + away * _COST_UNIT * (int(self._wanted.sum()) + 1))

    def _is_full(self, chosen: Truths) -> bool:
        return bool(chosen.sum() == self._wanted.sum())

    def _filled_up(self, chosen: Truths) -> Truths:
        """With those who are able but too slow, where that is all there is."""
        spare = self._able & ~chosen.any(axis=0)
        return chosen | exact.cheapest_matching(spare, self._cost, self._wanted - chosen.sum(axis=1))

    def _staff(self, chosen: Truths) -> Staff:
        found = zip(self._operators.tolist(), chosen, strict=True)
        return {**self._fixed, **{operator: tuple(np.flatnonzero(row).tolist()) for operator, row in found}}

    def _times(self, times: Ints, chosen: Truths, allowed: Truths) -> Ints:
        """An operator with nobody chosen is as fast at each task as anyone allowed."""
        times = times.copy()
        for tasks, people, others in zip(self._tasks, chosen, allowed, strict=True):
            table = self._skills.times[np.flatnonzero(people if people.any() else others)[:, None], tasks]
            times[tasks] = table.max(axis=0) if people.any() else table.min(axis=0)
        return times

    def _late(self, times: Ints) -> Truths:
        """By row: whether its station misses the cycle time."""
        if (cycle := self._problem.cycle) is None:
            return np.zeros(len(self._operators), bool)
        self._effort -= times.size + _SET_UP
        paces = station_paces(with_times(self._problem, times), self._layout)
        late = [pace > copies * cycle for pace, copies in zip(paces, self._copies.tolist(), strict=True)]
        return np.array(late, bool)[self._stations]

    def _narrowed(self, times: Ints, allowed: Truths, suspects: Truths) -> list[Truths]:
        """Choices that leave out only what cannot fit, the most promising last. `suspects` are at the late stations."""
        rows, people = np.nonzero(suspects)
        stations, hopeless = self._stations[rows], np.zeros_like(allowed)
        turns = np.arange(len(rows)) - np.searchsorted(stations, stations)
        for turn in range(turns.max() + 1):
            alone = np.zeros_like(allowed)
            alone[rows[turns == turn], people[turns == turn]] = True
            hopeless |= alone & self._late(self._times(times, alone, allowed))[:, None]
        for row, person in np.argwhere(hopeless).tolist():
            table = self._skills.times[:, self._tasks[row]]
            hopeless[row] |= (table >= table[person]).all(axis=(1, 2))
        if hopeless.any():
            return [allowed & ~hopeless]
        choices = []
        for at in sorted(np.flatnonzero(stations == stations[0]), key=lambda at: self._load[rows[at], people[at]]):
            choices.append(allowed.copy())
            choices[-1][rows[at], people[at]] = False
        return choices

    def _shortages(self, allowed: Truths, chosen: Truths) -> Iterator[Shortage]:
        """Hall's condition: from an operator who is short, all whom a chain of exchanges could reach."""
        left = chosen.sum(axis=1) < self._wanted
        while left.any():
            rows = np.arange(len(left)) == left.argmax()
            while ((more := rows | chosen[:, allowed[rows].any(axis=0)].any(axis=1)) != rows).any():
                rows = more
            left &= ~rows
            yield Shortage(self._operators[rows].tolist(), np.flatnonzero(allowed[rows].any(axis=0)).tolist())
