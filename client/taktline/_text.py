"""Numbers and lists as words."""

from collections.abc import Iterable


def listed(items: Iterable[object], most: int = 12) -> str:
    texts = [str(item)[:80] for item in items]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most:,} more" if len(texts) > most else "")


def format_time(time: float) -> str:
    """Writes a time exactly: six decimal places at most, and never an exponent."""
    return f"{time:z.6f}".rstrip("0").rstrip(".")
