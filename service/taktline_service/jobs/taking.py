"""Takes the waiting jobs that this replica can run, one for each of its workers."""

import asyncio
import contextlib

import structlog

from taktline_service.jobs import workflows
from taktline_service.jobs.runner import Runner
from taktline_service.storage.database import Database, DatabaseDownError
from taktline_service.workers.pool import Pool

_POLLING_SECONDS = 0.25
_RETRY_SECONDS = 1.0
_PUT_OFF_SECONDS = 60.0

log = structlog.get_logger()


class Taking:
    def __init__(self, database: Database, pool: Pool, runner: Runner, replica: str) -> None:
        self._database = database
        self._pool = pool
        self._runner = runner
        self._replica = replica
        self._in_hand: dict[str, asyncio.Task[None]] = {}
        self._put_off: set[str] = set()
        self._woken = asyncio.Event()

    def wake(self) -> None:
        """Saves the wait for the next poll."""
        self._woken.set()

    async def keep_taking(self) -> None:
        while not self._pool.admission.closed:
            self._woken.clear()
            if room := self._pool.size - len(self._in_hand):
                with contextlib.suppress(DatabaseDownError):
                    passing_over = [*self._in_hand, *self._put_off]
                    for job_id in await self._database.run(workflows.take, self._replica, room, passing_over):
                        self._in_hand[job_id] = asyncio.create_task(self._see_through(job_id))
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_POLLING_SECONDS):
                    await self._woken.wait()

    async def _see_through(self, job_id: str) -> None:
        try:
            await self._runner.run(job_id)
        except Exception:
            log.exception("job put off")
            self._put_off.add(job_id)
            asyncio.get_running_loop().call_later(_PUT_OFF_SECONDS, self._put_off.discard, job_id)
        while True:
            with contextlib.suppress(DatabaseDownError):
                await self._database.run(workflows.release, self._replica, job_id)
                break
            await asyncio.sleep(_RETRY_SECONDS)
        del self._in_hand[job_id]
        self.wake()
