"""The two output streams. Users' text reaches them only as plain characters."""

import re

from rich.console import Console

stdout = Console(markup=False, emoji=False, highlight=False)
stderr = Console(markup=False, emoji=False, highlight=False, stderr=True)

# Control characters, line separators, the marks that reorder text, and bytes of file names that are not text.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def literal(text: str) -> str:
    """Spells out what a terminal would obey rather than show, and what standard output cannot encode."""
    text = _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
    return text.encode(stdout.encoding, "backslashreplace").decode(stdout.encoding)


def print_sentence(text: str, style: str | None = None) -> None:
    """On standard output: wrapped between words for a reader, and as one line for a script."""
    stdout.print(literal(text), style=style, soft_wrap=not stdout.is_terminal)


def say(text: str, style: str | None = None) -> None:
    """Prints one line about the run on standard error."""
    stderr.print(literal(text), style=style, soft_wrap=True)
