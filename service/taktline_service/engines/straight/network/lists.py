"""Lists of varying length in two flat arrays: those of `t` are `x[x_at[t]:x_at[t + 1]]`."""

from collections.abc import Sequence

import numpy as np

from taktline_service.problem.arrays import Ints


def packed(pairs: Ints, size: int) -> tuple[Ints, Ints]:
    """The second column as one list for each value of the first."""
    starts = np.concatenate(([0], np.cumsum(np.bincount(pairs[:, 0], minlength=size))))
    return starts, pairs[np.argsort(pairs[:, 0], kind="stable"), 1]


def pairs_of(rows: Sequence[tuple[int, int]]) -> Ints:
    return np.array(rows, np.int64).reshape(-1, 2)
