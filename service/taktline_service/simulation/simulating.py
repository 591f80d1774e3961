"""Answers a `SimulateRequest`."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import replace

from taktline._takt import time_in_unit
from taktline._terms.costs import cost_of, has_costs
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.simulating_pb2 import (
    DISTRIBUTION_NORMAL,
    FLOW_PACED,
    FLOW_UNPACED,
    BufferPoint,
    SimulatedOutput,
    SimulateRequest,
    SimulateResponse,
)
from taktline_service.cpus import available_cpus
from taktline_service.jit import Kernel
from taktline_service.jit.loading import CompileProgress, load
from taktline_service.launch_order.annealing import anneal_order
from taktline_service.launch_order.drift import follow, total_overload
from taktline_service.launch_order.repeating import repeating_order
from taktline_service.launch_order.sequencing import buildable
from taktline_service.launch_order.stations import read_stations
from taktline_service.problem.reading import MILLION, millionths, model_names
from taktline_service.problem.validation.simulating import validate_simulation
from taktline_service.search.stop import Stop, StopCondition
from taktline_service.search.thread_pool import ThreadPool

from .buffers import BufferSearch
from .downtime import downtime_assumptions, read_breakdowns
from .estimating import Estimate, Run
from .losses import bottleneck, repair_gains, station_shares
from .paced import run_paced
from .periods import add_spread, period_assumptions, read_period
from .replications import Setting, windows_of
from .routing import effort_per_unit, new_routing
from .unpaced import draw_block, pass_block

KERNELS: list[Kernel[...]] = [run_paced, draw_block, pass_block]
DEFAULT_TIME_LIMIT, DEFAULT_PRECISION = 30.0, 0.2

_EVENT_SECONDS = 0.25
_PLACING_SHARE, _ESTIMATING_SHARE = 0.6, 0.9  # of the time limit, by which each must be done
# Efforts are in steps. A run goes on for this many periods, as far as the efforts allow.
_FEWEST_PERIODS, _MOST_PERIODS = 100, 1_000
_AMPLE_EFFORT, _MOST_EFFORT = 30_000_000, 300_000_000
# Each use of the seed has its own random numbers.
_ESTIMATING, _PLACING, _REPAIRING = range(3)


def simulate(
    request: SimulateRequest,
    *,
    stop: Stop | None = None,
    listener: Callable[[SimulateResponse], None] | None = None,
    on_compile: Callable[[CompileProgress], None] = lambda progress: None,
) -> SimulatedOutput:
    """A stop keeps the estimate so far. Raises `InvalidInputError` for bad input."""
    validate_simulation(request)
    asked = stop or Stop()

    def carry_on(progress: CompileProgress) -> bool:
        on_compile(progress)
        return not asked.reason

    needed = [draw_block, pass_block] if request.flow == FLOW_UNPACED else [run_paced]
    if not load([*needed, anneal_order], carry_on):
        return SimulatedOutput(interrupted=True)
    with ThreadPool(request.threads or available_cpus()) as pool:
        return _Simulation(request, asked, pool, listener).answer()


class _Simulation:
    def __init__(
        self,
        request: SimulateRequest,
        asked: Stop,
        pool: ThreadPool,
        listener: Callable[[SimulateResponse], None] | None,
    ) -> None:
        self._request, self._pool, self._listener, self._next_event = request, pool, listener, _EVENT_SECONDS
        self._stop = stop = StopCondition(asked, request.time_limit_seconds or DEFAULT_TIME_LIMIT)
        line, names, evaluation = request.line, model_names(request.line), buildable(request)
        self._plan = plan = evaluation.plan
        stations = read_stations(line, plan)
        order = [names.index(name) for name in request.order] or repeating_order(line, stations, stop)
        self._base = base = SimulatedOutput(
            period=read_period(request, plan.cycle_time),
            flow=request.flow or FLOW_PACED,
            distribution=request.distribution or DISTRIBUTION_NORMAL,
            cycle_time=plan.cycle_time,
            order=[names[model] for model in order],
            order_overload=total_overload([follow(work, order) for work in stations]) / MILLION,
            assumptions=[*period_assumptions(request), *downtime_assumptions(request, plan)],
            violations=evaluation.violations,
            seed=request.seed if request.HasField("seed") else secrets.randbits(31),
        )
        self._setting = Setting(
            new_routing(line, plan, order, base.distribution, read_breakdowns(request, plan)),
            base.period,
            millionths(plan.cycle_time),
            windows_of(line, plan) if base.flow == FLOW_PACED else (),
            request.buffers[:] or [0] * (len(plan.stations) - 1),
        )
        if not self._setting.shortest_interval:
            raise InvalidInputError([FieldViolation("flow", "the units that are launched need no work at all")])

    def answer(self) -> SimulatedOutput:
        stop, seed = self._stop, self._base.seed
        if self._request.HasField("place_buffers") and self._setting.buffers:
            self._place_buffers()
        stop.reserve = (1 - _ESTIMATING_SHARE) * stop.time_limit * bool(self._request.downtime)
        run = Run(self._setting, [seed, _ESTIMATING], self._pool)
        run.advance()
        while not self._is_enough(run) and not stop.reason:
            self._report(run)
            run.advance()
        answer, stop.reserve = self._output(run), 0
        answer.interrupted |= not self._is_enough(run)
        if hour := time_in_unit(3600, self._request.line):
            for station, gain in repair_gains(self._setting, run.estimate(), [seed, _REPAIRING], self._pool, stop):
                answer.stations[station].units_per_hour_saved = gain * hour * answer.throughput
                self._report(answer)
            answer.interrupted |= bool(self._request.downtime and stop.reason)
        answer.elapsed_seconds = stop.elapsed
        return answer

    def _place_buffers(self) -> None:
        """Meanwhile, the estimate so far is that of the line with no buffers."""
        stop, seed = self._stop, [self._base.seed, _PLACING]
        unbuffered = Run(self._setting, [*seed, 0], self._pool)

        def on_step() -> None:
            if self._is_event_due():
                unbuffered.advance()
                self._report(unbuffered)

        search = BufferSearch(self._setting, seed, self._pool, stop)
        stop.reserve = (1 - _PLACING_SHARE) * stop.time_limit
        found = search.search(self._request.place_buffers, on_step)
        self._base.interrupted = bool(stop.reason)
        stop.reserve /= 2
        self._base.buffer_curve.extend(search.curve(found))
        self._base.interrupted |= not self._base.buffer_curve
        self._setting = replace(self._setting, buffers=found[-1])

    def _is_precise(self, estimate: Estimate) -> bool:
        return estimate.warm and 100 * estimate.error <= (self._request.precision or DEFAULT_PRECISION)

    def _is_enough(self, run: Run) -> bool:
        estimate = run.estimate()
        if not self._is_precise(estimate):
            return False
        ample = run.effort >= _AMPLE_EFFORT
        may_be_exact = not (run.is_random or ample) and estimate.error > 0
        wanted = _MOST_PERIODS if run.is_random and not ample else _FEWEST_PERIODS
        units = self._base.period.length * MILLION * estimate.units / estimate.time
        too_long = _FEWEST_PERIODS * units * effort_per_unit(self._setting.line) > 5 * _MOST_EFFORT
        return not may_be_exact and (estimate.periods >= wanted or run.effort >= _MOST_EFFORT or too_long)

    def _is_event_due(self) -> bool:
        return self._listener is not None and self._stop.elapsed >= self._next_event

    def _report(self, so_far: Run | SimulatedOutput) -> None:
        if self._listener and self._is_event_due():
            event = SimulateResponse(so_far=self._output(so_far) if isinstance(so_far, Run) else so_far)
            event.so_far.elapsed_seconds = self._stop.elapsed
            self._listener(event)
            self._next_event = self._stop.elapsed + _EVENT_SECONDS

    def _output(self, run: Run) -> SimulatedOutput:
        setting, estimate = self._setting, run.estimate()
        throughput = estimate.units * MILLION / estimate.time
        highest: Sequence[float] = [MILLION / setting.cycle] if setting.windows else []
        output = SimulatedOutput(
            throughput=throughput,
            throughput_low=throughput * max(1 - estimate.error, 0),
            throughput_high=max(min([throughput * (1 + estimate.error), *highest]), throughput),
            buffers=setting.buffers,
            stations=station_shares(self._plan, estimate),
            bottleneck=bottleneck(setting, estimate) + 1,
            precise=self._is_precise(estimate),
            units=estimate.units,
        )
        output.MergeFrom(self._base)
        output.period.mean = throughput * output.period.length
        if has_costs(line := self._request.line):
            priced: list[SimulatedOutput | BufferPoint] = [output, *output.buffer_curve]
            for each in priced:
                each.cost.CopyFrom(cost_of(line, self._plan, buffers=sum(each.buffers), throughput=each.throughput))
        add_spread(output.period, estimate.built, run.bin_width)
        return output
