"""What a plan is to stay within, or what it uses."""

from typing import NamedTuple

from taktline_service.problem.arrays import NO_LIMIT


class Aim(NamedTuple):
    cycle: int
    stations: int
    operators: int = NO_LIMIT
    moves: int = NO_LIMIT


def within(inner: Aim, outer: Aim) -> bool:
    return all(a <= b for a, b in zip(inner, outer, strict=True))
