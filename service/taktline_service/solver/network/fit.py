"""Whether work fits an operator, and by how much it misses. No other kernel compares work with the cycle time."""

from ..compiler import IntTable, Record, inline, width
from ..compiler.vectors import VECTOR_SIZE, Vector, exceeds, maximum, read, repeat, total
from .timing import Schedule, append


class Capacity(Record):
    """What one operator may take on."""

    cycle: int


@inline
def append_and_test(capacity: Capacity, schedule: Schedule, depth: int, node: int, side: int) -> bool:
    """Appends the node in any case, and tells whether both operators still keep pace."""
    return append(schedule, depth, node, side) <= capacity.cycle


@inline
def has_room(capacity: Capacity, schedule: Schedule, row: int, task: int) -> bool:
    """A quick test: whether the task would fit after this row if it had nothing to wait for."""
    time = schedule.net.time
    end = read(schedule.free, row, 0) + read(time, task, 0)
    for at in range(VECTOR_SIZE, width(time), VECTOR_SIZE):
        end = maximum(end, read(schedule.free, row, at) + read(time, task, at))
    return not exceeds(end, repeat(capacity.cycle))


@inline
def has_room_instead(capacity: Capacity, schedule: Schedule, row: int, task: int, other: int) -> bool:
    """The same for `other` in the place of a task that the operator has."""
    time = schedule.net.time
    for at in range(0, width(time), VECTOR_SIZE):
        if exceeds(read(schedule.free, row, at) - read(time, task, at) + read(time, other, at), repeat(capacity.cycle)):
            return False
    return True


@inline
def excess(load: Vector, room: IntTable, place: int, at: int) -> Vector:
    """By how much some columns of a load pass the room at a place."""
    return maximum(load - read(room, place, at), repeat(0))


@inline
def least_overload(loads: IntTable, row: int, room: IntTable, place: int) -> int:
    """By how much a row of loads misses in any order, summed over its columns."""
    over = repeat(0)
    for at in range(0, width(loads), VECTOR_SIZE):
        over = over + excess(read(loads, row, at), room, place, at)
    return total(over)


@inline
def overload(capacity: Capacity, schedule: Schedule, row: int, room: IntTable, place: int) -> int:
    """By how much an operator's schedule misses. It is 0 exactly when it fits."""
    return least_overload(schedule.free, row, room, place)
