"""The server's handle on one worker process."""

import asyncio
import contextlib
import json
import os
import signal
import socket
import sys
from collections.abc import Callable
from typing import Self

import structlog

from taktline.errors import FieldViolation, InvalidInputError, ServerError
from taktline.v1.solving_pb2 import SolveResponse, StopReason
from taktline_service.workers.frames import Frame, Kind, receive_frame

# A worker that has not answered this long after a stop is stuck, and is replaced.
STOP_GRACE_SECONDS = 3.0

log = structlog.get_logger()


class WorkerCrashedError(ServerError):
    def __init__(self) -> None:
        super().__init__("the worker process ended before it had an answer", "WORKER_CRASHED")


class Worker:
    """Does one piece of work at a time: `send` it, then wait for its `answer`."""

    def __init__(
        self, process: asyncio.subprocess.Process, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        self.pid = process.pid
        self._process = process
        self._reader = reader
        self._writer = writer
        self._kill_timer: asyncio.TimerHandle | None = None

    @classmethod
    async def spawn(cls) -> Self:
        """Starts a fresh interpreter, since a fork of a running gRPC server can hang."""
        ours, theirs = socket.socketpair()
        with theirs:
            reader, writer = await asyncio.open_connection(sock=ours)
            try:
                # -P keeps the working folder off the path. Its own session keeps a terminal's Ctrl-C from it.
                process = await asyncio.create_subprocess_exec(
                    sys.executable, "-P", "-m", __package__, stdin=theirs.fileno(), stdout=2, start_new_session=True
                )
            except BaseException:
                writer.close()
                raise
        return cls(process, reader, writer)

    @property
    def alive(self) -> bool:
        return self._process.returncode is None and not self._writer.is_closing() and not self._reader.at_eof()

    async def warm_up(self) -> None:
        """Waits until the kernels are compiled or loaded."""
        await self._receive()

    def send(self, frame: Frame) -> None:
        if self.alive:
            self._writer.write(frame.encode())

    async def answer(self, on_event: Callable[[SolveResponse], None] | None = None) -> bytes:
        try:
            while (frame := await self._receive()).kind is Kind.EVENT:
                if on_event:
                    on_event(SolveResponse.FromString(frame.body))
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
        self._writer.transport.abort()
        if self._process.returncode is None:
            # Process.kill would reap a worker that has just died, and asyncio would lose its exit code.
            with contextlib.suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)

    async def exit_code(self) -> int:
        """Waits for the process to end."""
        return await self._process.wait()

    async def _receive(self) -> Frame:
        try:
            return await receive_frame(self._reader)
        except (EOFError, ConnectionError):
            raise WorkerCrashedError from None
