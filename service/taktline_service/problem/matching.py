"""Which of today's stations is which of a new plan's, when stations may be inserted and removed."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]


def best_matching(before: Ints, after: Ints, lengths: tuple[int, int]) -> Ints:
    """For each old station its new one, or -1, in the same order. `lengths` counts the old and the new stations.

    Task `t` stays if `before[t]` is matched with `after[t]`. The most tasks stay; then the fewest stations are
    inserted or removed; then the most keep their number.
    """
    chain = _heaviest_chain(before, after, lengths)
    matched = np.full(lengths[0], -1, np.int64)
    for (old, new), (next_old, next_new) in pairwise(chain):
        low, high = sorted((new - old, next_new - next_old))
        shift = min(max(low, 0), high)
        for station in range(max(old, new - shift) + 1, min(next_old, next_new - shift)):
            matched[station] = station + shift
    for old, new in chain[1:-1]:
        matched[old] = new
    return matched


def _heaviest_chain(before: Ints, after: Ints, lengths: tuple[int, int]) -> list[tuple[int, int]]:
    """The matched pairs that share tasks, between a pair before the line's start and one past its end.

    Other pairs need no search: between two of these, as many stations are matched as the shorter stretch has.
    """
    unit = max(lengths) + 2
    pairs, stays = np.unique(before * unit + after, return_counts=True)
    old, new = np.r_[-1, pairs // unit, lengths[0]], np.r_[-1, pairs % unit, lengths[1]]
    shift = new - old
    value = np.r_[0, stays * unit**2, 0] + unit + (shift == 0)
    previous = np.zeros(len(old), np.int64)
    for first, last in pairwise([*(np.flatnonzero(np.diff(old)) + 1).tolist(), len(old)]):
        between = np.minimum(old[first] - old[:first], new[first:last, None] - new[:first]) - 1
        unshifted = shift[first:last, None] * shift[:first] <= 0
        reached = np.where(between < 0, -1, value[:first] + between * (unit + unshifted))
        previous[first:last] = reached.argmax(axis=1)
        value[first:last] += reached.max(axis=1)
    chain = [len(old) - 1]
    while chain[-1]:
        chain.append(int(previous[chain[-1]]))
    return list(zip(old[chain[::-1]].tolist(), new[chain[::-1]].tolist(), strict=True))
