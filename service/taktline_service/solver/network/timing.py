"""When the tasks of one station start and finish."""

import numpy as np

from ..compiler import IntTable, Record, inline, width
from ..compiler.vectors import VECTOR_SIZE, Vector, highest, if_positive, maximum, read, repeat, total, write
from .arrays import Network


class Schedule(Record):
    """One station, to which nodes are appended. A *row* is an operator after some of them: 2 * depth + side."""

    net: Network
    free: IntTable  # [row, model]: when the operator is free; the first two rows stay 0
    finish: IntTable  # [task, model], 0 for every task outside the station


def new_schedule(net: Network) -> Schedule:
    tasks, models = net.time.shape
    return Schedule(net=net, free=np.zeros((2 * tasks + 4, models), np.int64), finish=np.zeros_like(net.time))


@inline
def _released(schedule: Schedule, task: int, at: int) -> Vector:
    """When the task's predecessors have finished."""
    net, moment = schedule.net, repeat(0)
    for i in range(net.pred_at[task], net.pred_at[task + 1]):
        moment = maximum(moment, read(schedule.finish, net.pred[i], at))
    return moment


@inline
def append(schedule: Schedule, depth: int, node: int, side: int) -> int:
    """Times a node after the station's first `depth` nodes. Returns when the later operator is done."""
    net = schedule.net
    own, facing, partner = 2 * depth + side, 2 * depth + 1 - side, net.partner[node]
    done = repeat(0)
    for at in range(0, width(net.time), VECTOR_SIZE):
        time, released = read(net.time, node, at), _released(schedule, node, at)
        free, facing_free = read(schedule.free, own, at), read(schedule.free, facing, at)
        start = maximum(released, free)
        if partner >= 0:
            facing_time, facing_released = read(net.time, partner, at), _released(schedule, partner, at)
            facing_start = maximum(facing_released, facing_free)
            lag = time - facing_time if net.backward else repeat(0)
            joint = maximum(start, facing_start - lag)
            start = if_positive(facing_time, joint, start)
            facing_end = if_positive(time, joint + lag, facing_start) + facing_time
            write(schedule.finish, partner, at, if_positive(facing_time, facing_end, facing_released))
            facing_free = if_positive(facing_time, facing_end, facing_free)
        # A task that the model lacks passes precedence on, and holds up nobody.
        write(schedule.finish, node, at, if_positive(time, start + time, released))
        free = if_positive(time, start + time, free)
        write(schedule.free, own + 2, at, free)
        write(schedule.free, facing + 2, at, facing_free)
        done = maximum(done, maximum(free, facing_free))
    return highest(done)


@inline
def append_unhindered(schedule: Schedule, depth: int, task: int) -> None:
    """A quicker `append` for a one-sided line, where nobody waits. It needs no `remove`."""
    time = schedule.net.time
    for at in range(0, width(time), VECTOR_SIZE):
        write(schedule.free, 2 * depth + 2, at, read(schedule.free, 2 * depth, at) + read(time, task, at))


@inline
def remove(schedule: Schedule, node: int) -> None:
    """Takes an appended node out of the station again."""
    partner = schedule.net.partner[node]
    for at in range(0, width(schedule.finish), VECTOR_SIZE):
        write(schedule.finish, node, at, repeat(0))
        write(schedule.finish, partner if partner >= 0 else node, at, repeat(0))


@inline
def busy_time(schedule: Schedule, row: int) -> int:
    """When the operator is free, summed over the models."""
    summed = repeat(0)
    for at in range(0, width(schedule.free), VECTOR_SIZE):
        summed = summed + read(schedule.free, row, at)
    return total(summed)


@inline
def end_time(schedule: Schedule, row: int) -> int:
    """When the operator is free on every model."""
    end = repeat(0)
    for at in range(0, width(schedule.free), VECTOR_SIZE):
        end = maximum(end, read(schedule.free, row, at))
    return highest(end)
