"""Moves and unevenness, as kernels count them. A *place* is one side of one station: 2 * station + side."""

import numpy as np

from taktline_service.jit import Floats, FloatTable, Record, inline, subroutine, width
from taktline_service.problem.compiled import Problem

from .arrays import Network, Places


class RealLoads(Record):
    """Scaled so that the sum of the squared loads ranks plans as smoothness does."""

    time: FloatTable  # [task, model]
    load: FloatTable  # [place, model]
    share: Floats  # [station]: of its load, for each copy


def new_real_loads(problem: Problem, stations: int, unit: float) -> RealLoads:
    """With no load yet. Times are in multiples of `unit` ticks."""
    time = problem.times * np.sqrt(problem.shares) / unit
    return RealLoads(time=time, load=np.zeros((2 * stations, len(problem.shares))), share=np.ones(stations))


@inline
def _task_moves(current: Places, task: int, place: int) -> int:
    station = current.station[task]
    return station >= 0 and (station != place >> 1 or current.side[task] == 1 - (place & 1))


@inline
def moves_at(net: Network, current: Places, node: int, place: int) -> int:
    """How many of the node's tasks count as moved when it is at this place."""
    partner = net.partner[node]
    return _task_moves(current, node, place) + (_task_moves(current, partner, place ^ 1) if partner >= 0 else 0)


@subroutine
def shift_real_load(net: Network, real: RealLoads, node: int, source: int, target: int) -> float:
    """Moves a node's load between places, and returns the change in unevenness."""
    change, task = 0.0, node
    while task >= 0 and source != target:
        for model in range(width(real.time)):
            time = real.time[task, model]
            gained, lost = time + 2 * real.load[target, model], time - 2 * real.load[source, model]
            change += time * (gained * real.share[target >> 1] + lost * real.share[source >> 1])
            real.load[source, model] -= time
            real.load[target, model] += time
        task, source, target = net.partner[node] if task == node else -1, source ^ 1, target ^ 1
    return change
