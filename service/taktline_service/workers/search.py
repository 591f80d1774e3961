"""One search on one worker."""

import asyncio
import time
from collections.abc import AsyncIterator

import structlog

from taktline._feed import AsyncFeed
from taktline.errors import TaktlineError
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import Result, SolveRequest, SolveResponse, Status, StopReason
from taktline_service import metrics
from taktline_service.workers.frames import Frame, Kind
from taktline_service.workers.worker import STOP_GRACE_SECONDS, Worker

# For each task and model: to finish the plan that is being written, and to write and check the last one.
_FINISHING_SECONDS = 3e-5

log = structlog.get_logger()


class Search:
    """Runs to its end, and frees its worker, whether or not anyone reads its events."""

    def __init__(self, worker: Worker, request: SolveRequest, resume_from: Plan | None) -> None:
        self._worker = worker
        self._feed = AsyncFeed()
        self._stop_reason: StopReason | None = None
        self._evaluations = 0
        self._finishing_seconds = _FINISHING_SECONDS * len(request.line.tasks) * max(len(request.line.models), 1)
        self._timers: list[asyncio.TimerHandle] = []
        if resume_from is not None:
            worker.send(Frame(Kind.RESUME_FROM, resume_from.SerializeToString()))
        worker.send(Frame(Kind.SOLVE, request.SerializeToString()))
        log.info("solve started", pid=worker.pid, tasks=len(request.line.tasks), threads=request.options.threads)
        self.task = asyncio.create_task(self._follow())

    async def events(self) -> AsyncIterator[SolveResponse]:
        """For one reader, who skips to the latest when slow. The last event holds the result."""
        while (event := await self._feed.next()) is not None:
            yield event

    def stop(self, reason: StopReason, patience: float | None = None) -> None:
        """Asks for the best plan as the result. If that takes over `patience` seconds, the last one reported is."""
        if self.task.done():
            return
        grace = STOP_GRACE_SECONDS + 4 * self._finishing_seconds
        patience = grace if patience is None else patience
        if self._stop_reason is None:
            self._stop_reason = reason
            self._worker.stop(reason, grace)
        self._timers.append(asyncio.get_running_loop().call_later(patience, self._feed.cut_short, self._stop_reason))

    def stop_after(self, seconds: float, reason: StopReason, patience: float | None = None) -> None:
        """With `patience`, the result is due that long after `seconds`, so a long line stops sooner to write it."""
        if patience is not None:
            sooner = min(self._finishing_seconds, max(seconds, 0) / 2)
            seconds, patience = seconds - sooner, patience + sooner
        self._timers.append(asyncio.get_running_loop().call_later(seconds, self.stop, reason, patience))

    def _hear(self, body: bytes) -> None:
        event = SolveResponse.FromString(body)
        self._count(event.progress.evaluations)
        self._feed.put(event)

    def _count(self, evaluations: int) -> None:
        if evaluations > self._evaluations:
            metrics.evaluations.inc(evaluations - self._evaluations)
            self._evaluations = evaluations

    async def _follow(self) -> None:
        started = time.monotonic()
        try:
            self._feed.put(SolveResponse(result=Result.FromString(await self._worker.answer(self._hear))))
        except TaktlineError as error:
            if self._stop_reason is None or self._worker.alive:
                self._feed.fail(error)
                metrics.solve_seconds.labels("error").observe(time.monotonic() - started)
                log.warning("solve failed", error=type(error).__name__)
                return
            self._feed.cut_short(self._stop_reason)  # It was killed for not stopping.
        finally:
            for timer in self._timers:
                timer.cancel()
        result = await self._feed.result()
        if result.history:
            self._count(result.history[-1].evaluations)
        metrics.count_solve(result, time.monotonic() - started)
        log.info(
            "solve ended",
            status=Status.Name(result.status),
            stop_reason=StopReason.Name(result.stop_reason),
            stations=result.station_count,
            seconds=round(time.monotonic() - started, 3),
        )
