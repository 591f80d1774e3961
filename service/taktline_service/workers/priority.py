"""Lets a search give way to what somebody waits for: a check, a health call, or a browser on the same machine."""

import contextlib
import os
import sys
import time
from pathlib import Path

_NICENESS = 5  # On Linux, a quarter of a core that another process wants too. With less, a search could starve.
_TRIES = 20


def lower_priority() -> None:
    """For the calling thread and those that it starts. Where the system refuses, nothing changes."""
    if sys.platform == "win32":
        return
    with contextlib.suppress(OSError):
        niceness = os.nice(_NICENESS)
        if os.getsid(0) == os.getpid():
            _lower_own_session(niceness)


def _lower_own_session(niceness: int) -> None:
    """Linux may share the cores between sessions first, and a thread's niceness then counts only within its own."""
    for _ in range(_TRIES):
        with contextlib.suppress(BlockingIOError):  # It takes ten such changes a second, from all processes together.
            Path("/proc/self/autogroup").write_text(str(niceness), encoding="ascii")
            return
        time.sleep(0.1)
