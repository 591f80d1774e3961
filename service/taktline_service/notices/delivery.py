"""Takes the due notices of the receivers that this replica knows, posts them, and says when to try again."""

import asyncio
import contextlib
import random
from collections import Counter
from http import HTTPStatus

import structlog

from taktline_service import metrics
from taktline_service.notices import outbox
from taktline_service.notices.posting import Reply, post
from taktline_service.notices.receivers import Receivers
from taktline_service.storage.chores import Chore
from taktline_service.storage.database import Database, DatabaseDownError
from taktline_service.storage.workflow_table import DELAYED, DONE, FAILED
from taktline_service.tracing import trace_headers

_AT_ONCE = 4  # for each receiver
_POLLING_SECONDS, _COUNTING_SECONDS, _RETRY_SECONDS = 0.25, 2.0, 1.0
_LONGEST_PAUSE_SECONDS = 6 * 3600
_UNTAKEN_SECONDS = 7 * 86_400

log = structlog.get_logger()


class Delivery:
    def __init__(self, database: Database, receivers: Receivers, *, attempts: int, first_pause_seconds: float) -> None:
        self.receivers = receivers
        self._database = database
        self._attempts, self._first_pause = attempts, first_pause_seconds
        self._in_hand: dict[asyncio.Task[None], outbox.Taken] = {}

    async def run(self, replica: str) -> None:
        """Until cancelled. The notices then in hand are recovered along with the replica's jobs."""

        async def take() -> None:
            busy = Counter(notice.receiver for notice in self._in_hand.values())
            if room := {name: _AT_ONCE - busy[name] for name in self.receivers.by_name}:
                in_hand = [notice.id for notice in self._in_hand.values()]
                for notice in await self._database.run(outbox.take, replica, room, in_hand):
                    self._in_hand[task := asyncio.create_task(self._see_through(replica, notice))] = notice
                    task.add_done_callback(self._in_hand.pop)
                    task.add_done_callback(lambda _: taking.wake())

        taking = Chore("taking notices", take, _POLLING_SECONDS)
        await asyncio.gather(taking.run(), Chore("counting notices", self._count, _COUNTING_SECONDS).run())

    async def _see_through(self, replica: str, notice: outbox.Taken) -> None:
        structlog.contextvars.bind_contextvars(**notice.envelope.causes, notice_id=notice.id, receiver=notice.receiver)
        reply, pause = await self._post(notice), 0.0
        told = {"attempt": notice.attempt, "status": reply.status, "error": reply.error}
        if reply.status is not None and 200 <= reply.status < 300:
            status, outcome = DONE, "delivered"
            log.info("notice delivered", **told)
        elif reply.status == HTTPStatus.GONE or notice.attempt >= self._attempts:
            status, outcome = FAILED, "abandoned"
            log.error("notice abandoned", **told)
        else:
            status, outcome = DELAYED, "retried"
            pause = pause_after(notice.attempt, self._first_pause, reply.retry_after_seconds)
            log.warning("notice failed", **told, retry_seconds=round(pause, 3))
        metrics.notices.labels(outcome).inc()
        while True:
            with contextlib.suppress(DatabaseDownError):
                return await self._database.run(outbox.release, replica, notice, status, pause)
            await asyncio.sleep(_RETRY_SECONDS)

    async def _post(self, notice: outbox.Taken) -> Reply:
        receiver, envelope = self.receivers.by_name.get(notice.receiver), notice.envelope
        # Not final, since this replica's file may be behind that of the replica which took the request.
        if receiver is None or not (receiver.admits(envelope.caller) or receiver.follows(envelope.line)):
            return Reply(error="the receivers file does not allow it")
        return await post(receiver, notice.id, envelope.body.encode(), trace_headers(envelope.causes))

    async def _count(self) -> None:
        count, oldest_seconds = await self._database.run(outbox.backlog)
        metrics.notices_waiting.set(count)
        metrics.notices_oldest_seconds.set(oldest_seconds)
        if oldest_seconds > _UNTAKEN_SECONDS:
            for notice_id in await self._database.run(outbox.abandon_untaken, _UNTAKEN_SECONDS):
                log.error("notice abandoned", notice_id=notice_id, error="no replica knows its receiver")
                metrics.notices.labels("abandoned").inc()


def pause_after(attempt: int, first_seconds: float, asked_seconds: float) -> float:
    """It doubles. Its jitter keeps notices that failed together from coming back together."""
    doubled = min(first_seconds * 2.0 ** (attempt - 1), _LONGEST_PAUSE_SECONDS)
    return max(doubled * random.uniform(0.8, 1.2), min(asked_seconds, _LONGEST_PAUSE_SECONDS))
