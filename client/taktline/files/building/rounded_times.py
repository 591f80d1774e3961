"""Keeps times that were rounded up from costing a station: 6 x 0.166667 is above 1, and 6 x 1/6 is not."""

from math import floor

from taktline._text import format_time
from taktline.files.cells.problems import Note
from taktline.v1.line_pb2 import Line

_PLACES = 6  # to which times count
# Whole seconds in minutes, their tenths, and whole seconds in hours, with the decimals that tell each from chance.
_FRACTIONS = ((60, 4), (600, 5), (3600, 6))


def round_down_fractions(line: Line, note: Note) -> None:
    """A time that stands for a longer fraction becomes the six places below that."""
    long = {time for task in line.tasks for time in task.times[:] if time % 1 and _decimals(time) >= 4}
    lower = {time: floor(round(meant * 10**_PLACES, 3)) / 10**_PLACES for time, meant in _meant(long).items()}
    if lower := {time: less for time, less in lower.items() if less < round(time, _PLACES)}:
        for task in line.tasks:
            task.times[:] = [lower.get(time, time) for time in task.times]
        example = min(lower)
        note(f"Fractions such as {example:.9g} were rounded down to six places: {format_time(lower[example])}.")


def _meant(times: set[float]) -> dict[float, float]:
    places = min(9, max(map(_decimals, times), default=0))
    for parts, least in _FRACTIONS:
        meant = {time: round(time * parts) / parts for time in times}
        if places >= least and all(abs(time - meant[time]) <= 0.51 * 10 ** -min(9, _decimals(time)) for time in times):
            return meant
    return {time: time for time in times}


def _decimals(time: float) -> int:
    return len(f"{time:.9f}".rstrip("0").partition(".")[2])
