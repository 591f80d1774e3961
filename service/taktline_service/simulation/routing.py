"""A plan as the simulation's kernels see it. Times are in millionths, so that fixed ones add up exactly."""

import math
from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan, Station, StationSide
from taktline.v1.simulating_pb2 import DISTRIBUTION_EXPONENTIAL, DISTRIBUTION_LOGNORMAL, Distribution
from taktline_service.jit import Floats, FloatTable, Ints, Record
from taktline_service.problem.fitting import Fitting, run_of, take_rates
from taktline_service.problem.planned_schedule import read_schedule
from taktline_service.problem.reading import MILLION, millionths, model_names

from .downtime import NEVER_DOWN, Breakdowns

FIXED, NORMAL, LOGNORMAL, EXPONENTIAL = range(4)


class Routing(Record):
    """A *step* is a task or a return. Each comes after those that it waits for, and a pair stands side by side."""

    model_count: int
    nobody: int  # the operator of a task that the model lacks, after the most that a station has
    order: Ints  # the launch order, which repeats
    copies: Ints  # [station]
    between: Floats  # [station]: infinite if it never breaks down
    repair: Floats
    repair_share: Floats  # [station]: of each repair of it or its tools, the part that is spent
    steps_at: Ints  # [station * models + model]: where its steps begin
    operator: Ints  # [step]
    law: Ints  # [step]: FIXED, NORMAL and so on
    centre: Floats  # [step]: the mean time, or that of its logarithm
    spread: Floats
    rate: Floats  # [step]: the share of units that get it
    paired: Ints  # [step]: 1 if it starts together with the next
    before_at: Ints  # [step]: where its predecessors begin in `before`
    before: Ints
    changeover_at: Ints  # [step]: where its changeovers begin, by how many options in a row were passed over
    changeover: Floats
    tools_at: Ints  # [step]: where its rows begin in `tools`
    tools: FloatTable  # between and repair


class _Step(NamedTuple):
    operator: int
    time: int = 0
    std_dev: float = 0
    rate: float = 1
    paired: bool = False
    before: Sequence[int] = ()  # counted from the station's first step
    changeovers: Sequence[int] = ()  # none if they are all 0
    tools: Sequence[tuple[float, float]] = ()


def new_routing(
    line: Line, plan: Plan, order: Sequence[int], distribution: Distribution, breakdowns: Breakdowns
) -> Routing:
    """For a plan that can be built."""
    reader, names = _Reader(line, plan, breakdowns), model_names(line)
    groups = [list(reader.steps(station, model)) for station in plan.stations for model in names]
    steps, firsts = [step for group in groups for step in group], _starts(groups)
    law, centre, spread = zip(*(_law(step, distribution) for step in steps), strict=True) if steps else ((), (), ())
    zeros = [0] * (len(line.tasks) + 1)  # shared by all steps that have no changeover
    own = len(zeros) + _starts([step.changeovers for step in steps])[:-1]
    down = np.array([breakdowns.stations.get(station.number, NEVER_DOWN) for station in plan.stations], float)
    before = [first + at for first, group in zip(firsts, groups, strict=False) for step in group for at in step.before]
    return Routing(
        model_count=len(names),
        nobody=reader.nobody,
        order=np.array(order, np.int64),
        copies=np.array([max(station.copies, 1) for station in plan.stations], np.int64),
        between=down[:, 0].copy(),
        repair=down[:, 1].copy(),
        repair_share=np.ones(len(down)),
        steps_at=firsts,
        operator=np.array([step.operator for step in steps], np.int64),
        law=np.array(law, np.int64),
        centre=np.array(centre, float),
        spread=np.array(spread, float),
        rate=np.array([step.rate for step in steps], float),
        paired=np.array([step.paired for step in steps], np.int64),
        before_at=_starts([step.before for step in steps]),
        before=np.array(before, np.int64),
        changeover_at=own * np.array([bool(step.changeovers) for step in steps], np.int64),
        changeover=np.array(zeros + [time for step in steps for time in step.changeovers], float),
        tools_at=_starts([step.tools for step in steps]),
        tools=np.array([tool for step in steps for tool in step.tools], float).reshape(-1, 2),
    )


