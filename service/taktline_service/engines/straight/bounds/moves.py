"""Bounds on the moves: tasks whose current places cannot all be kept."""

import numpy as np
from numpy.typing import NDArray

from taktline_service.exact import Covering
from taktline_service.problem.arrays import NONE, Ints
from taktline_service.problem.features import STRAIGHT, valid_for

from ..network.arrays import Windows
from ..network.graph import Graph
from .chains import Closure

_MOST_CONFLICTS = 50_000
_ROWS_AT_ONCE = 512  # of the closure, to bound memory


def _current_sides(graph: Graph) -> Ints:
    problem = graph.problem
    return problem.current_side if problem.two_sided else np.zeros_like(problem.current_side)


def _barred(graph: Graph, windows: Windows) -> NDArray[np.bool_]:
    """The tasks whose current place is ruled out. If stations may be renumbered, only a side can be."""
    station, side, usable = graph.problem.current_station, _current_sides(graph), graph.sides
    barred = np.zeros(len(station), bool)
    if not graph.problem.renumber:
        barred = (station < windows.first) | (station > windows.last)
        for task, allowed in graph.problem.allowed_stations.items():
            barred[task] |= station[task] not in allowed
        usable = usable & windows.open_sides[np.clip(station, 0, len(windows.open_sides) - 1)]
    return np.asarray((station != NONE) & (barred | (side != NONE) & (usable >> np.maximum(side, 0) & 1 == 0)))


def _overloaded(graph: Graph, cycle: int, places: Ints, operators: int) -> list[Ints]:
    """The tasks of each place that has more than so many operators can do. NONE is no place."""
    resources, tasks = graph.resources(cycle), np.flatnonzero(places != NONE)
    loads = np.zeros((places.max() + 1, len(resources.capacity)), np.int64)
    np.add.at(loads, places[tasks], resources.need[tasks])
    return [
        np.flatnonzero(places == place) for place in np.flatnonzero((loads > operators * resources.most).any(axis=1))
    ]


def _operators(graph: Graph, staying: NDArray[np.bool_]) -> Ints:
    station, side = graph.problem.current_station, _current_sides(graph)
    return np.where(staying & (station != NONE) & (side != NONE), 2 * station + side, NONE)


@valid_for(STRAIGHT, otherwise=0)
def forced_moves(graph: Graph, cycle: int, windows: Windows) -> int:
    """Tasks whose current place is ruled out, and the fewest others that must leave an overloaded operator."""
    resources, barred, evicted = graph.resources(cycle), _barred(graph, windows), 0
    for tasks in _overloaded(graph, cycle, _operators(graph, ~barred), 1):
        shortest_first = np.sort(resources.need[tasks], axis=0)
        evicted += int((shortest_first.cumsum(axis=0) > resources.most).sum(axis=0).max())
    return int(barred.sum()) + evicted


@valid_for(STRAIGHT, otherwise=0)
def moves_to_give_up(graph: Graph, stations: int, operators: int) -> int:
    """Each station or operator of the starting plan beyond this many must hand over all its tasks."""
    least, everyone = 0, np.ones(graph.problem.size, bool)
    for places, kept in ((graph.problem.current_station, stations), (_operators(graph, everyone), operators)):
        _, tasks = np.unique(places[places != NONE], return_counts=True)
        least = max(least, int(np.sort(tasks)[: max(len(tasks) - kept, 0)].sum()))
    return least


@valid_for(STRAIGHT, otherwise=None)
def covering(graph: Graph, cycle: int, windows: Windows, closure: Closure) -> Covering | None:
    """What the moved tasks must cover, wherever they go: each pair out of order, and each overload."""
    resources, barred = graph.resources(cycle), _barred(graph, windows)
    station = np.where(barred, NONE, graph.problem.current_station)
    conflicts = []
    for start in range(0, len(station), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        follows = np.unpackbits(closure.followers[graph.lead[rows]].view(np.uint8), axis=1, bitorder="little")
        wrong = follows[:, graph.lead].view(bool) & (station[rows, None] > station) & (station != NONE)
        conflicts.append(np.argwhere(wrong)[:_MOST_CONFLICTS] + np.array([start, 0]))
    overloads = [
        (tasks, need, int(need.sum()) - operators * int(room))
        for places, operators in ((_operators(graph, ~barred), 1), (station, graph.problem.side_count))
        for tasks in _overloaded(graph, cycle, places, operators)
        for need, room in zip(resources.need[tasks].T, resources.most, strict=True)
    ]
    return Covering(int(barred.sum()), np.vstack(conflicts)[:_MOST_CONFLICTS], [row for row in overloads if row[2] > 0])
