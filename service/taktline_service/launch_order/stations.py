"""A plan as the work that each station does on each model. Times are in millionths."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from taktline._station_names import station_label
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan, Station
from taktline_service.problem.arrays import NONE
from taktline_service.problem.fitting import Fitting
from taktline_service.problem.phrases import some_tasks
from taktline_service.problem.planned_schedule import read_schedule
from taktline_service.problem.reading import MILLION, millionths, model_names
from taktline_service.problem.schedule import Schedule

from .variants import Variant

NOBODY = 2  # the side of a task that the model lacks: precedence passes through it, but no operator
_MOST_WORK = 1 << 56  # in millionths, over all units: the search's sums must fit a machine word


class Step(NamedTuple):
    """A task, a changeover or a return. With no time, a point that others wait for."""

    side: int
    time: int
    after: tuple[int, ...]  # earlier steps that must have ended


class StationWork(NamedTuple):
    station: Station
    interval: int  # between two units at one copy
    window: int
    steps: list[list[Step]]  # [model or variant], each after those that it waits for

    @property
    def first_alike(self) -> list[int]:
        """By variant: the first that has the same steps here. Most options are fitted at other stations."""
        firsts: dict[int, int] = {}
        return [firsts.setdefault(id(steps), variant) for variant, steps in enumerate(self.steps)]


def read_stations(line: Line, plan: Plan, variants: Sequence[Variant] = ()) -> list[StationWork]:
    """Those that have a task. The variants are the models by default, with every option fitted.

    Raises `InvalidInputError` if tasks wait for each other.
    """
    tasks, names = {task.id: task for task in line.tasks}, model_names(line)
    partners = {pair.first: pair.second for pair in line.sync_pairs}
    fitting, variants = Fitting(line), variants or [Variant(model) for model in range(len(names))]
    stations = []
    for station in plan.stations:
        if here := {planned.task for side in station.sides for planned in side.tasks}:
            interval = max(station.copies, 1) * millionths(plan.cycle_time)
            label = station_label(line.station_names, station.number)
            kinds, steps = [Variant(model, lacks & here) for model, lacks in variants], {}
            for kind in dict.fromkeys(kinds):
                fitted = fitting.without(station, names[kind.model], kind.lacks)
                steps[kind] = _steps(
                    fitted, label, kind.model, read_schedule(fitted, names[kind.model], tasks, partners)
                )
            stations.append(StationWork(station, interval, window_of(line, interval), [steps[kind] for kind in kinds]))
    return stations


def window_of(line: Line, interval: int) -> int:
    return interval + interval * millionths(line.overrun) // (100 * MILLION)


def can_add_up(stations: Sequence[StationWork], units: int) -> bool:
    longest = (max(sum(step.time for step in steps) for steps in work.steps) for work in stations)
    return units * sum(longest) <= _MOST_WORK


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
