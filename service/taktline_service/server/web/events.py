"""A stream of messages as server-sent events."""

import asyncio
from collections.abc import AsyncGenerator
from contextlib import aclosing
from typing import NamedTuple

from google.protobuf.message import Message
from starlette.responses import Response
from starlette.types import Send

from taktline.errors import ServerError, TaktlineError
from taktline_service.server.web.encoding import to_json
from taktline_service.server.web.refusals import error_response

# The headers wait this long for a first event, so that a refusal can still have its own HTTP status.
_FIRST_SECONDS = 3
# Proxies close a connection that stays silent.
_QUIET_SECONDS = 15
_HEADERS = [(b"content-type", b"text/event-stream"), (b"x-accel-buffering", b"no")]


class Events(NamedTuple):
    messages: AsyncGenerator[Message, None]
    id_field: str | None


class EventStream:
    def __init__(self, send: Send) -> None:
        self._send = send
        self._writing = asyncio.Lock()
        self.started = False

    async def relay(self, events: Events) -> Response:
        """Returns the answer for a stream that turns out to be empty: it tells an EventSource not to come back."""
        keeping_alive = asyncio.create_task(self._keep_alive())
        try:
            async with aclosing(events.messages):
                async for message in events.messages:
                    # An empty id would make an EventSource forget where it is.
                    event_id = events.id_field and getattr(message, events.id_field)
                    head = f"id: {event_id}\n" if event_id else ""
                    await self._write(head.encode() + b"data: " + await to_json(message) + b"\n")
        finally:
            keeping_alive.cancel()
        return Response(status_code=204)

    async def end(self, error: TaktlineError | None) -> None:
        if isinstance(error, ServerError):
            error.best = None  # The stream has carried it.
        last = b"" if error is None else b"event: error\ndata: %b\n\n" % bytes(error_response(error).body)
        await self._send({"type": "http.response.body", "body": last})

    async def _keep_alive(self) -> None:
        await asyncio.sleep(_FIRST_SECONDS)
        while True:
            await self._write(b": waiting\n\n")
            await asyncio.sleep(_QUIET_SECONDS)

    async def _write(self, chunk: bytes) -> None:
        async with self._writing:
            if not self.started:
                await self._send({"type": "http.response.start", "status": 200, "headers": list(_HEADERS)})
                self.started = True
            await self._send({"type": "http.response.body", "body": chunk, "more_body": True})
