"""Takes turns at annealing the order and at proving."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

import numpy as np

from taktline_service.jit.rng import new_rng
from taktline_service.search.stop import StopCondition

from .annealing import WorkingOrder, anneal_order, new_working_order
from .bounds import Batches, capacity_bound
from .conveyor import new_conveyor
from .stations import StationWork

# A step is about one unit at one station.
TURN_STEPS = 200_000
_FIRST_COOLING_TURNS = 12
_HOT, _COLD = 0.1, 0.007  # as shares of the mean rise in overload that a move brings
_PROVABLE_UNITS = 60  # up to here proving gets most of the time, and beyond it little


class Found(NamedTuple):
    """Overloads are in millionths."""

    order: list[int]
    overload: int
    bound: int
    even_spread_overload: int


def even_spread(counts: Sequence[int]) -> list[int]:
    """Each unit stands at the middle of its share of the order."""
    places = ((Fraction(2 * i + 1, units), model) for model, units in enumerate(counts) for i in range(units))
    return [model for _, model in sorted(places)]


def search(
    stations: Sequence[StationWork], spread: Sequence[int], seed: int, stop: StopCondition, turns: int | None = None
) -> Found:
    """Starts from the evenly `spread` order.

    With `turns`, it makes that many at most, and the clock decides nothing unless it stops the search.
    """
    counts = np.bincount(spread, minlength=len(stations[0].steps)).tolist()
    line = new_conveyor(stations, counts)
    work = new_working_order(line, spread, new_rng(np.random.default_rng(seed)))
    even = work.overload * line.tick
    bound = capacity_bound(stations, counts)
    if even == bound:
        return Found(work.best.tolist(), even, bound, even)
    batches, priced = Batches(line, counts), 0
    proving_steps = 2 * TURN_STEPS if sum(counts) <= _PROVABLE_UNITS else TURN_STEPS // 3
    for turn, temperature in enumerate(temperatures(work, stop, turns)):
        anneal_order(work, TURN_STEPS, temperature)
        if stop.reason or work.best_overload * line.tick == bound:
            break
        batches.advance(proving_steps)
        if order := batches.best_order:
            least = batches.bound() * line.tick
            return Found(order, least, least, even)
        if turn % 64 == 63 and batches.solved_size > priced:
            bound, priced = max(bound, batches.bound() * line.tick), batches.solved_size
    if batches.solved_size > priced:
        bound = max(bound, batches.bound() * line.tick)
    return Found(work.best.tolist(), work.best_overload * line.tick, bound, even)


def temperatures(work: WorkingOrder, stop: StopCondition, turns: int | None) -> Iterator[float]:
    """One for each turn: a descent that measures the moves, then ever slower coolings. The last fills the time."""
    yield 0.0
    rise = work.risen / work.rises if work.rises else 1.0

    def at(progress: float) -> float:
        return float(rise * _HOT * (_COLD / _HOT) ** progress)

    if turns is not None:
        yield from (at(turn / turns) for turn in range(turns))
        return
    for cooling in count():
        began, length = stop.elapsed, _FIRST_COOLING_TURNS << cooling
        yield from (at(turn / length) for turn in range(length))
        if stop.time_limit - stop.reserve - stop.elapsed < 16 * (stop.elapsed - began):
            break
    began = stop.elapsed
    while (now := stop.elapsed) < (end := stop.time_limit - stop.reserve):
        yield at((now - began) / (end - began))
