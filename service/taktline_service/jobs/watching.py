"""Follows jobs for any number of watchers, with one poll of the database for all of them."""

import asyncio
import math
from collections.abc import AsyncGenerator, Callable, Collection, Hashable
from typing import Any, TypeVar

import sqlalchemy as sa

from taktline.errors import FieldViolation, InvalidInputError, ServerError, UnavailableError
from taktline.v1.jobs_pb2 import WatchJobResponse
from taktline_service.jobs import reading
from taktline_service.storage.database import Database, DatabaseDownError

_POLLING_SECONDS = 0.1

News = TypeVar("News")


class Watchers:
    """Each waits for the number of some key to pass the one that it has. `latest` leaves out a key that has gone."""

    def __init__(self, database: Database, latest: Callable[[sa.Connection, Collection[str]], dict[str, int]]) -> None:
        self._database, self._latest = database, latest
        self._waiting: dict[asyncio.Future[ServerError | None], tuple[str, int]] = {}
        self._reads: dict[Hashable, asyncio.Task[Any]] = {}
        # Leaves database threads free for look-ups when many jobs have news at once.
        self._reading = asyncio.Semaphore(2)
        self._closed = False

    async def keep_polling(self) -> None:
        while True:
            await asyncio.sleep(_POLLING_SECONDS)
            if not (waiting := dict(self._waiting)):
                continue
            try:
                latest = await self._database.run(self._latest, {key for key, _ in waiting.values()})
            except DatabaseDownError:
                latest = None
            for waiter, (key, number) in waiting.items():
                if not waiter.done() and (latest is None or latest.get(key, math.inf) > number):
                    waiter.set_result(DatabaseDownError() if latest is None else None)

    def close(self) -> None:
        """Sends the watchers to another replica."""
        self._closed = True
        for waiter in self._waiting:
            if not waiter.done():
                waiter.set_result(_shutting_down())

    async def _wait(self, key: str, number: int) -> None:
        if self._closed:
            raise _shutting_down()
        waiter: asyncio.Future[ServerError | None] = asyncio.get_running_loop().create_future()
        self._waiting[waiter] = (key, number)
        try:
            if error := await waiter:
                raise error
        finally:
            del self._waiting[waiter]

    async def _read(self, query: Callable[..., News], *place: Hashable) -> News:
        """Watchers at the same place share one read."""

        async def read() -> News:
            try:
                async with self._reading:
                    return await self._database.run(query, *place)
            finally:
                del self._reads[place]

        if place not in self._reads:
            self._reads[place] = asyncio.create_task(read())
        news: News = await asyncio.shield(self._reads[place])
        return news


class Watching(Watchers):
    """Of one job each."""

    def __init__(self, database: Database) -> None:
        super().__init__(database, reading.latest_sequences)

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
            events = await self._read(reading.events_after, owner, job_id, sequence)
            if not events:
                job = await self._database.run(reading.get_summary, owner, job_id)  # Raises if it was deleted.
            for event in events:
                sequence = event.sequence
                yield event
                if event.HasField("job"):
                    return


def _shutting_down() -> ServerError:
    return UnavailableError("the server is shutting down", "SHUTTING_DOWN")
