"""What one solver made of one case."""

import math
import time
from typing import NamedTuple

from taktline.v1.solving_pb2 import Result, SolveOptions, SolveRequest
from taktline_service.solver import solve

from .cases import Case, Source
from .verifying import verify

Value = tuple[float, ...]


class Outcome(NamedTuple):
    course: list[tuple[float, Value]]  # the seconds at which each value was reached
    bound: float
    proven: bool
    seconds: float
    evaluations: int = 0

    @property
    def value(self) -> Value:
        return min((value for _, value in self.course), default=(math.inf,))

    def reached(self, value: Value) -> float:
        """When the solver was first at least this good."""
        return min((seconds for seconds, held in self.course if held <= value), default=math.inf)


def timed_solve(
    request: SolveRequest, changes: SolveOptions | None = None, source: Source | None = None
) -> tuple[Result, float]:
    changed = SolveRequest()
    changed.CopyFrom(request)
    changed.options.MergeFrom(changes or SolveOptions())
    began = time.perf_counter()
    result = solve(changed)
    seconds = time.perf_counter() - began
    if result.HasField("plan"):
        verify(request.line, result.plan, source)
    return result, seconds


def run_taktline(case: Case, changes: SolveOptions | None = None) -> Outcome:
    result, seconds = timed_solve(case.request, changes, case.source)
    # A fitness rounds down to the cycle time, which is a multiple of the (whole) task times' divisor.
    line = case.request.line
    times = [*(task.times for task in line.tasks), *(person.times for person in line.people)]
    step = math.gcd(*(int(time) for own in times for time in own))
    course: list[tuple[float, Value]] = []
    for point in result.history:
        if point.HasField("best_fitness"):
            counts = (point.station_count, point.operator_count)[case.seeks_operators :][: len(case.best_known)]
            course.append((point.elapsed_seconds, (point.best_fitness // step * step,) if case.seeks_cycle else counts))
    bound = result.cycle_time_lower_bound if case.seeks_cycle else result.station_lower_bound
    bound = result.operator_lower_bound if case.seeks_operators else bound
    proven = len(result.proven) >= len(case.best_known)
    return Outcome(course, bound, proven, seconds, result.history[-1].evaluations)
