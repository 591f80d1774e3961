"""A plan beside its line, indexed the way that charts and tables ask about it."""

import copy
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, Self

from taktline._operators import Operator, OperatorName, has_crews, has_legs, operators_at
from taktline._revisions import DRAFT
from taktline._station_names import line_after, names_after, station_label
from taktline._terms import EXTRAS, TERMS
from taktline._terms.mix import has_overrun, window
from taktline._text import rounded
from taktline.files.numbers import format_time
from taktline.files.own.plan_csv import LEG_WORDS
from taktline.report.wording import describe_rule, listing
from taktline.v1.line_pb2 import SIDE_UNSPECIFIED, Line, Rule, Task
from taktline.v1.plan_pb2 import Evaluation, Leg, Plan, Station, Timing, Violation
from taktline.v1.solving_pb2 import Result

# More empty stations in a row are shown as one.
_MOST_EMPTY_IN_ROW = 2


class ShownStations:
    """A plan's stations as they are shown. The first of a long run of empty ones stands for them all."""

    def __init__(self, line: Line, plan: Plan) -> None:
        shown: list[Station] = []
        self._names = line.station_names
        self.numbered = has_crews(plan)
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
            yield from operators_at(station, self.label(station), numbered=self.numbered)


class ShownMove(NamedTuple):
    before: OperatorName
    after: OperatorName


def shown_moves(line: Line, result: Result) -> dict[str, ShownMove]:
    """By task. Each station has the name that it has in its own plan."""
    old, new = line.station_names, names_after(line.station_names, result.renumbering)
    numbered = has_crews(result.plan) or any(move.from_operator > 1 for move in result.moves)

    def name(names: Sequence[str], station: int, side: int, operator: int, leg: Leg) -> OperatorName:
        return OperatorName(station_label(names, station), side, numbered * (operator or 1), LEG_WORDS.get(leg, ""))

    return {
        move.task: ShownMove(
            name(old, move.from_station, move.from_side, move.from_operator, move.from_leg),
            name(new, move.to_station, move.to_side, move.to_operator, move.to_leg),
        )
        for move in result.moves
    }


def tasks_of(rule: Rule) -> list[str]:
    return [
        *filter(None, [rule.pin.task, rule.station_range.task, rule.allowed_stations.task]),
        *rule.together.tasks,
        *rule.apart.tasks,
    ]


class PlanView(ShownStations):
    """The plan of a result, finished or not, or of an evaluation."""

    def __init__(self, line: Line, outcome: Result | Evaluation, stamp: str = DRAFT) -> None:
        self.stamp = stamp
        self.line, self.names_today = line_after(line, outcome), line.station_names
        super().__init__(self.line, outcome.plan)
        self.plan = outcome.plan
        self.models = [each.model for each in self.plan.models]
        self.window = window(line, self.plan)
        self.has_overrun = has_overrun(self.plan)
        self.operators = list(self.operators_of(*self.stations))
        self.has_legs = has_legs(self.plan)
        self.teams: dict[str, list[Operator]] = defaultdict(list)
        self._legs: dict[str, int] = {}
        for operator in self.operators:
            for planned in operator.work.tasks:
                self.teams[planned.task].append(operator)
                self._legs[planned.task] = planned.leg
        self.places = {task: team[0] for task, team in self.teams.items()}
        self.partners = {pair.first: pair.second for pair in line.sync_pairs}
        self.partners |= {second: first for first, second in self.partners.items()}
        self.pinned = {rule.pin.task for rule in line.rules if rule.HasField("pin")}
        self.moves = shown_moves(line, outcome) if isinstance(outcome, Result) else {}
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

    @property
    def most_operators(self) -> int:
        """At one station."""
        return max([1 + self.line.two_sided, *(len(station.sides) for station in self.stations)])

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
        return rounded(self.plan, time)

    def extras(self) -> list[str]:
        """Those of `EXTRAS` on which some operator spends time."""
        loads = [load for operator in self.operators for load in operator.work.loads]
        return [field for field in EXTRAS if any(getattr(load, field) for load in loads)]

    def is_late(self, operator: Operator, end: float) -> bool:
        return round(end, 6) > round(self.window * operator.copies, 6)

    def is_closed(self, operator: Operator) -> bool:
        run = range(operator.station, self._run_ends.get(operator.station, operator.station) + 1)
        return all({(station, operator.side), (station, SIDE_UNSPECIFIED)} & self._closed for station in run)

    def is_broken(self, task: str, model: str | None = None) -> bool:
        """Whether the task takes part in a broken rule, on this model or on any."""
        return any(model is None or found.model in ("", model) for found in self._violations.get(task, ()))

    def work_notes(self, task: str) -> list[str]:
        """What the task's operator should know."""
        notes = ["breaks a rule"] if self.is_broken(task) else []
        if task in self.partners:
            notes.append(f"starts together with {self.title(self.partners[task])}")
        if len(team := self.teams.get(task, ())) > 1:
            notes.append(f"done together by {listing([operator.label for operator in team])}")
        if leg := self._legs.get(task):
            notes.append(f"on the way {LEG_WORDS[leg]}")
        notes += [note for term in TERMS for note in term.task_notes(self.task(task))]
        if move := self.moves.get(task):
            whose = "today's " * (self.renumbered and not self.names_today)
            notes.append(f"moved from {whose}{move.before.place}")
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
