"""What each task needs of an operator in any order, and what an operator has. Bounds and guesses rest on these.

Without a plant's terms the resources are the models' times. Terms add the average over each demand and each limit, and
the least changeover and margin that a task brings. Needs are rounded down, so a plan that fits never exceeds them.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taktline_service.problem.arrays import Floats, Ints
from taktline_service.problem.compiled import Problem
from taktline_service.problem.limits import MAX_BENCHES
from taktline_service.problem.pace import benches_at
from taktline_service.problem.terms.changeovers import Changeovers
from taktline_service.problem.terms.mix import ALL_UNITS

_WEAK_SIDE = 1 - 1e-12
_RESOLUTION = 1 << 30  # the least that a cycle is divided into


class Resources(NamedTuple):
    need: Ints  # [task, resource]
    capacity: Ints  # [resource], of one operator
    per_copy: NDArray[np.bool_]  # [resource]: whether a station's copies multiply it
    ticks: Floats  # [resource]: what a unit weighs against time
    benches: Ints  # [task], at this cycle time
    most_copies: int  # of any station, at this or a shorter cycle time
    extra_copies: int  # the same for all stations together, beyond their first

    @property
    def most(self) -> Ints:
        """The capacity of an operator at a station with the most copies."""
        return np.asarray(self.capacity * np.where(self.per_copy, self.most_copies, 1))

    def operators_for(self, work: Ints) -> Ints:
        """Given rows of summed needs. Each copy of an operator counts."""
        return np.asarray((-(-work // self.capacity)).max(axis=-1))


def _least_changeovers(changeovers: Changeovers) -> Ints:
    """Into each task from any other, on the same unit or returning."""
    zones = np.bincount(changeovers.zone, minlength=len(changeovers.walk))
    others = zones[:, None] - np.eye(len(zones), dtype=np.int64) > 0
    walks = np.where(others, changeovers.walk, changeovers.walk.max()).min(axis=0)[changeovers.zone]
    return np.asarray(walks + changeovers.least_set_ups())


def _least_margins(times: Ints, variance: Floats, room: float) -> Floats:
    """A root is no less than its chord from 0 to the most variance that fits one operator."""
    margins = np.zeros(times.shape)
    for model, column in enumerate(times.T):
        tasks = np.flatnonzero((column > 0) & (variance > 0))
        tasks = tasks[np.argsort(column[tasks] / variance[tasks])]
        if len(tasks):
            most = np.interp(room, np.append(0, column[tasks].cumsum()), np.append(0, variance[tasks].cumsum()))
            margins[tasks, model] = variance[tasks] / math.sqrt(most) * (1 - 1e-9)
    return margins


def resources_at(problem: Problem, cycle: int) -> Resources:
    terms, times, benches = problem.terms, problem.reserved, benches_at(problem, cycle)
    most_copies, extra_copies = int(benches.max()), int(benches.sum()) - problem.size
    if terms.parallel and problem.cycle is None:
        most_copies, extra_copies = MAX_BENCHES, MAX_BENCHES * problem.size
    scale = max(1, _RESOLUTION // cycle) if terms.mix or terms.variance is not None else 1
    window, need = terms.window(cycle), times * scale
    capacity = math.ceil(window * scale) if terms.variance is not None or most_copies > 1 else int(window) * scale
    margins = np.zeros(times.shape)
    if terms.variance is not None:
        margins = _least_margins(times, terms.variance, float(window * most_copies))
        need = need + (margins * scale).astype(np.int64)
    if terms.changeovers:  # a task that is alone has none from another, but may then count as a whole operator
        changeovers = _least_changeovers(terms.changeovers)[:, None] * scale * (times > 0)
        need = np.minimum(need + changeovers, np.maximum(need, capacity))
    columns = [(column, capacity, True, 1 / scale) for column in need.T]
    for mix in terms.mix.demands if terms.mix else ():
        average = (times * (mix.take_rate / ALL_UNITS)[:, None] + margins) @ np.array(mix.shares, float)
        columns.append(((average * scale * _WEAK_SIDE).astype(np.int64), cycle * scale, True, 1 / scale))
    for limit in terms.limits:
        unit = int(np.gcd.reduce(limit.uses)) or 1
        amount = limit.amount // unit
        uses = np.minimum(limit.uses // unit, amount + 1) if amount else 2 * (limit.uses > 0)
        columns.append((uses, max(amount, 1), False, cycle / max(amount, 1)))
    needs, capacities, per_copy, ticks = map(np.array, zip(*columns, strict=True))
    return Resources(np.ascontiguousarray(needs.T), capacities, per_copy, ticks, benches, most_copies, extra_copies)
