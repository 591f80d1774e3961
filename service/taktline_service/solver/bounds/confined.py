"""What follows from the stations that each task is confined to."""

import numpy as np

from taktline_service.problem.arrays import EITHER, LEFT, NONE, RIGHT

from ..network.arrays import Windows
from ..network.graph import Graph


def overfull(graph: Graph, cycle: int, windows: Windows) -> bool:
    """Whether the nodes confined to the line's start, its end or one station are more than fits there."""
    resources, count = graph.resources(cycle), len(windows.open_sides)
    times = resources.need
    for sides in (EITHER, LEFT, RIGHT) if graph.problem.two_sided else (LEFT,):
        chosen = graph.sides & ~sides == 0
        places = np.bitwise_count(windows.open_sides & sides).astype(np.int64)
        work = np.zeros((3, count, times.shape[1]), np.int64)
        alone = chosen & (windows.first == windows.last)
        np.add.at(work[0], windows.last[chosen], times[chosen])
        np.add.at(work[1], count - 1 - windows.first[chosen], times[chosen])
        np.add.at(work[2], windows.first[alone], times[alone])
        work[:2] = work[:2].cumsum(axis=1)
        extra = resources.extra_copies * sides.bit_count()
        room = [places.cumsum() + extra, places[::-1].cumsum() + extra, places * resources.most_copies]
        if (resources.operators_for(work) > room).any():
            return True
    return False


def forced_operators(graph: Graph, cycle: int, windows: Windows) -> int:
    """The operators needed by the tasks that have only one possible station."""
    fixed, count = np.flatnonzero(windows.first == windows.last), len(windows.open_sides)
    station, sides = windows.first[fixed], graph.sides[fixed]
    resources = graph.resources(cycle)
    work, used = np.zeros((count, len(resources.capacity)), np.int64), np.zeros(count, np.int64)
    np.add.at(work, station, resources.need[fixed])
    np.bitwise_or.at(used, station, np.where(graph.problem.partner[fixed] != NONE, EITHER, sides % EITHER))
    return int(np.maximum(np.bitwise_count(used), resources.operators_for(work)).sum())


def forced_moves(graph: Graph, cycle: int, windows: Windows) -> int:
    """Tasks whose current place is ruled out, and the fewest others that must leave an overloaded operator."""
    problem, resources = graph.problem, graph.resources(cycle)
    station, side = problem.current_station, problem.current_side if problem.two_sided else np.zeros_like(windows.first)
    placed = station != NONE
    barred = placed & ((station < windows.first) | (station > windows.last))
    usable = graph.sides & windows.open_sides[np.clip(station, 0, len(windows.open_sides) - 1)]
    barred |= placed & (side != NONE) & (usable >> np.maximum(side, 0) & 1 == 0)
    staying = np.flatnonzero(placed & ~barred & (side != NONE))
    places = 2 * station[staying] + side[staying]
    loads = np.zeros((2 * len(windows.open_sides), len(resources.capacity)), np.int64)
    np.add.at(loads, places, resources.need[staying])
    evicted = 0
    for place in np.flatnonzero((loads > resources.most).any(axis=1)):
        shortest_first = np.sort(resources.need[staying[places == place]], axis=0)
        evicted += int((shortest_first.cumsum(axis=0) > resources.most).sum(axis=0).max())
    return int(barred.sum()) + evicted


def moves_to_spare_operators(graph: Graph, operators: int) -> int:
    """Each operator of the starting plan beyond this many must hand over all their tasks."""
    problem = graph.problem
    side = problem.current_side if problem.two_sided else np.zeros_like(problem.current_side)
    _, tasks = np.unique(
        (2 * problem.current_station + side)[(problem.current_station != NONE) & (side != NONE)], return_counts=True
    )
    return int(np.sort(tasks)[: max(len(tasks) - operators, 0)].sum())
