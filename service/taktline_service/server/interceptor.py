"""Puts each of our RPCs inside `handling`, reads the requests of known callers only, and turns errors into statuses."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import aclosing
from contextvars import ContextVar
from typing import Any
from urllib.parse import unquote

import grpc
import structlog
from google.protobuf import descriptor_pool, message_factory
from google.protobuf.message import Message

from taktline._connection import HEARTBEATS_KEY, MAX_REQUEST_BYTES, TRACEPARENT_KEY
from taktline._statuses import DETAILS_KEY, code_of, status_of
from taktline.errors import TaktlineError
from taktline_service.server.access import Access
from taktline_service.server.calls import handling
from taktline_service.server.heartbeats import Heartbeats, heartbeat_for
from taktline_service.server.receiving import Context, Receiver
from taktline_service.server.request_memory import RequestMemory
from taktline_service.workers.turns import identify_caller

# It has no default, so an RPC that slipped past the check fails.
caller: ContextVar[str] = ContextVar("caller")


class CallInterceptor(grpc.aio.ServerInterceptor):
    def __init__(self, access: Access, memory: RequestMemory) -> None:
        self._access, self._memory = access, memory
        self._receiver = Receiver()
        # Health checks need no token, so they must not take the room of calls that have one.
        self._health_memory = RequestMemory(MAX_REQUEST_BYTES)

    async def intercept_service(
        self,
        continuation: Callable[[grpc.HandlerCallDetails], Awaitable[Any]],
        handler_call_details: grpc.HandlerCallDetails,
    ) -> Any:
        handler = await continuation(handler_call_details)
        if handler is None or handler.request_streaming:
            return handler
        service, _, name = handler_call_details.method.removeprefix("/").partition("/")
        method = descriptor_pool.Default().FindServiceByName(service).methods_by_name[name]
        kind = message_factory.GetMessageClass(method.input_type)
        answer = self._answer if service.startswith("taktline.") else self._answer_health_check

        async def serve(_: object, context: Context) -> None:
            try:
                await answer(name, kind, handler, context)
            except TaktlineError as error:
                # Not `abort`: gRPC keeps its exception in a cycle, and with it the request.
                status = status_of(error)
                context.set_code(code_of(error))
                context.set_details(status.message)
                context.set_trailing_metadata(((DETAILS_KEY, status.SerializeToString()),))

        # On the wire every call is a pair of streams. Taken as one, its request is read only when we ask for it.
        return grpc.stream_stream_rpc_method_handler(serve, None, handler.response_serializer)

    async def _answer(self, method: str, kind: type[Message], handler: Any, context: Context) -> None:
        heartbeat = heartbeat_for(method, asked=bool(metadata_value(context, HEARTBEATS_KEY)))
        with handling(method, _metadata_values(context, TRACEPARENT_KEY)):
            _admit(context, self._access)
            with self._memory.share() as share:
                request = await self._receiver.receive(kind, context, share)
                async with Heartbeats(context, heartbeat) as stream:
                    if not handler.response_streaming:
                        await _send(stream.write(await handler.unary_unary(request, context)))
                        return
                    # Writing here, not yielding, closes the handler at once when a call is cancelled during a write.
                    async with aclosing(handler.unary_stream(request, context)) as responses:
                        async for response in responses:
                            await _send(stream.write(response))

    async def _answer_health_check(self, _: str, kind: type[Message], handler: Any, context: Context) -> None:
        with self._health_memory.share() as share:
            request = await self._receiver.receive(kind, context, share)
            if response := await (handler.unary_unary or handler.unary_stream)(request, context):
                await _send(context.write(response))


def _admit(context: Context, access: Access) -> None:
    caller.set(_identify(context, access))
    # A peer is written as "ipv4:ADDRESS:PORT", or as "ipv6:[ADDRESS]:PORT" with URL escapes.
    identify_caller(caller.get(), unquote(context.peer()).partition(":")[2].rpartition(":")[0].strip("[]"))
    if caller.get():
        structlog.contextvars.bind_contextvars(caller=caller.get())


def metadata_value(context: Context, key: str) -> str:
    return next(iter(_metadata_values(context, key)), "")


def _metadata_values(context: Context, key: str) -> list[str]:
    return [str(value) for name, value in context.invocation_metadata() or () if name == key]


def _identify(context: Context, access: Access) -> str:
    authorization = metadata_value(context, "authorization")
    peer = context.auth_context()
    names = [*peer.get("x509_common_name", ()), *peer.get("x509_subject_alternative_name", ())]
    return access.caller(authorization, next((name.decode(errors="replace") for name in names if name), None))


async def _send(sending: Awaitable[object]) -> None:
    try:
        await sending
    except grpc.aio.InternalError:
        # The caller has left, and sending learnt of it before the cancellation arrived.
        raise asyncio.CancelledError from None
