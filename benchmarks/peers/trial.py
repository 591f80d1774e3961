"""The clock and the record of one peer's run on one case."""

import time
from typing import NamedTuple

from taktline._features import features_of
from taktline_service.problem import Layout, build_plan, compile_problem

from ..cases import Case
from ..outcome import Outcome, Value
from ..verifying import verify


class Run(NamedTuple):
    outcome: Outcome
    building: float  # the seconds before the search began, which the outcome's times include


def is_plain(case: Case, but_for: str = "") -> bool:
    """Whether the line has no rule and none of a plant's terms."""
    kinds = {*features_of(case.request), *(rule.WhichOneof("kind") for rule in case.request.line.rules)}
    return kinds <= {but_for}


class Trial:
    def __init__(self, case: Case) -> None:
        if not (is_plain(case, but_for="limit") or is_plain(case, but_for="people")):
            raise ValueError(f"{case.name}: the peers model no rule or term but limits or people")
        self._began = time.perf_counter()
        self._building: float | None = None
        self._course: list[tuple[float, Value]] = []
        self._best: tuple[Layout, int] | None = None
        self._late = False
        self.case = case
        self.problem = compile_problem(case.request)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        return max(self.case.request.options.time_limit_seconds - self.elapsed, 0)

    def begin_search(self) -> None:
        self._building = self.elapsed

    def record(self, layout: Layout, cycle: int) -> None:
        """Keeps a layout that fits `cycle` ticks, if it is the best so far and within the time limit."""
        operators = len(set((2 * layout.station + layout.side).tolist()))
        counts = (int(layout.station.max()) + 1, operators)[: len(self.case.best_known)]
        value: Value = (float(cycle * self.problem.tick),) if self.case.seeks_cycle else counts
        if self._course and value >= self._course[-1][1]:
            return
        if not self.seconds_left:
            self._late = True
        else:
            self._course.append((self.elapsed, value))
            self._best = layout, cycle

    def finish(self, bound: float, proven: bool) -> Run:
        seconds = self.elapsed
        if self._best:
            layout, cycle = self._best
            plan = build_plan(self.problem, layout, cycle * self.problem.tick)
            verify(self.case.request.line, plan, self.case.source)
        return Run(Outcome(self._course, bound, proven and not self._late, seconds), self._building or seconds)
