"""Cyclic best-first search: it goes round the levels, and at each gives the best waiting state some children."""

from taktline_service.jit import Floats, Ints, IntTable, Record, inline, kernel, subroutine, width
from taktline_service.jit.vectors import VECTOR_SIZE, exceeds, lowest_bit, read, repeat, write

from .candidates import End, list_candidates
from .legs import ON_IN_LEG, Legs, list_usable
from .loads import Loads, begin_loads, is_dominated, next_load, resume_after
from .states import LAST_CHILD, LEVEL, NO_STATE, SIGNATURE, States, dequeue, enqueue, is_known, remember

RUNNING, FOUND, EXHAUSTED, OUT_OF_MEMORY = range(4)
FORWARD, BACKWARD, NARROWER = range(3)  # the end at which a state's next station is


class Search(Record):
    states: States
    loads: Loads
    front: End
    back: End
    legs: Legs  # of a U, whose only end is the front
    weight: IntTable  # [task, measure]: the resources, and whatever else is limited at every station
    most_weight: IntTable  # [0, measure]: of a station
    due: IntTable  # [0, measure]: what the parent's next station must take
    value: Floats  # [task]: what placing it takes off a key
    task_signature: Ints
    at_back: Ints  # [state]: whether its children add a station at the line's end
    stations: int
    direction: int
    visit_children: int  # a visit to a state ends with this many children
    visit_steps: int  # or with the first child after this many steps
    revisit_price: float  # on its key
    outcome: int = RUNNING
    level: int = -1
    parent: int = NO_STATE
    children: int = 0  # at this visit
    visit_end: int = 0


@inline
def _weigh_parent(search: Search) -> bool:
    """Works out what is due, and tells whether one station can take that."""
    unplaced, later = search.states.unplaced[search.parent], search.stations - search.level - 1
    counted = ON_IN_LEG if search.loads.twinned else -1
    for measure in range(width(search.due)):
        search.due[0, measure] = -later * search.most_weight[0, measure]
    for at in range(0, width(search.due), VECTOR_SIZE):
        due = read(search.due, 0, at)
        for word in range(len(unplaced)):
            bits = unplaced[word] & counted
            while bits:
                due = due + read(search.weight, 64 * word + lowest_bit(bits), at)
                bits &= bits - 1
        if exceeds(due, read(search.most_weight, 0, at)):
            return False
        write(search.due, 0, at, due)
    return True


@subroutine
def _choose_legs(search: Search) -> None:
    """Sets the parent's room and usable tasks. At its first visit, a copy of it is queued for the next choice."""
    states, legs, parent = search.states, search.legs, search.parent
    choice, unplaced = legs.first + legs.of_state[parent], states.unplaced[parent]
    for resource in range(width(legs.capacity)):
        search.loads.room[0, resource] = legs.capacity[choice, resource]
    list_usable(legs, search.front, unplaced, choice)
    if choice == legs.last or states.links[parent, LAST_CHILD] != NO_STATE:
        return
    if states.count == len(states.key):
        search.outcome = OUT_OF_MEMORY
        return
    copy = remember(states, parent, unplaced, states.links[parent, SIGNATURE], states.first_key[parent])
    states.links[copy, LEVEL], legs.of_state[copy] = search.level, legs.of_state[parent] + 1
    enqueue(states, copy)


@subroutine
def _visit_next(search: Search) -> None:
    states, loads = search.states, search.loads
    for _ in range(len(states.queues)):
        search.level = (search.level + 1) % len(states.queues)
        if states.queues[search.level] != NO_STATE:
            break
    if states.queues[search.level] == NO_STATE:
        search.outcome = EXHAUSTED
        return
    search.parent = parent = dequeue(states, search.level)
    loads.steps += 32 + len(loads.size)
    if not _weigh_parent(search):
        search.level -= 1
        return
    if loads.twinned:
        _choose_legs(search)
    unplaced, room = states.unplaced[parent], loads.room[0, 0]
    if search.direction != BACKWARD:
        list_candidates(search.front, loads.size, room, search.legs.usable if loads.twinned else unplaced)
    if search.direction != FORWARD:
        list_candidates(search.back, loads.size, room, unplaced)
    at_back = search.back.count < search.front.count if search.direction == NARROWER else search.direction == BACKWARD
    end = search.back if at_back else search.front
    search.at_back[parent], search.children, search.visit_end = at_back, 0, loads.steps + search.visit_steps
    begin_loads(loads, end, unplaced, room - search.due[0, 0])
    if states.links[parent, LAST_CHILD] != NO_STATE:
        resume_after(loads, end, states.unplaced[states.links[parent, LAST_CHILD]])


@inline
def _takes_its_due(search: Search) -> bool:
    for at in range(0, width(search.due), VECTOR_SIZE):
        weight = repeat(0)
        for i in range(search.loads.depth):
            weight = weight + read(search.weight, search.loads.load[i], at)
        if exceeds(read(search.due, 0, at), weight):
            return False
    return True


@subroutine
def _add_child(search: Search) -> None:
    states, loads, parent = search.states, search.loads, search.parent
    signature, key, left = states.links[parent, SIGNATURE], states.first_key[parent], 0
    for i in range(loads.depth):
        signature ^= search.task_signature[loads.load[i]]
        key -= search.value[loads.load[i]]
    loads.steps += 32
    if is_known(states, loads.unplaced, signature, search.level + 1):
        return
    if states.count == len(states.key):
        search.outcome = OUT_OF_MEMORY
        return
    child = remember(states, parent, loads.unplaced, signature, key)
    for word in range(len(loads.unplaced)):
        left |= loads.unplaced[word]
    if left == 0:
        search.outcome = FOUND
    elif states.links[child, LEVEL] < search.stations:
        enqueue(states, child)
    search.children += 1
    if search.children >= search.visit_children or loads.steps > search.visit_end:
        states.links[parent, LAST_CHILD], loads.depth = child, -1
        states.key[parent] += search.revisit_price
        enqueue(states, parent)


@kernel
def branch(search: Search, steps: int) -> None:
    """Searches on for about `steps`. Once found, the plan is the last state's ancestry."""
    loads = search.loads
    last_step = loads.steps + steps
    while search.outcome == RUNNING and loads.steps < last_step:
        if loads.depth < 0:
            _visit_next(search)
        else:
            end = search.back if search.at_back[search.parent] else search.front
            if next_load(loads, end, last_step) and _takes_its_due(search) and not is_dominated(loads, end):
                _add_child(search)
