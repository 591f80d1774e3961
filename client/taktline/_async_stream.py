"""A running search, for the asyncio client."""

import asyncio
import contextlib
import weakref
from typing import Self

import grpc

from taktline._attempts import STOP_SECONDS, STOP_TRIES, Attempts
from taktline._feed import AsyncFeed, is_heartbeat
from taktline._statuses import error_of
from taktline.errors import ServerError, TaktlineError
from taktline.v1.solving_pb2 import STOP_REASON_CANCELLED, Result, SolveRequest, SolveResponse


class AsyncSolveStream:
    """The events of a running search, from `AsyncClient.stream`. The last one holds the result.

    A slow reader skips to the latest progress and the latest plan. Leaving an `async with` block stops the search.
    """

    def __init__(self, attempts: Attempts, request: SolveRequest) -> None:
        self._attempts = attempts
        self._feed = AsyncFeed()
        receiver = _Receiver(attempts, request, self._feed)
        self._cancel = weakref.finalize(self, receiver.cancel)
        self._receiving = asyncio.create_task(receiver.run())

    @property
    def best(self) -> Result | None:
        """The best answer received so far. It is still here after the call has failed."""
        return self._feed.best

    async def result(self) -> Result:
        """Waits for the search to end."""
        return await self._feed.result()

    async def stop(self) -> Result:
        """Ends the search now, and returns the best plan that it has found."""
        try:
            if self._feed.has_begun and await self._ask_to_stop():
                await asyncio.wait([self._receiving], timeout=STOP_SECONDS)
        finally:
            self._close()
        return await self.result()

    async def _ask_to_stop(self) -> bool:
        with contextlib.suppress(grpc.RpcError, ServerError):  # An older server lacks the call.
            for _ in range(STOP_TRIES):
                if self._feed.ended or (await self._attempts.stop_solve()).found:
                    return True
        return False

    def _close(self) -> None:
        self._feed.cut_short(STOP_REASON_CANCELLED)
        self._cancel()

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> SolveResponse:
        event = await self._feed.next()
        if event is None:
            raise StopAsyncIteration
        return event

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        self._close()


class _Receiver:
    """Apart from the stream, since the task must not keep a dropped stream, and so its search, alive."""

    def __init__(self, attempts: Attempts, request: SolveRequest, feed: AsyncFeed) -> None:
        self._attempts = attempts
        self._request = request
        self._feed = feed
        self._cancelled = False
        self._call = attempts.start("Solve", request)

    def cancel(self) -> None:
        self._cancelled = True
        self._call.cancel()

    async def run(self) -> None:
        try:
            while (pause := await self._receive()) is not None:
                await asyncio.sleep(pause)
                if self._cancelled:
                    break
                self._call = self._attempts.start("Solve", self._request)
        except TaktlineError as error:
            self._feed.fail(error)
        except asyncio.CancelledError:
            self._feed.fail(ServerError(f"the call to {self._attempts.address} was cancelled", "CANCELLED"))
            raise
        finally:
            self._feed.fail(ServerError(f"the stream from {self._attempts.address} ended with no result"))

    async def _receive(self) -> float | None:
        """Returns the seconds until the next try, if the search never began."""
        event = None
        try:
            async for received in self._call:
                if is_heartbeat(received):
                    continue
                event = received
                if not event.HasField("result"):
                    self._feed.put(event)
        except grpc.RpcError as failure:
            if event is None:
                return self._attempts.pause_after(failure)
            if not event.HasField("result"):
                raise error_of(failure, self._attempts.address) from None
        finally:
            if event is not None and event.HasField("result"):
                self._feed.put(event)  # Held until the call has ended, or closing the stream would cancel it.
        return None
