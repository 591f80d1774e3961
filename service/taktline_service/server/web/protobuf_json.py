"""Protobuf JSON, as `json_format` has it and about three times as fast, which a check after each edit needs.

Only the ordinary spelling of each value is handled here. Anything else, and every error, is left to `json_format`.
"""

import json
import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, TypeVar

from google.protobuf import json_format
from google.protobuf.descriptor import FieldDescriptor as Field
from google.protobuf.message import Message

from taktline.errors import FieldViolation, InvalidInputError

M = TypeVar("M", bound=Message)
Convert = Callable[[Any], Any]

_PLAIN_TYPES = {Field.TYPE_STRING: str, Field.TYPE_BOOL: bool, Field.TYPE_INT32: int, Field.TYPE_UINT32: int}
_COMPACT = (",", ":")


class _UnusualError(ValueError):
    pass


def from_json(kind: type[M], body: bytes) -> M:
    """An unknown field is refused, since it may be a misspelt constraint."""
    try:
        text = body.decode("utf-8-sig")
        if not text.lstrip().startswith("{"):
            raise ValueError("it must be an object")
        try:
            # An object is a tuple of its pairs, so that a repeated key can be seen.
            return kind(**_reader(kind.DESCRIPTOR)(json.loads(text, object_pairs_hook=tuple)))
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            return json_format.Parse(text, kind())
    except (json_format.ParseError, ValueError) as error:
        cause = f"the body is not a {kind.DESCRIPTOR.full_name} in JSON: {' '.join(str(error).split())[:1000]}"
        raise InvalidInputError([FieldViolation("", cause)]) from None


def to_json(message: Message) -> bytes:
    """One line, with zeros and empty lists too, as the command's --json has them."""
    try:
        text = json.dumps(_writer(message.DESCRIPTOR)(message), separators=_COMPACT, allow_nan=False)
    except ValueError:
        text = json.dumps(_write_by_library(message), separators=_COMPACT)
    return text.encode() + b"\n"


def is_map(field: Any) -> bool:
    return field.message_type is not None and field.message_type.GetOptions().map_entry


def _is_ours(descriptor: Any) -> bool:
    """Google's own messages, such as timestamps, have spellings of their own."""
    return bool(descriptor.full_name.startswith("taktline."))


@cache
def _reader(descriptor: Any) -> Convert:
    """Turns a JSON object into the keywords of a message's constructor."""
    # The fields of a oneof share a slot.
    fields = {
        name: (field.name, (field.containing_oneof or field).name, _field_reader(field))
        for field in descriptor.fields
        for name in (field.name, field.json_name)
    }

    def read(pairs: Any) -> dict[str, Any]:
        if type(pairs) is not tuple:
            raise _UnusualError
        keywords, slots = {}, set()
        for key, value in pairs:
            name, slot, convert = fields[key]
            keywords[name] = convert(value)
            slots.add(slot)
        if len(slots) < len(pairs):
            raise _UnusualError
        return keywords

    return read


def _field_reader(field: Any) -> Convert:
    convert = _value_reader(field.message_type.fields_by_name["value"] if is_map(field) else field)

    def read_map(pairs: Any) -> dict[str, Any]:
        if type(pairs) is not tuple or len(entries := {key: convert(value) for key, value in pairs}) < len(pairs):
            raise _UnusualError
        return entries

    def read_list(values: Any) -> list[Any]:
        if type(values) is not list:
            raise _UnusualError
        return list(map(convert, values))

    return read_map if is_map(field) else read_list if field.is_repeated else convert


def _value_reader(field: Any) -> Convert:
    if field.message_type is not None and _is_ours(field.message_type):
        return _reader(field.message_type)
    if field.enum_type is not None:
        return {value.name: value.number for value in field.enum_type.values}.__getitem__
    if field.type == Field.TYPE_DOUBLE:
        return _read_double
    expected = _PLAIN_TYPES.get(field.type)

    def read_plain(value: Any) -> Any:
        if type(value) is not expected:
            raise _UnusualError
        return value

    return read_plain


def _read_double(value: Any) -> Any:
    if type(value) is bool or not math.isfinite(value):
        raise _UnusualError
    return value


class _Written(NamedTuple):
    name: str
    json_name: str
    has_presence: bool
    convert: Convert | None


@cache
def _writer(descriptor: Any) -> Convert:
    if not _is_ours(descriptor):
        return _write_by_library
    fields = [_Written(each.name, each.json_name, each.has_presence, _field_writer(each)) for each in descriptor.fields]

    def write(message: Any) -> dict[str, Any]:
        written = {}
        for name, json_name, has_presence, convert in fields:
            if not has_presence or message.HasField(name):
                written[json_name] = convert(getattr(message, name)) if convert else getattr(message, name)
        return written

    return write


def _field_writer(field: Any) -> Convert | None:
    if is_map(field):
        value = _value_writer(field.message_type.fields_by_name["value"])
        return (lambda entries: {key: value(entries[key]) for key in entries}) if value else dict
    convert = _value_writer(field)
    if field.is_repeated:
        # Slicing is quicker than iterating, which ends in an exception.
        return (lambda values: list(map(convert, values[:]))) if convert else (lambda values: values[:])
    return convert


def _value_writer(field: Any) -> Convert | None:
    """None for a value that JSON takes as it is."""
    if field.message_type is not None:
        if field.message_type is field.containing_type:  # whose writer is still being made
            return lambda message: _writer(field.message_type)(message)
        return _writer(field.message_type)
    if field.enum_type is not None:
        names = {value.number: value.name for value in field.enum_type.values}
        return lambda number: names.get(number, number)
    if field.type in (Field.TYPE_INT64, Field.TYPE_UINT64):
        return str
    if field.type != Field.TYPE_DOUBLE and field.type not in _PLAIN_TYPES:
        raise _UnusualError
    return None


def _write_by_library(message: Message) -> Any:
    return json_format.MessageToDict(message, always_print_fields_with_no_presence=True)
