"""A running search, for the blocking client."""

import contextlib
import threading
import weakref
from typing import Self

import grpc

from taktline._attempts import STOP_SECONDS, STOP_TRIES, Attempts
from taktline._feed import Feed, is_heartbeat
from taktline._statuses import error_of
from taktline.errors import ServerError, TaktlineError
from taktline.v1.solving_pb2 import STOP_REASON_CANCELLED, Result, SolveRequest, SolveResponse


class SolveStream:
    """The events of a running search, from `Client.stream`. The last one holds the result.

    A slow reader skips to the latest progress and the latest plan. Leaving a `with` block stops the search.
    """

    def __init__(self, attempts: Attempts, request: SolveRequest) -> None:
        self._attempts = attempts
        self._feed = Feed()
        receiver = _Receiver(attempts, request, self._feed)
        self._cancel = weakref.finalize(self, receiver.cancel)
        threading.Thread(target=receiver.run, name="taktline-stream", daemon=True).start()

    @property
    def best(self) -> Result | None:
        """The best answer received so far. It is still here after the call has failed."""
        return self._feed.best

    def result(self) -> Result:
        """Waits for the search to end."""
        return self._feed.result()

    def stop(self) -> Result:
        """Ends the search now, from any thread, and returns the best plan that it has found."""
        try:
            if not self._feed.ended and self._feed.has_begun and self._ask_to_stop():
                self._feed.wait(STOP_SECONDS)
        finally:
            self._close()
        return self.result()

    def _ask_to_stop(self) -> bool:
        with contextlib.suppress(grpc.RpcError, ServerError):  # An older server lacks the call.
            return any(self._feed.ended or self._attempts.stop_solve().found for _ in range(STOP_TRIES))
        return False

    def _close(self) -> None:
        with self._feed.lock:
            self._feed.cut_short(STOP_REASON_CANCELLED)
        self._cancel()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> SolveResponse:
        event = self._feed.next()
        if event is None:
            raise StopIteration
        return event

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close()


class _Receiver:
    """Apart from the stream, since the thread must not keep a dropped stream, and so its search, alive."""

    def __init__(self, attempts: Attempts, request: SolveRequest, feed: Feed) -> None:
        self._attempts = attempts
        self._request = request
        self._feed = feed
        self._cancelled = threading.Event()
        self._call = attempts.start("Solve", request)

    def cancel(self) -> None:
        self._cancelled.set()
        self._call.cancel()

    def run(self) -> None:
        error: TaktlineError = ServerError(f"the stream from {self._attempts.address} ended with no result")
        try:
            while (pause := self._receive()) is not None and not self._cancelled.wait(pause):
                self._call = self._attempts.start("Solve", self._request)
                if self._cancelled.is_set():
                    self._call.cancel()
        except TaktlineError as failure:
            error = failure
        finally:
            with self._feed.lock:
                self._feed.fail(error)  # Does nothing after a result.

    def _receive(self) -> float | None:
        """Returns the seconds until the next try, if the search never began."""
        event = None
        try:
            for received in self._call:
                if is_heartbeat(received):
                    continue
                event = received
                if not event.HasField("result"):
                    self._put(event)
        except grpc.RpcError as failure:
            if event is None:
                return self._attempts.pause_after(failure)
            if not event.HasField("result"):
                raise error_of(failure, self._attempts.address) from None
        if event is not None and event.HasField("result"):
            self._put(event)  # Held until the call has ended, or closing the stream would cancel it.
        return None

    def _put(self, event: SolveResponse) -> None:
        with self._feed.lock:
            self._feed.put(event)
