"""An unpaced line, unit by unit.

How long a unit takes at a station does not depend on when it comes. So those times are drawn first, and may then be
passed through any number of lines that differ in their buffers.
"""

from collections.abc import Sequence

import numpy as np

from taktline_service.jit import Floats, FloatTable, Ints, Record, kernel, width

from .periods import Periods, count_unit
from .routing import Routing
from .working import OCCUPIED, Workshop, break_down, work_on

_BLOCK_CELLS = 1 << 14  # so that a block stays in the processor's cache


class Block(Record):
    shop: Workshop
    times: FloatTable  # [unit, station], with the repairs
    next_unit: int  # its place in the order
    units: int = 0


class UnpacedLine(Record):
    periods: Periods
    copies: Ints  # [station]
    room: Ints  # [station]: the units that fit behind it, in the buffer and the next station
    left_at: Ints  # [station]: where its ring begins in `left`
    mask: Ints  # [station]: the ring's length, less 1
    left: Floats  # when the latest units left
    blocked: Floats  # [station]
    clock: float = 0.0
    units: int = 0


def new_block(shop: Workshop, first: int) -> Block:
    stations = len(shop.line.copies)
    return Block(shop=shop, times=np.zeros((max(_BLOCK_CELLS // stations, 16), stations)), next_unit=first)


def new_unpaced_line(line: Routing, periods: Periods, buffers: Sequence[int]) -> UnpacedLine:
    """It starts empty."""
    room = np.array(buffers, np.int64) + line.copies[1:]
    lengths = np.array([1 << (units - 1).bit_length() for units in [int(line.copies[0]), *room.tolist()]], np.int64)
    return UnpacedLine(
        periods=periods,
        copies=line.copies,
        room=room,
        left_at=lengths.cumsum() - lengths,
        mask=lengths - 1,
        left=np.zeros(int(lengths.sum())),
        blocked=np.zeros(len(lengths)),
    )


@kernel
def draw_block(block: Block, units: int) -> None:
    """The copies of a station draw their breakdowns as one, which comes to the same for lives with no memory."""
    shop, block.units = block.shop, units
    for unit in range(units):
        for station in range(width(block.times)):
            bench = shop.first_bench[station]
            for operator in range(shop.line.nobody):
                shop.free[operator] = 0.0
            time = work_on(shop, station, bench, block.next_unit)
            shop.spent[station, OCCUPIED] += time
            shop.breaks_at[bench] -= time
            while shop.breaks_at[bench] < 0:
                time += break_down(shop, station, bench)
            block.times[unit, station] = time
        block.next_unit = (block.next_unit + 1) * (block.next_unit + 1 < len(shop.line.order))


@kernel
def pass_block(line: UnpacedLine, block: Block) -> None:
    left, last = line.left, len(line.copies) - 1
    for row in range(block.units):
        unit, leaves = line.units, 0.0
        for station in range(last + 1):
            ring, mask = line.left_at[station], line.mask[station]
            done = max(leaves, left[ring + (unit - line.copies[station] & mask)]) + block.times[row, station]
            leaves = done
            if station < last:
                room = left[line.left_at[station + 1] + (unit - line.room[station] & line.mask[station + 1])]
                leaves = max(done, max(room, left[ring + (unit - 1 & mask)]))
                line.blocked[station] += leaves - done
            left[ring + (unit & mask)] = leaves
        line.clock = max(line.clock, leaves)
        line.units += 1
        count_unit(line.periods, line.clock)
