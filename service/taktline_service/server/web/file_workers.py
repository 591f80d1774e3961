"""Child processes that read uploads, draw reports and check plans. A thread could not be stopped or bounded."""

import asyncio
import os
import pickle
from collections.abc import Callable
from typing import TypeVar, TypeVarTuple, cast

from taktline.errors import BusyError, InvalidInputError, ServerError
from taktline_service.tracebacks import ChildFailedError
from taktline_service.workers.frames import Frame, Kind
from taktline_service.workers.processes import ChildProcess
from taktline_service.workers.turns import FairSemaphore

Answer = TypeVar("Answer")
Arguments = TypeVarTuple("Arguments")

_MOST_WAITING = 16
_WORK_SECONDS = 120


class FileWorkers:
    """They start on demand and end when idle, so a server that only speaks gRPC has none."""

    def __init__(self, *, at_once: int = 2, idle_seconds: float = 60, patience_seconds: float = 0) -> None:
        self._idle_seconds, self._patience_seconds = idle_seconds, patience_seconds
        self._turns = FairSemaphore(at_once, spare=1)  # So that one caller's slow files hold up nobody else.
        self._idle: dict[ChildProcess, asyncio.TimerHandle] = {}

    async def run(self, work: Callable[[*Arguments], Answer], *arguments: *Arguments) -> Answer:
        """Calls a function of a `*_work` module. Cancelling stops it, unless it ends within the patience."""
        if not self._turns.has_room(_MOST_WAITING):
            raise BusyError("too many uploads, reports or checks are waiting")
        async with self._turns.turn():
            kind, body = await self._ask(Frame(Kind.FILE_WORK, pickle.dumps((work, arguments))))
        if kind == Kind.INVALID:
            raise InvalidInputError(pickle.loads(body))
        if kind == Kind.FAILED:
            raise ChildFailedError(body.decode())
        return cast(Answer, pickle.loads(body))

    async def _ask(self, question: Frame) -> Frame:
        worker = await self._free_worker()
        worker.send(question)
        answer = asyncio.create_task(worker.receive())
        try:
            async with asyncio.timeout(_WORK_SECONDS):
                return await asyncio.shield(answer)
        except asyncio.CancelledError:
            if self._patience_seconds:
                await asyncio.wait([answer], timeout=self._patience_seconds)
            raise
        except (TimeoutError, EOFError):
            message = f"the file or report needs more than {_WORK_SECONDS} s or more memory than it may have"
            raise ServerError(f"{message}; use the taktline command for it", "TOO_MUCH_WORK") from None
        finally:
            if answer.done() and not answer.cancelled() and answer.exception() is None:
                self._idle[worker] = asyncio.get_running_loop().call_later(self._idle_seconds, self._end, worker)
            else:
                answer.cancel()
                self._end(worker)

    async def _free_worker(self) -> ChildProcess:
        while self._idle:
            worker, idle_timer = self._idle.popitem()
            idle_timer.cancel()
            if worker.alive:
                return worker
        env = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # Each thread's buffers would count against its memory.
        return await ChildProcess.start(f"{__package__}.file_worker", env)

    def _end(self, worker: ChildProcess) -> None:
        self._idle.pop(worker, None)
        worker.kill()
