"""Runs the jobs that this replica has taken, on the workers that calls use too."""

import asyncio
import contextlib
import time

import structlog

from taktline._job_kinds import kind_name
from taktline.errors import TaktlineError, UnavailableError
from taktline.v1.jobs_pb2 import JOB_KIND_SOLVE, Answer
from taktline.v1.solving_pb2 import STOP_REASON_CANCELLED, Progress, Result
from taktline_service import metrics
from taktline_service.jobs.asking import Asking
from taktline_service.jobs.attempt import Attempt
from taktline_service.jobs.reading import causes_of
from taktline_service.storage.database import Database, DatabaseDownError
from taktline_service.workers.pool import Pool
from taktline_service.workers.search import Search
from taktline_service.workers.worker import Worker

# A better plan is stored within one tick, and bare progress once a second.
_TICK_SECONDS = 0.2
_PROGRESS_SECONDS = 1.0
_RETRY_SECONDS = 1.0
# An answer is stored whole each time, and a sweep's holds up to 400 plans.
_ANSWER_BYTES_PER_SECOND = 1e6

log = structlog.get_logger()


class Runner:
    def __init__(self, database: Database, pool: Pool, replica: str) -> None:
        self._database = database
        self._pool = pool
        self._replica = replica
        self._running: set[asyncio.Task[None]] = set()

    async def run(self, job_id: str) -> None:
        """Returns once the job needs nothing more from this replica, or the replica stops. It needs its own task."""
        structlog.contextvars.bind_contextvars(job_id=job_id)
        while not self._pool.admission.closed:
            try:
                structlog.contextvars.bind_contextvars(**await self._database.run(causes_of, job_id))
                if not await self._try(job_id):
                    return
            except UnavailableError:
                await asyncio.sleep(_RETRY_SECONDS)

    async def settle(self, seconds: float) -> None:
        """After the pool has drained, waits for the last plans to be stored."""
        if self._running:
            await asyncio.wait(self._running, timeout=seconds)

    async def _try(self, job_id: str) -> bool:
        """Tells whether the job may need another try."""
        worker = await self._pool.admission.take(bounded=False)
        again = False

        async def work() -> None:
            nonlocal again
            attempt = None
            try:
                attempt = await self._database.run(Attempt.claim, job_id, self._replica)
            finally:
                if attempt is None:
                    self._pool.admission.offer(worker)
            if attempt is not None:
                _note_start(attempt)
                again = await self._follow(attempt, self._start(attempt, worker))

        task = asyncio.create_task(work())
        self._running.add(task)
        task.add_done_callback(self._running.discard)
        await task
        return again

    def _start(self, attempt: Attempt, worker: Worker) -> "_News | Asking":
        job, stored = attempt.job, attempt.stored
        if not job.HasField("question"):
            return _News(self._pool.start(worker, job.request, attempt.resume_from))
        self._pool.admission.offer(worker)
        assert not isinstance(stored, Result)
        return Asking(self._pool, job.question, stored, job.progress.elapsed_seconds)

    async def _follow(self, attempt: Attempt, news: "_News | Asking") -> bool:
        try:
            stored_at = best_due = time.monotonic()
            while not (await asyncio.wait([news.outcome], timeout=_TICK_SECONDS))[0]:
                with contextlib.suppress(DatabaseDownError):  # The search goes on, and its plan is kept for later.
                    if not await self._database.run(attempt.is_wanted):
                        news.stop(STOP_REASON_CANCELLED)
                    best = news.best if time.monotonic() >= best_due else None
                    if best is None and time.monotonic() < stored_at + _PROGRESS_SECONDS:
                        continue
                    if not await self._database.run(attempt.report, news.progress(), best):
                        log.info("job withdrawn")
                        return False
                    stored_at = time.monotonic()
                    if isinstance(best, Answer):
                        best_due = stored_at + best.ByteSize() / _ANSWER_BYTES_PER_SECOND
                    if news.best is best:
                        news.best = None
            outcome = news.outcome.result()
            while True:
                with contextlib.suppress(DatabaseDownError):
                    return await self._database.run(attempt.conclude, news.progress(), news.best, outcome)
                await asyncio.sleep(_RETRY_SECONDS)
        finally:
            news.stop(STOP_REASON_CANCELLED)


class _News:
    """What a search has said that is not stored yet."""

    def __init__(self, search: Search) -> None:
        self.best: Result | None = None
        self.stop = search.stop
        self._progress = Progress()
        self._heard_at = time.monotonic()
        self.outcome = asyncio.create_task(self._listen(search))

    def progress(self) -> Progress:
        progress = Progress()
        progress.CopyFrom(self._progress)
        if not self.outcome.done():
            progress.elapsed_seconds += time.monotonic() - self._heard_at  # A quiet search uses its time up too.
        return progress

    async def _listen(self, search: Search) -> Result | TaktlineError:
        try:
            async for event in search.events():
                if event.HasField("best"):
                    self.best = event.best
                if event.HasField("progress"):
                    self._progress, self._heard_at = event.progress, time.monotonic()
        except TaktlineError as error:
            return error
        if event.result.history:
            self._progress.CopyFrom(event.result.history[-1])
        return event.result


def _note_start(attempt: Attempt) -> None:
    job = attempt.job
    seconds = job.request.options.time_limit_seconds or None
    log.info(
        "job started", kind=kind_name(job.kind or JOB_KIND_SOLVE), attempt=job.attempts, time_limit_seconds=seconds
    )
    if job.attempts == 1:
        waited = (job.start_time.ToMicroseconds() - job.create_time.ToMicroseconds()) / 1e6
        metrics.queue_wait_seconds.labels("job").observe(max(waited, 0))
