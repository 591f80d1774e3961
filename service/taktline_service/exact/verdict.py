"""What an exact search found out."""

from typing import NamedTuple

from taktline_service.problem.arrays import Layout


class Verdict(NamedTuple):
    """With no layout and no `impossible`, nothing is known beyond the bound."""

    layout: Layout | None = None
    impossible: bool = False  # no plan exists within the caps
    proven: bool = False  # there is a layout, and no plan within the caps is better
    bound: int = 0  # no plan within the caps has a lower objective; 0 for smoothness and for no objective
