"""Bounds the memory that all open requests hold together, over both ports."""

import asyncio
import ctypes
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

from google.protobuf.message import DecodeError, Message

from taktline._connection import MAX_REQUEST_BYTES
from taktline.errors import BusyError, DeadlineExceededError
from taktline_service.server.request_sizes import built_size, check_json_size, malformed
from taktline_service.workers.turns import current_caller

M = TypeVar("M", bound=Message)

MAX_HELD_BYTES = 3 * MAX_REQUEST_BYTES
UPLOAD_SECONDS = 300

_SMALL_BYTES = 2**16  # These always pass, so that large requests cannot shut out ordinary calls.
_FEW_BYTES = 2**24
_UNCOUNTED_BYTES = 2**14  # Whatever these hold, building them takes a millisecond and a megabyte or so.

# Counting and building hold the GIL, so several at once would only starve the event loop.
_reader = ThreadPoolExecutor(1, "request-reader")


class RequestMemory:
    def __init__(self, limit: int = MAX_HELD_BYTES) -> None:
        self._limit = limit
        self._held: Counter[str] = Counter()
        self._freed = 0

    @contextmanager
    def share(self) -> Iterator["Share"]:
        """The current caller's, for one call."""
        share = Share(self, current_caller.get())
        try:
            yield share
        finally:
            share.hold(0)

    def resize(self, caller: str, old: int, new: int) -> None:
        """Raises BusyError if there is no room. Beside small requests alone, there is for any."""
        others = self._held.total() - old
        # One request's worth is kept for the callers that hold little.
        spare = MAX_REQUEST_BYTES if self._held[caller] - old + new <= MAX_REQUEST_BYTES else 0
        if new > max(old, _SMALL_BYTES) and others > _FEW_BYTES and others + new > self._limit + spare:
            raise BusyError(f"the open requests together are over the limit of {self._limit >> 20} MiB")
        self._held[caller] += new - old
        if not self._held[caller]:
            del self._held[caller]
        self._freed += max(old - new, 0)
        if self._freed > _FEW_BYTES:
            self._freed = 0
            # Again later, when gRPC has let go of its buffers too.
            for seconds in (0, 0.5):
                asyncio.get_running_loop().call_later(seconds, _reader.submit, _return_free_memory)


class Share:
    """What one call holds."""

    def __init__(self, memory: RequestMemory, caller: str) -> None:
        self._memory, self._caller = memory, caller
        self.size = 0

    def hold(self, size: int) -> None:
        self._memory.resize(self._caller, self.size, size)
        self.size = size

    async def build(self, kind: type[M], body: bytes) -> M:
        """Parses the wire format, once it is known that there is room for the message."""
        loop = asyncio.get_running_loop()
        try:
            if len(body) <= _UNCOUNTED_BYTES:
                return kind.FromString(body)
            self.hold(self.size + await loop.run_in_executor(_reader, built_size, kind.DESCRIPTOR, body))
            return await loop.run_in_executor(_reader, kind.FromString, body)
        except DecodeError:
            raise malformed(kind.DESCRIPTOR) from None


def _return_free_memory() -> None:
    """Left alone, glibc keeps for each thread the most that it ever used."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def too_slow() -> DeadlineExceededError:
    return DeadlineExceededError(f"the request's body did not arrive within {UPLOAD_SECONDS} s")


async def check_json(kind: type[Message], body: bytes) -> None:
    await asyncio.get_running_loop().run_in_executor(_reader, check_json_size, kind.DESCRIPTOR, body)
