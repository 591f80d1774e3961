"""Sets of tasks as words of 64 bits, with at least one bit to spare."""

import numpy as np
from numpy.typing import NDArray

from taktline_service.jit import Ints, IntTable, inline

Truths = NDArray[np.bool_]


def bit_sets(members: Truths) -> IntTable:
    """One for each row."""
    wide = np.zeros((len(members), 64 * (members.shape[1] // 64 + 1)), bool)
    wide[:, : members.shape[1]] = members
    return np.packbits(wide, axis=1, bitorder="little").view("<i8").astype(np.int64)


def members_of(bits: Ints, size: int) -> Truths:
    return np.unpackbits(bits.astype("<i8").view(np.uint8), axis=-1, count=size, bitorder="little").astype(bool)


@inline
def has(bits: Ints, task: int) -> bool:
    return (bits[task >> 6] >> (task & 63)) & 1 != 0


@inline
def flip(bits: Ints, task: int) -> None:
    bits[task >> 6] ^= 1 << (task & 63)
