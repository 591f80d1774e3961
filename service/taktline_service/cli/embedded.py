"""Runs a search in this process."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeVar, cast

from taktline.v1.sequencing_pb2 import LaunchOrder, SequenceRequest
from taktline.v1.simulating_pb2 import SimulatedOutput, SimulateRequest
from taktline.v1.solving_pb2 import (
    STOP_REASON_CANCELLED,
    EvaluateRequest,
    Result,
    SolveRequest,
    SweepRequest,
    SweepResult,
    TradeOffPoint,
    TradeOffRequest,
    TradeOffResult,
)
from taktline_service.cli.exits import Exit
from taktline_service.cli.stop_signals import on_stop
from taktline_service.cli.views.progress import ProgressView
from taktline_service.cli.views.terminal import say, stderr

if TYPE_CHECKING:
    from taktline_service.what_if.searches import Question

Answer = TypeVar("Answer")


def solve_embedded(request: SolveRequest) -> Result:
    """Solves a valid request. A stop signal ends the search with its best plan."""
    with ProgressView(waiting="Loading the solver") as progress:

        def run(solver: ModuleType, **control: object) -> Result:
            return cast(Result, solver.solve(request, listener=progress.show, **control))

        return _run(run, progress.report)


def sweep_embedded(request: SweepRequest, on_point: Callable[[Result], None]) -> SweepResult:
    """Runs a valid sweep. A stop signal ends it with the points that are done."""
    from taktline_service.what_if.sweep import Sweep

    def run(solver: ModuleType, **control: object) -> SweepResult:
        sweep = Sweep(request)
        for point in sweep.points:
            on_point(point)
        for step in sweep.steps():
            if sweep.record(point := solver.solve(step.request, resume_from=step.resume_from, **control)):
                on_point(point)
        return sweep.result()

    return _run(run, say)


def trade_off_embedded(request: TradeOffRequest, on_point: Callable[[TradeOffPoint], None]) -> TradeOffResult:
    """Runs a valid trade-off. A stop signal ends it with the points that are found."""
    from taktline_service.what_if.trade_off import TradeOff

    def run(solver: ModuleType, **control: object) -> TradeOffResult:
        trade_off = TradeOff(request)
        for step in trade_off.steps():
            if point := trade_off.record(solver.solve(step.request, resume_from=step.resume_from, **control)):
                on_point(point)
        return trade_off.result()

    return _run(run, say)


def ask_embedded(pose: "Callable[[], Question[Answer]]") -> Answer:
    """For a valid request. A stop signal ends it with what has been found."""

    def run(solver: ModuleType, **control: Any) -> Answer:
        from taktline_service.evaluation import evaluate

        question = pose()
        for step in question.steps():
            if not isinstance(step, EvaluateRequest):
                question.record(solver.solve(step.request, resume_from=step.resume_from, **control))
            else:
                question.record(Result(stop_reason=reason) if (reason := control["stop"].reason) else evaluate(step))
        return question.answer()

    return _run(run, say)


def sequence_embedded(request: SequenceRequest) -> LaunchOrder:
    """A stop signal ends the search with its best order."""
    with ProgressView(waiting="Working out the launch order") as progress:
        return cast(LaunchOrder, _run(lambda solver, **control: solver.sequence(request, **control), progress.report))


def simulate_embedded(
    request: SimulateRequest, on_progress: Callable[[SimulatedOutput], None], report: Callable[[str], None]
) -> SimulatedOutput:
    """A stop signal ends the run with its estimate so far."""

    def run(solver: ModuleType, **control: object) -> SimulatedOutput:
        return cast(
            SimulatedOutput, solver.simulate(request, listener=lambda event: on_progress(event.so_far), **control)
        )

    return _run(run, report)


def _run(work: Callable[..., Answer], report: Callable[[str], None]) -> Answer:
    """Loads the solver and gives it to the work, with the keywords by which a stop signal ends a search."""
    with on_stop(lambda number: _give_up()):
        from taktline_service import solver

        shown = None

        def on_compile(progress: solver.CompileProgress) -> None:
            nonlocal shown
            if progress != shown:
                shown, count = progress, f"{progress.done} of {progress.total} parts"
                report(f"Compiling the solver for this machine, once: {count}")
                if progress.done == progress.total and not progress.cached:
                    say("The cache cannot be written, so each run compiles. Name another in TAKTLINE_CACHE_DIR.")

        stop = solver.Stop()
        # Python runs signal handlers on the main thread only, so that thread must stay out of compiled code.
        with on_stop(lambda number: stop.request(STOP_REASON_CANCELLED)), ThreadPoolExecutor(1) as thread:
            search = thread.submit(work, solver, stop=stop, on_compile=on_compile)
            while not search.done():
                wait([search], timeout=0.1)
            return search.result()


def _give_up() -> None:
    """Leaves at once, since there is nothing to keep."""
    stderr.show_cursor()
    with suppress(OSError):
        os.write(2, b"\nStopped before the search began.\n")
    os._exit(Exit.NO_PLAN)
