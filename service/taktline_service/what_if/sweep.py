"""Balances a line across cycle times, or across numbers of stations.

Points go from the hardest to the easiest, so that each starts from the best plan of a harder one.
Where the cycle time decides the benches, a point is harder than another only if they have the same.
"""

import itertools
import secrets
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from taktline._takt import shift_minutes, takt_time, time_in_unit, units_in, with_units
from taktline.v1 import solving_pb2 as api
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import (
    Capacity,
    Conflict,
    Result,
    SolveOptions,
    SolveRequest,
    StopReason,
    SweepRequest,
    SweepResult,
)
from taktline_service.problem.features import FLOOR_TERMS, STRAIGHT, Feature
from taktline_service.problem.lone_tasks import LoneTasks, fits_by_pace, fits_by_time
from taktline_service.problem.phrases import time_text
from taktline_service.problem.reading import MILLION, millionths
from taktline_service.problem.request_features import line_features
from taktline_service.what_if.steps import INTERRUPTIONS, SHARED_SECONDS, Step

_LEAST_SECONDS = 1.0
_LONGER_CYCLES_KEEP_PLANS = STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS, *FLOOR_TERMS)


class Case(NamedTuple):
    """It has either a cycle time or a number of stations, and 0 for the other."""

    cycle_time: float
    no_sharing: bool
    stations: int = 0


def empty_result(request: SweepRequest) -> SweepResult:
    """What a valid request's result says before it has any point."""
    if not request.stations:
        return SweepResult()
    options = request.options
    return SweepResult(
        stations=sorted(set(request.stations)),
        shift_minutes=request.shift_minutes or shift_minutes(options.takt),
        takt=with_units(options.takt, request.line) if options.HasField("takt") else None,
    )


class Sweep:
    """For a valid request. Solve each of `steps()` and `record` its result before taking the next."""

    def __init__(self, request: SweepRequest) -> None:
        self._base = SolveRequest(line=request.line, options=request.options)
        self._empty, options = empty_result(request), self._base.options
        options.ClearField("takt")
        options.goal = options.goal or (
            api.OBJECTIVE_SMOOTHNESS if request.compare_sharing else api.OBJECTIVE_OPERATORS
        )
        if not options.HasField("seed"):
            options.seed = secrets.randbits(31)
        cycle_times = sorted({millionths(cycle_time) / MILLION for cycle_time in request.cycle_times})
        modes = (True, False) if request.compare_sharing else (options.no_sharing,)
        cases = [Case(cycle_time, no_sharing) for cycle_time in cycle_times for no_sharing in modes]
        line = request.line
        lone = {mode: LoneTasks(line, no_sharing=mode) for mode in modes if fits_by_pace(line)}
        reasons = _misfits(lone, cases) if lone else _too_long(line, cases) if fits_by_time(line) else {}
        self._keeps_plans = bool(request.stations) or _LONGER_CYCLES_KEEP_PLANS.covers(line_features(line))
        self.points = [_infeasible(case, reason) for case, reason in reasons.items()]
        self._cases = [case for case in cases if case not in reasons]
        self._benches = {case: lone[case.no_sharing].benches(case.cycle_time) for case in self._cases if line.parallel}
        self._cases += [Case(0, options.no_sharing, stations) for stations in self._empty.stations]
        self.size = len(self.points) + len(self._cases)
        self._solved: list[tuple[Case, Result]] = []
        self._stop_reason = api.STOP_REASON_UNSPECIFIED
        self._spent = 0.0

    def resume(self, points: Iterable[Result], seconds_spent: float) -> None:
        """Before the first step: takes over the points of a sweep of the same request that was cut short."""
        self._spent = seconds_spent
        done = {_case_of(point, by_stations=bool(self._empty.stations)): point for point in points}
        for case in itertools.takewhile(done.__contains__, self._cases):
            self._solved.append((case, done[case]))
            self.points.append(done[case])

    def steps(self) -> Iterator[Step]:
        for done, case in itertools.islice(enumerate(self._cases), len(self._solved), None):
            if self._stop_reason:
                return
            request = SolveRequest()
            request.CopyFrom(self._base)
            request.options.MergeFrom(SolveOptions(cycle_time=case.cycle_time or None, stations=case.stations or None))
            request.options.no_sharing = case.no_sharing
            if not request.options.HasField("time_limit_seconds"):
                share = (SHARED_SECONDS - self._spent) / (len(self._cases) - done)
                request.options.time_limit_seconds = max(share, _LEAST_SECONDS)
            harder = [point for point in self._harder(case) if point.HasField("plan")]
            best = min(reversed(harder), key=_rank, default=None)
            began = time.monotonic()
            yield Step(request, best.plan if best else None)
            self._spent += time.monotonic() - began

    def record(self, point: Result) -> bool:
        """Takes a step's result, and tells whether it is kept. An interrupted one ends the sweep, and is not."""
        if point.stop_reason in INTERRUPTIONS:
            self.stop(point.stop_reason)
            return False
        point.ClearField("history")
        case = self._cases[len(self._solved)]
        if case.stations and (capacity := self._capacity(point)):
            point.capacity.CopyFrom(capacity)
        for harder in self._harder(case):
            (_pass_on_plan if case.stations else _pass_on_proofs)(point, harder)
        self._solved.append((case, point))
        self.points.append(point)
        return True

    def _capacity(self, point: Result) -> Capacity | None:
        line = self._base.line
        if not (point.HasField("plan") and (hour := time_in_unit(3600, line))):
            return None
        minutes, hourly, takt = self._empty.shift_minutes, hour / point.cycle_time, takt_time(self._empty.takt, line)
        return Capacity(
            units_per_hour=hourly,
            units_per_shift=units_in(minutes, point.cycle_time, line),
            units_per_operator=hourly * minutes / 60 / point.operator_count,
            meets_demand=None if takt is None else point.cycle_time <= takt,
        )

    def _harder(self, case: Case) -> list[Result]:
        """The points so far whose every plan is also one of this case."""
        if not self._keeps_plans:
            return []
        benches = self._benches.get(case)
        alike = [(other, point) for other, point in self._solved if self._benches.get(other) == benches]
        return [point for other, point in alike if other.no_sharing >= case.no_sharing]

    def stop(self, reason: StopReason) -> None:
        self._stop_reason = self._stop_reason or reason

    def result(self) -> SweepResult:
        cut_short = len(self.points) < self.size
        result = SweepResult(points=self.points, stop_reason=self._stop_reason if cut_short else None)
        if not self._empty.stations:
            result.points.sort(key=lambda point: (point.cycle_time, not point.no_sharing))
        result.MergeFrom(self._empty)
        return result


