"""A launch order to repeat for good, whose end must suit its beginning."""

from collections.abc import Sequence

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline_service.jit.rng import new_rng
from taktline_service.problem.launches import exact_units, share_out
from taktline_service.search.stop import StopCondition

from .annealing import anneal_order, new_working_order
from .conveyor import new_conveyor
from .search import TURN_STEPS, even_spread, temperatures
from .stations import StationWork, can_add_up

_PASSES, _TURNS = 3, 10
_HELD_SHARE = 8  # one unit in this many is held in a pass


def repeating_order(line: Line, stations: Sequence[StationWork], stop: StopCondition) -> list[int]:
    """The same plan always gets the same order, unless it is stopped.

    Each pass anneals the order between two copies of a stretch that it holds, and the next holds another.
    """
    counts = share_out(line, exact_units(line))
    best = order = even_spread(counts)
    if not can_add_up(stations, 3 * len(order)) or max(counts) == len(order):
        return best
    conveyor, rng = new_conveyor(stations, counts), new_rng(np.random.default_rng(0))

    def overload(order: list[int]) -> int:
        """Of one round, once the line has settled."""
        return (
            new_working_order(conveyor, 3 * order, rng).overload - new_working_order(conveyor, 2 * order, rng).overload
        )

    held = len(order) // _HELD_SHARE
    for _ in range(_PASSES):
        if not overload(best):
            break
        order = order[len(order) // _PASSES :] + order[: len(order) // _PASSES]
        work = new_working_order(conveyor, order + order[:held], rng)
        work.held = held
        for temperature in temperatures(work, stop, _TURNS):
            if not stop.reason:
                anneal_order(work, TURN_STEPS, temperature)
        order = work.best[: len(order)].tolist()
        best = min(best, order, key=overload)
    return best
