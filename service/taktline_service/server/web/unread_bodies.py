"""Lets a caller finish sending a request that has been refused."""

import asyncio
import contextlib

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_LONGEST_SECONDS = 30
_SILENT_SECONDS = 2
_UNSTATED_BYTES = 32 * 2**20  # A body that has not stated its size may have no end.


class DiscardUnreadBodies:
    """Most clients read no answer until they have sent all. Closing before then reaches them as a reset."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        has_size = "transfer-encoding" not in headers
        unread = not has_size or headers.get("content-length", "0") != "0"

        async def receive_part() -> Message:
            nonlocal unread
            message = await receive()
            unread = message.get("more_body", False)
            return message

        async def send_part(message: Message) -> None:
            if unread and message["type"] == "http.response.body" and not message.get("more_body"):
                await send({**message, "more_body": True})
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(_LONGEST_SECONDS):
                        discarded = 0
                        while unread and (has_size or discarded < _UNSTATED_BYTES):
                            discarded += len((await asyncio.wait_for(receive_part(), _SILENT_SECONDS)).get("body", b""))
                message = {"type": "http.response.body"}
            await send(message)

        await self._app(scope, receive_part, send_part)
