"""Receives request bodies, within limits on each one's size and time and on the size of all together."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from starlette.requests import ClientDisconnect, Request

from taktline._connection import MAX_REQUEST_BYTES
from taktline.errors import BusyError, DeadlineExceededError
from taktline_service.server.web.refusals import TooLargeError
from taktline_service.workers.turns import current_caller

MAX_HELD_BYTES = 4 * MAX_REQUEST_BYTES

_SMALL_BYTES = 2**16  # These always pass, so that large uploads cannot shut out ordinary calls.
_UPLOAD_SECONDS = 300


class Bodies:
    """Bytes count as they arrive, not as they are announced, so a stalled upload takes no room that it does not use."""

    def __init__(self) -> None:
        self._held: Counter[str] = Counter()

    @asynccontextmanager
    async def holding(self, request: Request) -> AsyncIterator[bytes]:
        if int(request.headers.get("content-length", 0)) > MAX_REQUEST_BYTES:
            raise TooLargeError
        caller, chunks, size = current_caller.get(), [], 0
        try:
            try:
                async with asyncio.timeout(_UPLOAD_SECONDS):
                    async for chunk in request.stream():
                        size += len(chunk)
                        self._held[caller] += len(chunk)
                        self._check(caller, size)
                        chunks.append(chunk)
            except TimeoutError:
                raise DeadlineExceededError(f"the request's body did not arrive within {_UPLOAD_SECONDS} s") from None
            except ClientDisconnect:
                raise asyncio.CancelledError from None
            body = b"".join(chunks)
            chunks.clear()
            yield body
        finally:
            self._held -= Counter({caller: size})

    def _check(self, caller: str, size: int) -> None:
        if size > MAX_REQUEST_BYTES:
            raise TooLargeError
        # One request's worth is kept for the callers that hold little.
        spare = MAX_REQUEST_BYTES if self._held[caller] <= MAX_REQUEST_BYTES else 0
        if size > _SMALL_BYTES and self._held.total() > MAX_HELD_BYTES + spare:
            raise BusyError(f"the open requests together are over the limit of {MAX_HELD_BYTES >> 20} MiB")
