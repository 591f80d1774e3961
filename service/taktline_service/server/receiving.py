"""Receives a gRPC request within the server's limits. gRPC tells its size only once all of it is here."""

import asyncio
import contextlib
import time
from typing import Any

import grpc
import psutil
from google.protobuf.message import Message

from taktline._connection import MAX_REQUEST_BYTES
from taktline.errors import FieldViolation, InvalidInputError
from taktline_service.server.request_memory import UPLOAD_SECONDS, Share, too_slow
from taktline_service.workers.turns import FairSemaphore

Context = grpc.aio.ServicerContext[Any, Any]

_POLLING_SECONDS = 0.05
_PATIENCE_SECONDS = 1.0
_QUICK_GROWTH_BYTES = 2**19


class Receiver:
    """While requests arrive, what the process grows by is put down to them in equal parts."""

    def __init__(self) -> None:
        self._process = psutil.Process()
        self._reads: set[asyncio.Task[bytes | None]] = set()
        self._turns = FairSemaphore(2, spare=1)

    async def receive(self, kind: type[Message], context: Context, share: Share) -> Message:
        # Many large requests at once would fill the memory between two looks. A slow one cannot, so it gives way.
        async with self._turns.turn():
            # Never cancelled, since gRPC would then not free what still arrives. The end of the call ends it.
            self._reads.add(read := asyncio.create_task(_read(context)))
            read.add_done_callback(self._reads.discard)
            deadline = time.monotonic() + UPLOAD_SECONDS
            give_way_at = time.monotonic() + _PATIENCE_SECONDS
            while not read.done() and time.monotonic() < give_way_at:
                if await self._watch(read, share, deadline) > _QUICK_GROWTH_BYTES:
                    give_way_at = time.monotonic() + _PATIENCE_SECONDS
        while not read.done():
            await self._watch(read, share, deadline)
        if (body := read.result()) is None:
            raise InvalidInputError([FieldViolation("", "the call ended without a request")])
        share.hold(len(body))
        request = await share.build(kind, body)
        share.hold(share.size - len(body))
        return request

    async def _watch(self, read: asyncio.Task[bytes | None], share: Share, deadline: float) -> int:
        """Waits a moment, and returns what the process grew by unless the request is here."""
        before = self._process.memory_info().rss
        await asyncio.wait([read], timeout=_POLLING_SECONDS)
        if read.done():
            return 0
        if time.monotonic() > deadline:
            raise too_slow()
        growth: int = max(self._process.memory_info().rss - before, 0)
        share.hold(min(share.size + growth // len(self._reads), MAX_REQUEST_BYTES))
        return growth


async def _read(context: Context) -> bytes | None:
    with contextlib.suppress(grpc.aio.BaseError):  # The call has ended.
        if isinstance(body := await context.read(), bytes):
            return body
    return None
