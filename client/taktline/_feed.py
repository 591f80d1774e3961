"""Holds a search's events for one reader. A slow reader skips to the latest, so nothing piles up."""

import asyncio
import contextlib
import threading
import time
from collections.abc import Callable

from taktline.errors import ServerError, TaktlineError
from taktline.v1.solving_pb2 import STATUS_NO_PLAN_FOUND, Progress, Result, SolveResponse, StopReason

_HISTORY_POINTS = 400


def is_heartbeat(event: SolveResponse) -> bool:
    """Whether it only keeps the connection open while the search has not begun."""
    return not (event.progress.ByteSize() or event.HasField("best") or event.HasField("result"))


class _Latest:
    """The state of a feed, with no waiting. The first result or error ends it; later ones are dropped."""

    def __init__(self) -> None:
        self.best: Result | None = None
        self._outcome: Result | TaktlineError | None = None
        self._outcome_is_read = False
        self._unread: SolveResponse | None = None
        self._history: list[Progress] = []

    @property
    def ended(self) -> bool:
        return self._outcome is not None

    def put(self, event: SolveResponse) -> None:
        if self.ended:
            return
        if event.HasField("result"):
            self._outcome = event.result
            if event.result.HasField("plan"):
                self.best = event.result
        else:
            if event.HasField("best"):
                self.best = event.best
            self._remember(event.progress)
            if self._unread is not None and not event.HasField("best"):
                self._unread.progress.CopyFrom(event.progress)  # Keeps a plan that is still unread.
            else:
                self._unread = event
        self._wake()

    def fail(self, error: TaktlineError) -> None:
        if not self.ended:
            self._outcome = error
            if isinstance(error, ServerError):
                error.best = self.best
        self._wake()

    def cut_short(self, reason: StopReason) -> None:
        """Ends the feed with the best plan that it has seen."""
        if self.ended:
            return
        event = SolveResponse(result=self.best or Result(status=STATUS_NO_PLAN_FOUND))
        event.result.stop_reason = reason
        event.result.history.extend(self._history)
        self.put(event)

    def _remember(self, progress: Progress) -> None:
        if len(self._history) >= _HISTORY_POINTS:
            self._history = self._history[::2]
        # A copy, since a part of an event keeps the whole of it alive, plan and all.
        self._history.append(Progress.FromString(progress.SerializeToString()))

    @property
    def has_begun(self) -> bool:
        return bool(self._history)

    def _can_take(self) -> bool:
        return self._unread is not None or self.ended

    def _take(self) -> SolveResponse | None:
        if self._unread is not None:
            event, self._unread = self._unread, None
            return event
        if self._outcome_is_read:
            return None
        self._outcome_is_read = True
        return SolveResponse(result=self._result())

    def _result(self) -> Result:
        assert self._outcome is not None
        if isinstance(self._outcome, TaktlineError):
            raise self._outcome
        return self._outcome

    def _wake(self) -> None:
        raise NotImplementedError


class Feed(_Latest):
    """A feed between threads."""

    def __init__(self) -> None:
        super().__init__()
        self._lock = threading.Condition()

    def put(self, event: SolveResponse) -> None:
        with self._lock:
            super().put(event)

    def fail(self, error: TaktlineError) -> None:
        with self._lock:
            super().fail(error)

    def cut_short(self, reason: StopReason) -> None:
        with self._lock:
            super().cut_short(reason)

    def next(self) -> SolveResponse | None:
        """Waits for an event. None follows the result."""
        with self._lock:
            self._wait_for(self._can_take)
            return self._take()

    def result(self) -> Result:
        with self._lock:
            self._wait_for(lambda: self.ended)
            return self._result()

    def wait(self, seconds: float) -> None:
        """Waits for the end, but no longer than this."""
        deadline = time.monotonic() + seconds
        with self._lock:
            self._wait_for(lambda: self.ended or time.monotonic() >= deadline)

    def _wait_for(self, condition: Callable[[], bool]) -> None:
        while not self._lock.wait_for(condition, 0.25):
            pass  # On Windows, Ctrl-C is not heard during a wait.

    def _wake(self) -> None:
        self._lock.notify_all()


class AsyncFeed(_Latest):
    """A feed between the tasks of one event loop."""

    def __init__(self) -> None:
        super().__init__()
        self._changed = asyncio.Event()

    async def next(self) -> SolveResponse | None:
        """Waits for an event. None follows the result."""
        while not self._can_take():
            await self._changed.wait()
        return self._take()

    async def result(self) -> Result:
        while not self.ended:
            await self._changed.wait()
        return self._result()

    async def wait(self, seconds: float) -> None:
        """Waits for the end, but no longer than this."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while not self.ended:
                    await self._changed.wait()

    def _wake(self) -> None:
        self._changed.set()
        self._changed.clear()
