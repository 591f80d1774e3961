"""Simulated annealing of a launch order. A move is followed only until each station is back in its old state."""

import math
from collections.abc import Sequence

import numpy as np

from taktline_service.jit import Ints, IntTable, Record, inline, kernel, subroutine
from taktline_service.jit.rng import Rng, below, uniform

from .conveyor import Conveyor, pass_unit

_LONGEST_SWAP = 4
_NEAR = 8


class WorkingOrder(Record):
    line: Conveyor
    rng: Rng
    order: Ints
    trial: Ints  # `order`, but for the move that is being tried
    after: IntTable  # [station, 3 * unit]: what `pass_unit` gave
    best: Ints
    held: int = 0  # the units at each end that no move touches
    overload: int = 0
    best_overload: int = 0
    steps: int = 0
    rises: int = 0  # the moves tried that would add overload
    risen: float = 0.0  # and their sum


def new_working_order(line: Conveyor, order: Sequence[int], rng: Rng) -> WorkingOrder:
    now, trial, best = (np.array(order, np.int64) for _ in range(3))
    after = np.zeros((len(line.copies), 3 * len(order)), np.int64)
    working = WorkingOrder(line=line, rng=rng, order=now, trial=trial, after=after, best=best)
    anneal_order(working, 0, 0.0)
    return working


@subroutine
def _follow(work: WorkingOrder, start: int, gap: int, resume: int, end: int, keep: bool) -> int:
    """The change in overload if the units in [start, gap) and [resume, end) are those of `trial`."""
    line, trial, change, steps = work.line, work.trial, 0, 0
    for station in range(len(line.copies)):
        copies, after = line.copies[station], work.after[station]
        for first in range(start, min(start + copies, end)):
            unit, left, right = first, 0, 0
            if unit >= copies:
                left, right = after[3 * (unit - copies)], after[3 * (unit - copies) + 1]
            while unit < len(trial):
                left, right, overload = pass_unit(line, station, trial[unit], left, right)
                change += overload - after[3 * unit + 2]
                as_before = left == after[3 * unit] and right == after[3 * unit + 1]
                if keep:
                    after[3 * unit], after[3 * unit + 1], after[3 * unit + 2] = left, right, overload
                unit += copies
                steps += 1
                if as_before and unit >= end:
                    break
                if as_before and gap <= unit < resume:
                    unit = resume if copies == 1 else resume + (unit - resume) % copies
                    left, right = after[3 * (unit - copies)], after[3 * (unit - copies) + 1]
    work.steps += steps
    return change


@inline
def _swap(work: WorkingOrder) -> tuple[int, int, int, int]:
    """Two stretches of one length change places."""
    rng, size = work.rng, len(work.order) - 2 * work.held
    length = 1 if below(rng, 2) else 1 + below(rng, min(_LONGEST_SWAP, size >> 1))
    start = below(rng, size - 2 * length + 1)
    room, start = size - start - 2 * length + 1, start + work.held
    other = start + length + below(rng, room if below(rng, 2) else min(room, _NEAR))
    for i in range(length):
        work.trial[start + i], work.trial[other + i] = work.order[other + i], work.order[start + i]
    return start, start + length, other, other + length


@inline
def _shift_or_reverse(work: WorkingOrder) -> tuple[int, int, int, int]:
    """A stretch is reversed, or some units go from one of its ends to the other."""
    rng, size = work.rng, len(work.order) - 2 * work.held
    length = 2 + below(rng, min(size - 1, _NEAR << below(rng, 4)))
    start = work.held + below(rng, size - length + 1)
    kind, shift = below(rng, 3), 1 + below(rng, min(length - 1, 1 + below(rng, _NEAR)))
    for i in range(length):
        source = length - 1 - i if kind == 0 else (i + (shift if kind == 1 else length - shift)) % length
        work.trial[start + i] = work.order[start + source]
    return start, start + length, start + length, start + length


@kernel
def anneal_order(work: WorkingOrder, steps: int, temperature: float) -> None:
    """Anneals for about `steps`. The first call also works out the starting order's overload."""
    size = len(work.order)
    if work.steps == 0:
        work.overload = work.best_overload = _follow(work, 0, size, size, size, True)
        work.steps += 1
    limit = work.steps + steps
    while work.steps < limit and work.best_overload > 0 and size > 1:
        start, gap, resume, end = _swap(work) if below(work.rng, 2) else _shift_or_reverse(work)
        work.steps += 4 + ((end - start) >> 3)
        while start < end and work.trial[start] == work.order[start]:
            start += 1
        while start < end and work.trial[end - 1] == work.order[end - 1]:
            end -= 1
        if start == end:
            continue
        change = _follow(work, start, gap, resume, end, False)
        if change > 0:
            work.rises += 1
            work.risen += change
        if change > -temperature * math.log(uniform(work.rng)):
            for unit in range(start, end):
                work.trial[unit] = work.order[unit]
            continue
        work.overload += _follow(work, start, gap, resume, end, True)
        for unit in range(start, end):
            work.order[unit] = work.trial[unit]
        if work.overload < work.best_overload:
            work.best_overload = work.overload
            for unit in range(size):
                work.best[unit] = work.order[unit]
