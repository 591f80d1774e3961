"""Lists a station's loads that are full, undominated, and large enough for the later stations to take the rest."""

from taktline_service.jit import Ints, IntTable, Record, inline, subroutine, width
from taktline_service.jit.vectors import VECTOR_SIZE, exceeds, lowest_bit, read, write

from ..network.bit_sets import flip, has
from .candidates import End, has_between, list_sums
from .legs import follows_its_twin


class Loads(Record):
    """A load is a rising list of positions among an end's candidates. Listing can pause at any step."""

    need: IntTable  # [task, resource]
    size: Ints  # [task]: its first need
    alone: bool  # there is no other resource
    twinned: bool  # the line is a U, as in `legs`
    shift: int  # the bits of a size that `sums` leaves out
    sums: IntTable
    unplaced: Ints  # the bit set of the tasks that the load leaves
    ready: Ints  # the same for those of them that miss no predecessor, and for some twins of the load's
    load: Ints  # [depth]: a task
    room: IntTable  # [depth, resource]
    cursor: Ints  # [depth]: the position to try next
    most_idle: Ints  # [depth]: of the first resource, in any load that is still of use
    depth: int = -1  # negative once all are listed
    fresh: bool = True  # no task has been added to this very load
    steps: int = 0


@inline
def _fits(loads: Loads, task: int) -> bool:
    for at in range(0, width(loads.need), VECTOR_SIZE):
        if exceeds(read(loads.need, task, at), read(loads.room, loads.depth, at)):
            return False
    return True


@inline
def _fits_instead(loads: Loads, task: int, other: int, first: int) -> bool:
    """Whether `other` fits in the task's place. From resource `first` on, it must do so however full the load gets."""
    for resource in range(width(loads.need)):
        room = loads.room[loads.depth, resource] if resource < first else 0
        if loads.need[other, resource] - loads.need[task, resource] > room:
            return False
    return True


@inline
def _is_open(loads: Loads, end: End, position: int) -> bool:
    return end.missing[end.candidates[position]] == 0 and not (loads.twinned and follows_its_twin(end, position))


@inline
def _flip_placed(loads: Loads, task: int) -> None:
    flip(loads.unplaced, task)
    flip(loads.ready, task)
    if loads.twinned:
        flip(loads.unplaced, task ^ 1)


@inline
def _take(loads: Loads, end: End, position: int) -> None:
    depth, task = loads.depth, end.candidates[position]
    idle = loads.most_idle[depth]
    if loads.alone:  # a later load that leaves this task out is full only if it has no room for it
        loads.most_idle[depth] = min(idle, loads.size[task] - 1)
    for word in range(len(loads.ready)):
        bits = end.dominators[task, word] & loads.ready[word] & loads.unplaced[word]
        while bits:
            other = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            if end.position[other] < position and (loads.alone or _fits_instead(loads, task, other, 1)):
                idle = min(idle, loads.size[other] - loads.size[task] - 1)
    for at in range(0, width(loads.need), VECTOR_SIZE):
        write(loads.room, depth + 1, at, read(loads.room, depth, at) - read(loads.need, task, at))
    _flip_placed(loads, task)
    for i in range(end.after_at[task], end.after_at[task + 1]):
        end.missing[end.after[i]] -= 1
        if end.missing[end.after[i]] == 0:
            flip(loads.ready, end.after[i])
    loads.load[depth], loads.most_idle[depth + 1] = task, idle
    loads.cursor[depth], loads.cursor[depth + 1] = end.skip[position], position + 1
    loads.depth, loads.fresh = depth + 1, True
    loads.steps += 4


@inline
def _put_back(loads: Loads, end: End) -> None:
    loads.depth, loads.fresh = loads.depth - 1, False
    if loads.depth >= 0:
        task = loads.load[loads.depth]
        _flip_placed(loads, task)
        for i in range(end.after_at[task], end.after_at[task + 1]):
            if end.missing[end.after[i]] == 0:
                flip(loads.ready, end.after[i])
            end.missing[end.after[i]] += 1


@inline
def is_dominated(loads: Loads, end: End) -> bool:
    """Whether a ready task could be added or, by Jackson's rule, take another's place."""
    for word in range(len(loads.ready)):
        ready = loads.ready[word] & loads.unplaced[word]
        bits = 0 if loads.alone else ready
        while bits:
            if _fits(loads, 64 * word + lowest_bit(bits)):
                return True
            bits &= bits - 1
        for i in range(loads.depth):
            bits = end.dominators[loads.load[i], word] & ready
            while bits:
                if _fits_instead(loads, loads.load[i], 64 * word + lowest_bit(bits), width(loads.need)):
                    return True
                bits &= bits - 1
    return False


@subroutine
def begin_loads(loads: Loads, end: End, unplaced: Ints, most_idle: int) -> None:
    list_sums(end, loads.size, loads.shift, loads.sums)
    for word in range(len(unplaced)):
        loads.unplaced[word], loads.ready[word] = unplaced[word], 0
    for position in range(end.count):
        if end.missing[end.candidates[position]] == 0:
            flip(loads.ready, end.candidates[position])
    loads.depth, loads.cursor[0], loads.most_idle[0], loads.fresh = 0, 0, most_idle, False
    loads.steps += end.count * (8 + width(loads.sums)) >> 2


@subroutine
def resume_after(loads: Loads, end: End, unplaced: Ints) -> None:
    """Moves a list that has just begun past the load that leaves these tasks."""
    for position in range(end.count):
        if not has(unplaced, end.candidates[position]) and _is_open(loads, end, position):
            _take(loads, end, position)
    _put_back(loads, end)


@inline
def _may_fill(loads: Loads, end: End, position: int) -> bool:
    """Whether the candidates from this position on might leave little enough idle."""
    room, idle = loads.room[loads.depth, 0], loads.most_idle[loads.depth]
    lost = end.count - position if loads.shift else 0  # each size is rounded down by less than one cell
    low = max(((room - idle) >> loads.shift) - lost, 0)
    return idle >= 0 and has_between(loads.sums[position], low, room >> loads.shift)


@inline
def next_load(loads: Loads, end: End, last_step: int) -> bool:
    """True at a load that no later candidate fits. False at the last step, or when all are listed."""
    while loads.depth >= 0 and loads.steps < last_step:
        depth = loads.depth
        position = loads.cursor[depth]
        while position < end.count and not (_is_open(loads, end, position) and _fits(loads, end.candidates[position])):
            position = end.skip[position]
            loads.steps += 1
        loads.steps += 1
        if position < end.count and _may_fill(loads, end, position):
            _take(loads, end, position)
        elif position == end.count and loads.fresh and loads.room[depth, 0] <= loads.most_idle[depth]:
            loads.fresh = False
            return True
        else:
            _put_back(loads, end)
    return False
