"""The partial plans that a search remembers. Each is the set of tasks that it leaves, at a level: its stations."""

import numpy as np

from taktline_service.jit import Floats, Ints, IntTable, Record, inline, subroutine, width

NO_STATE = 0  # so that fresh memory needs no filling
ROOT = 1
_COLUMNS = 7
SIGNATURE, LEVEL, PARENT, LAST_CHILD, SAME_BUCKET, LEFT, RIGHT = range(_COLUMNS)


class States(Record):
    unplaced: IntTable  # [state]: a bit set of tasks
    links: IntTable  # [state, column]
    key: Floats  # [state]: lower goes first; it rises with each visit
    first_key: Floats
    buckets: Ints  # the latest state by signature
    queues: Ints  # [level]: the top of a skew heap of the states that have loads left to try
    count: int = ROOT + 1


def new_states(everyone: Ints, levels: int, memory: int) -> States:
    """With the empty plan queued, and room for about `memory` bytes."""
    room = memory // (8 * (len(everyone) + _COLUMNS + 2))
    states = States(
        unplaced=np.zeros((room, len(everyone)), np.int64),
        links=np.zeros((room, _COLUMNS), np.int64),
        key=np.zeros(room),
        first_key=np.zeros(room),
        buckets=np.zeros(1 << (room // 4).bit_length(), np.int64),
        queues=np.zeros(levels, np.int64),
    )
    states.unplaced[ROOT], states.queues[0] = everyone, ROOT
    return states


@subroutine
def _merged(states: States, one: int, other: int) -> int:
    """The top of two heaps together."""
    links, key, tail = states.links, states.key, NO_STATE
    while one != NO_STATE and other != NO_STATE:
        if key[other] < key[one]:
            one, other = other, one
        links[tail, LEFT], tail = one, one
        one, links[tail, RIGHT] = links[tail, RIGHT], links[tail, LEFT]
    links[tail, LEFT] = one + other
    return links[NO_STATE, LEFT]


@inline
def enqueue(states: States, state: int) -> None:
    level = states.links[state, LEVEL]
    states.links[state, LEFT] = states.links[state, RIGHT] = NO_STATE
    states.queues[level] = _merged(states, states.queues[level], state)


@inline
def dequeue(states: States, level: int) -> int:
    state = states.queues[level]
    states.queues[level] = _merged(states, states.links[state, LEFT], states.links[state, RIGHT])
    return state


@inline
def is_known(states: States, unplaced: Ints, signature: int, level: int) -> bool:
    """Whether another state leaves the same tasks after no more stations."""
    state = states.buckets[signature & (len(states.buckets) - 1)]
    while state != NO_STATE:
        same = states.links[state, SIGNATURE] == signature and states.links[state, LEVEL] <= level
        for word in range(width(states.unplaced) if same else 0):
            same &= states.unplaced[state, word] == unplaced[word]
        if same:
            return True
        state = states.links[state, SAME_BUCKET]
    return False


@inline
def remember(states: States, parent: int, unplaced: Ints, signature: int, key: float) -> int:
    """Adds a child. The caller has seen to the room."""
    state, bucket = states.count, signature & (len(states.buckets) - 1)
    links = states.links[state]
    links[SIGNATURE], links[LEVEL], links[PARENT] = signature, states.links[parent, LEVEL] + 1, parent
    links[SAME_BUCKET], states.buckets[bucket], states.key[state] = states.buckets[bucket], state, key
    for word in range(len(unplaced)):
        states.unplaced[state, word] = unplaced[word]
    states.first_key[state] = key
    states.count += 1
    return state
