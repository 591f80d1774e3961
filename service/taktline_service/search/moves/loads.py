"""The places of the starting plan that have too much work, or too few people who can do it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from taktline_service.problem.arrays import NONE, Floats, Ints
from taktline_service.problem.compiled import Problem
from taktline_service.problem.limits import MAX_BENCHES
from taktline_service.problem.pace import benches_at

from .conditions import Condition, Conflict, bit_set, members
from .least_pace import LeastPace
from .places import kept_sides

_PACE_EFFORT = 8  # beside 1 for two rivals


class _Load(NamedTuple):
    """The tasks that one operator, one side's crew or one station has if none moves."""

    station: int
    operators: int
    tasks: int


def _loads_of(problem: Problem) -> list[_Load]:
    """Several operators are taken together only where some task may go to any of them."""
    sides, crew = problem.operators
    crews = np.ones(problem.size, np.int64) if problem.current_crew is None else problem.current_crew
    needs = problem.terms.crew.needs if problem.terms.crew else 1
    table = np.column_stack((problem.current_station, kept_sides(problem), crews, np.bitwise_count(crews) < needs))
    tasks: dict[tuple[int, ...], int] = defaultdict(int)  # by station, by side, and by operator
    wanted: dict[tuple[int, ...], int] = {}  # how many operators each of those has
    for task, (station, side, numbers, is_open) in enumerate(table.tolist()):
        if station == NONE:
            continue
        tasks[station,] |= 1 << task
        if side == NONE:
            wanted[station,] = sides * crew
            continue
        tasks[station, side] |= 1 << task
        if is_open:
            wanted[station, side] = crew
        for number in members(numbers):
            tasks[station, side, number] |= 1 << task
            wanted[station, side, number] = 1
    return [_Load(place[0], operators, tasks[place]) for place, operators in wanted.items()]


class Loads:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._loads, self._pace = problem, _loads_of(problem), LeastPace(problem)
        self._paces, self._smallest = cache(self._paces_of), cache(self._smallest_of)

    def conditions(self, cycle: int, gone: int, suspects: int) -> list[Condition]:
        """For the tasks that are not `gone`. The `suspects` are those that other conditions name."""
        problem, benches = self._problem, benches_at(self._problem, cycle)
        if problem.terms.parallel and problem.cycle is None:  # a shorter cycle time brings more benches
            benches[:] = MAX_BENCHES
        station, loads = problem.current_station, [load._replace(tasks=load.tasks & ~gone) for load in self._loads]
        loose = np.append(np.flatnonzero(station == NONE), _listed(gone))  # they may bring their benches anywhere
        copies = np.full(station.max() + 1, benches[loose].max(initial=1))
        np.maximum.at(copies, station[station != NONE], benches[station != NONE])
        overloads = [load for load in loads if self._conflict(load, int(copies[load.station]) * cycle, 0, 0).moves]
        conditions = list(self._shortages(loads, int(benches.max()) * cycle)) if problem.terms.skills else []
        for tasks in [load.tasks for load in overloads] + [condition.tasks for condition in conditions]:
            suspects |= tasks
        for load in overloads:
            # A task with more benches may come instead. One that no condition names is known by where it goes.
            helpers = bit_set(np.flatnonzero(benches > copies[load.station]).tolist())
            helpers = helpers and helpers & suspects | 1 << problem.size + load.station
            conflict = partial(self._conflict, load, int(copies[load.station]) * cycle, helpers)
            conditions.append(Condition(load.tasks | helpers, conflict, _PACE_EFFORT))
        return conditions

    def _conflict(self, load: _Load, time: int, helpers: int, gone: int) -> Conflict:
        tasks = load.tasks & ~gone
        if not tasks or helpers & gone or self._paces(tasks, load.operators).min(initial=np.inf) <= time:
            return Conflict()
        surplus = 1 if helpers else int((self._smallest(tasks, load.operators) > time).sum())
        return Conflict(tasks | helpers, max(surplus, 1))

    def _paces_of(self, tasks: int, operators: int) -> Floats:
        return self._pace.of_operator(_listed(tasks)) if operators == 1 else self._smallest(tasks, operators)[-1:]

    def _smallest_of(self, tasks: int, operators: int) -> Floats:
        return self._pace.of_smallest(_listed(tasks), operators)

    def _shortages(self, loads: list[_Load], time: int) -> Iterator[Condition]:
        """Each operator who keeps all their tasks needs a person of their own. A joint task counts for one."""
        able, taken = {}, 0
        for _, operators, tasks in loads:
            counts = operators == 1 and tasks and not tasks & taken
            if counts and (people := bit_set(np.flatnonzero(self._paces(tasks, 1) <= time).tolist())):
                able[tasks], taken = people, taken | tasks
        if (short := _unstaffed(able, 0)).moves:
            able = {tasks: people for tasks, people in able.items() if tasks & short.tasks}
            yield Condition(short.tasks, partial(_unstaffed, able), _PACE_EFFORT * len(able))


def _unstaffed(able: dict[int, int], gone: int) -> Conflict:
    """Given who can do each load: how many a largest matching leaves out, among all that compete with those."""
    load_of: dict[int, int] = {}
    person_of: dict[int, int] = {}
    busy = tasks = missing = 0
    for first in (load for load in able if not load & gone):
        queue, wanted_by, asked = [first], {}, 0
        for load in queue:
            if free := able[load] & ~busy:
                person, busy = (free & -free).bit_length() - 1, busy | free & -free
                wanted_by[person] = load
                while person != NONE:
                    load_of[person] = taker = wanted_by[person]
                    person_of[taker], person = person, person_of.get(taker, NONE)
                break
            for person in members(able[load] & ~asked):
                wanted_by[person] = load
                queue.append(load_of[person])
            asked |= able[load]
        else:
            tasks, missing = tasks | sum(queue), missing + 1
    return Conflict(tasks, missing)


def _listed(tasks: int) -> Ints:
    return np.fromiter(members(tasks), np.int64)
