"""The units of each shift or day: how long one is, counting them, and what the counts say."""

import math
from collections.abc import Iterator

import numpy as np

from taktline._takt import time_in_unit, with_units
from taktline.v1.line_pb2 import Takt
from taktline.v1.simulating_pb2 import PeriodOutput, SimulateRequest
from taktline_service.jit import Ints, Record, inline
from taktline_service.problem.reading import MILLION

_USUAL_MINUTES, _USUAL_CYCLES = 480, 480
_BINS, _MOST_BARS = 4096, 60
_FEWEST = 20  # for a 5th percentile
_MOST_UNITS = 2**31 - 1


class Periods(Record):
    length: float
    end: float  # of the one in hand
    demand: int
    width: int  # of a bin, in units
    built: Ints  # [bin]: how many periods built so many units. After the last bin, how many met the demand
    units: int = 0


def target_of(request: SimulateRequest) -> Takt:
    return with_units(request.target if request.HasField("target") else request.takt, request.line)


def read_period(request: SimulateRequest, cycle_time: float) -> PeriodOutput:
    """With no figures yet."""
    target = target_of(request)
    is_day = not target.HasField("units_per_shift") and (target.HasField("units_per_day") or target.shifts > 1)
    minutes = (target.working_minutes or _USUAL_MINUTES) * (target.shifts or 1 if is_day else 1)
    minutes *= 1 if request.downtime else (target.availability or 100) / 100
    length = round(time_in_unit(60 * minutes, request.line) or _USUAL_CYCLES * cycle_time, 6) or 1 / MILLION
    given = math.ceil(round(target.units_per_day or target.units_per_shift, 6))
    demand = min(given or math.floor(round(length / cycle_time, 6)), _MOST_UNITS)
    return PeriodOutput(is_day=is_day, length=length, demand=demand, demand_given=bool(given))


def period_assumptions(request: SimulateRequest) -> Iterator[str]:
    target, line = target_of(request), request.line
    if time_in_unit(1, line) is None:
        yield f"The line's unit of time is not known, so a shift is taken as {_USUAL_CYCLES} cycles."
    elif not target.HasField("working_minutes"):
        yield f"A shift is taken as {_USUAL_MINUTES // 60} hours of work."
    if not line.time_unit:
        yield "The task times have no stated unit, and are taken as seconds."
    if 0 < target.availability < 100:
        how = "is not taken off, since the downtime stands for it" if request.downtime else "is taken off"
        yield f"The working time that an availability of {target.availability:g}% loses {how}."


def new_periods(period: PeriodOutput, shortest_interval: float) -> Periods:
    """`shortest_interval` is one that units do not beat on average, in millionths."""
    length = round(period.length * MILLION)
    width = math.ceil(2 * min(length / max(shortest_interval, 1), _MOST_UNITS / 4) / _BINS)
    built = np.zeros(_BINS + 1, np.int64)
    return Periods(length=length, end=length, demand=period.demand, width=max(width, 1), built=built)


@inline
def _close(periods: Periods, count: int) -> None:
    periods.built[min(periods.units // periods.width, _BINS - 1)] += count
    periods.built[_BINS] += count * (periods.units >= periods.demand)
    periods.end += count * periods.length
    periods.units = 0


@inline
def count_unit(periods: Periods, time: float) -> None:
    if time > periods.end:
        _close(periods, 1)
        _close(periods, int((time - periods.end - 0.5) / periods.length + 1))  # those that built nothing
    periods.units += 1


def period_count(built: Ints) -> int:
    return int(built[:_BINS].sum())


def add_spread(period: PeriodOutput, built: Ints, width: int) -> None:
    count = period_count(built)
    period.count = min(count, _MOST_UNITS)
    if count < _FEWEST:
        return
    bins = built[:_BINS]
    period.bad = width * int(np.searchsorted(bins.cumsum(), count / 20, side="right"))
    period.chance_of_meeting_demand = int(built[_BINS]) / count
    first, last = np.flatnonzero(bins)[[0, -1]].tolist()
    step = math.ceil((last - first + 2) / (_MOST_BARS - 1))
    # The demand starts a bar, so that none holds both periods that meet it and periods that miss it.
    for low in range(first - (first - period.demand // width) % step, last + 1, step):
        share = int(bins[max(low, 0) : low + step].sum()) / count
        period.spread.add(low=max(low, 0) * width, high=(low + step) * width - 1, share=share)
