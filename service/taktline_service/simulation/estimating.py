"""Runs independent replications in step, drops their warm-up, and says how closely they agree."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from taktline_service.jit import Floats, FloatTable, Ints
from taktline_service.search.thread_pool import ThreadPool

from .periods import period_count
from .replications import Setting
from .routing import effort_per_unit, is_random

T = TypeVar("T")

# However many threads there are, so that a seed repeats the result.
REPLICATIONS = 32
# Student's t for them is 2.04. A run that ends as soon as it looks precise is a little too sure of itself.
_ERRORS = 2.15
_ROUND_EFFORT = 4_000_000  # steps: about a tenth of a second
_GROWTH = 1.25
_WARM_UP_SHARE = 0.15  # of a run, so that a line that settles slowly loses its start too
_LONGEST_REPEAT = 10_000  # units


class Totals(NamedTuple):
    units: int  # of each replication
    clocks: Floats  # [replication]
    spent: FloatTable  # summed over them, as is `built`
    built: Ints
    state: Floats  # of the first


class Estimate(NamedTuple):
    """Since the warm-up. Times are in millionths."""

    units: int
    time: float
    spent: FloatTable
    built: Ints
    error: float  # half the width of the 95% interval, as a share of the throughput
    warm: bool

    @property
    def periods(self) -> int:
        return period_count(self.built)


def on_threads(pool: ThreadPool, work: Callable[[T], object], items: Sequence[T]) -> None:
    def work_through(part: Sequence[T]) -> None:
        for item in part:
            work(item)

    threads = min(pool.size, len(items))
    pool.run_all([partial(work_through, items[first::threads]) for first in range(threads)])


def relative_error(clocks: Floats) -> float:
    """Of the time that `REPLICATIONS` runs took for the same number of units."""
    return float(_ERRORS * clocks.std(ddof=1) / math.sqrt(len(clocks)) / max(clocks.mean(), 1))


class Run:
    def __init__(self, setting: Setting, seed: Sequence[int], pool: ThreadPool) -> None:
        line, self._setting, self._pool = setting.line, setting, pool
        self.is_random = is_random(line)
        self._replications = [setting.replication([*seed, n]) for n in range(REPLICATIONS if self.is_random else 1)]
        self.bin_width = self._replications[0].periods.width
        self._unit_effort = effort_per_unit(line) * len(self._replications)
        repeat = math.lcm(len(line.order), *line.copies.tolist())
        self._can_repeat = not self.is_random and repeat <= _LONGEST_REPEAT
        self._stride = 1 if self.is_random else repeat if self._can_repeat else len(line.order)
        self._latest = self._totals(0)
        self._marks = [self._latest]  # where the warm-up may end. There are few, since each is further than the last

    @property
    def effort(self) -> int:
        return self._latest.units * self._unit_effort

    def advance(self) -> None:
        """One round, whose length does not depend on the clock."""
        units = min(max(int(self._latest.units * (_GROWTH - 1)), 50), _ROUND_EFFORT // self._unit_effort + 1)
        units += -units % self._stride
        on_threads(self._pool, lambda replication: replication.advance(units), self._replications)
        if self._latest.units > self._marks[-1].units * (_GROWTH + 1) / 2:
            self._marks.append(self._latest)
        self._latest = self._totals(self._latest.units + units)
        dropped = max(self._setting.warm_up, self._latest.units * _WARM_UP_SHARE)
        while (
            len(self._marks) > 1 and self._marks[0].units < dropped and 2 * self._marks[1].units <= self._latest.units
        ):
            del self._marks[0]

    def estimate(self) -> Estimate:
        first, last, setting = self._marks[0], self._latest, self._setting
        clocks, units = last.clocks - first.clocks, last.units - first.units
        time, warm = max(float(clocks.sum()), 1), first.units >= setting.warm_up
        if self.is_random:
            # What has not been seen yet may come three times in so long a run (the rule of three).
            unseen = 3 * max(time / units / len(clocks), *setting.line.repair, *setting.line.tools[:, 1]) / time
            error = math.hypot(relative_error(clocks), unseen)
        else:
            repeats = self._can_repeat and np.array_equal(first.state, last.state)
            error = 0 if repeats else self._units_held() / units
        if not warm:
            error += self._units_held() / units
        return Estimate(units * len(clocks), time, last.spent - first.spent, last.built - first.built, error, warm)

    def _units_held(self) -> float:
        """By how many units a stretch of a run can be ahead of the long run, or behind it."""
        setting = self._setting
        if setting.windows:
            return max(setting.windows) / setting.cycle
        return int(setting.line.copies.sum()) + sum(setting.buffers)

    def _totals(self, units: int) -> Totals:
        runs = self._replications
        return Totals(
            units,
            np.array([run.clock for run in runs]),
            np.sum([run.spent() for run in runs], axis=0),
            np.sum([run.periods.built for run in runs], axis=0),
            np.zeros(0) if self.is_random else runs[0].state(),
        )
