"""Random numbers for kernels. The caller owns the state, so that threads cannot disturb each other's draws."""

import numpy as np

from . import Record, inline

SEEDS = 1 << 32, 1 << 62


class Rng(Record):
    state: int


def new_rng(source: np.random.Generator) -> Rng:
    return Rng(state=int(source.integers(*SEEDS)))


@inline
def _draw(rng: Rng) -> int:
    """32 bits from Marsaglia's multiply-with-carry generator, whose state fits a signed word."""
    rng.state = 2083801278 * (rng.state & 0xFFFFFFFF) + (rng.state >> 32)
    return rng.state & 0xFFFFFFFF


@inline
def below(rng: Rng, limit: int) -> int:
    return _draw(rng) * limit >> 32


@inline
def uniform(rng: Rng) -> float:
    """Strictly between 0 and 1."""
    return (_draw(rng) + 0.5) / (1 << 32)
