"""What counts as a move."""

from collections import Counter
from functools import cache


def stays(current, station, side):
    """Whether a placement of the starting plan is kept, at the station that had this number."""
    return current.station == station and not (side and current.side not in (0, side))


def count_moves(starting_plan, plan, renumber):
    today = {current.task: current for current in starting_plan.placements}
    placed = [
        (today[task.task], station.number, side.side)
        for station in plan.stations
        for side in station.sides
        for task in side.tasks
        if task.task in today
    ]
    if not renumber:
        return sum(not stays(*each) for each in placed)
    kept = Counter((current.station, new) for current, new, side in placed if stays(current, current.station, side))

    @cache
    def most_kept(after):
        later = (pair for pair in kept if pair[0] > after[0] and pair[1] > after[1])
        return max((kept[pair] + most_kept(pair) for pair in later), default=0)

    return len(placed) - most_kept((0, 0))
