"""What a real plant adds to a line: the mix, benches, changeovers, margins, limits and tools. Times are in ticks.

`Line.overrun` in the API states the rule that they make together.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

ALL_UNITS = 100_000_000  # a take rate of 100%, in millionths of a percent
_CYCLE_DIGITS = 5  # of the longest task


@dataclass(frozen=True, eq=False)
class Changeovers:
    """The walk and the set-up between two tasks of one operator. Each method takes arrays of tasks."""

    zone: Ints  # [task]; zone 0 is no walk away from any
    walk: Ints  # [zone, zone]
    pairs: Ints  # those with a set-up, as `from * tasks + to`, sorted
    set_up: Ints  # [pair, 2]: on the same unit, and returning to the next

    def walks(self, one: Ints, other: Ints) -> Ints:
        return np.asarray(self.walk[self.zone[one], self.zone[other]])

    def set_ups(self, one: Ints, other: Ints, *, returning: bool = False) -> Ints:
        wanted = one * len(self.zone) + other
        if not len(self.pairs):
            return np.zeros_like(wanted)
        at = np.minimum(np.searchsorted(self.pairs, wanted), len(self.pairs) - 1)
        return np.where(self.pairs[at] == wanted, self.set_up[at, int(returning)], 0)

    def between(self, one: Ints, other: Ints, *, returning: bool = False) -> Ints:
        return self.walks(one, other) + self.set_ups(one, other, returning=returning)

    @property
    def longest(self) -> int:
        return int(self.walk.max() + self.set_up.max(initial=0))

    def of(self, tasks: Ints) -> "Changeovers":
        """For these tasks alone, numbered in this order."""
        size = len(self.zone)
        number = np.full(size, -1)
        number[tasks] = np.arange(len(tasks))
        begins, ends = (np.searchsorted(self.pairs, rows * size).tolist() for rows in (tasks, tasks + 1))
        kept = np.concatenate([np.zeros(0, np.int64), *map(np.arange, begins, ends)])
        kept = kept[number[self.pairs[kept] % size] >= 0]
        pairs = number[self.pairs[kept] // size] * len(tasks) + number[self.pairs[kept] % size]
        zones, order = np.union1d([0], self.zone[tasks]), np.argsort(pairs)
        zone, walk = np.searchsorted(zones, self.zone[tasks]), self.walk[np.ix_(zones, zones)]
        return Changeovers(zone, walk, pairs[order], self.set_up[kept[order]])

    @property
    def divisor(self) -> int:
        return math.gcd(*(int(np.gcd.reduce(times, axis=None)) for times in (self.walk, self.set_up)))

    def divided(self, divisor: int) -> "Changeovers":
        return replace(self, walk=self.walk // divisor, set_up=self.set_up // divisor)


class Mix(NamedTuple):
    """An operator keeps pace if `weights @ ends - sum(spare) <= scale * copies * cycle`.

    All are whole numbers that doubles add up without error. Unless `exact`, they are rounded to the safe side.
    """

    overrun: Fraction  # 1/4 for 25%
    shares: tuple[Fraction, ...]  # [model]
    take_rate: Ints  # [task], out of ALL_UNITS
    scale: int
    weights: Floats  # [model]
    spare: Floats  # [task]
    exact: bool

    def window(self, cycle: int) -> Fraction:
        return cycle * (1 + self.overrun)


class Limit(NamedTuple):
    name: str
    uses: Ints  # [task], in millionths
    amount: int


class Tool(NamedTuple):
    name: str
    tasks: tuple[int, ...]
    stations: int


@dataclass(frozen=True, eq=False)
class Terms:
    """Each is None or empty where it would change nothing."""

    mix: Mix | None = None
    benches: Ints | None = None  # [task]; 0 where the cycle time decides
    changeovers: Changeovers | None = None
    variance: Floats | None = None  # [task]: the square of its margin alone, rounded up
    limits: tuple[Limit, ...] = ()
    tools: tuple[Tool, ...] = ()  # one that only one station may have is in `Problem.together` instead

    @property
    def has_fractional_pace(self) -> bool:
        """Whether the shortest cycle time may lie between two ticks."""
        return self.mix is not None or self.benches is not None or self.variance is not None

    @property
    def changes_timing(self) -> bool:
        """Whether an operator's pace is anything but the latest finish."""
        return any(term is not None for term in (self.mix, self.benches, self.changeovers, self.variance))

    @property
    def changes_fit(self) -> bool:
        return self.changes_timing or bool(self.limits)

    @property
    def parallel(self) -> bool:
        """Whether some task's benches depend on the cycle time."""
        return self.benches is not None and not self.benches.all()

    def window(self, cycle: int) -> Fraction:
        """When an operator must end on every model, given `cycle` for each unit."""
        return self.mix.window(cycle) if self.mix else Fraction(cycle)

    def longest_end(self, times: Ints) -> int:
        """No operator ends later than this, whatever the plan."""
        end = int(times.sum(axis=0).max()) + (self.changeovers.longest * (len(times) + 1) if self.changeovers else 0)
        return end + (0 if self.variance is None else math.ceil(math.sqrt(self.variance.sum())) + 1)

    def of(self, tasks: Ints) -> Self:
        """For these tasks alone, numbered in this order. Tools concern several stations, and are left out."""
        return replace(
            self,
            mix=self.mix and self.mix._replace(take_rate=self.mix.take_rate[tasks], spare=self.mix.spare[tasks]),
            benches=None if self.benches is None else self.benches[tasks],
            changeovers=self.changeovers and self.changeovers.of(tasks),
            variance=None if self.variance is None else self.variance[tasks],
            limits=tuple(limit._replace(uses=limit.uses[tasks]) for limit in self.limits),
            tools=(),
        )

    def divided(self, divisor: int, times: Ints) -> Self:
        """In ticks that are `divisor` times as long, as `times` already are. It must divide the changeovers."""
        terms = replace(
            self,
            changeovers=self.changeovers and self.changeovers.divided(divisor),
            variance=None if self.variance is None else self.variance / divisor**2,
        )
        if mix := self.mix:
            return replace(terms, mix=new_mix(mix.overrun, mix.shares, mix.take_rate, times, terms.longest_end(times)))
        return terms


def cycle_step(longest_task: int) -> int:
    """To what a shortest cycle time is found where it could be any fraction. Both are in millionths."""
    return int(10 ** max(len(str(longest_task)) - _CYCLE_DIGITS, 0))


def new_mix(overrun: Fraction, shares: tuple[Fraction, ...], take_rate: Ints, times: Ints, longest: int) -> Mix:
    """`longest` bounds every operator's end."""
    skipped = {rate: 1 - Fraction(rate, ALL_UNITS) for rate in set(take_rate.tolist())}
    scale = math.lcm(*(share.denominator for share in shares)) * math.lcm(*(x.denominator for x in skipped.values()))
    finest = max(1, (1 << 52) // max(longest, 1))
    exact, scale = scale <= finest, min(scale, finest)
    weights = np.array([math.ceil(share * scale) for share in shares], float)
    spare = np.zeros(len(times))
    for task in np.flatnonzero(take_rate < ALL_UNITS).tolist():
        mean = sum(share * time for share, time in zip(shares, times[task].tolist(), strict=True))
        spare[task] = math.floor(scale * skipped[int(take_rate[task])] * mean)
    return Mix(overrun, shares, take_rate, scale, weights, spare, exact)
