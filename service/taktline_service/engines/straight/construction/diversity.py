"""Chooses a layer's parents for being unlike each other as well as good.

The best children mostly differ by a task or two, and would all run into the same dead end.
"""

import math

from taktline_service.jit import inline, subroutine, width
from taktline_service.jit.vectors import count_bits

from .layer import Beam


@inline
def _distance(beam: Beam, one: int, other: int) -> int:
    """The nodes that only one of two partial plans has placed."""
    placed, count = beam.plans.placed, 0
    for word in range(width(placed)):
        count += count_bits(placed[one, word] ^ placed[other, word])
    return count


@subroutine
def choose_parents(beam: Beam, count: int) -> int:
    """Brings the chosen rows to the front of the queue, which holds `count`. Returns how many they are."""
    params, queue, key = beam.params, beam.queue, beam.plans.key
    price = params.likeness_price * beam.open_station.capacity.cycle
    for chosen in range(1, min(count, params.parents)):
        best = chosen
        for at in range(chosen, count):
            key[queue[at]] += price * math.exp(-_distance(beam, queue[chosen - 1], queue[at]) / params.likeness_range)
            if key[queue[at]] < key[queue[best]]:
                best = at
        queue[chosen], queue[best] = queue[best], queue[chosen]
        beam.steps += count * (8 + width(beam.plans.placed)) >> 7
    return min(count, params.parents)
