"""What a result must say first, since the line may not be the one that was meant."""

from statistics import median

from taktline._takt import takt_time
from taktline.v1.line_pb2 import Line, Takt

_MOST_GUESSES = 20


def guesses_of(line: Line, takt: Takt) -> list[str]:
    doubt = unit_doubt(line, takt)
    return [*line.guesses[:_MOST_GUESSES], *[f"{doubt[:1].upper()}{doubt[1:]}."] * bool(doubt)]


def unit_doubt(line: Line, takt: Takt) -> str:
    """Times with no unit count as seconds against a takt. Says so if they make sense only as minutes."""
    if line.time_unit or len(line.tasks) < 2 or not (cycle_time := takt_time(takt, line)):
        return ""
    times = [max(task.times, default=0) for task in line.tasks]
    if sum(times) > cycle_time or 60 * median(times) > cycle_time:
        return ""
    return (
        "the times have no unit, and as seconds the whole line fits in one takt, so they may be minutes: "
        "give --time-unit min or --time-unit s"
    )