def _case_of(point: Result, *, by_stations: bool) -> Case:
    return Case(0, point.no_sharing, point.caps.stations) if by_stations else Case(point.cycle_time, point.no_sharing)


def _rank(point: Result) -> list[float]:
    figures = {
        api.OBJECTIVE_CYCLE_TIME: point.cycle_time,
        api.OBJECTIVE_STATIONS: point.station_count,
        api.OBJECTIVE_OPERATORS: point.operator_count,
    }
    ranked = [*point.objectives, api.OBJECTIVE_OPERATORS]
    return [figures[objective] for objective in ranked if objective in figures]


def _too_long(line: Line, cases: list[Case]) -> dict[Case, str]:
    task = max(line.tasks, key=lambda task: max(task.times))
    longest = millionths(max(task.times)) / MILLION
    reason = f"task {task.id} takes {time_text(longest)}, longer than the cycle time"
    return {case: reason for case in cases if case.cycle_time < longest}


def _misfits(lone: dict[bool, LoneTasks], cases: list[Case]) -> dict[Case, str]:
    return {case: found[0].text for case in cases if (found := lone[case.no_sharing].misfits(case.cycle_time))}


def _infeasible(case: Case, reason: str) -> Result:
    return Result(
        status=api.STATUS_INFEASIBLE,
        stop_reason=api.STOP_REASON_PROVEN,
        cycle_time=case.cycle_time,
        no_sharing=case.no_sharing,
        conflict=Conflict(message=reason),
    )


def _pass_on_plan(larger: Result, smaller: Result) -> None:
    """A plan that leaves stations unused may beat a smaller team's. Its proofs hold among those fewer plans too."""
    stations, bound = smaller.caps.stations, max(smaller.cycle_time_lower_bound, larger.cycle_time_lower_bound)
    is_better = not smaller.HasField("plan") or larger.cycle_time < smaller.cycle_time
    if not (0 < larger.station_count <= stations and is_better):
        return
    smaller.CopyFrom(larger)
    smaller.caps.stations, smaller.cycle_time_lower_bound = stations, bound
    if not smaller.proven and smaller.cycle_time <= bound:
        smaller.proven.append(api.OBJECTIVE_CYCLE_TIME)


def _pass_on_proofs(easier: Result, harder: Result) -> None:
    """Each plan of the harder point is also one of the easier, so it cannot beat the easier's bounds."""
    if harder.status in (api.STATUS_INFEASIBLE, api.STATUS_OPTIMAL):
        return
    if easier.status == api.STATUS_INFEASIBLE:
        harder.status = api.STATUS_INFEASIBLE
        harder.conflict.CopyFrom(easier.conflict)
        harder.station_lower_bound = harder.operator_lower_bound = 0
        return
    if easier.objectives[:1] == [api.OBJECTIVE_OPERATORS]:  # a crew in a given hall, whose bounds hold the other way
        return
    harder.station_lower_bound = max(harder.station_lower_bound, easier.station_lower_bound)
    # The bound on operators holds only among plans with no more stations than its own point's.
    if easier.station_count in (0, harder.station_count):
        harder.operator_lower_bound = max(harder.operator_lower_bound, easier.operator_lower_bound)
    if not harder.HasField("plan"):
        return
    met = {
        api.OBJECTIVE_STATIONS: harder.station_count <= harder.station_lower_bound,
        api.OBJECTIVE_OPERATORS: harder.operator_count <= harder.operator_lower_bound,
    }
    for objective in harder.objectives[len(harder.proven) :]:
        if not met.get(objective):
            return
        harder.proven.append(objective)
    harder.status = api.STATUS_OPTIMAL
