"""The kinds of tree that take turns.

On a line with next to no idle time, the last stations must be filled to the tick. A tree then finds a plan soon or
not at all, so two strategies start afresh often, and steer by values that are drawn anew. Values are in stations.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from taktline_service.engines.straight.bounds.bins import Bins
from taktline_service.engines.straight.branching.tree import TreeParams
from taktline_service.engines.straight.hybrid.params import BRANCHING
from taktline_service.problem.arrays import Floats, Ints

_LEAST_IDLE = 1e-4  # stations


class Plans(Enum):
    """Those that a tree holds. Only a tree of all proves anything."""

    ALL = auto()
    ONE_LEG_EACH = auto()  # no operator works on both legs, so the bins are exact for several models too
    STRAIGHT = auto()


class Strategy(NamedTuple):
    plans: Plans
    share: float  # of the steps
    steer: Callable[[TreeParams, Bins, int, np.random.Generator], TreeParams] | None = None  # given the stations
    first_steps: int = BRANCHING.first_steps
    growth: float = BRANCHING.growth  # after a tree that decides nothing


def _long_tasks_first(params: TreeParams, bins: Bins, stations: int, rng: np.random.Generator) -> TreeParams:
    sizes = bins.shares[:, 0]
    idle_price, size_bonus, task_price = 10 ** rng.uniform((-1.4, -1.2, -3.9), (-0.7, -0.6, -3.1))
    return params._replace(
        value=sizes + idle_price * _idle_spared(sizes, stations) + size_bonus * sizes**2 - task_price,
        urgency=sizes * rng.lognormal(0, 0.015, len(sizes)),
        visit_children=40,
    )


def _odd_times_last(params: TreeParams, bins: Bins, stations: int, rng: np.random.Generator) -> TreeParams:
    """Where many times are multiples of one unit, only the others can fill a station exactly."""
    sizes, odd = bins.shares[:, 0], bins.need[:, 0] % _common_unit(bins.need[:, 0]) != 0
    idle_price, size_bonus, noise, revisit_price = 10 ** rng.uniform((-1.4, -1.8, -1.4, -3.2), (-0.4, -1, -0.1, -2.1))
    return params._replace(
        value=params.value + idle_price * _idle_spared(sizes, stations) + size_bonus * sizes**2 - 0.02 * odd,
        urgency=np.where(odd, sizes / 10, sizes) * rng.lognormal(0, noise, len(sizes)),
        visit_children=50,
        revisit_price=revisit_price,
    )


def _idle_spared(sizes: Floats, stations: int) -> Floats:
    """By task: its size, as a share of all the idle time that the line may have."""
    return np.asarray(sizes / max(stations - sizes.sum(), _LEAST_IDLE))


def _common_unit(sizes: Ints) -> int:
    """The divisor that the sizes share most often beyond chance. A longer one counts for more."""
    distinct = np.unique(sizes)
    units = np.unique(np.append(np.gcd(distinct[1:], distinct[:-1]), 1))
    beyond_chance = (sizes[:, None] % units == 0).mean(axis=0) - 1 / units
    return int(units[(beyond_chance * np.log(units)).argmax()])


ONE_MODEL = (
    Strategy(Plans.ALL, 1),
    Strategy(Plans.ALL, 1, _long_tasks_first, first_steps=250_000, growth=1.03),
    Strategy(Plans.ALL, 2, _odd_times_last, first_steps=300_000, growth=1.03),
    Strategy(Plans.STRAIGHT, 0.4),
)
SEVERAL_MODELS = Strategy(Plans.ALL, 1), Strategy(Plans.ONE_LEG_EACH, 1), Strategy(Plans.STRAIGHT, 1)
