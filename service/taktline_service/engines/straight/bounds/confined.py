"""What follows from the stations that each task is confined to."""

import numpy as np

from taktline_service.problem.arrays import EITHER, LEFT, NONE, RIGHT
from taktline_service.problem.features import STRAIGHT, valid_for

from ..network.arrays import Windows
from ..network.graph import Graph

_MOST_ENDS = 200
_ROUNDING = 1e-9  # more than a sum of doubles gains


@valid_for(STRAIGHT, otherwise=False)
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
    return bool(graph.problem.allowed_stations) and fullest_stretch(graph, cycle, windows) > 1 + _ROUNDING


def fullest_stretch(graph: Graph, cycle: int, windows: Windows) -> float:
    """The highest share of a stretch's capacity that the tasks confined to it need.

    A stretch runs from the first station of a task that needs fixed equipment to the last station of another.
    """
    resources, bound = graph.resources(cycle), list(graph.problem.allowed_stations)
    starts, ends = (np.unique(each[bound])[:_MOST_ENDS] for each in (windows.first, windows.last))
    start, end = np.searchsorted(starts, windows.first, "right") - 1, np.searchsorted(ends, windows.last)
    inside = (start >= 0) & (end < len(ends))
    work = np.zeros((len(starts), len(ends), len(resources.capacity)))
    np.add.at(work, (start[inside], end[inside]), resources.need[inside] / resources.capacity)
    work = work[::-1].cumsum(axis=0)[::-1].cumsum(axis=1).max(axis=2)
    before = np.append(0, np.bitwise_count(windows.open_sides).astype(np.int64).cumsum())
    places = before[ends + 1] - before[starts, None]
    room = np.minimum(places + resources.extra_copies * graph.problem.side_count, places * resources.most_copies)
    return float((work / np.maximum(room, 1)).max())


@valid_for(STRAIGHT, otherwise=0)
def forced_operators(graph: Graph, cycle: int, windows: Windows) -> int:
    """The operators needed by the tasks that have only one possible station."""
    fixed, count = np.flatnonzero(windows.first == windows.last), len(windows.open_sides)
    station, sides = windows.first[fixed], graph.sides[fixed]
    resources = graph.resources(cycle)
    work, used = np.zeros((count, len(resources.capacity)), np.int64), np.zeros(count, np.int64)
    np.add.at(work, station, resources.need[fixed])
    np.bitwise_or.at(used, station, np.where(graph.problem.partner[fixed] != NONE, EITHER, sides % EITHER))
    return int(np.maximum(np.bitwise_count(used), resources.operators_for(work)).sum())
