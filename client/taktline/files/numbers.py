"""Times as text, in both directions."""

import math
import re

from taktline._text import format_time as format_time

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


def parse_time(text: str) -> float:
    """Reads a time with a decimal point or comma. A ValueError ends the sentence 'the time X ...'."""
    if _MAYBE_THOUSANDS.fullmatch(text):
        raise ValueError(f"could mean {text.replace(',', '')} or {text.replace(',', '.')}: write one of these")
    if not _NUMBER.fullmatch(text):
        raise ValueError("is not a number")
    time = float(text.replace(",", "."))
    if not math.isfinite(time):
        raise ValueError("is too large")
    if time < 0:
        raise ValueError("is negative")
    return time


def parse_count(text: str) -> int:
    """Reads a whole number that fits the messages' integer fields."""
    if not re.fullmatch(r"\d{1,9}", text):
        raise ValueError("is not a whole number below a billion")
    return int(text)
