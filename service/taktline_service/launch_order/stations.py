"""A plan as the work that each station does on each model. Times are in millionths."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from taktline._station_names import station_label
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan, Station
from taktline_service.problem.phrases import some_tasks
from taktline_service.problem.reading import MILLION, millionths, model_names

Key = tuple[str, str]  # a kind of step, and its task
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
    predecessors = {task.id: task.predecessors for task in line.tasks}
    partners = {pair.first: pair.second for pair in line.sync_pairs}
    stations = []
    for station in plan.stations:
        if here := {planned.task for side in station.sides for planned in side.tasks}:
            before = {task: [other for other in predecessors[task] if other in here] for task in here}
            interval = max(station.copies, 1) * millionths(plan.cycle_time)
            window = interval + interval * millionths(line.overrun) // (100 * MILLION)
            label = station_label(line.station_names, station.number)
            steps = [
                _steps(station, label, index, name, before, partners) for index, name in enumerate(model_names(line))
            ]
            stations.append(StationWork(station, interval, window, steps))
    return stations


def _steps(
    station: Station, label: str, index: int, model: str, before: dict[str, list[str]], partners: dict[str, str]
) -> list[Step]:
    work: dict[Key, tuple[int, int]] = {}
    waits: dict[Key, list[Key]] = defaultdict(list)
    for side, operator in enumerate(station.sides):
        previous: list[Key] = []
        back = millionths(operator.loads[index].walk) + millionths(operator.loads[index].set_up)
        for planned in operator.tasks:
            task = planned.task
            waits["ready", task] += [("task", other) for other in before[task]]
            waits["task", task].append(("ready", task))
            for timing in planned.timings:
                if timing.model == model:
                    if changeover := millionths(timing.walk) + millionths(timing.set_up):
                        work["changeover", task], waits["changeover", task] = (side, changeover), previous
                        previous, back = [("changeover", task)], back - changeover
                    work["task", task] = side, millionths(timing.finish) - millionths(timing.start)
                    work["ready", task] = side, 0
                    waits["ready", task] += previous
                    previous = [("task", task)]
        if back:
            work["return", previous[0][1]], waits["return", previous[0][1]] = (side, back), previous
    for one in before:
        if ("task", one) in work and ("task", other := partners.get(one, "")) in work:
            waits["task", one] = waits["task", other] = [("ready", one), ("ready", other)]
    try:
        place = {key: number for number, key in enumerate(TopologicalSorter(waits).static_order())}
    except CycleError as error:
        tasks = some_tasks(list(dict.fromkeys(task for _, task in error.args[1])))
        text = f"the plan cannot be built: in its order, {tasks} at station {label} wait for each other"
        raise InvalidInputError([FieldViolation("assignment", text)]) from None
    return [Step(*work.get(key, (NOBODY, 0)), tuple(place[other] for other in waits[key])) for key in place]
