"""A plan copied into plain dictionaries, with its times in whole millionths."""

import math
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from taktline._station_names import station_label
from taktline.v1.line_pb2 import SHAPE_U, SIDE_LEFT, SIDE_RIGHT, Line
from taktline.v1.plan_pb2 import (
    LEG_OUT,
    VIOLATION_KIND_MISSING_TASK,
    VIOLATION_KIND_OVERLAP,
    VIOLATION_KIND_UNKNOWN_TASK,
    Plan,
    PlannedTask,
    Violation,
    ViolationKind,
)

SCALE = 1_000_000
SIDE_WORDS: dict[int, str] = {SIDE_LEFT: "left", SIDE_RIGHT: "right"}


class Place(NamedTuple):
    """An operator. With side and number 0, a whole station."""

    station: int
    side: int
    number: int  # on its side, from 0
    label: str

    def __str__(self) -> str:
        side = f"station {self.label} {SIDE_WORDS.get(self.side, '')}".rstrip()
        return f"{side}, operator {self.number + 1}" if self.number else side


def decimal(millionths: int) -> str:
    return f"{millionths / SCALE:.6f}".rstrip("0").rstrip(".")


def rounded_up(millionths: int) -> str:
    """For a time that is worked out, such as a margin: to hundredths, or three digits below 1. So it is never 0."""
    step = 10 ** min(4, max(0, len(str(millionths)) - 3))
    return decimal(-(-millionths // step) * step)


class PlanIndex:
    """`violations` holds what is wrong with the plan's own entries."""

    def __init__(self, line: Line, plan: Plan) -> None:
        self.line = line
        self.copies = {station.number: station.copies for station in plan.stations if station.copies > 1}
        self.cycle = round(plan.cycle_time * SCALE) if math.isfinite(plan.cycle_time * SCALE) else 0
        models = [model.name for model in line.models] or ["default"]
        ids, rows = [task.id for task in line.tasks], [task.times[:] for task in line.tasks]
        self.times = {  # of the tasks that a model has
            model: {task: scaled for task, time in zip(ids, column, strict=True) if (scaled := round(time * SCALE))}
            for model, column in zip(models, zip(*rows, strict=True), strict=True)
        }
        self.starts: dict[str, dict[str, int]] = {model: {} for model in models}
        self.standard = self.times
        self.slowness: dict[tuple[str, str], Fraction] = {}  # by name and task, of those who have a task and can do it
        self.people: dict[Place, list[str]] = defaultdict(list)
        if line.people:
            self._scale_times(plan)
        self.before = {
            name: list(dict.fromkeys(task.predecessors[:])) for name, task in zip(ids, line.tasks, strict=True)
        }
        self._ids = dict(zip(ids, ids, strict=True))  # one string for each id makes every look-up quicker
        self.place: dict[str, Place] = {}
        self.operators: dict[str, list[Place]] = defaultdict(list)  # `place` has the first of a joint task's
        self.is_u = line.shape == SHAPE_U
        self.leg: dict[str, int] = {}
        self.work: dict[Place, list[str]] = {}
        self._entries: dict[str, PlannedTask] = {}
        self.violations: list[Violation] = []
        for station in plan.stations:
            for side in station.sides:
                place = self.at(station.number, side.side, (side.operator or 1) - 1)
                self.people[place] += side.people
                for planned in side.tasks:
                    self._enter(planned, place)
        self.largest_crew = 1 + max((place.number for place in self.work), default=0)
        self._find_missing()

    def at(self, station: int, side: int = 0, number: int = 0) -> Place:
        return Place(station, side, number, station_label(self.line.station_names, station))

    def stop(self, task: str) -> tuple[int, int]:
        """It rises along the unit's way."""
        station = self.place[task].station
        return (1, -station) if self.leg[task] == LEG_OUT else (0, station)

    def legs(self, place: Place) -> list[list[str]]:
        """The operator's tasks on each leg that has some."""
        work = self.work[place]
        legs = ([task for task in work if (self.leg[task] == LEG_OUT) == out] for out in (False, True))
        return [tasks for tasks in legs if tasks] if self.is_u else [work]

    def _scale_times(self, plan: Plan) -> None:
        """A task takes the time of the slowest person who does it."""
        given: dict[str, set[str]] = defaultdict(set)
        for side in (side for station in plan.stations for side in station.sides):
            for name in side.people:
                given[name].update(planned.task for planned in side.tasks)
        slowest: dict[str, Fraction] = {}
        for person in self.line.people:
            tasks = person.tasks[:]
            for task in given[person.name].intersection(tasks):
                at = tasks.index(task)
                if person.pace:
                    factor = Fraction(100 * SCALE, round(person.pace * SCALE))
                elif person.times:
                    longest = max(times.get(task, 0) for times in self.standard.values())
                    factor = Fraction(round(person.times[at] * SCALE), longest)
                else:
                    factor = Fraction(100 * SCALE, round(person.paces[at] * SCALE)) if person.paces else Fraction(1)
                self.slowness[person.name, task] = factor
                slowest[task] = max(factor, slowest.get(task, factor))
        self.times = {
            model: {task: max(math.floor(time * slowest.get(task, 1)), 1) for task, time in times.items()}
            for model, times in self.standard.items()
        }

    def _enter(self, planned: PlannedTask, place: Place) -> None:
        task = self._ids.get(planned.task, planned.task)
        if task not in self.before:
            return self._note(VIOLATION_KIND_UNKNOWN_TASK, task, f"at {place} is not a task of the line", place)
        first = self.place.setdefault(task, place)
        if place in self.operators[task] or first[:2] != place[:2]:
            return self._note(VIOLATION_KIND_OVERLAP, task, f"is at {first} and again at {place}", place)
        self.operators[task].append(place)
        self.work.setdefault(place, []).append(task)
        entry = self._entries.setdefault(task, planned)
        if first != place and _times_of(entry) != _times_of(planned):
            self._note(VIOLATION_KIND_OVERLAP, task, f"has other times at {place} than at {first}", place)
        if first != place:
            return
        self.leg[task] = planned.leg
        for timing in planned.timings:
            model, start, finish = timing.model, timing.start * SCALE, timing.finish * SCALE
            if model not in self.times or not (time := self.times[model].get(task)):
                self._note(VIOLATION_KIND_UNKNOWN_TASK, task, f"is timed for {model}, which lacks it", place, model)
            elif task in (starts := self.starts[model]):
                self._note(VIOLATION_KIND_OVERLAP, task, f"is timed twice for {model}", place, model)
            elif math.isfinite(start + finish):
                starts[task] = begin = round(start)
                if (given := round(finish) - begin) != time:
                    text = f"takes {decimal(time)} on {model}, but is given {decimal(given)}"
                    self._note(VIOLATION_KIND_OVERLAP, task, text, place, model)

    def _find_missing(self) -> None:
        for task in self.before:
            if task not in self.place:
                self._note(VIOLATION_KIND_MISSING_TASK, task, "is not in the plan", self.at(0))
        for model, times in self.times.items():
            if len(times) == len(self.starts[model]):  # only a task that the model has is given a start
                continue
            for task in sorted((times.keys() - self.starts[model].keys()) & self.place.keys()):
                self._note(VIOLATION_KIND_MISSING_TASK, task, f"has no start for {model}", self.place[task], model)

    def _note(self, kind: ViolationKind, task: str, text: str, place: Place, model: str = "") -> None:
        message = f"task {task} {text}"
        self.violations.append(Violation(kind=kind, message=message, tasks=[task], model=model, station=place.station))


def _times_of(planned: PlannedTask) -> list[tuple[str, float, float]]:
    return [(timing.model, timing.start, timing.finish) for timing in planned.timings]
