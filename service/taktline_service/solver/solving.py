"""The solver's entry point."""

import secrets
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from taktline._takt import with_units
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import (
    OBJECTIVE_OPERATORS,
    OBJECTIVE_OUTPUT,
    OBJECTIVE_SMOOTHNESS,
    STATUS_NO_PLAN_FOUND,
    STOP_REASON_DEADLINE,
    STOP_REASON_PROVEN,
    STOP_REASON_SHUTDOWN,
    STOP_REASON_TIME_LIMIT,
    Caps,
    Renumbering,
    Result,
    SolveRequest,
    StopReason,
)
from taktline_service.cpus import available_cpus
from taktline_service.engines import engine_for, validate
from taktline_service.engines.annealing.repairing import repair
from taktline_service.evaluation import judge_cap
from taktline_service.jit.loading import CompileProgress, load, load_cached
from taktline_service.launch_order.overrun_cost import overrun_cost, seconds_needed
from taktline_service.problem import check_plan, layout_of
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.reading import question
from taktline_service.search.given_plans import take_pinned_plan, take_starting_plan
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.reporting import Listener, Reporter
from taktline_service.search.scoring import score
from taktline_service.search.stop import GRACE_SECONDS, Stop, StopCondition
from taktline_service.search.thread_pool import ThreadPool

from .output_goal import OUTPUT_SHARE, choose_for_output, seeks_output, variation_of
from .warm_up import kernels_for

DEFAULT_TIME_LIMIT = 30.0
_COSTING_SHARE = 0.25  # of the time limit, at most, is kept for the overrun's cost


def solve(
    request: SolveRequest,
    *,
    stop: Stop | None = None,
    listener: Listener | None = None,
    resume_from: Plan | None = None,
    on_compile: Callable[[CompileProgress], None] = lambda progress: None,
) -> Result:
    """Searches for the best plan, starting no worse than `resume_from`. Raises `InvalidInputError` for bad input.

    Compiling does not count against the time limit, so a cold cache delays the answer but does not worsen it.
    """
    asked = stop or Stop()

    def carry_on(progress: CompileProgress) -> bool:
        on_compile(progress)
        return not asked.reason

    if missing := load_cached(kernels_for(request)):
        validate(request)
        with ThreadPoolExecutor(1) as thread:
            compiled = thread.submit(load, missing, carry_on)
            stopgap = _Solve(request, asked, listener, resume_from, compiled=False)
            # A search that counts generations must not depend on the state of the cache.
            if not request.options.generations and (plan := stopgap.first_plan()):
                resume_from = plan
            if not compiled.result():
                return stopgap.finish(asked.reason)
    return _Solve(request, asked, listener, resume_from, compiled=True).search()


def _with_engines_goal(request: SolveRequest) -> SolveRequest:
    """An engine works on the counts or on smoothness, and output is sought after it."""
    if request.options.goal != OBJECTIVE_OUTPUT:
        return request
    copy = SolveRequest()
    copy.CopyFrom(request)
    copy.options.goal = OBJECTIVE_OPERATORS if seeks_output(request) else OBJECTIVE_SMOOTHNESS
    return copy


