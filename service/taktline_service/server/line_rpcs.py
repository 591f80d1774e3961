"""The RPCs of shared lines. Each is the method of `Lines` that has its name."""

import re
from collections.abc import Awaitable, Callable
from typing import Any

from taktline_service.lines.service import Lines
from taktline_service.server.interceptor import caller
from taktline_service.server.receiving import Context


class LineService:
    def __init__(self, lines: Lines) -> None:
        self._lines = lines

    def __getattr__(self, method: str) -> Callable[[Any, Context], Awaitable[Any]]:
        handler = getattr(self._lines, re.sub(r"\B(?=[A-Z])", "_", method).lower())

        async def answer(request: Any, context: Context) -> Any:
            return await handler(caller.get(), request)

        return answer
