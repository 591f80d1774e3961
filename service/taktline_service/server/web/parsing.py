"""Messages from a call's body and URL, without holding up the event loop."""

import math
import re
from functools import reduce
from typing import Any, TypeVar

from google.protobuf import json_format, message_factory
from google.protobuf.message import Message

from taktline_service.server.request_memory import check_json
from taktline_service.server.web import file_work, protobuf_json
from taktline_service.server.web.bindings import Binding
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
    encoded = await file_workers.run(file_work.parse_json, kind.DESCRIPTOR.file.name, kind.DESCRIPTOR.name, call.body)
    return await call.share.build(kind, encoded)


async def parse_request(binding: Binding, call: Call, file_workers: FileWorkers) -> Message:
    """An RPC's request. Where the path says what is meant, the body may be left out."""
    kind = message_factory.GetMessageClass(binding.method.input_type)
    reads_body = binding.has_body and (call.body or not binding.path_fields)
    request = await parse_body(call, kind, file_workers) if reads_body else kind()
    for name, place in binding.path_fields.items():
        _set_from_path(request, place, call.request.path_params[name])
    for name, field in binding.query_fields.items():
        texts = call.request.query_params.getlist(name)
        if binding.resumption and field is binding.resumption.after:
            texts = _last_event(call, field, texts)
        if protobuf_json.is_map(field):
            _set_entries(request, field, name, texts)
        elif texts:
            _set(request, field, texts)
    return request


def positive_number(call: Call, name: str) -> float | None:
    if (text := call.request.query_params.get(name)) is None:
        return None
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 < number < 1e9:
        raise invalid(name, f"{name} is {text[:100]!r}, but must be a number above 0 and below 1,000,000,000")
    return number


def _set_from_path(request: Message, place: str, text: str) -> None:
    *parents, name = place.split(".")
    message = reduce(getattr, parents, request)
    field, in_body = message.DESCRIPTOR.fields_by_name[name], getattr(message, name)
    _set(message, field, [text])
    if in_body not in (field.default_value, getattr(message, name)):
        raise invalid(place, f"the body and the URL differ in their {place}")


def _last_event(call: Call, field: Any, texts: list[str]) -> list[str]:
    # The header wins, since an EventSource comes back to the URL that it began with.
    texts = [header] if (header := call.request.headers.get("last-event-id")) else texts[-1:]
    if texts and field.type != field.TYPE_STRING and not re.fullmatch("[0-9]{1,18}", texts[0]):
        raise invalid(field.name, f"Last-Event-ID or {field.json_name} is {texts[0][:100]!r}, not an event's number")
    return texts


def _set_entries(message: Message, field: Any, name: str, texts: list[str]) -> None:
    entries = getattr(message, field.name)
    for text in texts:
        key, equals, value = text.partition("=")
        if not equals or key in entries:
            raise invalid(field.name, f"write {name}=KEY=VALUE, once for each key, not {text[:100]!r}")
        entries[key] = value


def _set(message: Message, field: Any, texts: list[str]) -> None:
    name, words = field.json_name, {"true": True, "false": False} if field.type == field.TYPE_BOOL else {}
    values = [words.get(text, text) for text in texts]
    try:
        json_format.ParseDict({name: values if field.is_repeated else values[-1]}, message)
    except json_format.ParseError as error:
        raise invalid(name, f"{name} cannot be {','.join(texts)[:100]!r}: {error}") from None
