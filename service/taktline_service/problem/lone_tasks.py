"""What each task needs of a station whatever else is there: its benches, and whether it can fit at all."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline_service.checker.changeovers import ChangeoverTimes
from taktline_service.checker.operator_pace import PaceRule, allowed_time
from taktline_service.problem.features import STRAIGHT, Feature
from taktline_service.problem.limits import MAX_BENCHES
from taktline_service.problem.phrases import time_text
from taktline_service.problem.reading import MILLION, millionths, model_names, time_table
from taktline_service.problem.request_features import line_features


class Misfit(NamedTuple):
    task: int
    model: int  # on which it takes longest
    text: str


def fits_by_time(line: Line) -> bool:
    """Whether a task that is longer than the cycle time fits no station."""
    return (
        STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS)
        .minus(Feature.MIX, Feature.BENCHES, Feature.MARGINS)
        .covers(line_features(line))
    )


def fits_by_pace(line: Line) -> bool:
    """Whether it takes `LoneTasks` to tell, and they can."""
    return not fits_by_time(line) and STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS).covers(
        line_features(line)
    )


class LoneTasks:
    """For a line whose fields are valid."""

    def __init__(self, line: Line, *, no_sharing: bool) -> None:
        self._line, self._models = line, model_names(line)
        self._overrun = 0 if no_sharing else line.overrun
        self._times = np.rint(time_table(line) * MILLION).astype(np.int64)
        self._given = [task.benches or int(not line.parallel) for task in line.tasks]
        # Among others, a task may have a shorter return than the one to itself: what it must have leaves that out.
        self._least = self._paces(ChangeoverTimes(Line()), no_sharing)
        changeovers = ChangeoverTimes(line if line.parallel else Line())
        self._alone = self._paces(changeovers, no_sharing) if changeovers else self._least

    def _paces(self, changeovers: ChangeoverTimes, no_sharing: bool) -> list[Fraction]:
        rule = PaceRule(self._line, 0, changeovers, no_sharing)
        return [
            rule.pace_alone(task.id, dict(zip(self._models, times, strict=True)))
            for task, times in zip(self._line.tasks, self._times.tolist(), strict=True)
        ]

    def benches(self, cycle_time: float) -> list[int]:
        cycle = millionths(cycle_time)
        return [given or max(1, -(-pace // cycle)) for given, pace in zip(self._given, self._alone, strict=True)]

    def too_many_benches(self, cycle_time: float) -> list[Misfit]:
        at = f"at a cycle time of {time_text(cycle_time)}, above the limit of {MAX_BENCHES}"
        return [
            self._misfit(task, f"so it needs {count:,} benches {at}")
            for task, count in enumerate(self.benches(cycle_time))
            if count > MAX_BENCHES
        ]

    def misfits(self, cycle_time: float) -> list[Misfit]:
        """The tasks that fit no station, even one that another task gives the line's most benches."""
        if found := self.too_many_benches(cycle_time):
            return found
        cycle, most = millionths(cycle_time), max(self.benches(cycle_time))
        return [self._too_long(task, cycle, most) for task, pace in enumerate(self._least) if pace > most * cycle]

    def _too_long(self, task: int, cycle: int, copies: int) -> Misfit:
        if int(self._times[task].max()) * 100 > copies * cycle * (100 + self._overrun):
            return self._misfit(task, f"longer than {allowed_time(cycle, copies, self._overrun)}")
        causes = ["its average over the demand"] * bool(self._overrun)
        causes += ["its margin for the service level"] * bool(
            self._line.service_level and self._line.tasks[task].std_dev
        )
        needed = time_text(math.ceil(self._least[task]) / MILLION)
        return self._misfit(
            task, f"and needs {needed} given {' and '.join(causes)}, longer than {allowed_time(cycle, copies, 0)}"
        )

    def _misfit(self, task: int, complaint: str) -> Misfit:
        model = int(self._times[task].argmax())
        on = f" on {self._models[model]}" if len(self._models) > 1 else ""
        time = time_text(self._times[task, model] / MILLION)
        return Misfit(task, model, f"task {self._line.tasks[task].id} takes {time}{on}, {complaint}")
