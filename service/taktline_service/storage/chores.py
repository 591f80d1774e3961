"""Work on the database that a replica repeats for as long as it runs."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable

import structlog

from taktline_service.storage.database import DatabaseDownError

_SECONDS_AFTER_FAULT = 10.0

log = structlog.get_logger()


class Chore:
    def __init__(self, name: str, work: Callable[[], Awaitable[object]], seconds_between: float) -> None:
        self._name, self._work, self._seconds = name, work, seconds_between
        self._woken = asyncio.Event()

    def wake(self) -> None:
        """Saves the wait for its next turn."""
        self._woken.set()

    async def run(self) -> None:
        """Until cancelled. A failure costs one turn, and does not end the server."""
        while True:
            self._woken.clear()
            try:
                await self._work()
            except DatabaseDownError:
                pass
            except Exception:
                log.exception("chore failed", chore=self._name)
                await asyncio.sleep(_SECONDS_AFTER_FAULT)
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(self._seconds):
                    await self._woken.wait()
