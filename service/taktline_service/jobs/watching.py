"""Follows jobs for any number of watchers, with one poll of the database for all of them."""

import asyncio
from collections.abc import AsyncGenerator

from taktline.errors import FieldViolation, InvalidInputError, ServerError, UnavailableError
from taktline.v1.jobs_pb2 import WatchJobResponse
from taktline_service.jobs import reading
from taktline_service.storage.database import Database, DatabaseDownError

_POLLING_SECONDS = 0.1

Place = tuple[str, int]  # A job's id, and the last sequence number that a watcher has.


class Watching:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._waiting: dict[asyncio.Future[ServerError | None], Place] = {}
        self._reads: dict[Place, asyncio.Task[list[WatchJobResponse]]] = {}
        # Leaves database threads free for look-ups when many jobs have news at once.
        self._reading = asyncio.Semaphore(2)
        self._closed = False

    async def watch(self, owner: str, job_id: str, sequence: int) -> AsyncGenerator[WatchJobResponse, None]:
        job = await self._database.run(reading.get_summary, owner, job_id)
        if not 0 <= sequence <= job.sequence:
            description = f"after_sequence is {sequence}, but must be from 0 to {job.sequence}, the job's latest event"
            raise InvalidInputError([FieldViolation("after_sequence", description)])
        if job.HasField("end_time") and sequence == job.sequence:
            return
        while True:
            if sequence >= job.sequence:
                await self._wait(job_id, sequence)
            events = await self._read(owner, job_id, sequence)
            if not events:
                job = await self._database.run(reading.get_summary, owner, job_id)  # Raises if it was deleted.
            for event in events:
                sequence = event.sequence
                yield event
                if event.HasField("job"):
                    return

    async def keep_polling(self) -> None:
        while True:
            await asyncio.sleep(_POLLING_SECONDS)
            if not (waiting := dict(self._waiting)):
                continue
            try:
                latest = await self._database.run(reading.latest_sequences, {job for job, _ in waiting.values()})
            except DatabaseDownError:
                latest = None
            for waiter, (job_id, sequence) in waiting.items():
                if not waiter.done() and (latest is None or latest.get(job_id) != sequence):
                    waiter.set_result(DatabaseDownError() if latest is None else None)

    def close(self) -> None:
        """Sends the watchers to another replica."""
        self._closed = True
        for waiter in self._waiting:
            if not waiter.done():
                waiter.set_result(_shutting_down())

    async def _wait(self, job_id: str, sequence: int) -> None:
        if self._closed:
            raise _shutting_down()
        waiter: asyncio.Future[ServerError | None] = asyncio.get_running_loop().create_future()
        self._waiting[waiter] = (job_id, sequence)
        try:
            if error := await waiter:
                raise error
        finally:
            del self._waiting[waiter]

    async def _read(self, owner: str, job_id: str, sequence: int) -> list[WatchJobResponse]:
        """Watchers at the same place share one read."""
        place = (job_id, sequence)

        async def read() -> list[WatchJobResponse]:
            try:
                async with self._reading:
                    return await self._database.run(reading.events_after, owner, job_id, sequence)
            finally:
                del self._reads[place]

        if place not in self._reads:
            self._reads[place] = asyncio.create_task(read())
        return await asyncio.shield(self._reads[place])


def _shutting_down() -> ServerError:
    return UnavailableError("the server is shutting down", "SHUTTING_DOWN")
