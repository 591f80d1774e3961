"""Reads a search's events into a feed, on a thread or in a task.

A receiver is apart from its stream, since it must not keep a dropped stream, and so its search, alive.
"""

import asyncio
import threading

import grpc

from taktline._attempts import Attempts
from taktline._feed import AsyncFeed, Feed, is_heartbeat
from taktline._statuses import error_of
from taktline.errors import ServerError, TaktlineError
from taktline.v1.solving_pb2 import SolveRequest, SolveResponse


class _Receiver:
    """What is done with events and failures, with no waiting."""

    def __init__(self, attempts: Attempts, request: SolveRequest, feed: Feed | AsyncFeed) -> None:
        self._attempts = attempts
        self._request = request
        self._feed = feed
        self._last: SolveResponse | None = None
        self._cancelled = threading.Event()
        self._call = attempts.start("Solve", request)

    def cancel(self) -> None:
        self._cancelled.set()
        self._call.cancel()

    def _take(self, event: SolveResponse) -> None:
        if not is_heartbeat(event):
            self._last = event
            if not event.HasField("result"):
                self._feed.put(event)

    def _pause_after(self, failure: grpc.RpcError) -> float | None:
        """Returns the seconds until the next try, if the search never began."""
        if self._last is None:
            return self._attempts.pause_after(failure)
        if not self._last.HasField("result"):
            raise error_of(failure, self._attempts.address) from None
        return None

    def _put_result(self) -> None:
        """The result is held until the call has ended, or closing the stream would cancel the call."""
        if self._last is not None and self._last.HasField("result"):
            self._feed.put(self._last)

    def _end(self) -> None:
        """Does nothing after a result or an error."""
        self._feed.fail(ServerError(f"the stream from {self._attempts.address} ended with no result"))


class Receiver(_Receiver):
    def start(self) -> threading.Thread:
        thread = threading.Thread(target=self._run, name="taktline-stream", daemon=True)
        thread.start()
        return thread

    def _run(self) -> None:
        try:
            while (pause := self._receive()) is not None and not self._cancelled.wait(pause):
                self._call = self._attempts.start("Solve", self._request)
                if self._cancelled.is_set():
                    self._call.cancel()
        except TaktlineError as error:
            self._feed.fail(error)
        finally:
            self._end()

    def _receive(self) -> float | None:
        try:
            for event in self._call:
                self._take(event)
        except grpc.RpcError as failure:
            return self._pause_after(failure)
        finally:
            self._put_result()
        return None


class AsyncReceiver(_Receiver):
    def start(self) -> asyncio.Task[None]:
        return asyncio.create_task(self._run())

    async def _run(self) -> None:
        try:
            while (pause := await self._receive()) is not None:
                await asyncio.sleep(pause)
                if self._cancelled.is_set():
                    break
                self._call = self._attempts.start("Solve", self._request)
        except TaktlineError as error:
            self._feed.fail(error)
        except asyncio.CancelledError:
            self._feed.fail(ServerError(f"the call to {self._attempts.address} was cancelled", "CANCELLED"))
            raise
        finally:
            self._end()

    async def _receive(self) -> float | None:
        try:
            async for event in self._call:
                self._take(event)
        except grpc.RpcError as failure:
            return self._pause_after(failure)
        finally:
            self._put_result()
        return None
