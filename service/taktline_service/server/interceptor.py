"""Puts each of our RPCs inside `handling`, lets only known callers in, and turns its exceptions into statuses."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import aclosing, asynccontextmanager
from contextvars import ContextVar
from typing import Any
from urllib.parse import unquote

import grpc
import structlog

from taktline._connection import HEARTBEATS_KEY
from taktline._statuses import DETAILS_KEY, code_of, status_of
from taktline.errors import TaktlineError
from taktline_service.server.access import Access
from taktline_service.server.calls import handling
from taktline_service.server.heartbeats import Heartbeats, heartbeat_for
from taktline_service.workers.turns import identify_caller

Context = grpc.aio.ServicerContext[Any, Any]

# It has no default, so an RPC that slipped past the check fails.
caller: ContextVar[str] = ContextVar("caller")


class CallInterceptor(grpc.aio.ServerInterceptor):
    def __init__(self, access: Access) -> None:
        self._access = access

    async def intercept_service(
        self,
        continuation: Callable[[grpc.HandlerCallDetails], Awaitable[Any]],
        handler_call_details: grpc.HandlerCallDetails,
    ) -> Any:
        handler = await continuation(handler_call_details)
        if handler is None or not handler_call_details.method.startswith("/taktline."):
            return handler
        method = handler_call_details.method.rpartition("/")[2]

        async def unary(request: Any, context: Context) -> Any:
            async with _answering(method, context, self._access), Heartbeats(context, None):
                return await handler.unary_unary(request, context)

        async def streaming(request: Any, context: Context) -> None:
            heartbeat = heartbeat_for(method, asked=bool(metadata_value(context, HEARTBEATS_KEY)))
            # Writing here, not yielding, closes the handler at once when a call is cancelled during a write.
            async with (
                _answering(method, context, self._access),
                Heartbeats(context, heartbeat) as stream,
                aclosing(handler.unary_stream(request, context)) as responses,
            ):
                async for response in responses:
                    await _send(stream.write(response))

        coding = (handler.request_deserializer, handler.response_serializer)
        if handler.response_streaming:
            return grpc.unary_stream_rpc_method_handler(streaming, *coding)
        return grpc.unary_unary_rpc_method_handler(unary, *coding)


@asynccontextmanager
async def _answering(method: str, context: Context, access: Access) -> AsyncIterator[None]:
    try:
        with handling(method):
            caller.set(_identify(context, access))
            # A peer is written as "ipv4:ADDRESS:PORT", or as "ipv6:[ADDRESS]:PORT" with URL escapes.
            identify_caller(caller.get(), unquote(context.peer()).partition(":")[2].rpartition(":")[0].strip("[]"))
            if caller.get():
                structlog.contextvars.bind_contextvars(caller=caller.get())
            yield
    except TaktlineError as error:
        status = status_of(error)
        await _send(context.abort(code_of(error), status.message, ((DETAILS_KEY, status.SerializeToString()),)))


def metadata_value(context: Context, key: str) -> str:
    return next((str(value) for name, value in context.invocation_metadata() or () if name == key), "")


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
