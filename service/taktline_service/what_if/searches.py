"""A question that is made of searches and checks of its line, and the one time limit that they share."""

import secrets
import time
from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator
from contextlib import suppress
from typing import Any, Generic, TypeVar

from taktline.errors import InvalidInputError
from taktline.report.figures import station_count
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation, Plan
from taktline.v1.roster_pb2 import StaffRequest, TrainRequest
from taktline.v1.saving_pb2 import SaveStationRequest
from taktline.v1.solving_pb2 import (
    OBJECTIVE_STATIONS,
    STATUS_INFEASIBLE,
    EvaluateRequest,
    Result,
    SolveOptions,
    SolveRequest,
)
from taktline_service.engines import validate
from taktline_service.problem import build_plan, check_plan, layout_of
from taktline_service.problem.compiling import compile_validated
from taktline_service.what_if.steps import INTERRUPTIONS, SHARED_SECONDS, Step, seconds_charged

Answer = TypeVar("Answer")
Steps = Generator[Step | EvaluateRequest, Any, Answer]
QuestionRequest = SaveStationRequest | StaffRequest | TrainRequest

_LEAST_SECONDS = 0.02  # a shorter search is not worth starting
_RETRY_SHARES = (0.5, 1)  # of the time that is left: a search that finds a plan may still use all it is given


class Question(ABC, Generic[Answer]):
    """For a valid request. Solve or evaluate each of `steps()`, and `record` the outcome before taking the next.

    A check that is cut short is recorded as a `Result` with the reason.
    """

    _outcome: Result | Evaluation | None = None

    def steps(self) -> Iterator[Step | EvaluateRequest]:
        """Taking the next may cost a second on a long line."""
        steps = self._steps()
        with suppress(StopIteration):
            while True:
                yield steps.send(self._outcome)

    def record(self, outcome: Result | Evaluation) -> None:
        self._outcome = outcome

    @abstractmethod
    def answer(self) -> Answer:
        """All that is known so far."""

    def so_far(self) -> Answer:
        """As much of that as is worth sending at each change."""
        return self.answer()

    @abstractmethod
    def _steps(self) -> Steps[None]: ...


class Searches:
    def __init__(self, request: QuestionRequest, cycle_time: float) -> None:
        self.line, self.cycle_time, self.no_sharing = request.line, cycle_time, request.no_sharing
        self.interrupted = False
        self._options = SolveOptions(
            goal=OBJECTIVE_STATIONS,
            no_sharing=request.no_sharing,
            seed=request.seed if request.HasField("seed") else secrets.randbits(31),
            threads=request.threads or None,
        )
        self._end = time.monotonic() + (request.time_limit_seconds or SHARED_SECONDS)

    @property
    def seconds_left(self) -> float:
        return 0 if self.interrupted else self._end - time.monotonic()

    @property
    def over(self) -> bool:
        return self.seconds_left < _LEAST_SECONDS

    def end(self) -> None:
        self._end = time.monotonic()

    def request(self, line: Line, cycle_time: float | None, stations: int | None = None) -> SolveRequest:
        request = SolveRequest(line=line, options=self._options)
        request.options.MergeFrom(SolveOptions(cycle_time=cycle_time, stations=stations))
        return request

    def solve(
        self,
        line: Line,
        cycle_time: float | None,
        stations: int | None,
        seconds: float,
        resume_from: Plan | None = None,
    ) -> Steps[Result]:
        return (yield from self.run(self.request(line, cycle_time, stations), seconds, resume_from))

    def evaluate(self, request: EvaluateRequest) -> Steps[Evaluation]:
        """An empty evaluation after an interruption. Time being up does not stop it."""
        outcome = Result() if self.interrupted else (yield request)
        self.interrupted = isinstance(outcome, Result)
        return outcome if isinstance(outcome, Evaluation) else Evaluation()

    def run(self, request: SolveRequest, seconds: float, resume_from: Plan | None = None) -> Steps[Result]:
        """An empty result if time is up, or if a change has made the line invalid."""
        if self.over:
            return Result()
        request.options.time_limit_seconds = min(max(seconds, _LEAST_SECONDS), max(self.seconds_left, _LEAST_SECONDS))
        try:
            validate(request)
        except InvalidInputError:
            return Result()
        began = time.monotonic()
        result: Result = yield Step(request, resume_from)
        waited = time.monotonic() - began
        self._end += waited - seconds_charged(request, result, waited)
        self.interrupted |= result.stop_reason in INTERRUPTIONS
        self._options.seed = (self._options.seed + 1) % 2**32  # or a second try would repeat the first
        return result

    def persist(self, result: Result, line: Line, cycle_time: float | None, stations: int | None) -> Steps[Result]:
        """Searches again, to the end of the time if need be, while the result has neither a plan nor a proof."""
        for share in _RETRY_SHARES:
            if not result.HasField("plan") and result.status != STATUS_INFEASIBLE:
                result = yield from self.solve(line, cycle_time, stations, share * self.seconds_left)
        return result

    def retimed(self, line: Line, plan: Plan, stations: int) -> Plan | None:
        """The same places and order at today's cycle time, if that passes the checker within this many stations."""
        problem = compile_validated(self.request(line, self.cycle_time))
        assert problem.cycle_time is not None
        timed = build_plan(problem, layout_of(problem, plan), problem.cycle_time)
        fits = station_count(timed) <= stations and not check_plan(line, timed, no_sharing=self.no_sharing)
        return timed if fits else None


def copy_of(line: Line) -> Line:
    copy = Line()
    copy.CopyFrom(line)
    return copy
