"""Keeps users' text in a CSV from running as a spreadsheet's formula, or losing the spaces at its ends."""

import re

from taktline.files.cells.quoting import quote, unquote

_NUL = re.compile("\0")  # no text file has one
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")
# Text that already looks guarded is guarded again, so that taking one guard off is always right.
_AT_RISK = re.compile(r"'*[=+\-@\s].*|.*\s'*", re.DOTALL)


def guard(text: str) -> str:
    return _with_apostrophes(quote(text, _NUL))


def _with_apostrophes(text: str) -> str:
    """Puts an apostrophe before such text, and behind it too if it ends in a space. A number such as -1 is safe."""
    if not _AT_RISK.fullmatch(text) or _NUMBER.fullmatch(text):
        return text
    return f"'{text}'" if text.rstrip("'")[-1].isspace() else f"'{text}"


def unguard(cell: str) -> str:
    bare = (text for text in (cell[1:], cell[1:-1]) if text != cell and _with_apostrophes(text) == cell)
    return unquote(next(bare, cell))
