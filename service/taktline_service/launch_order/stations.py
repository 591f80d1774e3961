"""A plan as the work that each station does on each model. Times are in millionths."""

from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from taktline._station_names import station_label
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan, Station
from taktline_service.problem.arrays import NONE
from taktline_service.problem.phrases import some_tasks
from taktline_service.problem.planned_schedule import read_schedule
from taktline_service.problem.reading import MILLION, millionths, model_names
from taktline_service.problem.schedule import Schedule

NOBODY = 2  # the side of a task that the model lacks: precedence passes through it, but no operator


class Step(NamedTuple):
    """A task, a changeover or a return. With no time, a point that others wait for."""

    side: int
    time: int
    after: tuple[int, ...]  # earlier steps that must have ended


class StationWork(NamedTuple):
    station: Station
    interval: int  # between two units at one copy
    window: int
    steps: list[list[Step]]  # [model], each after those that it waits for


def read_stations(line: Line, plan: Plan) -> list[StationWork]:
    """Those that have a task. Raises `InvalidInputError` if tasks wait for each other."""
    tasks = {task.id: task for task in line.tasks}
    partners = {pair.first: pair.second for pair in line.sync_pairs}
    stations = []
    for station in plan.stations:
        if any(side.tasks for side in station.sides):
            interval = max(station.copies, 1) * millionths(plan.cycle_time)
            window = interval + interval * millionths(line.overrun) // (100 * MILLION)
            label = station_label(line.station_names, station.number)
            schedules = (read_schedule(station, name, tasks, partners) for name in model_names(line))
            steps = [_steps(station, label, model, schedule) for model, schedule in enumerate(schedules)]
            stations.append(StationWork(station, interval, window, steps))
    return stations


def _steps(station: Station, label: str, model: int, schedule: Schedule) -> list[Step]:
    task_of = {node: task for task in range(schedule.size) for node in schedule.nodes([task])[::-1]}
    waits = {node: schedule.waits[node] for node in [*task_of, *range(NONE, len(schedule.waits))]}  # task by task
    try:
        order = list(TopologicalSorter(waits).static_order())
    except CycleError as error:
        ids = [planned.task for side in station.sides for planned in side.tasks]
        tasks = some_tasks(list(dict.fromkeys(ids[task_of[node]] for node in error.args[1] if node in task_of)))
        text = f"the plan cannot be built: in its order, {tasks} at station {label} wait for each other"
        raise InvalidInputError([FieldViolation("assignment", text)]) from None
    sides, returns = dict[int, int](), []
    for side, queue in schedule.queues.items():
        changeovers, load = [schedule.changeovers[task] for task in queue], station.sides[side].loads[model]
        sides |= dict.fromkeys(queue + changeovers, side)
        between = sum(schedule.times[node] for node in changeovers)
        returns.append(Step(side, millionths(load.walk) + millionths(load.set_up) - between, ()))
    place = {node: number for number, node in enumerate(order)}
    steps = [
        Step(sides.get(node, NOBODY), schedule.times[node], tuple(place[other] for other in waits[node]))
        for node in order
    ]
    return steps + returns
