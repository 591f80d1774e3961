"""A one-sided line as bin packing with precedence: each station is a bin, and each resource a dimension."""

from typing import NamedTuple

import numpy as np

from taktline_service.jit.vectors import padded
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.problem.features import PLAIN, STRAIGHT, Feature, valid_for

from ..network.graph import Graph

_MOST_CAPACITY = 1 << 48  # so that no sum over the tasks overflows

# A station with two sides or with benches is more than one bin. A together group bends the precedence graph.
BINS = STRAIGHT.minus(Feature.TWO_SIDED, Feature.PAIRS, Feature.BENCHES, Feature.TOGETHER)
_EXACT_BINS = PLAIN.plus(Feature.LIMITS)


class Bins(NamedTuple):
    """Every station of a valid plan is within `capacity`. The scarcest resource comes first."""

    need: Ints  # [task, resource], padded
    capacity: Ints  # [1, resource], padded
    resources: int
    exact: bool  # the converse holds too: whatever is within the capacity, in precedence order, is a valid plan
    per_tick: Ints  # [resource]: what a tick of an operator's time takes of it

    @property
    def shares(self) -> Floats:
        """[task, resource]: of a station."""
        return np.asarray(self.need[:, : self.resources] / self.capacity[0, : self.resources])

    def room_beside(self, ticks: int) -> Ints:
        """The capacity of an operator who spends so long on something else. Negative where that is too long."""
        pairs = zip(self.capacity[0].tolist(), self.per_tick.tolist(), strict=False)
        return padded(np.array([[max(capacity - ticks * per_tick, -1) for capacity, per_tick in pairs]]))


@valid_for(BINS, otherwise=None)
def bins_at(graph: Graph, cycle: int) -> Bins | None:
    """None also where some task fits no station."""
    resources = graph.resources(cycle)
    need, capacity = resources.need, resources.capacity
    if capacity.max() > _MOST_CAPACITY or (need > capacity).any():
        return None
    order = np.argsort(-need.sum(axis=0) / capacity, kind="stable")
    exact = _EXACT_BINS.covers(graph.problem.features)
    per_tick = np.rint(resources.per_copy / resources.ticks).astype(np.int64)
    return Bins(padded(need[:, order]), padded(capacity[None, order]), len(order), exact, per_tick[order])
