"""A plan beside its line, indexed the way that charts and tables ask about it."""

import copy
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, Self

from taktline._station_names import line_after, station_label
from taktline.files.numbers import format_time
from taktline.files.plan_csv import SIDE_LETTERS
from taktline.report import figures
from taktline.report.wording import SIDE_NAMES, describe_place, describe_rule
from taktline.v1.line_pb2 import SIDE_UNSPECIFIED, Line, Rule, Task
from taktline.v1.plan_pb2 import Evaluation, Plan, SideLoad, Station, StationSide, Timing, Violation
from taktline.v1.solving_pb2 import Result

# What takes an operator's time beside tasks and waits, by the field of `SideLoad`.
EXTRAS = {"walk": "Walking", "set_up": "Set-ups", "margin": "Margin"}
# More empty stations in a row are shown as one.
_MOST_EMPTY_IN_ROW = 2


class Operator(NamedTuple):
    """One side of one station. It may have no task."""

    station: int
    work: StationSide
    copies: int
    station_label: str

    @property
    def label(self) -> str:
        """Such as '3L', or 'Front L'."""
        letter = SIDE_LETTERS[self.work.side]
        return self.station_label + " " * (bool(letter) and not self.station_label[-1:].isdecimal()) + letter

    @property
    def label_with_benches(self) -> str:
        return self.label + f" ({self.copies} benches)" * (self.copies > 1)

    @property
    def place(self) -> str:
        return f"station {self.station_label} {SIDE_NAMES.get(self.work.side, '')}".rstrip()

    @property
    def title(self) -> str:
        return "S" + self.place[1:]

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


class ShownStations:
    """A plan's stations as they are shown. The first of a long run of empty ones stands for them all."""

    def __init__(self, line: Line, plan: Plan) -> None:
        shown: list[Station] = []
        self._names = line.station_names
        self._run_ends: dict[int, int] = {}
        for is_staffed, group in groupby(plan.stations, lambda station: any(side.tasks for side in station.sides)):
            run = list(group)
            if not is_staffed and len(run) > _MOST_EMPTY_IN_ROW:
                self._run_ends[run[0].number] = run.pop().number
                del run[1:]
            shown += run
        self.stations: Sequence[Station] = shown

    def label(self, station: Station) -> str:
        """Such as 'OP10', or '4 to 20' for a run."""
        return self.span([station])

    def span(self, stations: Sequence[Station]) -> str:
        first, last = stations[0].number, self._run_ends.get(stations[-1].number, stations[-1].number)
        return " to ".join(station_label(self._names, number) for number in sorted({first, last}))

    def operators_of(self, *stations: Station) -> Iterator[Operator]:
        for station in stations:
            label = self.label(station)
            yield from (Operator(station.number, side, station.copies or 1, label) for side in station.sides)


def tasks_of(rule: Rule) -> list[str]:
    return [*filter(None, [rule.pin.task, rule.station_range.task]), *rule.together.tasks, *rule.apart.tasks]


class PlanView(ShownStations):
    """The plan of a result, finished or not, or of an evaluation."""

    def __init__(self, line: Line, outcome: Result | Evaluation) -> None:
        self.line, self.names_today = line_after(line, outcome), line.station_names
        super().__init__(self.line, outcome.plan)
        self.plan = outcome.plan
        self.models = [each.model for each in self.plan.models]
        self.window = figures.window(line, self.plan)
        self.has_overrun = figures.has_overrun(self.plan)
        self.operators = list(self.operators_of(*self.stations))
        self.places = {task.task: operator for operator in self.operators for task in operator.work.tasks}
        self.partners = {pair.first: pair.second for pair in line.sync_pairs}
        self.partners |= {second: first for first, second in self.partners.items()}
        self.pinned = {rule.pin.task for rule in line.rules if rule.HasField("pin")}
        self.moves = {move.task: move for move in outcome.moves} if isinstance(outcome, Result) else {}
        self.renumbered = isinstance(outcome, Result) and outcome.HasField("renumbering")
        self._tasks = {task.id: task for task in line.tasks}
        self._closed = {(rule.closed_side.station, rule.closed_side.side) for rule in line.rules}
        self._rules: dict[str, list[Rule]] = defaultdict(list)
        for rule in line.rules:
            for task in tasks_of(rule):
                self._rules[task].append(rule)
        self._violations: dict[str, list[Violation]] = defaultdict(list)
        for violation in outcome.violations if isinstance(outcome, Evaluation) else ():
            for task in violation.tasks:
                self._violations[task].append(violation)

    @property
    def staffed(self) -> list[Operator]:
        return [operator for operator in self.operators if operator.work.tasks]

    def excerpt(self, stations: Sequence[Station]) -> Self:
        """The same plan, for charts of these stations only."""
        view = copy.copy(self)
        view.stations, view.operators = stations, list(self.operators_of(*stations))
        return view

    def task(self, task: str) -> Task:
        return self._tasks.get(task) or Task(id=task)

    def title(self, task: str) -> str:
        return f"{task} {self.task(task).name}".rstrip()

    def rounded(self, time: float) -> float:
        return figures.rounded(self.plan, time)

    def extras(self) -> list[str]:
        """Those of `EXTRAS` on which some operator spends time."""
        loads = [load for operator in self.operators for load in operator.work.loads]
        return [field for field in EXTRAS if any(getattr(load, field) for load in loads)]

    def is_late(self, operator: Operator, end: float) -> bool:
        return round(end, 6) > round(self.window * operator.copies, 6)

    def is_closed(self, operator: Operator) -> bool:
        run = range(operator.station, self._run_ends.get(operator.station, operator.station) + 1)
        return all({(station, operator.work.side), (station, SIDE_UNSPECIFIED)} & self._closed for station in run)

    def is_broken(self, task: str, model: str | None = None) -> bool:
        """Whether the task takes part in a broken rule, on this model or on any."""
        return any(model is None or found.model in ("", model) for found in self._violations.get(task, ()))

    def work_notes(self, task: str) -> list[str]:
        """What the task's operator should know."""
        notes = ["breaks a rule"] if self.is_broken(task) else []
        if task in self.partners:
            notes.append(f"starts together with {self.title(self.partners[task])}")
        given = self.task(task)
        notes += [f"option on {format_time(given.take_rate)}% of units"] * figures.is_option(given)
        notes += [f"needs {given.benches} benches"] * (given.benches > 1)
        notes += [f"zone {given.zone}"] * bool(given.zone) + [f"needs {tool}" for tool in given.needs]
        if move := self.moves.get(task):
            whose = "today's " * (self.renumbered and not self.names_today)
            notes.append(f"moved from {whose}{describe_place(self.names_today, move.from_station, move.from_side)}")
        return notes

    def notes(self, task: str) -> list[str]:
        """What a planner should know: that, and the task's plant rules."""
        # A large group would be spelt out again for each of its tasks.
        rules = self._rules.get(task, ())
        return self.work_notes(task) + [
            describe_rule(rule, self.line.station_names).removeprefix(f"task {task} is ")
            for rule in rules
            if len(tasks_of(rule)) < 9
        ]

    def tooltip(self, task: str, timing: Timing | None = None) -> str:
        when = [f"{format_time(timing.start)} to {format_time(timing.finish)}"] if timing else []
        return " · ".join([self.title(task), self.places[task].place, *when, *self.notes(task)])
