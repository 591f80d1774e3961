"""Shares something scarce among callers: they take turns, and each has room to wait."""

import asyncio
import math
from collections import Counter, deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from contextvars import ContextVar
from typing import Generic, TypeVar

Waiter = TypeVar("Waiter")

# However many callers there are, a queue holds at most this many times its limit.
_MOST_OVER_LIMIT = 4

# Whose turn the current call takes.
current_caller: ContextVar[str] = ContextVar("current_caller", default="")


def identify_caller(name: str, address: str) -> None:
    """Callers with no name are told apart by their IP address. That decides turns only, never access."""
    current_caller.set(f"name {name}" if name else f"address {address.removeprefix('::ffff:')}")


class FairQueue(Generic[Waiter]):
    """The caller with the least running goes next; among equals, the one that has gone longest without a turn."""

    def __init__(self) -> None:
        self.running: Counter[str] = Counter()
        self._waiting: dict[str, deque[Waiter]] = {}  # In the order of their next turns.

    def __len__(self) -> int:
        return sum(map(len, self._waiting.values()))

    def is_under_share(self, caller: str, limit: int) -> bool:
        """Whether a caller may wait though others have filled the queue to its limit."""
        others = len(self._waiting.keys() - {caller})
        share = math.ceil(limit / (others + 1)) if others else 0
        return len(self._waiting.get(caller, ())) < share and len(self) < _MOST_OVER_LIMIT * limit

    def add(self, caller: str, waiter: Waiter) -> None:
        self._waiting.setdefault(caller, deque()).append(waiter)

    def discard(self, caller: str, waiter: Waiter) -> None:
        if waiter in self._waiting.get(caller, ()):
            self._waiting[caller].remove(waiter)
            if not self._waiting[caller]:
                del self._waiting[caller]

    def next_caller(self) -> str:
        return min(self._waiting, key=self.running.__getitem__)

    def pop(self) -> tuple[str, Waiter]:
        caller = self.next_caller()
        waiter = self._waiting[caller][0]
        self.discard(caller, waiter)
        return caller, waiter

    def begin(self, caller: str) -> None:
        self.running[caller] += 1
        self._send_to_back(caller)

    def end(self, caller: str) -> None:
        self.running -= Counter([caller])
        self._send_to_back(caller)  # Those who came during its turn go first.

    def _send_to_back(self, caller: str) -> None:
        if caller in self._waiting:
            self._waiting[caller] = self._waiting.pop(caller)


class FairSemaphore:
    """Lets `slots` run at once. Up to `spare` more may run for callers that have nothing running."""

    def __init__(self, slots: int, spare: int = 0) -> None:
        self._slots, self._spare = slots, spare
        self._queue: FairQueue[asyncio.Future[None]] = FairQueue()

    def has_room(self, max_waiting: int) -> bool:
        return len(self._queue) < max_waiting or self._queue.is_under_share(current_caller.get(), max_waiting)

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        caller = current_caller.get()
        turn: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self._queue.add(caller, turn)
        self._match()
        try:
            await turn
            yield
        finally:
            if turn.done() and not turn.cancelled():
                self._queue.end(caller)
            else:
                self._queue.discard(caller, turn)
            self._match()

    def _match(self) -> None:
        queue = self._queue
        while queue and queue.running.total() < self._slots + (
            0 if queue.running[queue.next_caller()] else self._spare
        ):
            caller, turn = queue.pop()
            if not turn.done():
                queue.begin(caller)
                turn.set_result(None)
