"""One run of a line on its own random numbers, whichever the flow."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.simulating_pb2 import PeriodOutput
from taktline_service.jit import Floats, FloatTable
from taktline_service.launch_order.stations import window_of
from taktline_service.problem.reading import millionths

from .paced import new_paced_line, run_paced
from .periods import Periods, new_periods
from .routing import LOGNORMAL, Routing
from .unpaced import Block, draw_block, new_block, new_unpaced_line, pass_block
from .working import BLOCKED, Workshop, new_workshop


@dataclass(frozen=True)
class Setting:
    """All that a run depends on but its random numbers. Times are in millionths."""

    line: Routing
    period: PeriodOutput
    cycle: int
    windows: Sequence[int]  # [station]; empty for an unpaced line
    buffers: Sequence[int] = ()

    @property
    def warm_up(self) -> int:
        """The fewest units to drop. An unpaced line must fill first."""
        held = 0 if self.windows else int(self.line.copies.sum()) + sum(self.buffers)
        return 100 + 4 * held

    @cached_property
    def shortest_interval(self) -> float:
        """Units leave no faster than this on average: the cycle time, or the busiest operator's mean time."""
        if self.windows:
            return self.cycle
        line = self.line
        times = line.rate * line.centre
        skewed = line.law == LOGNORMAL
        times[skewed] = line.rate[skewed] * np.exp(line.centre[skewed] + line.spread[skewed] ** 2 / 2)
        station, model = np.divmod(np.arange(len(line.steps_at) - 1).repeat(np.diff(line.steps_at)), line.model_count)
        shares = np.bincount(line.order, minlength=line.model_count) / len(line.order)
        loads = times * shares[model] / line.copies[station]
        return float(np.bincount(station * (line.nobody + 1) + line.operator, loads).max(initial=0))

    def new_periods(self) -> Periods:
        return new_periods(self.period, self.shortest_interval)

    def new_block(self, seed: Sequence[int]) -> Block:
        return new_block(*self._start(seed))

    def replication(self, seed: Sequence[int]) -> "Replication":
        return _Paced(self, *self._start(seed)) if self.windows else _Unpaced(self, self.new_block(seed))

    def _start(self, seed: Sequence[int]) -> tuple[Workshop, int]:
        """Each begins at another place in the order, so that no part of it counts more than the others."""
        source = np.random.default_rng(seed)
        return new_workshop(self.line, source), int(source.integers(len(self.line.order)))


def windows_of(line: Line, plan: Plan) -> list[int]:
    return [window_of(line, max(station.copies, 1) * millionths(plan.cycle_time)) for station in plan.stations]


class Replication(ABC):
    periods: Periods

    @abstractmethod
    def advance(self, units: int) -> None: ...

    @property
    @abstractmethod
    def clock(self) -> float:
        """When the latest unit left the line."""

    @abstractmethod
    def spent(self) -> FloatTable:
        """As `Workshop.spent`."""

    @abstractmethod
    def state(self) -> Floats:
        """Where nothing is random, a line that has the same state at the same place in the order repeats itself."""


class _Paced(Replication):
    def __init__(self, setting: Setting, shop: Workshop, first: int) -> None:
        self.periods = setting.new_periods()
        self._line = new_paced_line(shop, self.periods, setting.cycle, setting.windows, first)

    def advance(self, units: int) -> None:
        run_paced(self._line, units)

    @property
    def clock(self) -> float:
        return self._line.clock

    def spent(self) -> FloatTable:
        return self._line.shop.spent

    def state(self) -> Floats:
        return np.maximum(self._line.free.ravel() - self.clock, 0)


class _Unpaced(Replication):
    def __init__(self, setting: Setting, block: Block) -> None:
        self.periods, self._block = setting.new_periods(), block
        self._line = new_unpaced_line(setting.line, self.periods, setting.buffers)

    def advance(self, units: int) -> None:
        for done in range(0, units, len(self._block.times)):
            draw_block(self._block, min(units - done, len(self._block.times)))
            pass_block(self._line, self._block)

    @property
    def clock(self) -> float:
        return self._line.clock

    def spent(self) -> FloatTable:
        spent = self._block.shop.spent
        spent[:, BLOCKED] = self._line.blocked
        return spent

    def state(self) -> Floats:
        rings = np.split(self._line.left - self.clock, self._line.left_at[1:])
        return np.concatenate([np.roll(ring, -self._line.units) for ring in rings])
