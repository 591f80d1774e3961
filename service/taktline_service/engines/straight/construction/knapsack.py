"""One station as a knapsack: a few candidate nodes, of which some are chosen for each side, in no order.

Candidates are numbered in precedence order, and a set of them is the bits of one word. A *choice* is a candidate on a
side: 2 * candidate + side.
"""

import math

import numpy as np

from taktline_service.jit import Floats, Ints, IntTable, Record, inline, width
from taktline_service.jit.vectors import VECTOR_SIZE, highest, maximum, padded, read, repeat, write

from ..network.graph import Graph

MOST_CANDIDATES = 62
CHOICES = 2 * MOST_CANDIDATES
NO_CHANGE = 2 * CHOICES  # a *change* is a choice, or CHOICES more if its candidate comes from the other side
TENURES = 16
_REMEMBERED = 1 << 12


class Knapsack(Record):
    need: IntTable  # [task, resource], in ticks
    room: IntTable  # one row: what an operator has of each
    number: Ints  # [node]: which candidate it is, if it is one
    node: Ints  # [candidate]
    before: Ints  # [candidate]: the set of its predecessors
    after: Ints
    allowed: Ints  # [side]: the set of those that may be there
    worth: Floats  # [candidate]
    chain: Floats  # [candidate]: scratch, for the length of its chains
    shift: IntTable  # [change, side * resources + resource]: what it adds to the loads
    excess: IntTable  # the loads less the room, and a row of scratch
    tabu: IntTable  # [exchange % TENURES, side]: the set of those that may then neither enter nor leave it
    changes: IntTable  # those that would leave a side, and those that would enter it
    gains: Floats  # [change]
    tried: Ints  # signatures of loads that need not be looked at again
    count: int = 0  # of the candidates
    chosen: int = 0
    right: int = 0  # the set of those on the right side
    signature: int = 0  # of the chosen nodes
    value: float = 0.0  # their worth
    too_little: float = 0.0  # the most worth that the beam has turned down
    now: int = 0  # the row of `tabu`


def new_knapsack(graph: Graph, cycle: int) -> Knapsack:
    resources = graph.resources(cycle)
    need = padded((resources.need * resources.ticks).astype(np.int64))
    columns = graph.problem.side_count * need.shape[1]
    node, before, after = np.zeros((3, MOST_CANDIDATES), np.int64)
    worth, chain = np.zeros((2, MOST_CANDIDATES))
    return Knapsack(
        need=need,
        room=padded(np.ceil(resources.capacity * resources.ticks).astype(np.int64)[None]),
        number=np.zeros(len(need), np.int64),
        node=node,
        before=before,
        after=after,
        allowed=np.zeros(2, np.int64),
        worth=worth,
        chain=chain,
        shift=padded(np.zeros((NO_CHANGE + 1, columns), np.int64)),
        excess=padded(np.zeros((2, columns), np.int64)),
        tabu=np.zeros((TENURES, 2), np.int64),
        changes=np.zeros((2, MOST_CANDIDATES + 1), np.int64),
        gains=np.zeros(NO_CHANGE + 1),
        tried=np.zeros(_REMEMBERED, np.int64),
    )


@inline
def empty(knapsack: Knapsack) -> None:
    knapsack.count = knapsack.chosen = knapsack.right = knapsack.signature = knapsack.allowed[0] = knapsack.allowed[
        1
    ] = 0
    knapsack.value, knapsack.too_little = 0.0, -math.inf
    for row in range(TENURES):
        knapsack.tabu[row, 0] = knapsack.tabu[row, 1] = 0
    for at in range(0, width(knapsack.excess), VECTOR_SIZE):
        write(knapsack.excess, 0, at, repeat(0) - read(knapsack.room, 0, at % width(knapsack.room)))


@inline
def note_shifts(knapsack: Knapsack, candidate: int, node: int, partner: int) -> None:
    shift, resources, left, right = knapsack.shift, width(knapsack.need), 2 * candidate, 2 * candidate + 1
    for at in range(0, resources, VECTOR_SIZE):
        own, facing = read(knapsack.need, node, at), read(knapsack.need, partner, at) if partner >= 0 else repeat(0)
        write(shift, left, at, own)
        if width(shift) > resources:
            write(shift, left, resources + at, facing)
            write(shift, right, at, facing)
            write(shift, right, resources + at, own)
            write(shift, CHOICES + left, at, own - facing)
            write(shift, CHOICES + left, resources + at, facing - own)
            write(shift, CHOICES + right, at, facing - own)
            write(shift, CHOICES + right, resources + at, own - facing)


@inline
def note_gains(knapsack: Knapsack, candidate: int, left_cost: float, right_cost: float) -> None:
    gains, worth, left, right = knapsack.gains, knapsack.worth[candidate], 2 * candidate, 2 * candidate + 1
    gains[left], gains[right] = worth - left_cost, worth - right_cost
    gains[CHOICES + left], gains[CHOICES + right] = right_cost - left_cost, left_cost - right_cost


@inline
def is_overloaded(knapsack: Knapsack) -> bool:
    most = repeat(0)
    for at in range(0, width(knapsack.excess), VECTOR_SIZE):
        most = maximum(most, read(knapsack.excess, 0, at))
    return highest(most) > 0


@inline
def side_of(knapsack: Knapsack, candidate: int) -> int:
    return knapsack.right >> candidate & 1


@inline
def is_new(knapsack: Knapsack, signature: int) -> bool:
    return knapsack.tried[signature & (len(knapsack.tried) - 1)] != signature


@inline
def remember(knapsack: Knapsack, signature: int) -> None:
    knapsack.tried[signature & (len(knapsack.tried) - 1)] = signature
