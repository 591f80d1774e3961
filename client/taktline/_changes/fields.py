"""Finds every field in which two messages differ.

It walks the messages' descriptors, so a new field is compared with no change here. The tables below only say
which differences mean nothing, and how entries of a list are matched.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from google.protobuf.descriptor import FieldDescriptor

from taktline._text import format_time
from taktline.v1.line_pb2 import SCOPE_STATION
from taktline.v1.solving_pb2 import ALGORITHM_HYBRID, OBJECTIVE_SMOOTHNESS

# The fields that tell an entry of a list from the others. By default that is its first field, if it is a text.
_KEYS = {"Walk": ("from_zone", "to_zone"), "SyncPair": (), "Lock": ()}
_UNORDERED = {"Task.predecessors", "Task.needs", "TaskGroup.tasks"}
# The lists of messages whose order shows in reports.
_ORDERED = {"Line.models", "Line.tasks"}
# What an unset field stands for.
_DEFAULTS = {
    "Task.take_rate": 100,
    "TaskGroup.scope": SCOPE_STATION,
    "Takt.shifts": 1,
    "Takt.availability": 100,
    "Placement.operator": 1,
    "SolveOptions.algorithm": ALGORITHM_HYBRID,
    "SolveOptions.goal": OBJECTIVE_SMOOTHNESS,
}


class Difference(NamedTuple):
    """`before` and `after` are in words, and empty where there is no value."""

    path: str
    subject: tuple[str, ...]
    before: str
    after: str

    @property
    def sentence(self) -> str:
        if (self.before and self.after) or not self.path.endswith("]"):
            return f"{': '.join(self.subject)}: {self.before or 'none'} → {self.after or 'none'}"
        return f"{': '.join(self.subject)} {'removed' if self.before else 'added'}: {self.before or self.after}"

    def within(self, path: str, *subject: str) -> "Difference":
        return self._replace(path=".".join(filter(None, [path, self.path])), subject=(*subject, *self.subject))


class Comparison(NamedTuple):
    """What the messages alone do not say. Both tables go by names such as 'Task' and 'Task.times'."""

    # A field's own way to be compared, given the two messages that hold it.
    special: Mapping[str, Callable[[Any, Any], Iterator[Difference]]]
    # A whole message in words, given whether it is the new one.
    wording: Mapping[str, Callable[[Any, bool], str]]

    def differences(self, old: Any, new: Any) -> Iterator[Difference]:
        if old == new:
            return
        for field in old.DESCRIPTOR.fields:
            if special := self.special.get(_name(field)):
                yield from special(old, new)
            else:
                yield from self._of_field(field, old, new)

    def _of_field(self, field: Any, old: Any, new: Any) -> Iterator[Difference]:
        one, other, title = getattr(old, field.name), getattr(new, field.name), field.name.replace("_", " ")
        if _is_map(field):
            held = field.message_type.fields_by_name["value"]
            before, after = ({key: _text(held, value) for key, value in each.items()} for each in (one, other))
            yield from by_key(field.name, title, before, after)
        elif field.message_type and field.is_repeated:
            yield from self._of_entries(field, one, other)
        elif field.message_type:
            found = [each.within(field.name, *[title] * _is_part(field)) for each in self.differences(one, other)]
            yield from found
            if not found and old.HasField(field.name) != new.HasField(field.name):
                yield Difference(field.name, (title,), *("set" * each.HasField(field.name) for each in (old, new)))
        elif _value(old, field) != _value(new, field):
            yield Difference(field.name, (title,), _shown(old, field), _shown(new, field))

    def _of_entries(self, field: Any, old: Sequence[Any], new: Sequence[Any]) -> Iterator[Difference]:
        if old == new:
            return
        noun = field.name.replace("_", " ").removesuffix("s").replace("people", "person")
        is_rule = field.message_type.name == "Rule"
        for one, other in _matched(old, new):
            key = key_of(other if one is None else one)
            path, subject = f"{field.name}[{key}]", f"{noun} {key}".rstrip()
            if one is None or other is None:
                yield Difference(
                    path, (noun if is_rule else subject,), self._whole(one, False), self._whole(other, True)
                )
            elif is_rule:  # A rule is read as one sentence.
                before, after = self._whole(one, False), self._whole(other, True)
                for each in self.differences(one, other):
                    said = each if before == after else Difference(each.path, (), before, after)
                    yield said.within(path, noun)
                    if before != after:
                        break
            else:
                yield from (each.within(path, subject) for each in self.differences(one, other))
        if _name(field) in _ORDERED:
            yield from reordered(field.name, (f"order of the {noun}s",), [*map(key_of, old)], [*map(key_of, new)])

    def _whole(self, message: Any, is_new: bool) -> str:
        if message is None:
            return ""
        wording = self.wording.get(message.DESCRIPTOR.name)
        return (wording and wording(message, is_new)) or in_words(message)


def by_key(path: str, title: str, old: Mapping[str, str], new: Mapping[str, str]) -> Iterator[Difference]:
    for key in sorted({*old, *new}):
        if old.get(key) != new.get(key):
            yield Difference(f"{path}[{key}]", (f"{title} {key}",), old.get(key, ""), new.get(key, ""))


def reordered(path: str, subject: tuple[str, ...], old: Sequence[str], new: Sequence[str]) -> Iterator[Difference]:
    """Compares the order of what both lists hold, and shows the stretch that differs."""
    both = set(old) & set(new)
    before, after = ([key for key in dict.fromkeys(keys) if key in both] for keys in (old, new))
    if unlike := [index for index, key in enumerate(before) if key != after[index]]:
        yield Difference(path, subject, *(", ".join(keys[unlike[0] : unlike[-1] + 1]) for keys in (before, after)))


def in_words(message: Any, *left_out: str) -> str:
    fields = [field for field, _ in message.ListFields() if field.name not in left_out]
    return "; ".join(f"{field.name.replace('_', ' ')} {_shown(message, field)}" for field in fields) or "empty"


def _matched(old: Sequence[Any], new: Sequence[Any]) -> Iterator[tuple[Any, Any]]:
    """The entries that have no equal in the other list, in pairs where their keys agree."""
    gone, come = dict(enumerate(old)), dict(enumerate(new))
    for identity in (_content, key_of):
        waiting: dict[object, deque[int]] = defaultdict(deque)
        for index, entry in gone.items():
            waiting[identity(entry)].append(index)
        for index, entry in list(come.items()):
            if (found := identity(entry)) != "" and waiting.get(found):
                pair = gone.pop(waiting[found].popleft()), come.pop(index)
                yield from [pair] * (identity is key_of)
    yield from ((entry, None) for entry in gone.values())
    yield from ((None, entry) for entry in come.values())


def _content(message: Any) -> object:
    if message.DESCRIPTOR.name == "SetUps":  # These may hold millions of numbers.
        return message.SerializeToString()
    values = [_value(message, field) for field in message.DESCRIPTOR.fields]
    return (frozenset(values[:2]), *values[2:]) if message.DESCRIPTOR.name == "SyncPair" else tuple(values)


def key_of(message: Any) -> str:
    if message.DESCRIPTOR.name == "Rule":
        kind = message.WhichOneof("kind") or ""
        held = getattr(message, kind, None)
        return f"{kind.replace('_', ' ')} {key_of(held) if hasattr(held, 'DESCRIPTOR') else ''}".rstrip()
    first = message.DESCRIPTOR.fields[0]
    is_text = first.type == FieldDescriptor.TYPE_STRING and not first.is_repeated
    return " to ".join(getattr(message, name) for name in _KEYS.get(message.DESCRIPTOR.name, [first.name] * is_text))


def _value(message: Any, field: Any) -> Any:
    """Hashable, and equal for two values that mean the same."""
    value = getattr(message, field.name)
    if _is_map(field):
        return tuple(sorted((key, repr(each)) for key, each in value.items()))
    if field.is_repeated:
        values = [_content(each) if field.message_type else _plain(each) for each in value]
        return frozenset(values) if _name(field) in _UNORDERED else tuple(values)
    if not (message.HasField(field.name) if field.has_presence else value):
        return _DEFAULTS.get(_name(field))
    return _content(value) if field.message_type else _plain(value)


def _plain(value: object) -> object:
    return "nan" if value != value else value


def _shown(message: Any, field: Any) -> str:
    value = getattr(message, field.name)
    if _is_map(field):
        held = field.message_type.fields_by_name["value"]
        return ", ".join(f"{key} {_text(held, value[key])}" for key in sorted(value))
    if field.is_repeated:
        return ", ".join(_text(field, each) or '""' for each in value)
    if field.has_presence and not message.HasField(field.name):
        return _text(field, _DEFAULTS[_name(field)]) if _name(field) in _DEFAULTS else ""
    return _text(field, value if field.has_presence else value or _DEFAULTS.get(_name(field), value))


def _text(field: Any, value: Any) -> str:
    if field.message_type:
        return f"({in_words(value)})"
    if field.enum_type:
        prefix = field.enum_type.values[0].name.removesuffix("UNSPECIFIED")
        known = field.enum_type.values_by_number.get(value)
        return known.name.removeprefix(prefix).lower().replace("_", " ") if known else str(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return number_text(value) if isinstance(value, float) else str(value)


def number_text(number: float) -> str:
    """Exact, so that two numbers that differ never look the same."""
    return format_time(number) if round(number, 6) == number else repr(number)


def _name(field: Any) -> str:
    return f"{field.containing_type.name}.{field.name}"


def _is_map(field: Any) -> bool:
    return bool(field.message_type and field.message_type.GetOptions().map_entry)


def _is_part(field: Any) -> bool:
    """Whether its name is needed to say what changed, as 'takt' is and 'line' is not."""
    return bool(field.containing_type.name != "Snapshot")
