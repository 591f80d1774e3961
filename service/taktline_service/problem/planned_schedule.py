"""A station of a finished plan, read back as a schedule."""

from collections.abc import Mapping

from taktline.v1.line_pb2 import Task
from taktline.v1.plan_pb2 import Station
from taktline_service.problem.reading import millionths
from taktline_service.problem.schedule import Schedule


def read_schedule(station: Station, model: str, tasks: Mapping[str, Task], partners: Mapping[str, str]) -> Schedule:
    """In millionths, and not yet timed. Its tasks and operators are numbered as the station lists them."""
    rows = [(operator, planned) for operator, side in enumerate(station.sides) for planned in side.tasks]
    number = {planned.task: index for index, (_, planned) in enumerate(rows)}
    times, changeovers = [0] * len(rows), [0] * len(rows)
    for task, (_, planned) in enumerate(rows):
        for timing in planned.timings:
            if timing.model == model:
                times[task] = millionths(timing.finish) - millionths(timing.start)
                changeovers[task] = millionths(timing.walk) + millionths(timing.set_up)
    before = [[number[other] for other in tasks[task].predecessors if other in number] for task in number]
    pairs = [(number[task], number[partners[task]]) for task in number if partners.get(task) in number]
    schedule = Schedule(times, before, pairs, changeovers=True)
    schedule.assign(range(len(rows)), [operator for operator, _ in rows])
    schedule.set_changeovers(changeovers)
    return schedule
