"""Numbers, lists and tables, as sentences and reports show them."""

import math
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan

Cell = str | float | None


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def listed(items: Iterable[object], most: int = 12) -> str:
    texts = [str(item)[:80] for item in items]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most:,} more" if len(texts) > most else "")


def nearest(text: str, names: Iterable[str]) -> str:
    """The name that the text is most likely a slip for, or none."""
    folded = {name.casefold(): name for name in names}
    return next((folded[close] for close in get_close_matches(text.casefold()[:200], folded, n=1, cutoff=0.5)), "")


def format_time(time: float) -> str:
    """Writes a time exactly: six decimal places at most, and never an exponent."""
    return f"{time:z.6f}".rstrip("0").rstrip(".")


def time_with_unit(line: Line, time: float) -> str:
    return f"{format_time(time)} {line.time_unit}".rstrip()


def rounded(plan: Plan, time: float) -> float:
    """To the cycle time's fifth digit, for averages and margins, which may be any fraction."""
    return round(time, min(6, max(0, 4 - math.floor(math.log10(plan.cycle_time)))))


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def listing(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
