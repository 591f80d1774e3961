"""Where buffer places help most: add them one by one, then move them, racing the candidates of each choice."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations_with_replacement, permutations

import numpy as np

from taktline.v1.simulating_pb2 import BufferPoint
from taktline_service.jit import Floats, FloatTable
from taktline_service.problem.reading import MILLION
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool

from .estimating import REPLICATIONS, on_threads, relative_error
from .replications import Setting
from .routing import effort_per_unit, is_random
from .unpaced import draw_block, new_unpaced_line, pass_block

Buffers = tuple[int, ...]

_LANES = 12  # independent runs of a race
_MOST_POINTS = 25
_MOST_CANDIDATES = 130
_MOST_MOVES = 6
_CLEARLY_WORSE = 3.5  # standard errors of the difference from the leader
_INDIFFERENCE = 5e-5  # of the throughput
# Efforts count a unit's pass through a station as 1.
_STEP_EFFORT = 6
_ADDING_EFFORT, _MOVING_EFFORT, _CURVE_EFFORT = 6e8, 6e8, 2e8


class _Lane:
    """Lines with different buffers, which all get the same units and breakdowns."""

    def __init__(self, setting: Setting, candidates: Sequence[Buffers], seed: Sequence[int]) -> None:
        self._block, periods = setting.new_block(seed), setting.new_periods()
        self.lines = [new_unpaced_line(setting.line, periods, buffers) for buffers in candidates]

    def advance(self, units: int, stop: StopCondition) -> None:
        for done in range(0, units, len(self._block.times)):
            draw_block(self._block, min(units - done, len(self._block.times)))
            for line in self.lines:
                pass_block(line, self._block)
            if stop.reason:
                return


class _Race:
    def __init__(
        self, setting: Setting, candidates: list[Buffers], seed: Sequence[int], lanes: int, pool: ThreadPool
    ) -> None:
        self.candidates, self._setting, self._pool = candidates, setting, pool
        self._lanes = [_Lane(setting, candidates, [*seed, lane]) for lane in range(lanes)]
        self._warm = np.zeros((lanes, len(candidates)))
        self.units = self.effort = 0

    def advance(self, units: int, stop: StopCondition) -> FloatTable | None:
        """The time since the warm-up, by lane and candidate. None if it was stopped."""
        if not self.units:
            self._warm = self._run(replace(self._setting, buffers=max(self.candidates, key=sum)).warm_up, stop)
        self.units += units
        clocks = self._run(units, stop)
        return None if stop.reason else clocks - self._warm

    def keep(self, kept: list[int]) -> None:
        self.candidates, self._warm = [self.candidates[each] for each in kept], self._warm[:, kept]
        for lane in self._lanes:
            lane.lines = [lane.lines[each] for each in kept]

    def units_for(self, effort: float) -> int:
        line = self._setting.line
        each = len(self.candidates) * len(line.copies) + _STEP_EFFORT * effort_per_unit(line)
        return math.ceil(effort / each / len(self._lanes))

    def _run(self, units: int, stop: StopCondition) -> FloatTable:
        on_threads(self._pool, lambda lane: lane.advance(units, stop), self._lanes)
        return np.array([[line.clock for line in lane.lines] for lane in self._lanes])


class BufferSearch:
    def __init__(self, setting: Setting, seed: Sequence[int], pool: ThreadPool, stop: StopCondition) -> None:
        """For a line with at least two stations."""
        self._setting, self._seed, self._pool, self._stop = setting, seed, pool, stop
        self._gaps, self._races = len(setting.line.copies) - 1, 0

    def search(self, places: int, on_step: Callable[[], None]) -> list[Buffers]:
        """The best found for rising numbers of places, from 0. What a stop leaves unplaced is spread evenly."""
        found: list[Buffers] = [(0,) * self._gaps]
        totals = sorted({round(places * point / _MOST_POINTS) for point in range(1, _MOST_POINTS + 1)} - {0})
        for total in totals:
            if self._stop.reason:
                return [*found, self._spread(found[-1], places)]
            candidates = [
                *self._additions(found[-1], total),
                self._spread(found[-1], total),
                self._spread(found[0], total),
            ]
            found.append(self._best(candidates, _ADDING_EFFORT / max(len(totals), 8)))
            on_step()
        for _ in range(_MOST_MOVES if places else 0):
            start, found[-1] = found[-1], self._best([found[-1], *self._moves(found[-1])], _MOVING_EFFORT / 3)
            if start == found[-1] or self._can_list(places):
                break
            on_step()
        return found

    def curve(self, found: list[Buffers]) -> Iterator[BufferPoint]:
        race = self._race(found, REPLICATIONS)
        if (clocks := race.advance(max(race.units_for(_CURVE_EFFORT), 1000), self._stop)) is None:
            return
        for buffers, times in zip(found, clocks.T, strict=True):
            throughput = race.units * MILLION / max(times.mean(), 1)
            error = throughput * (relative_error(times) if len(times) > 1 else (sum(buffers) + self._gaps) / race.units)
            yield BufferPoint(
                places=sum(buffers),
                buffers=buffers,
                throughput=throughput,
                throughput_low=max(throughput - error, 0),
                throughput_high=throughput + error,
            )

    def _best(self, candidates: Iterable[Buffers], effort: float) -> Buffers:
        """Drops those that fall clearly behind or can gain nothing, until one is left or the effort is spent."""
        race, spent = self._race(list(dict.fromkeys(candidates)), _LANES), 0.0
        while len(race.candidates) > 1 and spent < effort:
            stage = max(spent / 2, effort / 32)
            if (clocks := race.advance(race.units_for(stage), self._stop)) is None:
                break
            spent += stage
            leader = int(np.argmin(clocks.mean(axis=0)))
            behind = (clocks - clocks[:, [leader]]) / max(clocks[:, leader].mean(), 1)
            doubt = _CLEARLY_WORSE * _standard_error(behind)
            hopeful = np.flatnonzero(doubt - behind.mean(axis=0) > _INDIFFERENCE).tolist()
            race.keep([leader, *hopeful])
        return race.candidates[0]

    def _race(self, candidates: list[Buffers], lanes: int) -> _Race:
        self._races += 1
        lanes = lanes if is_random(self._setting.line) else 1
        return _Race(self._setting, candidates, [*self._seed, self._races], lanes, self._pool)

    def _additions(self, buffers: Buffers, total: int) -> Iterator[Buffers]:
        return (_changed(buffers, {gap: total - sum(buffers)}) for gap in self._some(range(self._gaps)))

    def _moves(self, buffers: Buffers) -> Iterator[Buffers]:
        """Every other way to place them, where there are few. Else each move of one place, the shortest first."""
        if self._can_list(sum(buffers)):
            for gaps in combinations_with_replacement(range(self._gaps), sum(buffers)):
                yield tuple(map(gaps.count, range(self._gaps)))
            return
        used = [gap for gap, places in enumerate(buffers) if places]
        if self._gaps**2 <= _MOST_CANDIDATES:
            moves = [(source, target) for source, target in permutations(range(self._gaps), 2) if buffers[source]]
        else:
            moves = [(gap, gap + by) for by in (1, -1, 2, -2, 3, -3) for gap in used if 0 <= gap + by < self._gaps]
        yield from (_changed(buffers, {source: -1, target: 1}) for source, target in moves[:_MOST_CANDIDATES])

    def _can_list(self, places: int) -> bool:
        return math.comb(places + self._gaps - 1, places) <= _MOST_CANDIDATES

    def _some(self, gaps: range) -> range:
        """On a very long line, each race tries another part of them."""
        stride = math.ceil(len(gaps) / _MOST_CANDIDATES)
        return gaps[self._races % stride :: stride]

    def _spread(self, buffers: Buffers, total: int) -> Buffers:
        more = total - sum(buffers)
        even = np.bincount((2 * np.arange(more) + 1) * self._gaps // max(2 * more, 1), minlength=self._gaps)
        return tuple((even + buffers).tolist())


def _changed(buffers: Buffers, changes: dict[int, int]) -> Buffers:
    return tuple(places + changes.get(gap, 0) for gap, places in enumerate(buffers))


def _standard_error(table: FloatTable) -> Floats:
    lanes = len(table)
    return np.asarray(table.std(axis=0, ddof=1) / math.sqrt(lanes)) if lanes > 1 else np.zeros(table.shape[1])
