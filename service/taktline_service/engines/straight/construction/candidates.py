"""Lists the nodes that a knapsack may choose from: the held load's, those that are due, and then the nearest."""

from taktline_service.jit import inline, subroutine
from taktline_service.jit.rng import below

from ..network.arrays import usable_sides
from .knapsack import MOST_CANDIDATES, empty, note_gains, note_shifts
from .layer import Beam
from .open_station import HERE, is_unplaced, must_wait, rewind, take


@inline
def _is_due(beam: Beam, node: int) -> bool:
    return beam.open_station.windows.last[node] + beam.delay <= beam.station


@subroutine
def _enlist(beam: Beam, node: int, open_sides: int, wanted: bool) -> None:
    """Unless it is `wanted`, a node is left out if its chain of predecessors would be too long for the station."""
    knapsack, station = beam.knapsack, beam.open_station
    net, candidate, before, chain = station.net, knapsack.count, 0, 0.0
    for i in range(net.before_at[node], net.before_at[node + 1]):
        if station.places.station[net.before[i]] == HERE:
            other = knapsack.number[net.before[i]]
            before, chain = before | 1 << other, max(chain, knapsack.chain[other])
    chain += beam.priorities.size[node] / (1 + (net.partner[node] >= 0))
    sides = usable_sides(net, node, open_sides)
    if candidate == MOST_CANDIDATES or not sides or not (wanted or chain <= station.capacity.cycle):
        return
    knapsack.number[node], knapsack.node[candidate] = candidate, node
    knapsack.before[candidate], knapsack.after[candidate], knapsack.chain[candidate] = before, 0, chain
    for other in range(candidate if before else 0):
        knapsack.after[other] |= (before >> other & 1) << candidate
    for side in range(2):
        knapsack.allowed[side] |= (sides >> side & 1) << candidate
    worth = beam.priorities.value[node] + beam.params.lag_price * beam.priorities.size[node]
    knapsack.worth[candidate] = worth + beam.params.late_price * station.capacity.cycle * _is_due(beam, node)
    note_gains(knapsack, candidate, 0.0, 0.0)
    note_shifts(knapsack, candidate, node, net.partner[node])
    take(station, candidate, node, 0)
    knapsack.count += 1


@inline
def list_candidates(beam: Beam, held_length: int, open_sides: int) -> None:
    """The held load's nodes come first. Of many released nodes only some are drawn, to leave room for successors."""
    knapsack, station = beam.knapsack, beam.open_station
    empty(knapsack)
    for i in range(held_length):
        _enlist(beam, beam.held[i] >> 1, open_sides, True)
    for sweep in range(2):
        at, first_released = 0, station.released_count[0]
        while at < station.released_count[knapsack.count] and knapsack.count < MOST_CANDIDATES:
            node, at = station.released[at], at + 1
            if is_unplaced(station, node) and not must_wait(station, node, beam.station):
                drawn = sweep and (at > first_released or below(beam.rng, first_released) < beam.params.most_released)
                if drawn or _is_due(beam, node):
                    _enlist(beam, node, open_sides, not sweep)
        beam.steps += at >> 6
    rewind(station, knapsack.count, 0)
    beam.steps += 2 + (knapsack.count >> 2)
