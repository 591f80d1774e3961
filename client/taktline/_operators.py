"""An operator: a working place with a station, a side and a number on that side."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from taktline._station_names import station_label
from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT, SIDE_UNSPECIFIED
from taktline.v1.plan_pb2 import Plan, PlannedTask, SideLoad, Station, StationSide, Timing

SIDE_NAMES: dict[int, str] = {SIDE_LEFT: "left", SIDE_RIGHT: "right"}
SIDE_LETTERS: dict[int, str] = {SIDE_LEFT: "L", SIDE_RIGHT: "R", SIDE_UNSPECIFIED: ""}


class OperatorName(NamedTuple):
    """How an operator is shown. `number` is 0 where it goes without saying."""

    station_label: str
    side: int
    number: int = 0
    leg: str = ""  # "in" or "out", where a move on a U is shown

    @property
    def mark(self) -> str:
        """Tells a station's operators apart: 'L', 'L2', '#2', 'out' or nothing."""
        letter = SIDE_LETTERS[self.side]
        return f"{letter or '#'}{self.number}" if self.number else letter or self.leg

    @property
    def label(self) -> str:
        """Such as '3L', '3L2' or 'Front L'."""
        return self.station_label + " " * (bool(self.mark) and not self.station_label[-1:].isdecimal()) + self.mark

    @property
    def place(self) -> str:
        """Such as 'station 3 left', or 'station 3 left, operator 2'."""
        side = f"station {self.station_label} {SIDE_NAMES.get(self.side, '')}".rstrip()
        return side + f", operator {self.number}" * bool(self.number) + f", way {self.leg}" * bool(self.leg)


class Operator(NamedTuple):
    """One of a plan's operators, who may have no task."""

    station: int
    side: int
    number: int
    name: OperatorName
    work: StationSide
    copies: int

    @property
    def label(self) -> str:
        return self.name.label

    @property
    def label_with_benches(self) -> str:
        return self.label + f" ({self.copies} benches)" * (self.copies > 1)

    @property
    def place(self) -> str:
        return self.name.place

    @property
    def people(self) -> str:
        """Who works here. Empty on a line without people."""
        return ", ".join(self.work.people)

    @property
    def title(self) -> str:
        return "S" + self.place[1:]

    def positions(self) -> Iterator[tuple[int, PlannedTask]]:
        """Each leg of a U counts from 1."""
        for _, tasks in groupby(self.work.tasks, lambda task: task.leg):
            yield from enumerate(tasks, 1)

    def timings(self, model: str) -> list[tuple[str, Timing]]:
        """The tasks that a model has, in position order."""
        return [(task.task, timing) for task in self.work.tasks for timing in task.timings if timing.model == model]

    def spent(self, model: str) -> SideLoad:
        return next((load for load in self.work.loads if load.model == model), SideLoad())

    def load(self, model: str) -> float:
        return self.spent(model).load

    def wait(self, model: str) -> float:
        return self.spent(model).wait

    def end(self, model: str) -> float:
        return end_of(self.spent(model))

    def on_return(self, model: str) -> tuple[float, float]:
        """The walk and the set-up from the last task back to the first."""
        spent, timings = self.spent(model), [timing for _, timing in self.timings(model)]
        return spent.walk - sum(one.walk for one in timings), spent.set_up - sum(one.set_up for one in timings)


def end_of(spent: SideLoad) -> float:
    """All the time spent on a unit. A plan of release 1.0.0 has no `SideLoad.end`."""
    return spent.load + spent.wait + spent.walk + spent.set_up + spent.margin


def has_crews(plan: Plan) -> bool:
    """Whether operators need their numbers to be told apart."""
    return any(work.operator > 1 for station in plan.stations for work in station.sides)


def has_names(plan: Plan) -> bool:
    return any(work.people for station in plan.stations for work in station.sides)


def has_legs(plan: Plan) -> bool:
    return any(task.leg for station in plan.stations for work in station.sides for task in work.tasks)


def plan_extras(*plans: Plan) -> dict[str, bool]:
    """The further columns that a table of these plans needs, as keywords of `plan_columns` and `schedule_rows`."""
    tests = {"numbered": has_crews, "named": has_names, "legs": has_legs}
    return {name: any(map(test, plans)) for name, test in tests.items()}


def operators_at(station: Station, label: str, *, numbered: bool) -> Iterator[Operator]:
    for work in station.sides:
        number = work.operator or 1
        name = OperatorName(label, work.side, number * numbered)
        yield Operator(station.number, work.side, number, name, work, station.copies or 1)


def operators_of(plan: Plan, names: Sequence[str] = ()) -> Iterator[Operator]:
    numbered = has_crews(plan)
    for station in plan.stations:
        yield from operators_at(station, station_label(names, station.number), numbered=numbered)


def describe_place(names: Sequence[str], station: int, side: int) -> str:
    return OperatorName(station_label(names, station), side).place
