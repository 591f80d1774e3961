"""The threads of one search."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait


class ThreadPool(ThreadPoolExecutor):
    def __init__(self, threads: int) -> None:
        super().__init__(threads, thread_name_prefix="search")
        self.size = threads

    def run_all(self, calls: Sequence[Callable[[], object]]) -> None:
        """Runs the calls side by side, the first on the calling thread."""
        others = [self.submit(call) for call in calls[1:]]
        try:
            calls[0]()
        finally:
            wait(others)
        for other in others:
            other.result()
