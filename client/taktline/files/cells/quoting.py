"""Spells out the characters that a cell cannot carry, as in "a\\u0000b", so that any text reads back unchanged."""

import re

# Spreadsheets drop or change control characters and long runs of spaces, and take _x0041_ for a letter.
_UNSAFE = r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4})| (?= {19})|\n(?=(?:.*\n){99})|\A\n|\n\Z"
IN_CELL = re.compile(_UNSAFE)
# Lists and titles are also trimmed, and lists are split.
IN_LIST = re.compile(rf"{_UNSAFE}|[;\n\u200b\u200e\u200f\u2060\ufeff]|\A\s|\s\Z")

_ESCAPE = re.compile(r"\\u(?!d[89a-f])([0-9a-f]{4})")


def quote(text: str, unsafe: re.Pattern[str] = IN_CELL) -> str:
    """Safe text stays as it is. Text that looks quoted is quoted again, so that `unquote` is always right."""
    if not unsafe.search(text) and unquote(text) == text:
        return text
    return '"' + re.sub(rf"\\|{unsafe.pattern}", lambda match: f"\\u{ord(match[0]):04x}", text) + '"'


def unquote(cell: str) -> str:
    if cell[:1] == cell[-1:] == '"' and _ESCAPE.search(cell):
        return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), cell[1:-1])
    return cell
