"""Says which search a trade-off needs next. Its caller solves, here or on a worker.

Each step is an ordinary search: for the fewest moves at some value, or for the least value with some moves.
"""

import math
import secrets
import time
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from statistics import median_low
from typing import NamedTuple

from taktline.v1 import solving_pb2 as api
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import Caps, Result, SolveRequest, TradeOffPoint, TradeOffRequest, TradeOffResult
from taktline_service.problem import NONE
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.limits import MAX_STATIONS, MAX_TIME
from taktline_service.problem.reading import exact, question, search_of
from taktline_service.what_if.steps import INTERRUPTIONS, SHARED_SECONDS, Step, seconds_charged
from taktline_service.what_if.trade_off.front import Figures, Front, Gap

_NO_SECONDS = 0.001
# Shares of the time limit. A search that is repeated gets twice as much each time.
_END_SHARE, _GAP_SHARE, _TIGHTENING_SHARE = 1 / 6, 1 / 20, 1 / 100
# A shorter search would spend its time on setting out.
_LEAST_SECONDS, _LEAST_SECONDS_PER_TASK = 0.1, 0.001
_LEAST_SET_OUTS = 3  # times as long as setting out has taken, which on a long line goes on checking today's plan


class _Probe(NamedTuple):
    most: Figures
    moves_first: bool


