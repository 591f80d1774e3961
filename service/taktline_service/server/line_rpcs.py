"""The RPCs of shared lines. Each is the method of `Lines` that has its name."""

import re
from collections.abc import Awaitable, Callable
from typing import Any

from taktline.v1.revisions_pb2 import DESCRIPTOR
from taktline_service.lines.service import Lines
from taktline_service.server.interceptor import caller
from taktline_service.server.receiving import Context

METHODS = DESCRIPTOR.services_by_name["LineService"].methods_by_name


def handler_of(lines: Lines, method: str) -> Callable[[str, Any], Awaitable[Any]]:
    """It takes the caller and the request."""
    handler: Callable[[str, Any], Awaitable[Any]] = getattr(lines, re.sub(r"\B(?=[A-Z])", "_", method).lower())
    return handler


class LineService:
    def __init__(self, lines: Lines) -> None:
        self._lines = lines

    def __getattr__(self, method: str) -> Callable[[Any, Context], Awaitable[Any]]:
        handler = handler_of(self._lines, method)

        async def answer(request: Any, context: Context) -> Any:
            return await handler(caller.get(), request)

        return answer