class _Solve:
    def __init__(
        self, request: SolveRequest, asked: Stop, listener: Listener | None, resume_from: Plan | None, *, compiled: bool
    ) -> None:
        options = request.options
        self._seconds = seconds = options.time_limit_seconds or DEFAULT_TIME_LIMIT
        self._costing = seconds_needed(request.line)
        if self._costing <= _COSTING_SHARE * seconds + GRACE_SECONDS:
            seconds -= min(self._costing, _COSTING_SHARE * seconds)
        self._request, self._stop = request, StopCondition(asked, seconds)
        validate(request)
        problem, engine = compile_validated(_with_engines_goal(request)), engine_for(request)
        assert engine is not None
        self._engine = engine
        self._base = base = Result(
            seed=options.seed if options.HasField("seed") else secrets.randbits(31),
            threads=options.threads or available_cpus(),
            algorithm=engine.algorithm,
            no_sharing=options.no_sharing,
            caps=Caps(
                stations=question(request)[1], moves=options.max_moves if options.HasField("max_moves") else None
            ),
            takt=with_units(options.takt, request.line) if options.HasField("takt") else None,
            renumbering=Renumbering() if problem.renumber else None,
            starting_cycle_time=request.starting_plan.cycle_time or None,
        )
        ranking, goals = (
            tuple(objective for objective in objectives if objective not in engine.unranked)
            for objectives in (problem.objectives, problem.objectives[: problem.goal_count])
        )
        self._incumbent = incumbent = Incumbent(engine.bounds(problem, compiled=compiled), ranking, goals)
        if request.HasField("starting_plan"):
            repairs, rng = compiled and engine.repairs, np.random.default_rng([base.seed, 1])
            repaired = repair(incumbent, request.starting_plan, rng, self._stop) if repairs else None
            base.before.CopyFrom(take_starting_plan(request, incumbent, self._stop, repaired))
        take_pinned_plan(request, incumbent, self._stop)
        if resume_from is not None and not check_plan(request.line, resume_from, no_sharing=options.no_sharing):
            incumbent.offer(score(problem, layout_of(problem, resume_from)))
        self._reporter = Reporter(request, base, incumbent, self._stop, listener)

    def first_plan(self) -> Plan | None:
        """Needs no kernel."""
        self._engine.offer_first_plan(self._incumbent)
        self._reporter.note(0, 0, [])
        return self._reporter.result().plan if self._incumbent.best else None

    def search(self) -> Result:
        rng = np.random.default_rng(self._base.seed)
        with ThreadPool(self._base.threads) as pool:
            reason = (self._search_for_output if seeks_output(self._request) else self._search)(rng, pool)
        if self._incumbent.infeasible:
            self._base.conflict.CopyFrom(self._engine.explain_conflict(self._request, self._stop, self._base.threads))
        result = self._explained(reason)
        hurried = reason in (STOP_REASON_DEADLINE, STOP_REASON_SHUTDOWN)
        has_time = 0 < self._costing <= max(self._seconds - self._stop.elapsed, 0) + GRACE_SECONDS
        if has_time and not hurried and (cost := overrun_cost(self._request.line, result.plan)):
            result.overrun_cost.CopyFrom(cost)
        return result

    def _search(self, rng: np.random.Generator, pool: ThreadPool) -> StopReason:
        return self._engine.search(self._incumbent, self._request.options, rng, pool, self._stop, self._reporter)

    def _search_for_output(self, rng: np.random.Generator, pool: ThreadPool) -> StopReason:
        request, incumbent, stop, whole = self._request, self._incumbent, self._stop, self._stop.time_limit
        stop.time_limit = whole * (1 - OUTPUT_SHARE)
        reason, stop.time_limit = self._search(rng, pool), whole
        if incumbent.best is None and reason == STOP_REASON_TIME_LIMIT:
            return self._search(rng, pool)
        if incumbent.best is None or stop.reason:
            return reason
        rounds = self._engine.vary_for_output(incumbent, variation_of(request.line, incumbent.problem), rng, pool, stop)
        choice = self._base.output_choice
        reason = choose_for_output(request, incumbent, rounds, choice, pool, stop, self._reporter.note_again)
        return STOP_REASON_PROVEN if choice.never_stops and incumbent.settled else reason

    def finish(self, reason: StopReason) -> Result:
        """For a stop before the kernels are there. Naming a conflict needs them, so none is claimed."""
        result = self._explained(reason)
        result.status = STATUS_NO_PLAN_FOUND if self._incumbent.infeasible else result.status
        return result

    def _explained(self, reason: StopReason) -> Result:
        result = self._reporter.finish(reason)
        if result.HasField("plan"):
            if explanation := self._engine.explain_stations(self._incumbent, self._request.line, result):
                result.station_explanation.CopyFrom(explanation)
        elif result.HasField("before"):  # The page and the files then show the starting plan as the plan.
            judge_cap(self._request.line, result.before, result.caps.stations)
        return result
