"""How the arrays of a problem and of a plan are written.

Tasks keep the order of `Line.tasks`. Stations count from 0, side 0 is the left (or only) side and
side 1 the right. Times are whole ticks.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Staff = Mapping[int, tuple[int, ...]]  # by operator, as `Operators` indexes them: a person for each copy

LEFT, RIGHT, EITHER = 1, 2, 3  # masks: side `s` is allowed when `mask >> s & 1`
NONE = -1
NO_LIMIT = 1 << 30


class Group(NamedTuple):
    """Tasks that must, or must not, share a station or an operator."""

    tasks: tuple[int, ...]
    by_operator: bool


class Layout(NamedTuple):
    """A plan without its times. `rank` orders the tasks of one operator, lowest first."""

    station: Ints
    side: Ints
    rank: Ints
    staff: Staff | None = None  # on a line with people
    crew: Ints | None = None  # with crews: the numbers of its operators on its side, as a mask
    leg: Ints | None = None  # on a U: 0 on the way in, and 1 on the way out
    # With work spaces, by task and reserved column: the lowest takes a space first. `rank` if None. Starts will do.
    turns: Ints | None = None

    @property
    def arrays(self) -> tuple[Ints, Ints, Ints]:
        return self.station, self.side, self.rank
