"""What every replica does for all: it shows that it lives, recovers the jobs of the dead, and removes old jobs."""

import asyncio
import time
from typing import TYPE_CHECKING

import sqlalchemy as sa
import structlog

from taktline.v1.jobs_pb2 import JOB_STATE_QUEUED, JOB_STATE_RUNNING
from taktline_service import metrics
from taktline_service.jobs.reading import count_unfinished, unfinished_ids
from taktline_service.jobs.record import Record
from taktline_service.jobs.tables import SCHEMA, UNANNOUNCED, deletions, jobs, replicas
from taktline_service.jobs.workflows import count_unsupported
from taktline_service.storage.database import Database, DatabaseDownError, cause_of

if TYPE_CHECKING:
    from taktline_service.jobs.queue import JobQueue

_TENDING_SECONDS = 0.5
_SWEEP_SECONDS = 60.0
_EXPIRED_AT_ONCE = 100
# Replicas' own clocks may disagree.
_CLOCKS = {
    "sqlite": "CAST((julianday('now') - 2440587.5) * 86400e6 AS INTEGER)",
    "postgresql": "CAST(extract(epoch FROM clock_timestamp()) * 1e6 AS BIGINT)",
}

log = structlog.get_logger()


class Upkeep:
    def __init__(
        self, database: Database, replica: str, *, workers: int, timeout_seconds: float, retention_seconds: float
    ) -> None:
        self._database = database
        self._replica = replica
        self._workers = workers
        self._timeout = timeout_seconds
        self._retention = retention_seconds
        self._trust_from = 0.0

    def beat(self, connection: sa.Connection) -> None:
        SCHEMA.check(connection)
        # Releases 1.0.0 and 1.1.0 each hold as many jobs as the smallest replica has workers.
        values = {"workers": self._workers, "expires": _now(connection) + round(self._timeout * 1e6)}
        if not connection.execute(replicas.update().filter_by(id=self._replica).values(values)).rowcount:
            connection.execute(replicas.insert().values(id=self._replica, **values))

    def leave(self, connection: sa.Connection) -> None:
        """Lets others take this replica's jobs at once."""
        connection.execute(replicas.delete().filter_by(id=self._replica))

    async def keep_beating(self) -> None:
        while True:
            await asyncio.sleep(min(self._timeout / 5, 2))
            try:
                await self._database.run(self.beat)
                metrics.database_up.set(1)
            except DatabaseDownError:
                metrics.database_up.set(0)
                # Nobody else could beat either, so give them time before taking them for dead.
                self._trust_from = time.monotonic() + 2 * self._timeout

    async def keep_tending(self, queue: "JobQueue") -> None:
        next_sweep = 0.0
        while True:
            try:
                await self._recover(queue)
                counts = await self._database.run(count_unfinished)
                metrics.jobs.labels("queued").set(counts.get(JOB_STATE_QUEUED, 0))
                metrics.jobs.labels("running").set(counts.get(JOB_STATE_RUNNING, 0))
                metrics.jobs_unsupported.set(await self._database.run(count_unsupported))
                if time.monotonic() >= next_sweep:
                    await self._sweep(queue)
                    next_sweep = time.monotonic() + min(_SWEEP_SECONDS, self._retention)
            except (DatabaseDownError, sa.exc.SQLAlchemyError) as error:
                self._trust_from = time.monotonic() + 2 * self._timeout
                log.debug("upkeep put off", error=cause_of(error))
                await asyncio.sleep(2)
            except Exception:
                log.exception("upkeep failed")
                await asyncio.sleep(10)
            await asyncio.sleep(_TENDING_SECONDS)

    async def _recover(self, queue: "JobQueue") -> None:
        # In this order, since a replica beats before it takes a job or a notice.
        holding = await asyncio.to_thread(queue.replicas_with_work)
        living = await self._database.run(self._living)
        if dead := holding - living:
            await self._database.run(_release, dead)
            await asyncio.to_thread(queue.recover, dead)
            log.info("jobs recovered", replicas=sorted(dead))

    def _living(self, connection: sa.Connection) -> set[str]:
        rows = connection.execute(sa.select(replicas, (replicas.c.expires < _now(connection)).label("late"))).all()
        trusted = time.monotonic() >= self._trust_from
        living = {row.id for row in rows if not (row.late and trusted)} | {self._replica}
        if dead := [row.id for row in rows if row.id not in living]:
            connection.execute(replicas.delete().where(replicas.c.id.in_(dead), replicas.c.expires < _now(connection)))
        return living

    async def _sweep(self, queue: "JobQueue") -> None:
        for job_id in await asyncio.to_thread(queue.restore, await self._database.run(unfinished_ids)):
            log.info("job queued again", job_id=job_id)
        await asyncio.to_thread(queue.forget_ended)
        while count := await self._database.run(self._expire):
            log.info("jobs expired", count=count)

    def _expire(self, connection: sa.Connection) -> int:
        before = _now(connection) - round(self._retention * 1e6)
        connection.execute(deletions.delete().where(deletions.c.deleted < before, deletions.c.position.is_not(None)))
        old = sa.select(jobs.c.id).where(jobs.c.ended < before, ~UNANNOUNCED)
        return connection.execute(jobs.delete().where(jobs.c.id.in_(old.limit(_EXPIRED_AT_ONCE)))).rowcount


def _now(connection: sa.Connection) -> sa.ColumnElement[int]:
    return sa.literal_column(_CLOCKS[connection.dialect.name], sa.BigInteger)


def _release(connection: sa.Connection, dead: set[str]) -> None:
    orphaned = sa.and_(jobs.c.state == JOB_STATE_RUNNING, jobs.c.replica.in_(dead))
    for job_id in connection.scalars(sa.select(jobs.c.id).where(orphaned).order_by(jobs.c.id)).all():
        if record := Record.lock(connection, jobs.c.id == job_id, orphaned):
            record.lose_replica()
