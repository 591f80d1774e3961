"""The walk and the set-up between two tasks, as kernels look them up."""

import numpy as np

from taktline_service.jit import Ints, IntTable, Record, inline
from taktline_service.problem.terms.changeovers import Changeovers

_SCATTER = 2654435761  # Knuth's multiplier, which spreads neighbouring pairs over the table


class ChangeoverTable(Record):
    present: bool
    zone: Ints  # [task]
    walk: IntTable  # [zone, zone]
    set_ups: IntTable  # open addressing: a pair's code or -1, its set-up, and its set-up when returning


def new_changeover_table(changeovers: Changeovers | None) -> ChangeoverTable:
    if changeovers is None:
        nothing = np.zeros((0, 0), np.int64)
        return ChangeoverTable(present=False, zone=np.zeros(0, np.int64), walk=nothing, set_ups=nothing)
    pairs = changeovers.pairs
    table = np.zeros((2 << len(pairs).bit_length(), 3), np.int64)
    table[:, 0] = -1
    waiting, slot = np.arange(len(pairs)), pairs * _SCATTER >> 16 & len(table) - 1
    while len(waiting):
        free = table[slot, 0] < 0
        table[slot[free], 0] = pairs[waiting[free]]
        placed = table[slot, 0] == pairs[waiting]
        table[slot[placed], 1:] = changeovers.set_up[waiting[placed]]
        waiting, slot = waiting[~placed], slot[~placed] + 1 & len(table) - 1
    return ChangeoverTable(present=True, zone=changeovers.zone, walk=changeovers.walk, set_ups=table)


@inline
def changeover(table: ChangeoverTable, one: int, other: int, returning: bool) -> int:
    code, mask = one * len(table.zone) + other, len(table.set_ups) - 1
    slot = code * _SCATTER >> 16 & mask
    while table.set_ups[slot, 0] != code and table.set_ups[slot, 0] >= 0:
        slot = slot + 1 & mask
    return table.walk[table.zone[one], table.zone[other]] + table.set_ups[slot, 1 + returning]
