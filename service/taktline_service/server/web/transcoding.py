"""Answers an RPC's route with the servicer that answers it over gRPC."""

from collections.abc import Awaitable, Callable, Mapping
from contextlib import aclosing
from functools import partial
from typing import Any, NamedTuple

from starlette.responses import Response
from starlette.routing import Route

from taktline_service.server.interceptor import caller
from taktline_service.server.services import Servicers
from taktline_service.server.web.bindings import BINDINGS, TIMEOUT, Binding
from taktline_service.server.web.encoding import json_response
from taktline_service.server.web.events import Events
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.parsing import parse_request, positive_number

# A quicker way to an RPC's answer, which gives None where it does not apply.
Shortcut = Callable[[Call], Awaitable[Response | None]]


class _Context(NamedTuple):
    """What servicers ask of gRPC's context."""

    call: Call
    timeout: float | None

    def time_remaining(self) -> float | None:
        return self.timeout

    def invocation_metadata(self) -> list[tuple[str, str]]:
        return self.call.request.headers.items()


class Transcoder:
    def __init__(self, servicers: Servicers, file_workers: FileWorkers) -> None:
        self._servicers = servicers
        self._file_workers = file_workers

    def routes(self, gateway: Gateway, shortcuts: Mapping[str, Shortcut]) -> list[Route]:
        # The first route that matches wins, so a fixed word must come before a variable in its place.
        return [
            gateway.route(
                f"{binding.verb} {binding.path}",
                name,
                partial(self._answer, binding, shortcuts.get(name)),
                *binding.query_fields,
                *[TIMEOUT] * binding.takes_timeout,
            )
            for name, binding in sorted(BINDINGS.items(), key=lambda item: len(item[1].path_fields))
        ]

    async def ask(self, binding: Binding, call: Call, **fields: object) -> Any:
        """The RPC's response, or its stream of them. `fields` are added to the request."""
        request = await parse_request(binding, call, self._file_workers)
        request.MergeFrom(type(request)(**fields))
        caller.set(call.caller)
        rpc = getattr(self._servicers[binding.method.containing_service.name], binding.method.name)
        answer = rpc(request, _Context(call, positive_number(call, TIMEOUT)))
        return answer if binding.method.server_streaming else await answer

    async def _answer(self, binding: Binding, shortcut: Shortcut | None, call: Call) -> Response | Events:
        if shortcut and (response := await shortcut(call)):
            return response
        answer = await self.ask(binding, call)
        if not binding.method.server_streaming:
            return await json_response(answer)
        if not binding.ends_in_result or "text/event-stream" in call.request.headers.get("accept", "").lower():
            return Events(answer, binding.resumption.event_id.name if binding.resumption else None)
        async with aclosing(answer):
            async for message in answer:
                last = message
        return await json_response(last)
