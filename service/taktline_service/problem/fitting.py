"""A plan's work on a unit that lacks some options: their time goes, and the walks and set-ups close up."""

from collections.abc import Iterator, Set
from functools import cache, cached_property
from itertools import islice

import numpy as np

from taktline._terms.options import is_option
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Station, StationSide, Timing
from taktline_service.problem.reading import MILLION, millionths
from taktline_service.problem.terms.changeovers import read_changeovers


def take_rates(line: Line) -> dict[str, float]:
    """By option, from 0 to 1."""
    return {task.id: task.take_rate / 100 for task in line.tasks if is_option(task) and any(task.times)}


def run_of(side: StationSide, model: str) -> dict[str, Timing]:
    """By task, in the operator's order."""
    return dict(_timings(side, model))


def _timings(side: StationSide, model: str) -> Iterator[tuple[str, Timing]]:
    return ((planned.task, timing) for planned in side.tasks for timing in planned.timings if timing.model == model)


class Fitting:
    def __init__(self, line: Line) -> None:
        self._index = {task.id: number for number, task in enumerate(line.tasks)}
        self._changeovers = read_changeovers(line, self._index)
        self.changeover = cache(self._changeover)

    @property
    def has_changeovers(self) -> bool:
        return self._changeovers is not None

    @cached_property
    def longest_changeover(self) -> int:
        """In millionths."""
        return self._changeovers.longest if self._changeovers else 0

    def _changeover(self, one: str, other: str, *, returning: bool = False) -> tuple[int, int]:
        """The walk and the set-up, in millionths."""
        if self._changeovers is None:
            return 0, 0
        pair = np.array(self._index[one]), np.array(self._index[other])
        return int(self._changeovers.walks(*pair)), int(self._changeovers.set_ups(*pair, returning=returning))

    def back(self, side: StationSide, last: str) -> tuple[int, int]:
        """The same for the longest return to the first task of any of the operator's runs."""
        firsts = dict.fromkeys(task for load in side.loads for task, _ in islice(_timings(side, load.model), 1))
        return max((self.changeover(last, first, returning=True) for first in firsts), key=sum)

    def without(self, station: Station, model: str, options: Set[str]) -> Station:
        """A copy to read a schedule from. On this model, only its times, changeovers and returns mean anything."""
        if not options:
            return station
        copy = Station()
        copy.CopyFrom(station)
        for whole, side in zip(station.sides, copy.sides, strict=True):
            for planned in side.tasks:
                if planned.task in options:
                    planned.ClearField("timings")
            last, finish, steps = "", 0, []
            for task, timing in run_of(side, model).items():
                steps.append(self.changeover(last, task) if last else (0, 0))
                timing.walk, timing.set_up = (time / MILLION for time in steps[-1])
                last, finish = task, max(finish, millionths(timing.finish))
            steps.append(self.back(whole, last) if last else (0, 0))
            load = next(load for load in side.loads if load.model == model)
            load.walk, load.set_up = (sum(times) / MILLION for times in zip(*steps, strict=True))
            load.margin, load.end = 0, (finish + sum(steps[-1])) / MILLION
        return copy
