"""A short simulation, by which a search compares its plans."""

from collections.abc import Sequence

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.simulating_pb2 import DISTRIBUTION_NORMAL, PeriodOutput
from taktline_service.launch_order.repeating import repeating_order
from taktline_service.launch_order.stations import read_stations
from taktline_service.problem.reading import MILLION, millionths
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool

from .downtime import NO_BREAKDOWNS
from .estimating import Run
from .replications import Setting, windows_of
from .routing import new_routing

_EFFORT, _CLOSE_ENOUGH = 6_000_000, 2e-4  # in steps, and as a share of the throughput


def paced_throughput(
    line: Line, plan: Plan, seed: Sequence[int], pool: ThreadPool, stop: StopCondition
) -> float | None:
    """As by a `SimulateRequest` with all its defaults. None if it is stopped."""
    order = repeating_order(line, read_stations(line, plan), stop)
    routing = new_routing(line, plan, order, DISTRIBUTION_NORMAL, NO_BREAKDOWNS)
    period = PeriodOutput(length=len(order) * plan.cycle_time)
    run = Run(Setting(routing, period, millionths(plan.cycle_time), windows_of(line, plan)), seed, pool)
    while not stop.reason:
        run.advance()
        estimate = run.estimate()
        if estimate.warm and (estimate.error <= _CLOSE_ENOUGH or run.effort >= _EFFORT):
            return estimate.units * MILLION / estimate.time
    return None
