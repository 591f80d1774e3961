"""The mix: a heavy model may run past the cycle time if its operator keeps pace on average, and options."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from taktline.v1.line_pb2 import (
    Line,
)
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.problem.faults import Faults, range_faults
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import (
    MAX_OVERRUN,
)
from taktline_service.problem.names import Names
from taktline_service.problem.reading import millionths
from taktline_service.problem.terms.term import Term, Uses

ALL_UNITS = 100_000_000  # a take rate of 100%, in millionths of a percent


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


def exact_shares(line: Line) -> tuple[Fraction, ...]:
    """A share counts as the decimal that it is written as."""
    weights = [Fraction(repr(model.demand_share) if model.HasField("demand_share") else 1) for model in line.models]
    return tuple(weight / sum(weights) for weight in weights) or (Fraction(1),)


def take_rates(line: Line) -> Ints:
    rates = [millionths(task.take_rate) if task.HasField("take_rate") else ALL_UNITS for task in line.tasks]
    return np.array(rates, np.int64)


def _uses(line: Line) -> Uses:
    if line.overrun:
        yield "line.overrun", "an overrun (--overrun)"


def _faults(line: Line, _: Names) -> Faults:
    yield from range_faults("line.overrun", "the overrun in percent", line.overrun, 0, MAX_OVERRUN)
    for index, task in enumerate(line.tasks if line.overrun else ()):
        what = f"the take rate of task {task.id}"
        yield from range_faults(f"line.tasks[{index}].take_rate", what, task.take_rate, 0, 100)


MIX = Term(Feature.MIX, ("overrun", "take_rate"), _uses, _faults)
