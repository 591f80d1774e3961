"""Jobs for a caller, whatever the transport. Failures are the SDK's exceptions."""

import asyncio
import contextlib
import secrets
import sqlite3
import time
from collections.abc import AsyncGenerator, Awaitable, Callable
from contextlib import aclosing
from pathlib import Path
from typing import TYPE_CHECKING

import sqlalchemy as sa
import structlog
from filelock import FileLock

from taktline._job_kinds import JobRequest, asked_in
from taktline.errors import ServerError
from taktline.v1.jobs_pb2 import (
    CreateJobRequest,
    Job,
    ListJobsRequest,
    ListJobsResponse,
    WatchJobResponse,
    WatchJobsResponse,
)
from taktline_service import metrics
from taktline_service.jobs import changes, reading, tables
from taktline_service.jobs.announcing import announce
from taktline_service.jobs.feed import Feed
from taktline_service.jobs.runner import Runner
from taktline_service.jobs.taking import Taking
from taktline_service.jobs.upkeep import Upkeep
from taktline_service.jobs.validation import validate_creation, validate_listing
from taktline_service.jobs.watching import Watching
from taktline_service.notices.delivery import Delivery
from taktline_service.storage.chores import Chore
from taktline_service.storage.database import Database, DatabaseDownError, cause_of
from taktline_service.storage.requirements import check_encoding, check_sqlite_version
from taktline_service.workers.pool import Pool

if TYPE_CHECKING:
    from taktline_service.jobs.queue import JobQueue

_RETRY_SECONDS = 2.0
# A replica stores an event each second, also while a long line's last plan is written, unless it is dead or frozen.
_SILENT_SECONDS = 4.0
_LONGEST_CANCEL_SECONDS = 30.0
_CANCEL_POLLING_SECONDS = 0.05
_ANNOUNCING_SECONDS = 0.2

log = structlog.get_logger()


