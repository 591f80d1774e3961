"""Messages to and from protobuf JSON, without holding up the event loop."""

import asyncio
from collections.abc import Mapping
from typing import TypeVar

from google.protobuf import json_format
from google.protobuf.message import Message
from starlette.responses import Response

from taktline_service.server.web import file_work, protobuf_json
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.refusals import invalid

M = TypeVar("M", bound=Message)

# Up to these sizes, converting takes a few milliseconds.
_SMALL_JSON_BYTES = 32_768
_SMALL_MESSAGE_BYTES = 4096


async def parse_body(body: bytes, message: M, file_workers: FileWorkers) -> M:
    name = message.DESCRIPTOR.full_name
    is_small = len(body) <= _SMALL_JSON_BYTES
    message.ParseFromString(
        file_work.parse_json(name, body) if is_small else await file_workers.run(file_work.parse_json, name, body)
    )
    return message


def parse_parameters(parameters: Mapping[str, str], message: M) -> M:
    for name, text in parameters.items():
        is_flag = name == "includeRequest" and text in ("true", "false")
        try:
            json_format.ParseDict({name: text == "true" if is_flag else text}, message)
        except json_format.ParseError as error:
            raise invalid(name, f"{name} cannot be {text[:100]!r}: {error}") from None
    return message


async def to_json(message: Message) -> bytes:
    is_small = message.ByteSize() <= _SMALL_MESSAGE_BYTES
    return protobuf_json.to_json(message) if is_small else await asyncio.to_thread(protobuf_json.to_json, message)


async def json_response(message: Message) -> Response:
    return Response(await to_json(message), media_type="application/json")
