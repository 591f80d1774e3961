"""The protos' comments, which generated code leaves out, as Markdown."""

import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from google.protobuf.descriptor_pb2 import FileDescriptorSet

_PARTS = ("message_type", "nested_type", "field", "enum_type", "value", "service", "method")


def read_comments(descriptor_set: Path) -> dict[str, str]:
    """By the full name of what they stand above. An enum's value is named as a message's field is."""
    comments: dict[str, str] = {}
    for file in FileDescriptorSet.FromString(descriptor_set.read_bytes()).file:
        texts = {tuple(each.path): each.leading_comments for each in file.source_code_info.location}
        comments |= {name: _markdown(texts.get(path, "")) for name, path in _definitions(file, file.package, ())}
    return comments


def _definitions(parent: Any, name: str, path: tuple[int, ...]) -> Iterator[tuple[str, tuple[int, ...]]]:
    """A path is the field numbers and indexes that lead to a definition."""
    for field, children in parent.ListFields():
        for index, child in enumerate(children if field.name in _PARTS else ()):
            found = f"{name}.{child.name}", (*path, field.number, index)
            yield found
            yield from _definitions(child, *found)


def _markdown(comment: str) -> str:
    """An indented paragraph is a formula or a table, and keeps its lines."""
    paragraphs = textwrap.dedent(comment).strip().split("\n\n")
    return "\n\n".join(f"```\n{each}\n```" if each.startswith(" ") else " ".join(each.split()) for each in paragraphs)
