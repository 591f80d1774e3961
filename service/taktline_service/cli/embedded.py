"""Runs a search in this process."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from typing import TypeVar

from taktline.v1.solving_pb2 import STOP_REASON_CANCELLED, Result, SolveRequest, SweepRequest, SweepResult
from taktline_service.cli.exits import Exit
from taktline_service.cli.stop_signals import on_stop
from taktline_service.cli.views.progress import ProgressView
from taktline_service.cli.views.terminal import say, stderr

Answer = TypeVar("Answer")


def solve_embedded(request: SolveRequest) -> Result:
    """Solves a valid request. A stop signal ends the search with its best plan."""
    with ProgressView(waiting="Loading the solver") as progress:
        return _run(lambda solve: solve(request, listener=progress.show), progress.report)


def sweep_embedded(request: SweepRequest, on_point: Callable[[Result], None]) -> SweepResult:
    """Runs a valid sweep. A stop signal ends it with the points that are done."""
    from taktline_service.sweep import Sweep

    def run(solve: Callable[..., Result]) -> SweepResult:
        sweep = Sweep(request)
        for point in sweep.points:
            on_point(point)
        for step in sweep.steps():
            if sweep.record(point := solve(step.request, resume_from=step.resume_from)):
                on_point(point)
        return sweep.result()

    return _run(run, say)


def _run(work: Callable[[Callable[..., Result]], Answer], report: Callable[[str], None]) -> Answer:
    """Loads the solver, and gives the work a `solve` that a stop signal ends."""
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
            search = thread.submit(work, partial(solver.solve, stop=stop, on_compile=on_compile))
            while not search.done():
                wait([search], timeout=0.1)
            return search.result()


def _give_up() -> None:
    """Leaves at once, since there is nothing to keep."""
    stderr.show_cursor()
    with suppress(OSError):
        os.write(2, b"\nStopped before the search began.\n")
    os._exit(Exit.NO_PLAN)
