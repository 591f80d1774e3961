"""Crossover at the cuts where two plans have done the same tasks. Between two cuts, the better stretch is taken."""

from typing import NamedTuple

import numpy as np

from taktline_service.problem.arrays import Floats, Layout


class Costed(NamedTuple):
    layout: Layout
    costs: Floats  # [station]


def splice(kept: Costed, offered: Costed) -> Costed:
    """Both have the same stations. A tie goes to the one offered."""
    count, (one, other) = len(kept.costs), (kept.layout.station, offered.layout.station)
    crossing = np.bincount(np.minimum(one, other), minlength=count) - np.bincount(
        np.maximum(one, other), minlength=count
    )
    stretch = np.append(0, (crossing.cumsum()[:-1] == 0).cumsum())
    taken = (np.bincount(stretch, offered.costs - kept.costs) <= 0)[stretch]
    layout = Layout(*np.where(taken[one], offered.layout.arrays, kept.layout.arrays))
    return Costed(layout, np.where(taken, offered.costs, kept.costs))
