"""An operation for each RPC's route and for each download."""

import re
from collections.abc import Iterator
from typing import Any

from openapi.schemas import Json, Schemas, required_in_body
from taktline.v1.jobs_pb2 import Answer
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.scenarios_pb2 import Scenario
from taktline.v1.solving_pb2 import Result
from taktline_service.server.web.bindings import BINDINGS, Binding
from taktline_service.server.web.downloads import DOWNLOADS, JOB, SOURCES, Download, Source
from taktline_service.server.web.protobuf_json import is_map

_JSON, _EVENTS = "application/json", "text/event-stream"


class Operations:
    def __init__(self, comments: dict[str, str], schemas: Schemas, errors: list[str]) -> None:
        """`errors` are the names of the frame's responses, each of which ends in its status."""
        self._comments, self._schemas = comments, schemas
        self._errors = {name[-3:]: _component("responses", name) for name in errors}

    def by_route(self) -> Iterator[tuple[str, Json]]:
        for binding in BINDINGS.values():
            yield f"{binding.verb} {binding.path}", self._rpc(binding)
        for source in SOURCES:
            for download in DOWNLOADS:
                yield source.route(download), self._download(source, download)

    def _rpc(self, binding: Binding) -> Json:
        method = binding.method
        comment = self._comments[method.full_name]
        operation = {
            "operationId": method.name,
            "tags": [tag_of(method.containing_service)],
            "summary": re.split(r"[.:](?:\s|$)", comment)[0],
            "description": comment,
            "parameters": [*self._path_parameters(binding), *self._other_parameters(binding)],
        }
        if binding.has_body:
            is_required = bool(required_in_body(method.input_type)) or not binding.path_fields
            operation["requestBody"] = {"required": is_required, "content": self._json(method.input_type)}
        return operation | {"responses": self._answers(binding) | self._errors}

    def _path_parameters(self, binding: Binding) -> Iterator[Json]:
        for name, place in binding.path_fields.items():
            message = binding.method.input_type
            for step in place.split("."):
                message = (field := message.fields_by_name[step]).message_type
            yield self._parameter(name, "path", field) | {"required": True}

    def _other_parameters(self, binding: Binding) -> Iterator[Json]:
        yield from (self._parameter(name, "query", field) for name, field in binding.query_fields.items())
        if binding.takes_timeout:
            yield _component("parameters", "Timeout")
        if binding.resumption:
            yield _component("parameters", "LastEventId")
        if binding.method.name == "Solve":
            yield _component("parameters", "SolveId")

    def _parameter(self, name: str, where: str, field: Any) -> Json:
        text, schema = self._comments[field.full_name], self._schemas.of_field(field)
        if is_map(field):
            text += " Write KEY=VALUE, once for each key."
            schema = {"type": "array", "items": {"type": "string", "pattern": "="}}
        return {"name": name, "in": where, "description": text, "schema": schema}

    def _answers(self, binding: Binding) -> Json:
        message = binding.method.output_type
        if not binding.method.server_streaming:
            return {"200": {"description": self._comments[message.full_name], "content": self._json(message)}}
        text = f"Server-sent events, each with a `{message.name}` as its `data`."
        content = {_EVENTS: {"schema": self._events(message)}}
        if binding.ends_in_result:
            text = f"The stream's last message, which holds `result`. With `Accept: {_EVENTS}`: s{text[1:]}"
            content = self._json(message) | content
        if binding.resumption:
            text += f" Its `{binding.resumption.event_id.json_name}` is the event's `id`, for `Last-Event-ID`."
        answers = {"200": {"description": text, "content": content}}
        return answers if binding.ends_in_result else answers | {"204": {"description": "The stream has ended."}}

    def _events(self, message: Any) -> Json:
        """Generators read `schema` as the whole stream, which is text, and checkers as one event."""
        content = {"anyOf": [self._schemas.refer(message), _component("schemas", "Error")]}
        data = {"type": "string", "contentMediaType": _JSON, "contentSchema": content}
        return {"if": {"type": "object"}, "then": {"properties": {"data": data}}}

    def _download(self, source: Source, download: Download) -> Json:
        operation: Json = {
            "operationId": download.method.replace("Get", f"Get{source.name}"),
            "tags": ["Files"],
            "summary": f"The {download.title} of {source.title}",
            "parameters": list(self._path_parameters(source.binding)) if source.binding else [],
        }
        if source.binding is None:
            operation["requestBody"] = {"required": True, "content": self._json(Scenario.DESCRIPTOR)}
        if download.media_type == _JSON and source is JOB:
            kinds = Result.DESCRIPTOR, *(field.message_type for field in Answer.DESCRIPTOR.fields)
            content: Json = {_JSON: {"schema": {"anyOf": list(map(self._schemas.refer, kinds))}}}
        elif download.media_type == _JSON:
            content = self._json(Evaluation.DESCRIPTOR)
        else:
            binary = {} if download.media_type.startswith("text/") else {"format": "binary"}
            content = {download.media_type: {"schema": {"type": "string"} | binary}}
        headers = {"Content-Disposition": _component("headers", "FileName")}
        answer = {"description": f"The {download.title}.", "headers": headers, "content": content}
        return operation | {"responses": {"200": answer} | self._errors}

    def _json(self, message: Any) -> Json:
        return {_JSON: {"schema": self._schemas.refer(message)}}


def tag_of(service: Any) -> str:
    return str(service.name.removesuffix("Service"))


def _component(section: str, name: str) -> Json:
    return {"$ref": f"#/components/{section}/{name}"}
