"""Messages and enums as JSON Schema, in the spelling of protobuf JSON that the server writes."""

from typing import Any

from google.api import field_behavior_pb2
from google.protobuf.descriptor import EnumDescriptor
from google.protobuf.descriptor import FieldDescriptor as Field
from google.rpc.error_details_pb2 import BadRequest, ErrorInfo, RetryInfo

from taktline_service.server.web.bindings import BINDINGS
from taktline_service.server.web.protobuf_json import is_map

Json = dict[str, Any]

_SCALARS: dict[int, Json] = {
    Field.TYPE_BOOL: {"type": "boolean"},
    Field.TYPE_STRING: {"type": "string"},
    Field.TYPE_DOUBLE: {"type": "number", "format": "double"},
    Field.TYPE_INT32: {"type": "integer", "format": "int32"},
    Field.TYPE_UINT32: {"type": "integer", "format": "int64", "minimum": 0, "maximum": 2**32 - 1},
    Field.TYPE_INT64: {"type": "string", "format": "int64", "pattern": "^-?[0-9]+$"},
}
_WELL_KNOWN: dict[str, Json] = {
    "google.protobuf.Timestamp": {"type": "string", "format": "date-time"},
    "google.protobuf.Duration": {"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?s$"},
    "google.protobuf.FieldMask": {"type": "string", "pattern": r"^(\*|[a-zA-Z.,]*)$"},
}
_IN_A_PATH = {
    f"{binding.method.input_type.full_name}.{place}"
    for binding in BINDINGS.values()
    for place in binding.path_fields.values()
}


class Schemas:
    """Gathers those that are referred to.

    They leave room for further properties, or a generated client would refuse a later release's answers.
    """

    def __init__(self, comments: dict[str, str]) -> None:
        self._comments = comments
        self._described = comments.keys() - _IN_A_PATH
        self.by_name: dict[str, Json] = {}

    def refer(self, kind: Any) -> Json:
        """To a message or an enum."""
        if kind.full_name in _WELL_KNOWN:
            return _WELL_KNOWN[kind.full_name]
        if kind.name not in self.by_name:
            self.by_name[kind.name] = {}  # A message may hold itself.
            self.by_name[kind.name] = self._enum(kind) if isinstance(kind, EnumDescriptor) else self._message(kind)
        return {"$ref": f"#/components/schemas/{kind.name}"}

    def of_field(self, field: Any) -> Json:
        if is_map(field):
            return {"type": "object", "additionalProperties": self.of_field(field.message_type.fields_by_name["value"])}
        kind = field.message_type or field.enum_type
        value = self.refer(kind) if kind else _SCALARS[field.type]
        return {"type": "array", "items": value} if field.is_repeated else value

    def error_detail_properties(self) -> Json:
        """Those of all kinds of detail together, which generators handle better than a choice of objects."""
        return {
            field.json_name: self.of_field(field) | {"description": f"`{kind.name}`: {self._comments[field.full_name]}"}
            for kind in (ErrorInfo.DESCRIPTOR, BadRequest.DESCRIPTOR, RetryInfo.DESCRIPTOR)
            for field in self._fields(kind)
        }

    def _fields(self, message: Any) -> list[Any]:
        # Google's messages have more fields than protos/ gives them, and the server sets none of those.
        return [each for each in message.fields if each.full_name in self._described]

    def _message(self, message: Any) -> Json:
        paragraphs = [self._comments[message.full_name]]
        for oneof in message.oneofs:
            if len(oneof.fields) > 1:
                paragraphs.append(f"It has at most one of {', '.join(f'`{each.json_name}`' for each in oneof.fields)}.")
        schema: Json = {"type": "object", "description": "\n\n".join(paragraphs)}
        if required := required_in_body(message):
            schema["required"] = required
        return schema | {"properties": {field.json_name: self._property(field) for field in self._fields(message)}}

    def _property(self, field: Any) -> Json:
        schema = self.of_field(field) | {"description": self._comments[field.full_name]}
        return schema | {"readOnly": True} if field_behavior_pb2.OUTPUT_ONLY in _behaviors(field) else schema

    def _enum(self, enum: Any) -> Json:
        names = [value.name for value in enum.values]
        meanings = "\n".join(f"- `{name}`: {self._comments[f'{enum.full_name}.{name}']}" for name in names)
        return {"type": "string", "description": f"{self._comments[enum.full_name]}\n\n{meanings}", "enum": names}


def required_in_body(message: Any) -> list[str]:
    return [
        field.json_name
        for field in message.fields
        if field_behavior_pb2.REQUIRED in _behaviors(field) and field.full_name not in _IN_A_PATH
    ]


def _behaviors(field: Any) -> list[int]:
    return list(field.GetOptions().Extensions[field_behavior_pb2.field_behavior])
