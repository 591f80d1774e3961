"""The server's handle on one worker process."""

import asyncio
import json
from collections.abc import Callable
from typing import Self

import structlog

from taktline.errors import FieldViolation, InvalidInputError, ServerError
from taktline.v1.solving_pb2 import StopReason
from taktline_service.workers.frames import Frame, Kind
from taktline_service.workers.processes import ChildProcess

# A worker that has not answered this long after a stop is stuck, and is replaced.
STOP_GRACE_SECONDS = 3.0

log = structlog.get_logger()


class WorkerCrashedError(ServerError):
    def __init__(self) -> None:
        super().__init__("the worker process ended before it had an answer", "WORKER_CRASHED")


class Worker:
    """Does one piece of work at a time: `send` it, then wait for its `answer`."""

    def __init__(self, process: ChildProcess) -> None:
        self.pid = process.pid
        self._process = process
        self._kill_timer: asyncio.TimerHandle | None = None

    @classmethod
    async def spawn(cls) -> Self:
        return cls(await ChildProcess.start("taktline_service.workers"))

    @property
    def alive(self) -> bool:
        return self._process.alive

    async def warm_up(self) -> None:
        """Waits until the kernels are compiled or loaded."""
        await self._receive()

    def send(self, frame: Frame) -> None:
        self._process.send(frame)

    async def answer(self, on_event: Callable[[bytes], None] | None = None) -> bytes:
        try:
            while (frame := await self._receive()).kind is Kind.EVENT:
                if on_event:
                    on_event(frame.body)
        except BaseException:
            self.kill()  # What it has yet to say would reach the next caller.
            raise
        finally:
            if self._kill_timer:
                self._kill_timer.cancel()
                self._kill_timer = None
        if frame.kind is Kind.INVALID:
            raise InvalidInputError(FieldViolation(*violation) for violation in json.loads(frame.body))
        if frame.kind is Kind.FAILED:
            log.error("worker failed", pid=self.pid, exception=frame.body.decode())
            raise ServerError("the server failed on this request; its log has the cause")
        return frame.body

    def stop(self, reason: StopReason, grace: float = STOP_GRACE_SECONDS) -> None:
        """Asks for the answer now. Only for work that has not been answered yet."""
        if self._kill_timer is None:
            self.send(Frame(Kind.STOP, bytes([reason])))
            self._kill_timer = asyncio.get_running_loop().call_later(grace, self.kill)

    def kill(self) -> None:
        self._process.kill()

    async def exit_code(self) -> int:
        """Waits for the process to end."""
        return await self._process.exit_code()

    async def _receive(self) -> Frame:
        try:
            return await self._process.receive()
        except EOFError:
            raise WorkerCrashedError from None
