"""Times, counts and lists as they stand in a sentence."""

from collections.abc import Sequence

from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, Line

SIDE_NAMES = {SIDE_LEFT: "the left side", SIDE_RIGHT: "the right side"}
_MOST_NAMED = 8


def time_text(time: float) -> str:
    return f"{time:.6f}".rstrip("0").rstrip(".")


def time_in(line: Line, time: float) -> str:
    return f"{time_text(time)} {line.time_unit}".rstrip()


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def listing(words: Sequence[str], rest: str = "more", most: int = _MOST_NAMED) -> str:
    """Such as 'a, b and c'. A long list ends with how many are left out."""
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most} {rest}"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def some_tasks(ids: Sequence[str]) -> str:
    return f"task {ids[0]}" if len(ids) == 1 else f"tasks {listing(ids)}"


def station_cap(stations: int) -> str:
    return f"the line may have {count(stations, 'station')} at most"
