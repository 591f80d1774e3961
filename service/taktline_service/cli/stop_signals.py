"""The signals that ask a command to stop: Ctrl-C, SIGTERM, a closed terminal, and Ctrl-Break on Windows."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


@contextmanager
def on_stop(action: Callable[[int], object]) -> Iterator[None]:
    """Calls `action` with the number of each such signal, instead of ending the process."""
    previous = {}
    for name in _NAMES if threading.current_thread() is threading.main_thread() else ():
        number = getattr(signal, name, None)
        # Under nohup, the search is meant to outlive its terminal.
        if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
            previous[number] = signal.signal(number, lambda number, frame: action(number))
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def stop_as_ctrl_c() -> AbstractContextManager[None]:
    """Raises KeyboardInterrupt at the first signal. After it only Ctrl-C does, since the others often come twice."""
    stopping = False

    def interrupt(number: int) -> None:
        nonlocal stopping
        if not stopping or number == signal.SIGINT:
            stopping = True
            raise KeyboardInterrupt

    return on_stop(interrupt)
