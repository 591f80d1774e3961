"""A paced line, cycle by cycle.

When a unit will be done does not depend on later stops, since operators work on through them. So a cycle ends at the
latest of: one cycle time after it began, and each due unit's finish plus the part of the cycle that follows its window.

A bench's *own time* stands still during its repairs. Breakdowns are only taken as far as the line has come, since one
operator may be on the next unit when the bench breaks down under the other.
"""

from collections.abc import Sequence

import numpy as np

from taktline_service.jit import Floats, FloatTable, Ints, Record, inline, kernel, subroutine

from .periods import Periods, count_unit
from .working import BLOCKED, OCCUPIED, STOPPING, Workshop, break_down, work_on


class PacedLine(Record):
    shop: Workshop
    periods: Periods
    cycle: float
    unit: Ints  # [station]: the place in the order of its next unit
    turn: Ints  # [station]: which of its copies gets that unit
    due_after: Ints  # [station]: whole cycles from a unit's entry to the cycle in which its window ends
    rest: Floats  # [station]: of that cycle
    done_at: Ints  # [station]: where its ring begins in `done`
    done: Floats  # in own time, for the units in the window
    free: FloatTable  # [bench, operator], in own time
    busy_until: Floats  # [bench], in own time
    reached: Floats  # [bench]: the latest own time that is known to have passed
    lost: Floats  # [bench]: by how much its own time is behind
    clock: float = 0.0
    units: int = 0


def new_paced_line(shop: Workshop, periods: Periods, cycle: int, windows: Sequence[int], first: int) -> PacedLine:
    """It starts full, with every operator on time. `first` is a place in the order."""
    benches, window = len(shop.breaks_at), np.array(windows, np.int64)
    due_after = (window - 1) // cycle
    return PacedLine(
        shop=shop,
        periods=periods,
        cycle=cycle,
        unit=(first - shop.first_bench) % len(shop.line.order),
        turn=np.zeros(len(window), np.int64),
        due_after=due_after,
        rest=((due_after + 1) * cycle - window).astype(float),
        done_at=(due_after + 1).cumsum() - (due_after + 1),
        done=np.zeros(int((due_after + 1).sum())),
        free=np.zeros((benches, shop.line.nobody)),
        busy_until=np.zeros(benches),
        reached=np.zeros(benches),
        lost=np.zeros(benches),
    )


@inline
def _repair(paced: PacedLine, station: int, bench: int) -> None:
    paced.reached[bench] = paced.shop.breaks_at[bench]
    paced.lost[bench] += break_down(paced.shop, station, bench)


@inline
def _enter(paced: PacedLine, station: int, bench: int) -> float:
    """Gives the own time at which the unit that enters now will be done."""
    shop, free, busy_until = paced.shop, paced.free[bench], paced.busy_until[bench]
    while shop.breaks_at[bench] < min(busy_until, paced.clock - paced.lost[bench]):
        _repair(paced, station, bench)
    paced.reached[bench] = now = max(paced.reached[bench], paced.clock - paced.lost[bench])
    shop.breaks_at[bench] += max(now - busy_until, 0.0)  # it does not wear while it is idle
    for operator in range(len(free)):
        shop.free[operator] = max(free[operator], now)
    paced.busy_until[bench] = done = work_on(shop, station, bench, paced.unit[station])
    for operator in range(len(free)):
        free[operator] = shop.free[operator]
    shop.spent[station, OCCUPIED] += done - max(now, busy_until)
    return done


@inline
def _by_clock(paced: PacedLine, station: int, bench: int, own_time: float) -> float:
    """0 for one that has passed."""
    if own_time <= paced.reached[bench]:
        return 0.0
    while paced.shop.breaks_at[bench] < own_time:
        _repair(paced, station, bench)
    return own_time + paced.lost[bench]


@subroutine
def _note_stop(paced: PacedLine, cause: int, length: float, end: float) -> None:
    shop = paced.shop
    shop.spent[cause, STOPPING] += length
    for station in range(len(paced.unit)):
        for bench in range(shop.first_bench[station], shop.first_bench[station] + shop.line.copies[station]):
            idle = end - paced.busy_until[bench] - paced.lost[bench]
            shop.spent[station, BLOCKED] += max(min(idle, length), 0.0)


@kernel
def run_paced(paced: PacedLine, cycles: int) -> None:
    shop, line = paced.shop, paced.shop.line
    for _ in range(cycles):
        end, cause = paced.clock + paced.cycle, -1
        for station in range(len(paced.unit)):
            turn, lag, copies = paced.turn[station], paced.due_after[station], line.copies[station]
            done = _enter(paced, station, shop.first_bench[station] + turn)
            paced.unit[station] = (paced.unit[station] + 1) * (paced.unit[station] + 1 < len(line.order))
            paced.turn[station] = (turn + 1) * (turn + 1 < copies)
            if lag:
                ring = paced.done_at[station]
                paced.done[ring + paced.units % (lag + 1)] = done
                done, turn = paced.done[ring + (paced.units + 1) % (lag + 1)], (turn - lag) % copies
            due = _by_clock(paced, station, shop.first_bench[station] + turn, done) + paced.rest[station]
            if due > end:
                end, cause = due, station
        if cause >= 0:
            _note_stop(paced, cause, end - paced.clock - paced.cycle, end - paced.rest[cause])
        paced.clock = end
        paced.units += 1
        count_unit(paced.periods, end)
