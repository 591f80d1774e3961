# Generated from _async_stream.py by 'make blocking'. DO NOT EDIT.
"""A running search."""

import contextlib
import weakref
from typing import Self

import grpc

from taktline._attempts import STOP_SECONDS, STOP_TRIES, Attempts
from taktline._feed import Feed
from taktline._receivers import Receiver
from taktline.errors import ServerError
from taktline.v1.solving_pb2 import STOP_REASON_CANCELLED, Result, SolveRequest, SolveResponse


class SolveStream:
    """The events of a running search, from a client's `stream`. The last one holds the result.

    A slow reader skips to the latest progress and the latest plan. Leaving its `with` block stops the search.
    """

    def __init__(self, attempts: Attempts, request: SolveRequest) -> None:
        self._attempts = attempts
        self._feed = Feed()
        receiver = Receiver(attempts, request, self._feed)
        self._cancel = weakref.finalize(self, receiver.cancel)
        self._receiving = receiver.start()  # An event loop holds its tasks only weakly.

    @property
    def best(self) -> Result | None:
        """The best answer received so far. It is still here after the call has failed."""
        return self._feed.best

    def result(self) -> Result:
        """Waits for the search to end."""
        return self._feed.result()

    def stop(self) -> Result:
        """Ends the search now, and returns the best plan that it has found. Any thread may stop a `SolveStream`."""
        try:
            if not self._feed.ended and self._feed.has_begun and self._ask_to_stop():
                self._feed.wait(STOP_SECONDS)
        finally:
            self._close()
        return self.result()

    def _ask_to_stop(self) -> bool:
        with contextlib.suppress(grpc.RpcError, ServerError):  # An older server lacks the call.
            for _ in range(STOP_TRIES):
                if self._feed.ended:
                    return True
                response = self._attempts.stop_solve()
                if response.found:
                    return True
        return False

    def _close(self) -> None:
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
