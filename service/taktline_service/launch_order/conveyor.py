"""The stations as kernels see them, and what one unit does to one station.

Whatever the waits, a step ends at `max(left + a, right + b)`, where `left` and `right` are how late the two operators
start. An operator's steps with no wait between them form one *block*, so most units take a few additions.
"""

import math
from collections.abc import Sequence

import numpy as np

from taktline_service.jit import Ints, IntTable, Record, inline

from .stations import StationWork, Step

NEVER = -(1 << 60)  # as `a` or `b`: that operator's start has no bearing
Block = tuple[int, int, int]  # a, b and its work


class Conveyor(Record):
    """Only the stations at which some order could cause overload. Times are in ticks."""

    tick: int  # in millionths
    model_count: int
    copies: Ints  # [station]
    interval: Ints
    window: Ints
    last: IntTable  # [station * models + model]: for each side, its last block's a and b, and its range in `blocks`
    blocks: IntTable  # a, b and work; an operator's last comes first


def new_conveyor(stations: Sequence[StationWork], counts: Sequence[int]) -> Conveyor:
    kept, last, blocks = [], [], list[Block]()
    for work in stations:
        alike = work.first_alike
        blocks_of = {variant: _blocks(work.steps[variant], work) for variant in set(alike)}
        by_model = [blocks_of[variant] for variant in alike]
        ends = [max(side[0][:2]) for sides, count in zip(by_model, counts, strict=True) if count for side in sides]
        if max(ends) > work.interval:
            kept.append(work)
            for side in (side for sides in by_model for side in sides):
                last.append((*side[0][:2], len(blocks), len(blocks) + len(side)))
                blocks += side
    paces = [(work.interval, work.window) for work in kept]
    tick = math.gcd(*(time for row in (*blocks, *paces) for time in row if time > 0)) or 1
    table = np.array(last, np.int64).reshape(-1, 4)
    table[:, :2] //= tick
    return Conveyor(
        tick=tick,
        model_count=len(counts),
        copies=np.array([max(work.station.copies, 1) for work in kept], np.int64),
        interval=np.array([work.interval // tick for work in kept], np.int64),
        window=np.array([work.window // tick for work in kept], np.int64),
        last=table.reshape(-1, 8),
        blocks=np.array(blocks, np.int64).reshape(-1, 3) // tick,
    )


def _blocks(steps: list[Step], work: StationWork) -> list[list[Block]]:
    """For each side, from its last block back to the first that can pass the window."""
    latest = work.window - work.interval
    free = [(0, NEVER), (NEVER, 0), (NEVER, NEVER)]
    sides: list[list[Block]] = [[(*start, 0)] for start in free[:2]]
    finishes: list[tuple[int, int]] = []
    for side, time, after in steps:
        a, b = free[side]
        for other in after:
            a, b = max(a, finishes[other][0]), max(b, finishes[other][1])
        a, b = (a, NEVER) if b + latest <= a else (NEVER, b) if a + latest <= b else (a, b)
        if time:
            joined = sides[side].pop()[2] if (a, b) == free[side] else 0
            free[side] = a, b = (a if a == NEVER else a + time), (b if b == NEVER else b + time)
            sides[side].append((a, b, joined + time))
        finishes.append((a, b))
    return [[side[-1], *(block for block in side[-2::-1] if max(block[:2]) > work.interval)] for side in sides]


@inline
def _work_left(line: Conveyor, first: int, end: int, left: int, right: int, window: int) -> int:
    total = 0
    for block in range(first, end):
        past = max(left + line.blocks[block, 0], right + line.blocks[block, 1]) - window
        total += max(0, min(past, line.blocks[block, 2]))
    return total


@inline
def pass_unit(line: Conveyor, station: int, model: int, left: int, right: int) -> tuple[int, int, int]:
    """Given how late the operators start on a unit: how late they start on their next, and the overload."""
    last, window, interval = line.last[station * line.model_count + model], line.window[station], line.interval[station]
    left_end, right_end = max(left + last[0], right + last[1]), max(left + last[4], right + last[5])
    overload = 0
    if left_end > window:
        overload += _work_left(line, last[2], last[3], left, right, window)
    if right_end > window:
        overload += _work_left(line, last[6], last[7], left, right, window)
    return max(0, min(left_end, window) - interval), max(0, min(right_end, window) - interval), overload
