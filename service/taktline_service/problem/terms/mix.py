"""The mix: a heavy model may run past the cycle time if its operator keeps pace on average, and options."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline_service.problem.arrays import Floats, Ints
from taktline_service.problem.faults import Faults, count_faults, range_faults, shown
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import (
    MAX_OVERRUN,
)
from taktline_service.problem.names import Names
from taktline_service.problem.phrases import listing
from taktline_service.problem.reading import millionths, model_names
from taktline_service.problem.terms.term import Term, Uses

MAX_OTHER_DEMANDS = 20
ALL_UNITS = 100_000_000  # a take rate of 100%, in millionths of a percent

Shares = tuple[Fraction, ...]  # [model], summing to 1


class Mix(NamedTuple):
    """An operator keeps pace if `weights @ ends - sum(spare) <= scale * copies * cycle` for each of `demands`.

    All are whole numbers that doubles add up without error. Unless `exact`, they are rounded to the safe side.
    """

    overrun: Fraction  # 1/4 for 25%
    shares: Shares
    take_rate: Ints  # [task], out of ALL_UNITS
    scale: int
    weights: Floats  # [model]
    spare: Floats  # [task]
    exact: bool
    others: tuple["Mix", ...] = ()  # the same for each of the line's other demands, on the same scale

    @property
    def demands(self) -> tuple["Mix", ...]:
        return (self, *self.others)

    def of(self, tasks: Ints) -> "Mix":
        """For these tasks alone, numbered in this order."""
        others = tuple(other.of(tasks) for other in self.others)
        return self._replace(take_rate=self.take_rate[tasks], spare=self.spare[tasks], others=others)

    def window(self, cycle: int) -> Fraction:
        return cycle * (1 + self.overrun)


def new_mix(overrun: Fraction, demands: Sequence[Shares], take_rate: Ints, times: Ints, longest: int) -> Mix:
    """The line's own demand comes first. `longest` bounds every operator's end."""
    skipped = {rate: 1 - Fraction(rate, ALL_UNITS) for rate in set(take_rate.tolist())}
    scale = math.lcm(*(share.denominator for shares in demands for share in shares))
    scale *= math.lcm(*(x.denominator for x in skipped.values()))
    finest = max(1, (1 << 52) // max(longest, 1))
    exact, scale = scale <= finest, min(scale, finest)

    def under(shares: Shares) -> Mix:
        weights = np.array([math.ceil(share * scale) for share in shares], float)
        spare = np.zeros(len(times))
        for task in np.flatnonzero(take_rate < ALL_UNITS).tolist():
            mean = sum(share * time for share, time in zip(shares, times[task].tolist(), strict=True))
            spare[task] = math.floor(scale * skipped[int(take_rate[task])] * mean)
        return Mix(overrun, shares, take_rate, scale, weights, spare, exact)

    return under(demands[0])._replace(others=tuple(map(under, demands[1:])))


def exact_shares(line: Line) -> Shares:
    return _as_shares(model.demand_share if model.HasField("demand_share") else 1 for model in line.models)


def exact_demands(line: Line) -> list[Shares]:
    """The line's own, and then the others."""
    others = (_as_shares(demand.shares[name] for name in model_names(line)) for demand in line.other_demands)
    return [exact_shares(line), *others]


def _as_shares(amounts: Iterable[float]) -> Shares:
    """An amount counts as the decimal that it is written as."""
    weights = [Fraction(repr(amount)) for amount in amounts]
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


def _other_uses(line: Line) -> Uses:
    if line.other_demands:
        yield "line.other_demands", "several mixes (--also-demand)"


def _other_faults(line: Line, _: Names) -> Faults:
    models = model_names(line)
    for index, demand in enumerate(line.other_demands):
        field, whose = f"line.other_demands[{index}].shares", f"other demand number {index + 1}"
        if unknown := sorted(name[:200] for name in demand.shares if name not in models):
            yield FieldViolation(field, f"{whose} names {listing(unknown)}, but the models are {listing(models)}")
        elif missing := [name for name in models if name not in demand.shares]:
            yield FieldViolation(field, f"{whose} lacks {listing(missing)}: give every model a share, even if it is 0")
        elif faulty := [name for name in models if not 0 <= demand.shares[name] < math.inf]:
            share = shown(demand.shares[faulty[0]])
            yield FieldViolation(field, f"{whose} gives {faulty[0]} the share {share}; it must be finite and 0 or more")
        elif not any(demand.shares.values()):
            yield FieldViolation(field, f"{whose} gives every model a share of 0")


def _other_size_faults(line: Line) -> Faults:
    return count_faults("line.other_demands", "the line", len(line.other_demands), "other demands", MAX_OTHER_DEMANDS)


OTHER_DEMANDS = Term(Feature.OTHER_DEMANDS, ("other_demands",), _other_uses, _other_faults, _other_size_faults)
MIX = Term(Feature.MIX, ("overrun", "take_rate"), _uses, _faults)
