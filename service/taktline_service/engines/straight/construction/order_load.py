"""Looks for an order in which a knapsack's chosen nodes fit their station."""

import math

from taktline_service.jit import inline, subroutine
from taktline_service.jit.rng import uniform
from taktline_service.jit.vectors import lowest_bit

from ..network.timing import append, busy_time, remove
from .knapsack import side_of
from .layer import Beam
from .open_station import rewind, take, try_append

_SAME_SIDE = 0.1  # what an arc within one side counts for, beside one across the station
_PAIR = 2.0  # and a pair, which waits least when it comes first


@inline
def _measure_chains(beam: Beam) -> None:
    """How often each node's chains of successors cross the station. The other operator would wait for such a node."""
    knapsack = beam.knapsack
    for candidate in range(knapsack.count - 1, -1, -1):
        chain = _PAIR * (beam.open_station.net.partner[knapsack.node[candidate]] >= 0)
        successors = knapsack.after[candidate] & knapsack.chosen
        while successors:
            other, successors = lowest_bit(successors), successors & (successors - 1)
            crosses = side_of(knapsack, other) != side_of(knapsack, candidate)
            chain = max(chain, knapsack.chain[other] + (1.0 if crosses else _SAME_SIDE))
        knapsack.chain[candidate] = chain


@inline
def _next_candidate(beam: Beam, depth: int, waiting: int, noise: float) -> int:
    """Or -1 if one of them no longer fits."""
    knapsack, params, station = beam.knapsack, beam.params, beam.open_station
    schedule, cycle = station.schedule, station.capacity.cycle
    best, best_score, unseen = -1, -math.inf, waiting
    while unseen:
        candidate, unseen = lowest_bit(unseen), unseen & (unseen - 1)
        if knapsack.before[candidate] & waiting:
            continue
        node, side = knapsack.node[candidate], side_of(knapsack, candidate)
        fits = try_append(station, depth, node, side)
        remove(schedule, node)
        if not fits:
            return -1
        busy = busy_time(schedule, 2 * depth + 2) + busy_time(schedule, 2 * depth + 3) - beam.priorities.work[node]
        delay = params.order_wait_price * busy + params.order_start_price * busy_time(schedule, 2 * depth + side)
        score = cycle * (params.crossing_appeal * knapsack.chain[candidate] + noise * uniform(beam.rng))
        if score - delay / beam.models > best_score:
            best, best_score = candidate, score - delay / beam.models
    return best


@subroutine
def order_load(beam: Beam) -> int:
    """Lays the chosen nodes out in the open station, and returns how many they are, or 0 if no order was found."""
    knapsack, station = beam.knapsack, beam.open_station
    _measure_chains(beam)
    for attempt in range(beam.params.orders):
        depth, waiting = 0, knapsack.chosen
        while waiting:
            candidate = _next_candidate(beam, depth, waiting, beam.params.order_noise * (1 + attempt))
            if candidate < 0:
                break
            append(station.schedule, depth, knapsack.node[candidate], side_of(knapsack, candidate))
            take(station, depth, knapsack.node[candidate], side_of(knapsack, candidate))
            depth, waiting = depth + 1, waiting ^ 1 << candidate
        beam.steps += 1 + (depth >> 1)
        if not waiting:
            return depth
        rewind(station, depth, 0)
    return 0