class Jobs:
    """Call it while `run` runs. A caller is a name, which is empty on a server with no authentication."""

    def __init__(
        self,
        database: Database,
        pool: Pool,
        validate: Callable[[JobRequest], Awaitable[None]],
        delivery: Delivery,
        *,
        max_waiting: int,
        replica_timeout_seconds: float,
        retention_days: float,
    ) -> None:
        self._database = database
        self._validate = validate
        self._delivery = delivery
        self._max_waiting = max_waiting
        self._replica = secrets.token_hex(6)
        self._runner = Runner(database, pool, self._replica)
        self._taking = Taking(database, pool, self._runner, self._replica)
        self._watching = Watching(database)
        self._feed = Feed(database)
        self._upkeep = Upkeep(
            database,
            self._replica,
            workers=pool.size,
            timeout_seconds=replica_timeout_seconds,
            retention_seconds=retention_days * 86_400,
        )
        self._queue: JobQueue | None = None
        self._chores: list[asyncio.Task[None]] = []
        # Set once the database has been tried, whether or not it answered.
        self.started = asyncio.Event()

    async def create(self, caller: str, request: CreateJobRequest) -> Job:
        validate_creation(request)
        self._delivery.receivers.check(caller, request.notify)
        if request.scenario_id:
            structlog.contextvars.bind_contextvars(scenario_id=request.scenario_id)
        await self._validate(asked_in(request))
        queue = await self.opened()
        job = await self._database.run(changes.create_job, caller, request, self._max_waiting, queue.enqueue)
        structlog.contextvars.bind_contextvars(job_id=job.id)
        self._taking.wake()
        return job

    async def get(self, caller: str, job_id: str, include_request: bool = False) -> Job:
        await self.opened()
        return await self._database.run(reading.get_job, caller, job_id, include_request)

    async def list_page(self, caller: str, request: ListJobsRequest) -> ListJobsResponse:
        validate_listing(request)
        await self.opened()
        return await self._database.run(reading.list_jobs, caller, request)

    async def watch(self, caller: str, job_id: str, after_sequence: int) -> AsyncGenerator[WatchJobResponse, None]:
        await self.opened()
        async with aclosing(self._watching.watch(caller, job_id, after_sequence)) as events:
            async for event in events:
                yield event

    async def watch_all(self, caller: str, resume_token: str) -> AsyncGenerator[WatchJobsResponse, None]:
        await self.opened()
        async with aclosing(self._feed.watch(caller, resume_token)) as events:
            async for event in events:
                yield event

    async def cancel(self, caller: str, job_id: str) -> Job:
        await self.opened()
        await self._database.run(changes.ask_to_cancel, caller, job_id)
        await self._wait_for_end(caller, job_id)
        return await self._database.run(changes.cancel_job, caller, job_id)

    async def delete(self, caller: str, job_id: str) -> None:
        await self.opened()
        await self._database.run(changes.delete_job, caller, job_id)

    async def run(self) -> None:
        """Runs until `stop`. Raises ServerError for a database that waiting will not mend."""
        self._queue = queue = await self._open()
        log.info("jobs ready", database=self._database.name, replica=self._replica)
        metrics.database_up.set(1)
        self.started.set()
        chores = (
            self._upkeep.keep_beating(),
            self._upkeep.keep_tending(queue),
            self._taking.keep_taking(),
            self._watching.keep_polling(),
            self._feed.keep_polling(),
            Chore("announcing jobs", self._announce, _ANNOUNCING_SECONDS).run(),
            self._delivery.run(self._replica),
        )
        self._chores = [asyncio.create_task(chore) for chore in chores]
        await asyncio.gather(*self._chores)

    async def stop(self, seconds: float) -> None:
        """After the pool has drained, hands this replica's jobs back with their best plans."""
        self._watching.close()
        self._feed.close()
        self.started.set()
        if self._queue is None:
            return
        for chore in self._chores:
            chore.cancel()
        # If this fails, the jobs are recovered when the heartbeat expires.
        with contextlib.suppress(TimeoutError, DatabaseDownError):
            async with asyncio.timeout(seconds):
                await asyncio.gather(self._runner.settle(seconds), asyncio.to_thread(self._queue.stop))
                await self._database.run(self._upkeep.leave)

    async def _announce(self) -> None:
        while await self._database.run(announce):
            pass

    async def _wait_for_end(self, caller: str, job_id: str) -> None:
        """Gives a cancelled job's replica the time to store its last plan."""
        sequence = 0
        began = heard = time.monotonic()
        while time.monotonic() < min(heard + _SILENT_SECONDS, began + _LONGEST_CANCEL_SECONDS):
            job = await self._database.run(reading.get_summary, caller, job_id)
            if job.HasField("end_time"):
                return
            if job.sequence > sequence:
                sequence, heard = job.sequence, time.monotonic()
            await asyncio.sleep(_CANCEL_POLLING_SECONDS)

    async def opened(self) -> "JobQueue":
        """Waits for the first try at the database, and raises unless it is set up."""
        await self.started.wait()
        if self._queue is None:
            raise DatabaseDownError
        return self._queue

    async def _open(self) -> "JobQueue":
        queue = await asyncio.to_thread(self._new_queue)
        while True:
            try:
                await asyncio.to_thread(self._launch, queue)
                return queue
            except (sa.exc.SQLAlchemyError, sqlite3.Error, OSError) as error:
                if self._database.is_file:
                    raise ServerError(
                        f"cannot use {self._database.name} for jobs: {cause_of(error)}; name another with --database"
                    ) from None
                log.warning("database unavailable", database=self._database.name, error=cause_of(error))
            self.started.set()
            await asyncio.sleep(_RETRY_SECONDS)

    def _new_queue(self) -> "JobQueue":
        # Imported here so that the server listens, and its workers warm up, while DBOS loads.
        from taktline_service.jobs.queue import JobQueue

        return JobQueue(self._database, self._replica)

    def _launch(self, queue: "JobQueue") -> None:
        engine = self._database.engine
        with contextlib.ExitStack() as stack:
            if self._database.is_file:
                check_sqlite_version()
                path = Path(self._database.name)
                path.parent.mkdir(parents=True, exist_ok=True)
                # DBOS does not expect two servers to set up one file at the same moment.
                stack.enter_context(FileLock(f"{path}.lock"))
                if not path.exists():
                    path.touch(mode=0o600)
                with engine.connect() as connection:
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL")
            with engine.begin() as connection:
                if not self._database.is_file:
                    check_encoding(connection, tables.formats.name)
                tables.SCHEMA.upgrade(connection)
                self._upkeep.beat(connection)
            queue.launch()
