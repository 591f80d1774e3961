"""Gilmore and Gomory's bound, by column generation: weights for the tasks such that no load outweighs a station."""

from collections.abc import Iterator

import numpy as np

from taktline_service.problem.arrays import Floats, Ints

from ..network.bit_sets import bit_sets
from .bins import Bins
from .chains import Closure
from .companions import Companions, part_distant_tasks
from .covering import Cover, improve_cover
from .pricing import STATION_WEIGHT, Pricing, price_loads

_CELLS = 1024  # that a station's first resource is divided into, at most
_LONGEST_LOAD = 24  # a longer one enters the programme without its smallest tasks
_PRICING_STEPS = 20_000  # for one task, at most
_SLICE = 100_000  # steps of pricing between two pauses
_COVER_ROUNDS = 100  # between two pricings
_COVER_ENTRIES = 4_000_000  # that those rounds read, at most
_USE_STEP = 10.0  # prices move as much more slowly, which keeps them near to the tasks' sizes
_MOST_TASKS = 5  # to a station, on average; more fill every gap, so that no weights beat the sizes
_PATIENCE = 25  # pricings without a notable gain
_NOTABLE = 0.02  # stations
_SPARE = 0.01  # an unused load that is this much lighter than a station leaves the programme


class Weighing:
    """At any time, `weights` is a proof for every plan that fits the bins."""

    def __init__(self, bins: Bins, closures: list[Closure]) -> None:
        size = len(bins.need)
        self._order = np.argsort(-bins.need[:, 0], kind="stable")
        self._place = np.argsort(self._order)
        need, unit = bins.need[self._order], -(-int(bins.capacity[0, 0]) // _CELLS)
        cells, room = need[:, 0] // unit, int(bins.capacity[0, 0]) // unit
        everyone = bit_sets(np.ones((1, size), bool))
        self._pairs = Companions(
            need=bins.need,
            capacity=bins.capacity,
            followers=closures[0].followers,
            leaders=closures[1].followers,
            place=self._place,
            companions=everyone.repeat(size, axis=0),
        )
        self._pricing = Pricing(
            need=need,
            capacity=bins.capacity,
            cells=np.minimum(cells, room + 1),
            first_fitting=np.searchsorted(-cells, -np.arange(room + 1)),
            companions=self._pairs.companions,
            weight=np.zeros(size, np.int64),
            heaviest=np.zeros((size + 1, room + 1), np.int64),
            allowed=everyone.repeat(size + 1, axis=0),
            room=bins.capacity.repeat(size + 1, axis=0),
            cells_left=np.full(size + 1, room),
            load=np.zeros(size, np.int64),
            found=np.zeros((2 * size, 1 + _LONGEST_LOAD), np.int64),
            most_steps=_PRICING_STEPS,
        )
        self._price = bins.shares[self._order, 0].copy()
        self._lengths, self._tasks, self._use = np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0)
        capacity = int(bins.capacity[0, 0])
        # The heaviest so far, by task. The first are the sizes.
        self.weights: Ints = np.array([each * STATION_WEIGHT // capacity for each in bins.need[:, 0].tolist()])
        self.finished = size > _MOST_TASKS * max(bins.shares[:, 0].sum(), 2)
        self._work = self._generate_columns()

    @property
    def stations(self) -> int:
        """No plan has fewer."""
        return -(-int(self.weights.sum()) // STATION_WEIGHT)

    def advance(self) -> int:
        """Works for a few milliseconds, and returns the steps taken, of the size of a beam's."""
        return next(self._work, 0)

    def _generate_columns(self) -> Iterator[int]:
        size, pricing = len(self._order), self._pricing
        for start in range(0, size, 16):
            part_distant_tasks(self._pairs, start, min(start + 16, size))
            yield size
        noted, stalled = 0.0, 0
        while stalled < _PATIENCE:
            rounds = min(_COVER_ROUNDS, 1 + _COVER_ENTRIES // len(self._tasks)) if len(self._tasks) else 1
            prices = self._improved_prices(rounds)
            yield 500 + rounds * (size + len(self._tasks)) // 100
            pricing.weight[:], pricing.task = prices * STATION_WEIGHT, size
            while pricing.task:
                before = pricing.steps
                price_loads(pricing, _SLICE)
                yield (pricing.steps - before) // 16
            if pricing.weight.sum() > self.weights.sum():
                self.weights = pricing.weight[self._place]
            self._renew_loads(prices)
            total = self.weights.sum() / STATION_WEIGHT
            noted, stalled = (total, 0) if total > noted + _NOTABLE else (noted, stalled + 1)
        self.finished = True

    def _improved_prices(self, rounds: int) -> Floats:
        size = len(self._order)
        cover = Cover(
            task_at=np.append(0, self._lengths.cumsum()),
            task=self._tasks,
            use=self._use,
            price=self._price,
            price_step=1 / (_USE_STEP * (1 + np.bincount(self._tasks, minlength=size))),
            use_step=_USE_STEP,
            shortfall=np.zeros(size),
            mean_price=np.zeros(size),
        )
        improve_cover(cover, rounds)
        return cover.mean_price

    def _renew_loads(self, prices: Floats) -> None:
        loads = np.repeat(np.arange(len(self._use)), self._lengths)
        kept = (self._use > 0) | (np.bincount(loads, prices[self._tasks], len(self._use)) > 1 - _SPARE)
        found = self._pricing.found[self._pricing.found[:, 0] > 0]
        self._tasks = np.append(self._tasks[kept[loads]], found[:, 1:][np.arange(_LONGEST_LOAD) < found[:, :1]])
        self._lengths = np.append(self._lengths[kept], found[:, 0])
        self._use = np.append(self._use[kept], np.zeros(len(found)))
