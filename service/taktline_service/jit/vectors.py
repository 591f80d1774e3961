"""Four columns of a table in one vector register, so that a schedule for four models costs what one does.

Each function is plain NumPy when interpreted, and one or two instructions when compiled. Tables have a multiple of
four columns.
"""

import math
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from .records import IntTable

VECTOR_SIZE = 4
Vector = Annotated[NDArray[np.int64], VECTOR_SIZE]


def read(table: IntTable, row: int, at: int) -> Vector:
    return table[row, at : at + VECTOR_SIZE].copy()


def write(table: IntTable, row: int, at: int, values: Vector) -> None:
    table[row, at : at + VECTOR_SIZE] = values


def repeat(value: int) -> Vector:
    return np.full(VECTOR_SIZE, value, np.int64)


def maximum(a: Vector, b: Vector) -> Vector:
    return np.maximum(a, b)


def if_positive(test: Vector, then: Vector, otherwise: Vector) -> Vector:
    return np.where(test > 0, then, otherwise)


def total(values: Vector) -> int:
    return int(values.sum())


def highest(values: Vector) -> int:
    return int(values.max())


def exceeds(a: Vector, b: Vector) -> bool:
    """In any column."""
    return bool((a > b).any())


def lowest_bit(word: int) -> int:
    """The index of a non-zero word's lowest set bit."""
    return (int(word) & -int(word)).bit_length() - 1


def count_bits(word: int) -> int:
    return (int(word) & (1 << 64) - 1).bit_count()


def aligned_zeros(shape: tuple[int, ...]) -> IntTable:
    """No vector of it straddles two cache lines, which would slow down reading what was just written."""
    size = math.prod(shape)
    cells = np.zeros(size + VECTOR_SIZE, np.int64)
    return cells[-cells.ctypes.data // cells.itemsize % VECTOR_SIZE :][:size].reshape(shape)


def padded(table: IntTable) -> IntTable:
    """The table with zero columns added up to a whole number of vectors."""
    wide = aligned_zeros((table.shape[0], -(-table.shape[1] // VECTOR_SIZE) * VECTOR_SIZE))
    wide[:, : table.shape[1]] = table
    return wide
