"""A small line to propose, and `Lines` without a server around it."""

import asyncio

from taktline import SolveRequest
from taktline_service.lines.rights import EVERYTHING, Rights
from taktline_service.lines.service import Lines
from taktline_service.notices.receivers import Receivers


def small_line(time=4):
    """Valid while `time`, that of task a, is at most 5."""
    tasks = [{"id": "a", "times": [time]}, {"id": "b", "times": [5], "predecessors": ["a"]}, {"id": "c", "times": [7]}]
    places = [("a", 1, 1), ("b", 1, 2), ("c", 2, 1)]
    placements = [{"task": task, "station": station, "position": position} for task, station, position in places]
    return SolveRequest(line={"tasks": tasks}, options={"cycle_time": 10}, starting_plan={"placements": placements})


class _ThisProcess:
    async def run(self, work, *arguments):
        return work(*arguments)


def replica(database):
    return Lines(
        database, lambda: asyncio.sleep(0), lambda caller: Rights(caller, EVERYTHING), _ThisProcess(), Receivers()
    )
