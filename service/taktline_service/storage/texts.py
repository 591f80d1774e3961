"""Limits on the names and ids that callers store."""

from collections.abc import Iterator

from taktline.errors import FieldViolation

MAX_TEXT_LENGTH = 200


def text_faults(field: str, what: str, text: str, limit: int) -> Iterator[FieldViolation]:
    if len(text) > limit:
        yield FieldViolation(field, f"{what} has {len(text):,} characters, above the limit of {limit}")
    elif any(character < " " or character == "\x7f" for character in text):
        yield FieldViolation(field, f"{what} holds a character that is not printable")
