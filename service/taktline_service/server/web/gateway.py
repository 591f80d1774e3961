"""Puts each HTTP call inside `handling`, lets only known callers in, bounds its body, and ends it if they leave."""

import asyncio
from collections.abc import Awaitable, Callable, Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

import structlog
from starlette.datastructures import Headers
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import Receive, Scope, Send

from taktline._connection import TRACEPARENT_KEY
from taktline.errors import TaktlineError
from taktline_service.server.access import Access
from taktline_service.server.calls import handling, logged_job
from taktline_service.server.request_memory import RequestMemory, Share
from taktline_service.server.web.bodies import receive_body
from taktline_service.server.web.events import Events, EventStream
from taktline_service.server.web.refusals import error_response, invalid
from taktline_service.workers.turns import identify_caller


class Call(NamedTuple):
    caller: str
    request: Request
    body: bytes
    share: Share

    @property
    def job_id(self) -> str:
        return logged_job(self.request.path_params["id"])


Handler = Callable[[Call], Awaitable[Response | Events]]


class Gateway:
    def __init__(self, access: Access, memory: RequestMemory) -> None:
        self._access = access
        self._memory = memory
        self._open: set[asyncio.Task[Any]] = set()

    def route(self, verb_and_path: str, method: str, handler: Handler, *parameters: str) -> Route:
        """`method` is its name in logs and metrics, and `parameters` are those that its URL may have."""
        verb, path = verb_and_path.split()
        return Route(
            path, _Endpoint(self._access, self._memory, self._open, method, handler, parameters), methods=[verb]
        )

    async def drain(self, seconds: float) -> None:
        """Gives open calls the time to end."""
        if self._open:
            await asyncio.wait(self._open, timeout=seconds)


@dataclass
class _Endpoint:
    access: Access
    memory: RequestMemory
    open_calls: set[asyncio.Task[Any]]
    method: str
    handler: Handler
    parameters: Collection[str]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        task = asyncio.current_task()
        assert task is not None
        self.open_calls.add(task)
        stream = EventStream(send)
        try:
            with handling(self.method, Headers(scope=scope).getlist(TRACEPARENT_KEY)):
                response = await self._answer(Request(scope, receive), stream, task)
            await (stream.end(None) if stream.started else response(scope, receive, send))
        except TaktlineError as error:
            await (stream.end(error) if stream.started else error_response(error)(scope, receive, send))
        except asyncio.CancelledError:
            pass  # The caller has left or the server is closing, and this task ends here either way.
        finally:
            self.open_calls.discard(task)

    async def _answer(self, request: Request, stream: EventStream, task: asyncio.Task[Any]) -> Response:
        caller = self.access.caller(request.headers.get("authorization"), request.state.certificate_name)
        identify_caller(caller, request.client.host if request.client else "")
        if caller:
            structlog.contextvars.bind_contextvars(caller=caller)
        if unknown := [name for name in request.query_params if name not in self.parameters]:
            known = ", ".join(self.parameters) or "none"
            raise invalid(unknown[0], f"there is no parameter {unknown[0][:100]!r}; this route takes {known}")
        with self.memory.share() as share:
            body = await receive_body(request, share)
            watching = asyncio.create_task(_cancel_on_leaving(request, task))
            try:
                answer = await self.handler(Call(caller, request, body, share))
                return answer if isinstance(answer, Response) else await stream.relay(answer)
            finally:
                watching.cancel()


async def _cancel_on_leaving(request: Request, task: asyncio.Task[Any]) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
    task.cancel()
