"""Counts what a request holds before it is built. Two bytes can stand for a task, which takes eighty times that."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from typing import Any

from taktline.errors import FieldViolation, InvalidInputError
from taktline_service.problem import limits

MAX_BUILT_BYTES = 256 * 2**20
MAX_JSON_VALUES = 7_000_000  # The most set-ups take 6,000,000.

# For any other field, over the whole request.
_MOST_ENTRIES = 2_000_000
_LIMITS = {
    "taktline.v1.Assignment.placements": limits.MAX_PLACEMENTS,
    "taktline.v1.Line.models": limits.MAX_MODELS,
    "taktline.v1.Line.rules": limits.MAX_RULES,
    "taktline.v1.Line.set_ups": limits.MAX_TASKS,
    "taktline.v1.Line.station_names": limits.MAX_STATIONS,
    "taktline.v1.Line.sync_pairs": limits.MAX_TASKS,
    "taktline.v1.Line.tasks": limits.MAX_TASKS,
    "taktline.v1.Line.walks": limits.MAX_WALKS,
    "taktline.v1.Plan.stations": limits.MAX_STATIONS,
    "taktline.v1.ProposeRevisionRequest.locks": limits.MAX_LOCKS,
    "taktline.v1.Scenario.locks": limits.MAX_LOCKS,
    "taktline.v1.SequenceRequest.order": limits.MAX_UNITS,
    "taktline.v1.SequenceRequest.orders": limits.MAX_UNITS,
    "taktline.v1.SimulateRequest.order": limits.MAX_UNITS,
    "taktline.v1.Snapshot.locks": limits.MAX_LOCKS,
    "taktline.v1.StationSide.tasks": limits.MAX_PLACEMENTS,
    "taktline.v1.Task.predecessors": limits.MAX_ARCS,
    "taktline.v1.TaskGroup.tasks": limits.MAX_GROUPED_TASKS,
}
# A list this little over its limit is left to validation, which gives its exact length beside the other faults.
_SLACK = 10_000

# What protobuf takes for an entry of a list, with the room that the list keeps to grow, and for a message's field.
_ENTRY_BYTES, _FIELD_BYTES = 32, 12
_VARINT, _DELIMITED = 0, 2
_FIXED_BYTES = {1: 8, 3: 0, 4: 0, 5: 4}  # By wire type. 3 and 4 enclose a group.

_FEW_JSON_OBJECTS = 50_000
_JSON_TEXT = rb'"(?:[^"\\]++|\\.)*+"'
# The next bracket and its key. A run of plain values is passed over in pieces, so that other threads get a turn.
_JSON_BRACKET = re.compile(
    rb'(?:[^"{}\[\]]++|%s(?!\s*+:\s*+[{\[])){0,10000}+(?:(?:(%s)\s*+:\s*+)?([{}\[\]]))?' % (_JSON_TEXT, _JSON_TEXT)
)


@dataclass(frozen=True, eq=False)
class _Field:
    """A field at one path from the request."""

    path: str
    limit: int
    built_bytes: int
    children: "_Fields"

    def too_many(self) -> InvalidInputError:
        name, count = self.path or "an unknown field", self.limit + _SLACK
        return _refusal(self.path, f"{name} has over {count:,} entries in all, above the limit of {self.limit:,}")


_Fields = dict[int | bytes, _Field]  # By their numbers, and by their quoted names in JSON.
_UNKNOWN = _Field("", _MOST_ENTRIES, _ENTRY_BYTES, {})


def built_size(descriptor: Any, body: bytes) -> int:
    """About how much memory a message in the wire format takes once built. Raises at the first limit passed."""
    try:
        return _add_sizes(body, 0, len(body), _fields(descriptor, ""), {}, len(body))
    except LookupError:
        raise malformed(descriptor) from None


def check_json_size(descriptor: Any, body: bytes) -> None:
    """Raises at the first limit that a message in JSON passes. Faults of syntax are left to its parser."""
    objects = body.count(b"{")
    if objects > _FEW_JSON_OBJECTS:
        _count_json_objects(descriptor, body)
    if objects + body.count(b"[") + body.count(b",") > MAX_JSON_VALUES:
        raise _refusal("", f"the request has more JSON values than the limit of {MAX_JSON_VALUES:,}")


def malformed(descriptor: Any) -> InvalidInputError:
    return _refusal("", f"the request is not a {descriptor.full_name} in protobuf's wire format")


def _add_sizes(body: bytes, at: int, end: int, fields: _Fields, counts: dict[_Field, int], size: int) -> int:
    while at < end:
        tag, at = (body[at], at + 1) if body[at] < 0x80 else _varint(body, at)
        field = fields.get(tag >> 3, _UNKNOWN)
        counts[field] = count = counts.get(field, 0) + 1
        size += field.built_bytes
        if count > field.limit + _SLACK:
            raise field.too_many()
        if size > MAX_BUILT_BYTES:
            raise _refusal("", f"the request would take more memory than the limit of {MAX_BUILT_BYTES >> 20} MiB")
        if tag & 7 == _DELIMITED:
            length, at = (body[at], at + 1) if body[at] < 0x80 else _varint(body, at)
            if field.children:
                size = _add_sizes(body, at, at + length, field.children, counts, size)
            at += length
        elif tag & 7 == _VARINT:
            _, at = _varint(body, at)
        else:
            at += _FIXED_BYTES[tag & 7]
    if at > end:
        raise IndexError
    return size


def _count_json_objects(descriptor: Any, body: bytes) -> None:
    counts: Counter[_Field] = Counter()
    inside = [_Field("", _MOST_ENTRIES, 0, _fields(descriptor, ""))]
    for _, match in zip(range(MAX_JSON_VALUES), _JSON_BRACKET.finditer(body), strict=False):
        key, bracket = match.groups()
        if bracket in (b"{", b"["):
            inside.append(field := inside[-1].children.get(key, _UNKNOWN) if key else inside[-1])
            counts[field] += bracket == b"{" or not key
            if counts[field] > field.limit + _SLACK:
                raise field.too_many()
        elif bracket and len(inside) > 1:
            inside.pop()
        elif not match.group():  # A text that never ends.
            return


@cache
def _fields(descriptor: Any, parent: str) -> _Fields:
    fields: _Fields = {}
    for each in descriptor.fields:
        path = f"{parent}.{each.name}".lstrip(".")
        built_bytes, children = _ENTRY_BYTES * each.is_repeated, {}
        if each.message_type is not None:
            built_bytes += _ENTRY_BYTES + _FIELD_BYTES * len(each.message_type.fields)
            children = _fields(each.message_type, path)
        field = _Field(path, _LIMITS.get(each.full_name, _MOST_ENTRIES), built_bytes, children)
        fields |= dict.fromkeys((each.number, f'"{each.name}"'.encode(), f'"{each.json_name}"'.encode()), field)
    return fields


def _varint(body: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in range(0, 70, 7):
        byte, at = body[at], at + 1
        value |= (byte & 0x7F) << shift
        if byte < 0x80:
            return value, at
    raise IndexError


def _refusal(field: str, description: str) -> InvalidInputError:
    return InvalidInputError([FieldViolation(field, description)])
