"""The bound of `search/moves/` as a question for CP-SAT, which settles it where much of the plan is wrong."""

from itertools import islice

import numpy as np

from taktline_service.exact import Covering
from taktline_service.problem.arrays import NONE, Ints
from taktline_service.problem.features import STRAIGHT, valid_for
from taktline_service.search.moves import MoveBound
from taktline_service.search.moves.conditions import bit_set, members
from taktline_service.search.moves.places import kept_sides, ruled_out

from ..network.arrays import Windows
from ..network.graph import Graph
from ..network.lists import pairs_of

_MOST_CONFLICTS = 50_000


def _overloaded(graph: Graph, cycle: int, places: Ints, operators: int) -> list[Ints]:
    """The tasks of each place that has more than so many operators can do. NONE is no place."""
    resources, tasks = graph.resources(cycle), np.flatnonzero(places != NONE)
    loads = np.zeros((places.max() + 1, len(resources.capacity)), np.int64)
    np.add.at(loads, places[tasks], resources.need[tasks])
    return [
        np.flatnonzero(places == place) for place in np.flatnonzero((loads > operators * resources.most).any(axis=1))
    ]


@valid_for(STRAIGHT, otherwise=None)
def covering(graph: Graph, cycle: int, windows: Windows, bound: MoveBound) -> Covering | None:
    """What the moved tasks must cover, wherever they go: each two rivals, and each overload."""
    problem, resources = graph.problem, graph.resources(cycle)
    barred = ruled_out(problem, windows.first, windows.last)
    station, side = np.where(barred, NONE, problem.current_station), kept_sides(problem)
    kept = np.flatnonzero(~barred).tolist()
    others = bit_set(kept)
    rivals = ((task, other) for task in kept for other in members(bound.rivals[task] & others & (1 << task) - 1))
    operator = np.where((station != NONE) & (side != NONE), 2 * station + side, NONE)
    overloads = [
        (tasks, need, int(need.sum()) - operators * int(room))
        for places, operators in ((operator, 1), (station, problem.side_count))
        for tasks in _overloaded(graph, cycle, places, operators)
        for need, room in zip(resources.need[tasks].T, resources.most, strict=True)
    ]
    conflicts = pairs_of(list(islice(rivals, _MOST_CONFLICTS)))
    return Covering(int(barred.sum()), conflicts, [row for row in overloads if row[2] > 0])
