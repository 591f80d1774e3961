"""Draws stations against cycle time, in characters."""

from collections.abc import Sequence

from taktline.files.numbers import format_time
from taktline.v1.solving_pb2 import Result
from taktline_service.cli.views.terminal import stdout

_MOST_ROWS = 12
_MOST_BAR_WIDTH = 6


def print_chart(columns: Sequence[Sequence[Result]]) -> None:
    """Each column has one cycle time's points. In a comparison, the one without sharing is first."""
    counts = [point.station_count for column in columns for point in column if point.station_count]
    if len(columns) < 2 or not counts:
        return
    full, light = "#." if stdout.options.ascii_only else "█░"
    low, high = min(counts), max(counts)
    levels = sorted({low + (high - low) * row // (_MOST_ROWS - 1) for row in range(_MOST_ROWS)}, reverse=True)
    margin = len(str(high))
    room = max(stdout.width - margin - 2, 2)
    if len(columns) > room:
        columns = [columns[index * (len(columns) - 1) // (room - 1)] for index in range(room)]
    width = min(room // len(columns), _MOST_BAR_WIDTH)

    def cell(column: Sequence[Result], level: int) -> str:
        mark = full if column[-1].station_count >= level else light if column[0].station_count >= level else " "
        return (mark * max(width - 1, 1)).ljust(width)

    legend = f" ({full} with sharing, {light} more without)" if len(columns[0]) > 1 else ""
    lines = ["", f"Stations by cycle time{legend}"]
    lines += [f"{level:>{margin}} |{''.join(cell(column, level) for column in columns)}" for level in levels]
    lines += [f"{'':{margin}} +{'-' * width * len(columns)}", f"{'':{margin}}  {_axis(columns, width, room)}"]
    for line in lines:
        stdout.print(line.rstrip(), soft_wrap=True)


def _axis(columns: Sequence[Sequence[Result]], width: int, room: int) -> str:
    """Each label starts under its column."""
    labels = [format_time(column[0].cycle_time) for column in columns]
    every = next(step for step in (1, 2, 5, 10, 20) if step * width > max(map(len, labels)))
    axis = ""
    for index in range(0, len(labels), every):
        if index * width + len(labels[index]) <= room:
            axis = axis.ljust(index * width) + labels[index]
    return axis
