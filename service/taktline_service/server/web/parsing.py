"""Messages from a call's body and URL, without holding up the event loop."""

from collections.abc import Mapping
from typing import TypeVar

from google.protobuf import json_format
from google.protobuf.message import Message

from taktline_service.server.request_memory import check_json
from taktline_service.server.web import file_work, protobuf_json
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call
from taktline_service.server.web.refusals import invalid

M = TypeVar("M", bound=Message)

# Up to this size, converting takes a few milliseconds.
_SMALL_JSON_BYTES = 32_768


async def parse_body(call: Call, kind: type[M], file_workers: FileWorkers) -> M:
    if len(call.body) <= _SMALL_JSON_BYTES:
        return protobuf_json.from_json(kind, call.body)
    await check_json(kind, call.body)
    encoded = await file_workers.run(file_work.parse_json, kind.DESCRIPTOR.full_name, call.body)
    return await call.share.build(kind, encoded)


def parse_parameters(parameters: Mapping[str, str], message: M) -> M:
    for name, text in parameters.items():
        is_flag = name == "includeRequest" and text in ("true", "false")
        try:
            json_format.ParseDict({name: text == "true" if is_flag else text}, message)
        except json_format.ParseError as error:
            raise invalid(name, f"{name} cannot be {text[:100]!r}: {error}") from None
    return message
