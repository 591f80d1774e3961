"""Spends the end of a search on output: among plans that tie in every count, the one that simulates best."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import (
    OBJECTIVE_OUTPUT,
    STOP_REASON_GENERATION_LIMIT,
    STOP_REASON_STALLED,
    OutputChoice,
    SolveRequest,
    StopReason,
)
from taktline_service.launch_order.search import even_spread
from taktline_service.problem import Problem, build_plan
from taktline_service.problem.fitting import take_rates
from taktline_service.problem.launches import sample_units, share_out
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.lower_bounds import LowerBounds
from taktline_service.search.scoring import Scored
from taktline_service.search.stop import StopCondition
from taktline_service.search.thread_pool import ThreadPool
from taktline_service.search.variation import Variation
from taktline_service.simulation.comparing import paced_throughput

OUTPUT_SHARE = 0.5  # of the time limit
_FEWEST_UNITS = 20
_ROUNDS_PER_STATION = 3  # between two simulations
_PATIENCE = 4  # simulations in a row that find nothing better


def seeks_output(request: SolveRequest) -> bool:
    """Where no valid plan can ever stop the line, all build the same, and the search goes on to smoothness."""
    line = request.line
    may_drift = line.overrun and not request.options.no_sharing and (len(line.models) > 1 or take_rates(line))
    return request.options.goal == OBJECTIVE_OUTPUT and bool(may_drift or any(task.std_dev for task in line.tasks))


def variation_of(line: Line, problem: Problem) -> Variation:
    rates, tick = take_rates(line), float(problem.tick)
    times = problem.reserved.astype(float)
    rate = np.array([rates.get(task.id, 1) for task in line.tasks])[:, None]
    spread = np.array([task.std_dev / tick for task in line.tasks])[:, None]
    variance = rate * ((1 - rate) * times**2 + spread**2 * (times > 0))
    counts = share_out(line, sample_units(line)) if times.shape[1] > 1 else [sample_units(line)]
    if not variance.any():
        batch = [count // math.gcd(*counts) for count in counts]
        counts = [count * math.ceil(_FEWEST_UNITS / sum(batch)) for count in batch]
    return Variation(np.array(even_spread(counts), np.int64), (1 - rate) * times, variance)


def choose_for_output(
    request: SolveRequest,
    incumbent: Incumbent[LowerBounds],
    rounds: Iterator[Scored | None],
    choice: OutputChoice,
    pool: ThreadPool,
    stop: StopCondition,
    on_round: Callable[[], None],
) -> StopReason:
    """Keeps `choice` and the incumbent up to date. `rounds` gives a plan with less overload whenever it has one."""
    problem, generations, first = incumbent.problem, request.options.generations, incumbent.best
    assert first is not None

    def compare(scored: Scored) -> bool:
        plan = build_plan(problem, scored.layout, problem.cycle_time or scored.uses.cycle * problem.tick)
        if (throughput := paced_throughput(request.line, plan, [0], pool, stop)) is None:
            return False
        choice.plans_simulated += 1
        choice.first_throughput = choice.first_throughput or throughput
        if is_better := throughput >= choice.throughput * (1 - 1e-12):  # at a tie, it has less overload
            choice.throughput, choice.never_stops = throughput, throughput * plan.cycle_time > 1 - 1e-9
            incumbent.prefer(scored)
        return is_better

    began, reserve = stop.elapsed, stop.reserve
    compare(first)
    simulating, done, failures = 1.5 * (stop.elapsed - began), 0, 0
    while not (stop.reason or choice.never_stops or failures == _PATIENCE):
        latest, stop.reserve = None, reserve + simulating
        for _ in range(_ROUNDS_PER_STATION * len(first.loads)):
            if stop.reason or done == (generations or -1):
                break
            latest, done = next(rounds, None) or latest, done + 1
            on_round()
        reason = STOP_REASON_GENERATION_LIMIT if done == (generations or -1) else stop.reason
        stop.reserve = reserve
        failures = 0 if latest and compare(latest) else failures + 1
        if reason:
            return reason
    return stop.reason or STOP_REASON_STALLED
