"""The stations that each task can be at, from the work that must come before and after it."""

from collections.abc import Iterator

import numpy as np

from taktline_service.exact.halt import Halt
from taktline_service.exact.places import longest_window
from taktline_service.problem.arrays import LEFT, NONE, RIGHT, Ints
from taktline_service.problem.compiled import Problem

MAX_CLOSURE_TASKS = 2_000  # the closure of precedence takes a square of this


def station_windows(problem: Problem, cycle: int, stations: int, halt: Halt) -> tuple[Ints, Ints]:
    """The first and last station of each task. No plan exists where the first is after the last.

    Changeovers and margins are left out, and every station is granted the most copies.
    """
    first = _earliest(problem, problem.first_station, cycle, halt, backwards=False)
    from_the_end = np.maximum(stations - 1 - problem.last_station, 0)
    return first, stations - 1 - _earliest(problem, from_the_end, cycle, halt, backwards=True)


def _earliest(problem: Problem, floor: Ints, cycle: int, halt: Halt, *, backwards: bool) -> Ints:
    step = -1 if backwards else 1
    arcs, order = problem.arcs[:, ::step], problem.order[::step].tolist()
    before: list[list[int]] = [[] for _ in order]
    for other, task in arcs.tolist():
        before[task].append(other)
    partner = problem.partner.tolist()
    rank = np.argsort(order).tolist()
    units = [
        [task] if partner[task] == NONE else [task, partner[task]]
        for task in order
        if partner[task] == NONE or rank[task] < rank[partner[task]]
    ]
    if problem.size <= MAX_CLOSURE_TASKS:
        floor = np.maximum(floor, _by_work(problem, before, units, cycle))

    # The longest chain of each model, in which no task straddles two stations.
    station, window = floor.copy(), longest_window(problem, cycle)
    finish = np.zeros_like(problem.reserved)
    for unit in units:
        halt.check()
        others = np.array([other for task in unit for other in before[task]], np.int64)
        here = max(station[unit].max(), station[others].max(initial=0))
        ready = np.array([finish[before[task]][station[before[task]] == here].max(axis=0, initial=0) for task in unit])
        times = problem.reserved[unit]
        ends = _ends(ready, times, backwards)
        if ends.max() > window:
            here, ends = here + 1, _ends(np.zeros_like(ready), times, backwards)
        station[unit], finish[unit] = here, ends
    return station


def _ends(ready: Ints, times: Ints, backwards: bool) -> Ints:
    """A pair starts together on the models that have both, so seen backwards it ends together."""
    together = (ready + times).max(axis=0) if backwards else ready.max(axis=0) + times
    return np.where((times > 0).all(axis=0), together, ready + times)


def _by_work(problem: Problem, before: list[list[int]], units: list[list[int]], cycle: int) -> Ints:
    """All that cannot come after a task must fit the stations up to its own."""
    no_later = np.eye(problem.size, dtype=np.bool_)
    for unit in units:
        no_later[unit] = no_later[unit + [other for task in unit for other in before[task]]].any(axis=0)
    kinds = [(problem.sides > 0, problem.side_count), (problem.sides == LEFT, 1), (problem.sides == RIGHT, 1)]
    stations = [
        ((no_later @ (needs * kind[:, None])).max(axis=1) - 1) // (sides * capacity)
        for needs, capacity in _resources(problem, cycle)
        for kind, sides in kinds
    ]
    return np.asarray(np.max(stations, axis=0), np.int64)


def _resources(problem: Problem, cycle: int) -> Iterator[tuple[Ints, int]]:
    """Columns of what each task needs at the least, and what one side of a station has of each at the most."""
    yield problem.reserved, longest_window(problem, cycle)
    for limit in problem.terms.limits:
        yield limit.uses[:, None], max(limit.amount, 1)