class TradeOff:
    """For a valid request. Solve each of `steps()` and `record` its result before taking the next."""

    def __init__(self, request: TradeOffRequest) -> None:
        self._base = search_of(request)
        options, problem = self._base.options, compile_validated(self._base)
        options.goal = options.goal or api.OBJECTIVE_OPERATORS
        if not options.HasField("seed"):
            options.seed = secrets.randbits(31)
        self._cycle_time, self._stations = question(self._base)
        self._of_cycle = self._cycle_time is None
        self._unit = problem.tick if self._of_cycle else Fraction(1)
        self._placed = int((problem.current_station != NONE).sum())
        highest = problem.longest_cycle if self._of_cycle else min(problem.max_stations, MAX_STATIONS)
        self._front = Front(Figures(min(problem.max_moves, self._placed), highest))
        self._limit = self._left = options.time_limit_seconds or SHARED_SECONDS
        self._least_seconds = _LEAST_SECONDS + _LEAST_SECONDS_PER_TASK * problem.size
        self._setting_out = [0.0]  # seconds, by step
        self._runs = Counter[_Probe]()
        self._probe, self._asked, self._asked_at = self._least_value(0), self._base, 0.0
        self._tightening: _Probe | None = None
        today = [] if self._of_cycle else [self._fewest_moves(max(problem.current_length, 1))]
        first = [self._probe, *today, self._least_value(self._placed)]
        self._queue = [(probe, _END_SHARE) for probe in dict.fromkeys(first)]
        self._ending = TradeOffResult(
            against=api.OBJECTIVE_CYCLE_TIME if self._of_cycle else api.OBJECTIVE_STATIONS,
            cycle_time=self._cycle_time,
            caps=Caps(stations=self._stations, moves=options.max_moves if options.HasField("max_moves") else None),
            no_sharing=options.no_sharing,
            renumber_stations=options.renumber_stations,
            seed=options.seed,
            cycle_time_step=float(problem.tick) if self._of_cycle and problem.terms.has_fractional_pace else None,
        )

    def steps(self) -> Iterator[Step]:
        counts_generations = self._base.options.HasField("generations")
        while not self._ending.stop_reason and (gaps := self._front.open_gaps()):
            least = max(self._least_seconds, _LEAST_SET_OUTS * median_low(self._setting_out))
            if self._tightening:  # even with no time left, or the point would state a cycle time that it does not need
                self._probe, self._tightening, share = self._tightening, None, _TIGHTENING_SHARE
                self._runs[self._probe], least = 0, self._least_seconds
            elif self._left < _NO_SECONDS:
                self._ending.stop_reason = api.STOP_REASON_TIME_LIMIT
                return
            else:
                self._probe, share = self._queue.pop(0) if self._queue else self._choose(gaps)
            if (runs := self._runs[self._probe]) and counts_generations:
                self._ending.stop_reason = api.STOP_REASON_GENERATION_LIMIT
                return
            seconds = max(share * self._limit, least) * 2 ** min(runs, 10)
            if counts_generations or self._left - seconds < least:
                seconds = max(self._left, _NO_SECONDS)
            self._asked, self._asked_at = self._request(seconds), time.monotonic()
            yield Step(self._asked, self._known_plan())

    def record(self, result: Result) -> TradeOffPoint | None:
        """Takes a step's result, and returns the point that it adds. An interrupted step ends the trade-off."""
        self._runs[self._probe] += 1
        self._left -= seconds_charged(self._asked, result, time.monotonic() - self._asked_at)
        self._setting_out += [first.elapsed_seconds for first in result.history[:1]]
        if result.stop_reason in INTERRUPTIONS:
            self._ending.stop_reason = result.stop_reason
        self._take_proofs(result)
        if not result.HasField("plan"):
            return None
        result.ClearField("history")
        if result.caps.stations == MAX_STATIONS:  # only there to rank moves first
            result.caps.ClearField("stations")
        figures = Figures(len(result.moves), self._ticks(result.cycle_time) if self._of_cycle else result.station_count)
        is_new = figures not in self._front.points
        if not self._front.offer(figures, result):
            return None
        # The plan was made for a given cycle time, and may fit a shorter one.
        if self._of_cycle and self._probe.moves_first and is_new:
            self._tightening = self._least_value(figures.moves)
        return self._point(figures)

    def result(self) -> TradeOffResult:
        front = self._front
        result = TradeOffResult(points=map(self._point, front.points), complete=not front.open_gaps())
        result.MergeFrom(self._ending)
        if result.complete:
            result.stop_reason = api.STOP_REASON_PROVEN
        if result.points or not result.complete:
            result.ClearField("conflict")
            result.move_lower_bound = front.move_bound(front.limits.value)
            result.lower_bound = float(front.value_bound(front.limits.moves) * self._unit)
        return result

    def _choose(self, gaps: list[Gap]) -> tuple[_Probe, float]:
        """Every gap gets each kind of search before any is repeated. Wide gaps and the likelier kinds go first."""
        choices = [
            (self._runs[probe], -_width(gap) / 4**rank, rank, probe)
            for gap in gaps
            for rank, probe in enumerate(filter(self._can_ask, self._probes(gap)))
        ]
        probe = min(choices)[-1]
        return probe, _END_SHARE if probe.most == self._front.limits else _GAP_SHARE

    def _probes(self, gap: Gap) -> list[_Probe]:
        most, more = gap.most, gap.more_moves
        if more is None:
            return [self._least_value(most.moves), *[self._fewest_moves(most.value)] * (gap.fewer_moves is None)]
        low = max(more.value, self._front.value_bound(most.moves))
        # A gap with no upper end cannot be halved, so it is tried just above its point.
        between = (low + most.value + 1) // 2 if gap.fewer_moves else more.value + _stride(more)
        inside = [self._fewest_moves(between)] * (between >= low)
        return [*inside, self._least_value(most.moves), self._fewest_moves(most.value)]

    def _can_ask(self, probe: _Probe) -> bool:
        """Where the cycle time decides the benches, a search at one says nothing about shorter ones."""
        at_a_cycle_time = self._of_cycle and probe.moves_first
        return not (at_a_cycle_time and (self._base.line.parallel or probe.most.value * self._unit > MAX_TIME))

    def _fewest_moves(self, value: int) -> _Probe:
        limits = self._front.limits
        return _Probe(Figures(limits.moves, min(value, limits.value)), moves_first=True)

    def _least_value(self, moves: int) -> _Probe:
        limits = self._front.limits
        return _Probe(Figures(min(moves, limits.moves), limits.value), moves_first=False)

    def _known_plan(self) -> Plan | None:
        if not (known := self._front.within(self._probe.most)):
            return None
        if not self._probe.moves_first:
            return known[-1].plan
        # From a plan that was built afresh, a search may never find the one that is a few moves from today's.
        is_rebuilt = 2 * len(known[0].moves) > self._placed
        return None if is_rebuilt and not self._runs[self._probe] else known[0].plan

    def _request(self, seconds: float) -> SolveRequest:
        request = SolveRequest()
        request.CopyFrom(self._base)
        options, (most, moves_first) = request.options, self._probe
        options.time_limit_seconds = seconds
        options.seed = (options.seed + self._runs[self._probe]) % 2**32
        if most.moves < self._placed:
            options.max_moves = most.moves
        if self._cycle_time is None:
            options.stations = self._stations or 0
            if moves_first:
                options.cycle_time = float(most.value * self._unit)
            return request
        if not options.HasField("takt"):
            options.cycle_time = self._cycle_time
        options.ClearField("stations")
        if moves_first:
            options.stations = most.value
        elif self._stations:  # as an option, the cap would rank moves first
            request.line.rules.add(max_stations=self._stations)
        return request

    def _take_proofs(self, result: Result) -> None:
        front, (most, moves_first) = self._front, self._probe
        if result.status == api.STATUS_INFEASIBLE:
            front.refute(most)
            rules = [index for index in result.conflict.rule_indexes if index < len(self._base.line.rules)]
            self._ending.conflict.CopyFrom(api.Conflict(message=result.conflict.message, rule_indexes=rules))
        elif not moves_first:
            bound = self._ticks(result.cycle_time_lower_bound) if self._of_cycle else result.station_lower_bound
            front.refute(most._replace(value=bound - 1))
        else:
            front.refute(most._replace(moves=result.move_lower_bound - 1))
            # A crew ranks operators next, so its bound on stations says nothing of plans with more of them.
            if result.HasField("plan") and not self._of_cycle and result.objectives[1] == api.OBJECTIVE_STATIONS:
                front.refute(Figures(len(result.moves), result.station_lower_bound - 1))

    def _ticks(self, cycle_time: float) -> int:
        return math.ceil(exact(cycle_time) / self._unit)

    def _point(self, figures: Figures) -> TradeOffPoint:
        return TradeOffPoint(
            moves=figures.moves,
            value=float(figures.value * self._unit),
            move_lower_bound=self._front.move_bound(figures.value),
            lower_bound=float(self._front.value_bound(figures.moves) * self._unit),
            result=self._front.points[figures],
        )


def _stride(point: Figures) -> int:
    return 1 + point.value // 20


def _width(gap: Gap) -> float:
    if gap.more_moves is None:
        return math.inf
    if gap.fewer_moves is None:
        return gap.more_moves.moves * _stride(gap.more_moves)
    return (gap.more_moves.moves - gap.fewer_moves.moves) * (gap.fewer_moves.value - gap.more_moves.value)
