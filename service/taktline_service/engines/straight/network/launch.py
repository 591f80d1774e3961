"""The overload that a launch order leaves at one station, as a measure of the output that a plan loses."""

import math

import numpy as np

from taktline_service.jit import Floats, FloatTable, Ints, Record, inline, subroutine, width
from taktline_service.search.variation import Variation

from .fit import Capacity
from .timing import Schedule, append, longest_return, remove

_LATE = 1 << 56  # a start so late that all that hangs on it shows
_WARM_UP = 10  # units
# The columns of `Launch.ends`. A side ends at the later of the two operators' starts, each plus its time.
_FROM_LEFT, _FROM_RIGHT, _SPARE, _SPREAD = range(4)


class Launch(Record):
    """A task's options and varying time count by their mean and variance. Times are in ticks."""

    order: Ints  # empty where the output does not count
    luck: FloatTable  # [unit, side]: by how many standard deviations the operator is slower
    spare: FloatTable  # [task, model]: the mean time that an option does not take
    variance: FloatTable
    ends: FloatTable  # [2 * model + side]
    overload: Floats  # [station]


def new_launch(variation: Variation, stations: int, rng: np.random.Generator) -> Launch:
    order, spare, variance = variation
    luck = rng.standard_normal((len(order), 2))
    return Launch(
        order=order,
        luck=(luck - luck.mean(axis=0)) / luck.std(axis=0),
        spare=spare,
        variance=variance,
        ends=np.zeros((2 * spare.shape[1], 4)),
        overload=np.zeros(stations),
    )


_NONE = np.zeros((0, 0))
NO_LAUNCH = Launch(
    order=np.zeros(0, np.int64), luck=_NONE, spare=_NONE, variance=_NONE, ends=_NONE, overload=np.zeros(0)
)


@inline
def _find_ends(launch: Launch, schedule: Schedule, sides: Ints, nodes: Ints, count: int) -> None:
    net, ends, models = schedule.net, launch.ends, width(launch.spare)
    for late in range(2):
        for model in range(models):
            schedule.free[late, model] = _LATE
        for depth in range(count):
            append(schedule, depth, nodes[depth], sides[nodes[depth]])
        for depth in range(count):
            remove(schedule, nodes[depth])
        for model in range(models):
            for side in range(2):
                row = 2 * count + side
                end = schedule.free[row, model] - _LATE
                if net.changeovers.present and schedule.last[row, model] >= 0:
                    end += longest_return(schedule, row, model, models)
                ends[2 * model + side, late], ends[2 * model + side, _SPARE + late] = end, 0.0
            schedule.free[late, model] = 0
    for depth in range(count):
        for facing in range(1 + (net.partner[nodes[depth]] >= 0)):
            task = net.partner[nodes[depth]] if facing else nodes[depth]
            for model in range(models):
                ends[2 * model + (sides[nodes[depth]] ^ facing), _SPARE] += launch.spare[task, model]
                ends[2 * model + (sides[nodes[depth]] ^ facing), _SPREAD] += launch.variance[task, model]
    for row in range(2 * models):
        ends[row, _SPREAD] = math.sqrt(ends[row, _SPREAD])


@inline
def _end(launch: Launch, unit: int, side: int, left: float, right: float) -> float:
    ends = launch.ends[2 * launch.order[unit] + side]
    end = max(left + ends[_FROM_LEFT], right + ends[_FROM_RIGHT])
    return end - ends[_SPARE] + ends[_SPREAD] * launch.luck[unit, side]


@subroutine
def launch_overload(
    launch: Launch, capacity: Capacity, schedule: Schedule, sides: Ints, nodes: Ints, count: int
) -> float:
    """For each unit on average, at a station that does these nodes in this order."""
    _find_ends(launch, schedule, sides, nodes, count)
    copies, units, overload = schedule.copies[count], len(launch.order), 0.0
    window, interval = capacity.window[copies], copies * capacity.cycle
    for copy in range(copies):
        left, right = 0.0, 0.0
        for turn in range(-min(_WARM_UP, units // copies), (units - copy + copies - 1) // copies):
            unit = copy + turn * copies + units * (turn < 0)
            left, right = _end(launch, unit, 0, left, right), _end(launch, unit, 1, left, right)
            overload += (max(left - window, 0.0) + max(right - window, 0.0)) * (turn >= 0)
            left, right = max(min(left, window) - interval, 0.0), max(min(right, window) - interval, 0.0)
    return overload / units
