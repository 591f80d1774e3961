"""What an exact search found out."""

from typing import NamedTuple

from taktline_service.problem.arrays import Ints, Layout
from taktline_service.problem.features import STRAIGHT

MODELLED = STRAIGHT  # for any other feature, nothing is decided


class Verdict(NamedTuple):
    """With no layout and no `impossible`, nothing is known beyond the bound."""

    layout: Layout | None = None
    impossible: bool = False  # no plan exists within the caps
    proven: bool = False  # there is a layout, and no plan within the caps is better
    bound: int = 0  # no plan within the caps has a lower objective; 0 for smoothness and for no objective


class Covering(NamedTuple):
    """What a set of moved tasks must meet."""

    forced: int  # how many move in any case; they are in none of the rest
    conflicts: Ints  # [pair, 2]: one of the two moves
    overloads: list[tuple[Ints, Ints, int]]  # tasks, their sizes, and how much of that must move
