"""When the tasks of one station start and finish."""

import numpy as np

from taktline_service.jit import FloatTable, Ints, IntTable, Record, inline, subroutine, width
from taktline_service.jit.vectors import VECTOR_SIZE, Vector, highest, if_positive, maximum, read, repeat, total, write

from .arrays import Network
from .changeovers import changeover


class Schedule(Record):
    """One station, to which nodes are appended. A *row* is an operator after some of them: 2 * depth + side."""

    net: Network
    free: IntTable  # [row, model]: when the operator is free; the first two rows stay 0
    finish: IntTable  # [task, model], 0 for every task outside the station
    # The rest is kept only for a line with terms.
    benches: Ints  # [node]
    copies: Ints  # [depth]
    sums: FloatTable  # [row, column] of `Network.amounts`
    first: IntTable  # [row, model]: the operator's first task, or -1
    last: IntTable
    arrived: IntTable  # [side, model]: when the operator has changed over to the node that is being appended


def new_schedule(net: Network, benches: Ints | None = None) -> Schedule:
    tasks, models = net.time.shape
    first, last = np.full((2, (2 * tasks + 4) * net.changeovers.present, models), -1)
    benches = np.ones(tasks, np.int64) if benches is None else benches
    return Schedule(
        net=net,
        free=np.zeros((2 * tasks + 4, models), np.int64),
        finish=np.zeros_like(net.time),
        benches=np.maximum(benches, np.where(net.partner >= 0, benches[net.partner], 1)),
        copies=np.ones(tasks + 2, np.int64),
        sums=np.zeros((2 * tasks + 4, net.amounts.shape[1])),
        first=first,
        last=last,
        arrived=np.zeros((2, models), np.int64),
    )


@inline
def _change_over(schedule: Schedule, row: int, task: int) -> None:
    """From the row's last tasks to this one, which is negative for none."""
    net, known, time = schedule.net, -1, 0
    for model in range(width(net.time)):
        first, last, arrived = schedule.first[row, model], schedule.last[row, model], schedule.free[row, model]
        if task >= 0 and net.time[task, model]:
            if last >= 0 and last != known:
                one, other = (task, last) if net.backward else (last, task)
                known, time = last, changeover(net.changeovers, one, other, False)
            first, last, arrived = (first, task, arrived + time) if last >= 0 else (task, task, arrived)
        schedule.first[row + 2, model], schedule.last[row + 2, model] = first, last
        schedule.arrived[row & 1, model] = arrived


@subroutine
def _append_terms(schedule: Schedule, depth: int, node: int, side: int) -> None:
    net = schedule.net
    schedule.copies[depth + 1] = max(schedule.copies[depth], schedule.benches[node])
    for each in range(net.side_count):
        row, task = 2 * depth + each, node if each == side else net.partner[node]
        for column in range(width(net.amounts)):
            schedule.sums[row + 2, column] = schedule.sums[row, column] + (
                net.amounts[task, column] if task >= 0 else 0.0
            )
        if net.changeovers.present:
            _change_over(schedule, row, task)


@inline
def longest_return(schedule: Schedule, row: int, model: int, models: int) -> int:
    """From the operator's last task on this model to their first on any."""
    net, longest, known = schedule.net, 0, -1
    firsts, lasts = (schedule.last, schedule.first) if net.backward else (schedule.first, schedule.last)
    for other in range(models):
        if firsts[row, other] >= 0 and firsts[row, other] != known:
            known = firsts[row, other]
            longest = max(longest, changeover(net.changeovers, lasts[row, model], known, True))
    return longest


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
    if net.has_terms:
        _append_terms(schedule, depth, node, side)
    for at in range(0, width(net.time), VECTOR_SIZE):
        time, released = read(net.time, node, at), _released(schedule, node, at)
        free, facing_free = read(schedule.free, own, at), read(schedule.free, facing, at)
        start = maximum(released, read(schedule.arrived, side, at) if net.changeovers.present else free)
        if partner >= 0:
            facing_time, facing_released = read(net.time, partner, at), _released(schedule, partner, at)
            arrived = read(schedule.arrived, 1 - side, at) if net.changeovers.present else facing_free
            facing_start = maximum(facing_released, arrived)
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
    """A quicker `append` for a one-sided line, where nobody waits or changes over. It needs no `remove`."""
    time = schedule.net.time
    if schedule.net.has_terms:
        _append_terms(schedule, depth, task, 0)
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
