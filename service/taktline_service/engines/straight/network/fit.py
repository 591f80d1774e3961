"""Whether scheduled work fits an operator, and by how much it misses.

Branching and the bounds schedule nothing: they compare sums of needs with the capacities of `resources.py`.
"""

import math
from fractions import Fraction

import numpy as np

from taktline_service.jit import Floats, FloatTable, Ints, IntTable, Record, inline, subroutine, width
from taktline_service.jit.vectors import VECTOR_SIZE, Vector, exceeds, maximum, read, repeat, total
from taktline_service.problem.compiled import Problem

from .timing import Schedule, append, longest_return


class Capacity(Record):
    """What one operator may take on. Without a plant's terms, only `cycle` counts."""

    cycle: int
    window: Floats  # [copies]: the latest end on any model
    last_finish: Ints  # [copies]: the same, rounded down
    weights: FloatTable  # [demand, model], of the averages; one row of 0 without an overrun
    scale: float  # what a row adds up to
    limits: Floats


def _rounded_down(value: Fraction) -> float:
    return float(value) if float(value) <= value else math.nextafter(float(value), 0)


def new_capacity(problem: Problem, cycle: int, most_copies: int) -> Capacity:
    terms = problem.terms
    window = np.array([_rounded_down(terms.window(copies * cycle)) for copies in range(most_copies + 1)])
    return Capacity(
        cycle=cycle,
        window=window,
        last_finish=np.minimum(window, 1 << 62).astype(np.int64),
        weights=np.array(
            [mix.weights for mix in terms.mix.demands] if terms.mix else [np.zeros(problem.reserved.shape[1])]
        ),
        scale=terms.mix.scale if terms.mix else 1,
        limits=np.array([limit.amount for limit in terms.limits], float),
    )


def amounts_of(problem: Problem) -> FloatTable:
    """What `Network.amounts` holds for each task: its variance by model, its spare time by demand, and its uses."""
    terms, size = problem.terms, problem.size
    if not terms.changes_fit:
        return np.zeros((size, 0))
    variance = (problem.reserved > 0) * (0.0 if terms.variance is None else terms.variance[:, None])
    spare = [mix.spare for mix in terms.mix.demands] if terms.mix else [np.zeros(size)]
    return np.ascontiguousarray(np.column_stack((variance, *spare, *(limit.uses for limit in terms.limits))))


@inline
def _amount(schedule: Schedule, row: int, column: int, added: int, removed: int) -> float:
    amounts, amount = schedule.net.amounts, schedule.sums[row, column]
    if added >= 0:
        amount += amounts[added, column] - (amounts[removed, column] if removed >= 0 else 0.0)
    return amount


@subroutine
def _miss(capacity: Capacity, schedule: Schedule, row: int, copies: int, added: int, removed: int) -> float:
    """The rule of `Line.overrun` and the limits: the ticks by which an operator misses them, or 0.

    With a task `added`, perhaps in the place of one `removed`, it is the least that they could miss by.
    """
    net, demands, models, miss = schedule.net, len(capacity.weights), width(capacity.weights), 0.0
    for demand in range(demands):
        average = -_amount(schedule, row, models + demand, added, removed)
        for model in range(models):
            finish = schedule.free[row, model]
            if added >= 0:
                finish += net.time[added, model] - (net.time[removed, model] if removed >= 0 else 0)
            elif finish and net.changeovers.present:
                finish += longest_return(schedule, row, model, models)
            variance = _amount(schedule, row, model, added, removed)
            end = finish + (math.sqrt(variance) if variance > 0 else 0.0)
            miss += max(end - capacity.window[copies], 0.0) if demand == 0 else 0.0
            average += capacity.weights[demand, model] * end
        miss += max(average - capacity.scale * copies * capacity.cycle, 0.0) / capacity.scale
    for limit in range(len(capacity.limits)):
        over = _amount(schedule, row, models + demands + limit, added, removed) - capacity.limits[limit]
        if over > 0:
            miss += capacity.cycle * min(over / (capacity.limits[limit] + 1), 1e3)
    return miss


@inline
def append_and_test(capacity: Capacity, schedule: Schedule, depth: int, node: int, side: int) -> bool:
    """Appends the node in any case, and tells whether both operators still keep pace."""
    finish = append(schedule, depth, node, side)
    if not schedule.net.has_terms:
        return finish <= capacity.cycle
    copies = schedule.copies[depth + 1]
    if finish > capacity.last_finish[copies] or _miss(capacity, schedule, 2 * depth + 2 + side, copies, -1, -1):
        return False
    return schedule.net.partner[node] < 0 or not _miss(capacity, schedule, 2 * depth + 3 - side, copies, -1, -1)


@inline
def has_room(capacity: Capacity, schedule: Schedule, row: int, task: int) -> bool:
    """A quick test: whether the task would fit after this row with no wait and no changeover."""
    time = schedule.net.time
    end = read(schedule.free, row, 0) + read(time, task, 0)
    for at in range(VECTOR_SIZE, width(time), VECTOR_SIZE):
        end = maximum(end, read(schedule.free, row, at) + read(time, task, at))
    if not schedule.net.has_terms:
        return not exceeds(end, repeat(capacity.cycle))
    copies = max(schedule.copies[row >> 1], schedule.benches[task])
    return not (exceeds(end, repeat(capacity.last_finish[copies])) or _miss(capacity, schedule, row, copies, task, -1))


@inline
def has_room_instead(capacity: Capacity, schedule: Schedule, row: int, task: int, other: int) -> bool:
    """The same for `other` in the place of a task that the operator has, at a station without copies."""
    time = schedule.net.time
    if schedule.net.has_terms:
        return not _miss(capacity, schedule, row, 1, other, task)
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
    """By how much an operator's schedule misses. It is 0 exactly when it fits. A place with no room is closed."""
    if not schedule.net.has_terms:
        return least_overload(schedule.free, row, room, place)
    miss = _miss(capacity, schedule, row, schedule.copies[row >> 1] if room[place, 0] else 0, -1, -1)
    return int(miss) + (miss > int(miss))
