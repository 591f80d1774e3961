"""Hands out free workers to callers in turn, and refuses calls past a bounded queue."""

import asyncio
import time

from taktline.errors import BusyError, ServerError, UnavailableError
from taktline_service import metrics
from taktline_service.workers.turns import FairQueue, current_caller
from taktline_service.workers.worker import Worker

# Stored jobs take their turns here as one caller. Their own queue decides whose job is next.
_JOBS = "jobs"


class Admission:
    def __init__(self, workers: int, max_waiting: int) -> None:
        self._workers = workers
        self._max_waiting = max_waiting
        self._free: list[Worker] = []
        self._taken: dict[Worker, str] = {}
        self._waiting: FairQueue[asyncio.Future[Worker | None]] = FairQueue()
        self.closed = False

    @property
    def running(self) -> int:
        return len(self._taken)

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    def check_room(self) -> None:
        if self.closed:
            raise _shutting_down()
        # A worker that is still warming up counts as room, so a server takes calls from its first moment.
        is_full = self.running + self.waiting >= self._workers + self._max_waiting
        if is_full and not self._waiting.is_under_share(current_caller.get(), self._max_waiting):
            raise BusyError(
                f"the server is busy: it has {self._workers} worker(s), and room for {self._max_waiting} to wait"
            )

    async def take(self, *, bounded: bool = True) -> Worker:
        """Waits for a worker, which the caller must `offer` back. Jobs are not `bounded`: their own queue is."""
        if bounded or self.closed:
            self.check_room()
        began = time.monotonic()
        turn: asyncio.Future[Worker | None] = asyncio.get_running_loop().create_future()
        caller = current_caller.get() if bounded else _JOBS
        self._waiting.add(caller, turn)
        self._match()
        try:
            worker = await turn
        except asyncio.CancelledError:
            self._waiting.discard(caller, turn)
            if turn.done() and not turn.cancelled() and (unused := turn.result()):
                self.offer(unused)
            raise
        if worker is None:
            raise _shutting_down()
        if self.closed:
            self.offer(worker)
            raise _shutting_down()
        if bounded:
            metrics.queue_wait_seconds.labels("call").observe(time.monotonic() - began)
        return worker

    def offer(self, worker: Worker) -> None:
        """Takes in a new worker, or one whose work has ended."""
        if worker in self._taken:
            self._waiting.end(self._taken.pop(worker))
        self._free.append(worker)
        self._match()

    def close(self) -> None:
        """Turns away those who wait, and all who come later."""
        self.closed = True
        while self._waiting:
            _, turn = self._waiting.pop()
            if not turn.done():
                turn.set_result(None)

    def _match(self) -> None:
        self._free = [worker for worker in self._free if worker.alive]
        while self._free and self._waiting:
            caller, turn = self._waiting.pop()
            if not turn.done():
                worker = self._free.pop()
                self._taken[worker] = caller
                self._waiting.begin(caller)
                turn.set_result(worker)


def _shutting_down() -> ServerError:
    return UnavailableError("the server is shutting down", "SHUTTING_DOWN")
