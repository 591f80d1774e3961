"""Compiles kernels in other processes, so that all cores help and the search never loads Numba."""

import base64
import json
import os
import queue
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import IO, Self

from taktline_service.cpus import available_cpus

from .cache import file_name
from .errors import CompileError
from .kernels import Kernel
from .targets import Target

_MOST_PROCESSES = 3  # there are no more large kernels than this, and each process takes 200 MB
_EXIT_SECONDS = 5
LONGEST_WAIT_SECONDS = 300  # for the next kernel, which takes seconds


class Build:
    """Starts at once, in the order given. Leaving it as a context ends its processes."""

    def __init__(self, kernels: Sequence[Kernel[...]], target: Target) -> None:
        self._waiting, self._target = deque(kernels), target
        self._done: queue.SimpleQueue[tuple[Kernel[...], bytes] | Exception] = queue.SimpleQueue()
        self._waited = 0.0
        count = min(len(kernels), available_cpus(), _MOST_PROCESSES)
        self._errors = [tempfile.TemporaryFile() for _ in range(count)]  # noqa: SIM115
        self._processes = [self._start(errors) for errors in self._errors]
        self._threads = ThreadPoolExecutor(count, thread_name_prefix="compile")
        for process, errors in zip(self._processes, self._errors, strict=True):
            self._threads.submit(self._feed, process, errors)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        for process in self._processes:
            process.kill()
        self._threads.shutdown()
        for process, errors in zip(self._processes, self._errors, strict=True):
            with suppress(OSError):
                process.communicate()
            errors.close()

    def next_done(self, seconds: float | None) -> tuple[Kernel[...], bytes] | None:
        """None if no kernel is done within the seconds. Without them, it waits for as long as one may take."""
        seconds = LONGEST_WAIT_SECONDS if seconds is None else seconds
        try:
            outcome = self._done.get(timeout=seconds)
        except queue.Empty:
            self._waited += seconds  # not by the clock, which runs on while this process is suspended
            if self._waited < LONGEST_WAIT_SECONDS:
                return None
            cause = f"its process gave no answer for {LONGEST_WAIT_SECONDS} s"
            raise CompileError(f"the solver could not be compiled: {cause}") from None
        self._waited = 0
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    @staticmethod
    def _start(errors: IO[bytes]) -> "subprocess.Popen[bytes]":
        settings = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
        settings |= {"NUMBA_OPT": "0", "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        settings["PYTHONOPTIMIZE"] = str(sys.flags.optimize)  # -O and -OO change the code that a digest covers
        command = [sys.executable, "-P", "-m", __package__]
        return subprocess.Popen(
            command, env=settings, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, start_new_session=True
        )

    def _feed(self, process: "subprocess.Popen[bytes]", errors: IO[bytes]) -> None:
        assert process.stdin and process.stdout
        while True:
            try:
                kernel = self._waiting.popleft()
            except IndexError:
                return
            try:
                process.stdin.write(
                    json.dumps([kernel.function.__module__, kernel.name, *self._target]).encode() + b"\n"
                )
                process.stdin.flush()
                name, code = json.loads(process.stdout.readline())
            except (OSError, ValueError):
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_EXIT_SECONDS)  # its pipe may close before it has written the cause
                errors.seek(0)
                cause = errors.read().decode(errors="replace").strip() or "its process was ended"
                self._done.put(CompileError(f"the solver could not be compiled: {cause}"))
                return
            if name != file_name(kernel, self._target):
                self._done.put(CompileError("Taktline was changed on disk while it ran: start it again"))
                return
            self._done.put((kernel, base64.b64decode(code)))
