"""Messages as protobuf JSON, without holding up the event loop."""

import asyncio

from google.protobuf.message import Message
from starlette.responses import Response

from taktline_service.server.web import protobuf_json

# Up to this size, converting takes a few milliseconds.
_SMALL_MESSAGE_BYTES = 4096


async def to_json(message: Message) -> bytes:
    is_small = message.ByteSize() <= _SMALL_MESSAGE_BYTES
    return protobuf_json.to_json(message) if is_small else await asyncio.to_thread(protobuf_json.to_json, message)


async def json_response(message: Message) -> Response:
    return Response(await to_json(message), media_type="application/json")
