"""A fixed number of warm workers, shared by all who need one."""

import asyncio
import contextlib
import time
from collections.abc import Callable
from typing import Any

import structlog

from taktline.errors import ServerError
from taktline.v1.plan_pb2 import Evaluation, Plan
from taktline.v1.sequencing_pb2 import LaunchOrder, SequenceRequest
from taktline.v1.simulating_pb2 import SimulatedOutput, SimulateRequest, SimulateResponse
from taktline.v1.solving_pb2 import (
    STOP_REASON_CANCELLED,
    STOP_REASON_DEADLINE,
    STOP_REASON_SHUTDOWN,
    STOP_REASON_TIME_LIMIT,
    EvaluateRequest,
    SolveRequest,
)
from taktline_service import metrics
from taktline_service.workers.admission import Admission
from taktline_service.workers.frames import Frame, Kind
from taktline_service.workers.search import Search
from taktline_service.workers.worker import Worker, WorkerCrashedError

# A search this far past its time limit has hung. It also covers the default limit, which reads as 0 here.
_OVERRUN_SECONDS = 60.0
_FIRST_START_ATTEMPTS = 3
_LONGEST_PAUSE_SECONDS = 10.0

log = structlog.get_logger()


class Pool:
    """Ask it for work while `run` runs. `on_change` is called when `ready` may have changed."""

    def __init__(
        self, *, workers: int, threads: int, max_waiting: int, on_change: Callable[[], None] = lambda: None
    ) -> None:
        self.admission = Admission(workers, max_waiting)
        self.size = workers
        self._threads = threads
        self._on_change = on_change
        self._warm: set[Worker] = set()
        self._has_been_ready = False
        self._searches: set[Search] = set()
        self._asked: dict[asyncio.Task[bytes], Worker] = {}
        self._tasks: set[asyncio.Task[Any]] = set()
        metrics.workers.set_function(lambda: len(self._warm))
        metrics.solves_running.set_function(lambda: self.admission.running)
        metrics.solves_waiting.set_function(lambda: self.admission.waiting)

    @property
    def ready(self) -> bool:
        return bool(self._warm) and not self.admission.closed

    async def run(self) -> None:
        """Keeps the workers alive until cancelled. Raises ServerError if none has ever been able to start."""
        keepers = [asyncio.create_task(self._keep_worker()) for _ in range(self.size)]
        try:
            await asyncio.gather(*keepers)
        finally:
            self.admission.close()
            for keeper in keepers:
                if not keeper.cancelling():
                    keeper.cancel()
            await asyncio.gather(*keepers, *self._tasks, return_exceptions=True)

    async def solve(self, request: SolveRequest, resume_from: Plan | None = None) -> Search:
        """Waits for a worker and starts a search on it."""
        return self.start(await self.admission.take(), request, resume_from)

    def start(self, worker: Worker, request: SolveRequest, resume_from: Plan | None) -> Search:
        """Starts a search on a worker taken from `admission`, with no more threads than a worker has."""
        capped = SolveRequest()
        capped.CopyFrom(request)
        capped.options.threads = min(request.options.threads or self._threads, self._threads)
        search = Search(worker, capped, resume_from)
        search.stop_after(request.options.time_limit_seconds + _OVERRUN_SECONDS, STOP_REASON_TIME_LIMIT)
        self._searches.add(search)
        search.task.add_done_callback(lambda _: self._searches.discard(search))
        self._free_after(search.task, worker)
        if self.admission.closed:
            search.stop(STOP_REASON_SHUTDOWN)
        return search

    async def evaluate(self, request: EvaluateRequest, worker: Worker | None = None) -> Evaluation:
        """Waits for a worker, unless it is given one that was taken from `admission`. So do the next two."""
        worker = worker or await self.admission.take()
        worker.send(Frame(Kind.EVALUATE, request.SerializeToString()))
        answer = asyncio.create_task(worker.answer())
        self._free_after(answer, worker)
        try:
            # Shielded, since letting a short check finish is cheaper than replacing its worker.
            return Evaluation.FromString(await asyncio.shield(answer))
        finally:
            if not answer.done():
                worker.stop(STOP_REASON_CANCELLED)

    async def sequence(
        self,
        request: SequenceRequest,
        stop_at: float | None,
        worker: Worker | None = None,
        stopped: asyncio.Future[Any] | None = None,
    ) -> LaunchOrder:
        """Its search ends with the best order so far at `stop_at` on the monotonic clock, or once `stopped`."""
        return LaunchOrder.FromString(await self._ask(Kind.SEQUENCE, request, stop_at, worker, stopped))

    async def simulate(
        self,
        request: SimulateRequest,
        stop_at: float | None,
        on_event: Callable[[SimulateResponse], None],
        worker: Worker | None = None,
        stopped: asyncio.Future[Any] | None = None,
    ) -> SimulatedOutput:
        """The same for the estimate so far, with no more threads than a worker has."""
        capped = SimulateRequest()
        capped.CopyFrom(request)
        capped.threads = min(request.threads or self._threads, self._threads)
        body = await self._ask(
            Kind.SIMULATE, capped, stop_at, worker, stopped, lambda body: on_event(SimulateResponse.FromString(body))
        )
        return SimulatedOutput.FromString(body)

    async def _ask(
        self,
        kind: Kind,
        request: SequenceRequest | SimulateRequest,
        stop_at: float | None,
        worker: Worker | None,
        stopped: asyncio.Future[Any] | None,
        on_event: Callable[[bytes], None] | None = None,
    ) -> bytes:
        worker = worker or await self.admission.take()
        worker.send(Frame(kind, request.SerializeToString()))
        answer = asyncio.create_task(worker.answer(on_event))
        self._free_after(answer, worker)
        self._asked[answer] = worker
        patience = request.time_limit_seconds + _OVERRUN_SECONDS
        if stop_at is not None:
            patience = min(patience, stop_at - time.monotonic())
        try:
            ends: list[asyncio.Future[Any]] = [answer] if stopped is None else [answer, stopped]
            await asyncio.wait(
                ends, timeout=0 if self.admission.closed else patience, return_when=asyncio.FIRST_COMPLETED
            )
            if not answer.done():
                worker.stop(STOP_REASON_DEADLINE)
            return await asyncio.shield(answer)
        finally:
            del self._asked[answer]
            if not answer.done():
                worker.stop(STOP_REASON_CANCELLED)

    def drain(self) -> None:
        """Takes no more work, and ends the running searches with their best plans."""
        self.admission.close()
        self._on_change()
        for search in self._searches:
            search.stop(STOP_REASON_SHUTDOWN)
        for answer, worker in self._asked.items():
            if not answer.done():
                worker.stop(STOP_REASON_SHUTDOWN)

    def _free_after(self, task: asyncio.Task[Any], worker: Worker) -> None:
        def free(_: object) -> None:
            self._tasks.discard(task)
            self.admission.offer(worker)
            if not task.cancelled():
                task.exception()  # Marks it as seen, for a caller who has left.

        self._tasks.add(task)
        task.add_done_callback(free)

    async def _keep_worker(self) -> None:
        failed_starts = 0
        while True:
            failed_starts = 0 if await self._run_worker() else failed_starts + 1
            if failed_starts >= _FIRST_START_ATTEMPTS and not self._has_been_ready:
                raise ServerError("the worker processes cannot start; their output above has the cause")
            await asyncio.sleep(min(failed_starts / 2, _LONGEST_PAUSE_SECONDS))
            metrics.worker_restarts.inc()

    async def _run_worker(self) -> bool:
        """Sees one worker through its life, and tells whether it became ready."""
        try:
            worker = await Worker.spawn()
        except OSError as error:
            log.error("worker cannot start", error=str(error))
            return False
        became_ready = False
        try:
            with contextlib.suppress(WorkerCrashedError):
                await worker.warm_up()
                became_ready = self._has_been_ready = True
                log.info("worker ready", pid=worker.pid)
                self._warm.add(worker)
                self.admission.offer(worker)
                self._on_change()
                await worker.exit_code()
        finally:
            self._warm.discard(worker)
            self._on_change()
            worker.kill()
            exit_code = await worker.exit_code()
        log.warning("worker ended", pid=worker.pid, exit_code=exit_code)
        return became_ready
