"""How the work differs from unit to unit, for a search that works on output."""

from typing import NamedTuple

from taktline_service.jit import FloatTable, Ints


class Variation(NamedTuple):
    """Times are in ticks, and the columns are those of `Problem.reserved`."""

    order: Ints  # a level launch order, which repeats
    spare: FloatTable  # [task, model]: the mean time that an option does not take
    variance: FloatTable  # [task, model]: from its spread, and from being an option
