"""When a search ends."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from taktline.v1.solving_pb2 import STOP_REASON_TIME_LIMIT, STOP_REASON_UNSPECIFIED, StopReason
from taktline_service.exact import Halt

GRACE_SECONDS = 0.2  # a first plan, or a figure of the result, is worth being this late


class Stop:
    """Asks a search to return its best plan. Safe from any thread and from a signal handler."""

    def __init__(self) -> None:
        self.reason: StopReason = STOP_REASON_UNSPECIFIED

    def request(self, reason: StopReason) -> None:
        self.reason = self.reason or reason


class StopCondition:
    """One search's time limit, and its caller's request to stop."""

    def __init__(self, stop: Stop, time_limit: float) -> None:
        self._stop, self._began, self.time_limit = stop, time.monotonic(), time_limit
        self.reserve = 0.0  # seconds kept back for writing and checking the result

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def reason(self) -> StopReason:
        """Why the search must end now, or 0."""
        late = self.elapsed + self.reserve >= self.time_limit
        return self._stop.reason or (STOP_REASON_TIME_LIMIT if late else STOP_REASON_UNSPECIFIED)

    @contextmanager
    def halting(self) -> Iterator[Halt]:
        """A halt for exact searches that is set when the search must end, and on leaving the block."""
        halt, left = Halt(), threading.Event()

        def poll() -> None:
            while not (self.reason or left.wait(0.01)):
                pass
            halt.set()

        threading.Thread(target=poll, daemon=True).start()
        try:
            yield halt
        finally:
            left.set()
