"""A U-line as bins, which are filled from both ends of the precedence graph."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from taktline_service.engines.straight.bounds import Bounds
from taktline_service.engines.straight.bounds.bins import BINS, Bins, bins_at
from taktline_service.engines.straight.bounds.weighing import Weighing
from taktline_service.engines.straight.branching.tree import Tree, TreeParams
from taktline_service.engines.straight.network.bit_sets import members_of
from taktline_service.engines.straight.network.graph import Graph
from taktline_service.problem import Layout, Problem
from taktline_service.problem.arrays import Ints
from taktline_service.problem.features import Feature

from .strategies import Plans

# Each of these only takes plans away. One model's work on both legs is no more than the operator's peak.
U_BINS = BINS.minus(Feature.NO_SHARING).plus(Feature.U_SHAPE, Feature.MACHINES, Feature.SPACES, Feature.TOGETHER)


class Packing:
    """Every plan fits the bins. With one model and no terms but limits and machines, the converse holds too."""

    def __init__(self, problem: Problem) -> None:
        # A task that is alone on its leg has no changeover from another, so the straight line's least ones do not hold.
        terms = replace(problem.terms, crossing=None, machine=None, spaces=(), changeovers=None)
        self._graph = Graph(replace(problem, terms=terms, together=()))
        self._closure = Bounds(self._graph).closures(problem.longest_cycle)[0]
        too_far = problem.terms.longest_end(problem.times)
        self._crossings = {Plans.ALL: problem.terms.crossing, Plans.ONE_LEG_EACH: too_far, Plans.STRAIGHT: None}
        self.weighing = lru_cache(maxsize=4)(self._weighing)

    def bins(self, cycle: int) -> Bins | None:
        return bins_at(self._graph, cycle)

    def _weighing(self, cycle: int) -> Weighing:
        """Any two tasks may face each other across the U, whatever lies between them."""
        bins, unordered = self.bins(cycle), self._closure.replace(followers=np.zeros_like(self._closure.followers))
        assert bins is not None
        return Weighing(bins, [unordered, unordered])

    def tree(self, bins: Bins, weights: Ints, stations: int, params: TreeParams, plans: Plans) -> Tree:
        return Tree(bins, self._closure, weights, stations, params, self._crossings[plans])

    def with_legs(self, layout: Layout) -> Layout:
        """A task is on the way out if a leader is at a later station, or if that spares its operator the crossing."""
        station = layout.station
        follows, later = members_of(self._closure.followers, len(station)), station > station[:, None]
        must_be_in, must_be_out = (follows & later).any(axis=1), (follows.T & later).any(axis=1)
        all_out = np.isin(station, station[must_be_out]) & ~np.isin(station, station[must_be_in])
        return layout._replace(leg=(must_be_out | all_out).astype(np.int64))
