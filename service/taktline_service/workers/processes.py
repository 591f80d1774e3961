"""Child processes that exchange frames with the server over their standard pipes, as every system can."""

import asyncio
import contextlib
import os
import signal
import subprocess
import sys
from asyncio.subprocess import PIPE, Process, SubprocessStreamProtocol
from collections.abc import Mapping
from typing import Self, cast

from taktline_service.workers.frames import Frame, receive_frame

# The first two exist everywhere, and Windows has the third for Ctrl-Break.
STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]

_BUFFER_BYTES = 2**20


class ChildProcess:
    """The server's end."""

    def __init__(self, transport: asyncio.SubprocessTransport, protocol: SubprocessStreamProtocol) -> None:
        assert protocol.stdin and protocol.stdout
        self._transport, self._writer, self._reader = transport, protocol.stdin, protocol.stdout
        self._process = Process(transport, protocol, asyncio.get_running_loop())
        self.pid = self._process.pid

    @classmethod
    async def start(cls, module: str, env: Mapping[str, str] | None = None) -> Self:
        """Runs a module in a fresh interpreter, since a fork of a running gRPC server can hang."""
        loop = asyncio.get_running_loop()
        transport, protocol = await loop.subprocess_exec(
            lambda: SubprocessStreamProtocol(_BUFFER_BYTES, loop),
            *(sys.executable, "-P", "-m", module),  # -P keeps the working folder off the path.
            stdin=PIPE,
            stdout=PIPE,
            stderr=None,
            env=env,
            # A session on POSIX, or a group on Windows, keeps a terminal's Ctrl-C from it.
            start_new_session=sys.platform != "win32",
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        return cls(transport, protocol)

    @property
    def alive(self) -> bool:
        return self._process.returncode is None and not self._writer.is_closing() and not self._reader.at_eof()

    def send(self, frame: Frame) -> None:
        if self.alive:
            self._writer.write(frame.encode())

    async def receive(self) -> Frame:
        """Raises EOFError once the process has gone."""
        try:
            return await receive_frame(self._reader)
        except ConnectionError:
            raise EOFError from None

    def kill(self) -> None:
        if self._process.returncode is None:
            # Process.kill would reap a child that has just died, and asyncio would lose its exit code.
            with contextlib.suppress(OSError):
                os.kill(self.pid, getattr(signal, "SIGKILL", signal.SIGTERM))  # On Windows, SIGTERM cannot be caught.
        for descriptor in (0, 1):
            cast(asyncio.BaseTransport, self._transport.get_pipe_transport(descriptor)).close()

    async def exit_code(self) -> int:
        """Waits for the process to end."""
        return await self._process.wait()