def is_random(line: Routing) -> bool:
    draws_options = ((line.rate > 0) & (line.rate < 1)).any()
    return bool(line.law.any() or draws_options or line.repair.any() or len(line.tools))


def effort_per_unit(line: Routing) -> int:
    """Roughly, in steps."""
    return len(line.operator) // line.model_count + 2 * len(line.copies)


def _starts(groups: Sequence[Sequence[object]]) -> Ints:
    return np.fromiter(accumulate(map(len, groups), initial=0), np.int64)


def _law(step: _Step, distribution: Distribution) -> tuple[int, float, float]:
    if step.time and distribution == DISTRIBUTION_EXPONENTIAL:
        return EXPONENTIAL, step.time, 0
    if not (step.time and step.std_dev):
        return FIXED, step.time, 0
    if distribution == DISTRIBUTION_LOGNORMAL:
        variance = math.log1p((step.std_dev / step.time) ** 2)
        return LOGNORMAL, math.log(step.time) - variance / 2, math.sqrt(variance)
    return NORMAL, step.time, step.std_dev


class _Reader:
    def __init__(self, line: Line, plan: Plan, breakdowns: Breakdowns) -> None:
        self.nobody = max(len(station.sides) for station in plan.stations)
        self._tasks = {task.id: task for task in line.tasks}
        self._pairs = {pair.first: pair.second for pair in line.sync_pairs}
        self._partners = self._pairs | {second: first for first, second in self._pairs.items()}
        self._fitting, self._rates, self._tools = Fitting(line), take_rates(line), breakdowns.tools

    def steps(self, station: Station, model: str) -> Iterator[_Step]:
        runs = [run_of(side, model) for side in station.sides]
        operator_of = {task: operator for operator, run in enumerate(runs) for task in run}
        alone = sum(map(bool, runs)) < 2  # and so never waits
        order = list(operator_of) if alone else self._in_order(station, model)
        place = {task: number for number, task in enumerate(order)}
        done: list[list[str]] = [[] for _ in runs]
        for task in order:
            given, partner = self._tasks[task], self._partners.get(task, "")
            before = [] if alone else [place[other] for other in given.predecessors if other in place]
            if (operator := operator_of.get(task)) is None:
                yield _Step(self.nobody, rate=0, before=before)
                continue
            timing = runs[operator][task]
            yield _Step(
                operator,
                millionths(timing.finish) - millionths(timing.start),
                given.std_dev * MILLION,
                self._rates.get(task, 1),
                partner in operator_of and place[partner] > place[task],
                before,
                [sum(self._fitting.changeover(last, task)) if last else 0 for last in self._lasts(done[operator])],
                [self._tools[tool] for tool in dict.fromkeys(given.needs) if tool in self._tools],
            )
            done[operator].append(task)
        for operator, side in enumerate(station.sides):
            if any(returns := self._returns(side, done[operator])):
                yield _Step(operator, changeovers=returns)

    def _returns(self, side: StationSide, done: list[str]) -> list[int]:
        return [sum(self._fitting.back(side, last)) if last else 0 for last in self._lasts(done)]

    def _lasts(self, done: list[str]) -> Iterator[str]:
        """The tasks that an operator may have done last, the latest first. An empty one stands for none."""
        if self._fitting.has_changeovers:
            for task in reversed(done):
                yield task
                if task not in self._rates:
                    return
            yield ""

    def _in_order(self, station: Station, model: str) -> list[str]:
        """When the first task of a pair is due, so is the other: they wait for the same."""
        ids = [planned.task for side in station.sides for planned in side.tasks]
        schedule = read_schedule(station, model, self._tasks, self._pairs)
        has = {task for task, time in zip(ids, schedule.times, strict=False) if time}
        order: list[str] = []
        for node in TopologicalSorter(dict(enumerate(schedule.waits))).static_order():
            if 0 <= node < len(ids):
                task, partner = ids[node], self._partners.get(ids[node], "")
                order += [task, partner] if {task, partner} <= has else [task]
        return list(dict.fromkeys(order))
