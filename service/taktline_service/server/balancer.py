"""Answers the questions of a caller, whatever the transport. Failures are the SDK's exceptions."""

import asyncio
import time
from collections.abc import AsyncGenerator, Callable
from typing import Any, TypeVar

from taktline._features import unmark
from taktline._job_kinds import JobRequest
from taktline._terms.equipment import locate_tools, plan_of
from taktline.errors import DeadlineExceededError, InvalidInputError
from taktline.v1.plan_pb2 import Assignment, Evaluation
from taktline.v1.roster_pb2 import StaffRequest, StaffResponse, TrainRequest, TrainResponse
from taktline.v1.saving_pb2 import SaveStationRequest, SaveStationResponse
from taktline.v1.sequencing_pb2 import LaunchOrder, SequenceRequest
from taktline.v1.simulating_pb2 import SimulateRequest, SimulateResponse
from taktline.v1.solving_pb2 import (
    STOP_REASON_CANCELLED,
    STOP_REASON_DEADLINE,
    EvaluateRequest,
    Result,
    SolveOptions,
    SolveRequest,
    SolveResponse,
    SweepRequest,
    SweepResponse,
    TradeOffRequest,
    TradeOffResponse,
)
from taktline_service.engines import validate
from taktline_service.problem import validate_evaluation
from taktline_service.problem.validation.sequencing import validate_sequence
from taktline_service.problem.validation.simulating import validate_simulation
from taktline_service.problem.validation.sizes import size_faults
from taktline_service.tracing import log_line_of
from taktline_service.what_if.roster import Staffer, Trainer
from taktline_service.what_if.save_station import Saver
from taktline_service.what_if.searches import Question, QuestionRequest
from taktline_service.what_if.steps import SHARED_SECONDS, Step
from taktline_service.what_if.sweep import Sweep
from taktline_service.what_if.trade_off import TradeOff
from taktline_service.what_if.validation import validate_roster, validate_saving, validate_sweep, validate_trade_off
from taktline_service.workers.pool import Pool
from taktline_service.workers.search import Search
from taktline_service.workers.turns import FairSemaphore

# Up to this size, validating takes a few milliseconds and is not worth a thread.
_SMALL_REQUEST_BYTES = 16_384

AnyRequest = JobRequest | EvaluateRequest
Asked = TypeVar("Asked", bound=QuestionRequest)
Response = TypeVar("Response")
SolveKey = tuple[str, str]  # A caller, and the id that it gave its search.

_CHECKS: dict[type, Callable[[Any], object]] = {
    SolveRequest: validate,
    EvaluateRequest: validate_evaluation,
    SweepRequest: validate_sweep,
    TradeOffRequest: validate_trade_off,
    SaveStationRequest: validate_saving,
    SequenceRequest: validate_sequence,
    SimulateRequest: validate_simulation,
    StaffRequest: validate_roster,
    TrainRequest: validate_roster,
}


class Balancer:
    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        # Validating holds the GIL, so several at once would only starve the event loop.
        self._validating = FairSemaphore(1)
        self._stoppable: dict[SolveKey, Search] = {}

    async def solve(
        self, request: SolveRequest, timeout: float | None = None, key: SolveKey | None = None
    ) -> AsyncGenerator[SolveResponse, None]:
        """Yields a search's events, with the result before `timeout` seconds pass. Closing it stops the search."""
        deadline = None if timeout is None else time.monotonic() + timeout
        try:
            async with asyncio.timeout(timeout):
                await self._validate(request)
                search = await self._pool.solve(request)
        except TimeoutError:
            raise DeadlineExceededError("the deadline passed before a worker was free") from None
        try:
            if key is not None:
                self._stoppable[key] = search
            if deadline is not None:
                left = deadline - time.monotonic()
                margin = _deadline_margin(left)
                search.stop_after(left - margin, STOP_REASON_DEADLINE, patience=margin / 2)
            async for event in search.events():
                yield event
        finally:
            search.stop(STOP_REASON_CANCELLED)
            if key is not None and self._stoppable.get(key) is search:
                del self._stoppable[key]

    def stop(self, key: SolveKey) -> bool:
        """Makes a running `solve` end with its best plan, and tells whether there is one with this key."""
        if search := self._stoppable.get(key):
            search.stop(STOP_REASON_CANCELLED)
        return search is not None

    async def sweep(self, request: SweepRequest, timeout: float | None = None) -> AsyncGenerator[SweepResponse, None]:
        """Yields each point, then the result. Each point waits for a worker anew, so other callers get their turn."""
        margin = _deadline_margin(timeout or 0)
        deadline = None if timeout is None else time.monotonic() + timeout - margin
        await self._validate(request)
        sweep = Sweep(request)
        for point in sweep.points:
            yield SweepResponse(point=point)
        for step in sweep.steps():
            if sweep.record(point := await self._solve_point(step, deadline, patience=margin / 2)):
                yield SweepResponse(point=point)
        yield SweepResponse(result=sweep.result())

    def save_station(
        self, request: SaveStationRequest, timeout: float | None = None
    ) -> AsyncGenerator[SaveStationResponse, None]:
        return self._ask(request, Saver, SaveStationResponse, timeout)

    def staff(self, request: StaffRequest, timeout: float | None = None) -> AsyncGenerator[StaffResponse, None]:
        return self._ask(request, Staffer, StaffResponse, timeout)

    def train(self, request: TrainRequest, timeout: float | None = None) -> AsyncGenerator[TrainResponse, None]:
        return self._ask(request, Trainer, TrainResponse, timeout)

    async def _ask(
        self,
        request: Asked,
        pose: Callable[[Asked], Question[Any]],
        respond: Callable[..., Response],
        timeout: float | None,
    ) -> AsyncGenerator[Response, None]:
        """Yields what is known whenever that changes, then the result. Each step waits for a worker anew."""
        margin = _deadline_margin(timeout or 0)
        deadline = None if timeout is None else time.monotonic() + timeout - margin
        await self._validate(request)
        _fit_time_limit(request, deadline)
        question = pose(request)
        steps, sent = question.steps(), question.so_far()
        while (step := await asyncio.to_thread(next, steps, None)) is not None:
            if (so_far := question.so_far()) != sent:
                yield respond(so_far=(sent := so_far))
            if isinstance(step, EvaluateRequest):
                question.record(await self._check_point(step, deadline))
            else:
                question.record(await self._solve_point(step, deadline, patience=margin / 2))
        yield respond(result=question.answer())

    async def trade_off(
        self, request: TradeOffRequest, timeout: float | None = None
    ) -> AsyncGenerator[TradeOffResponse, None]:
        """Yields each point as it is found, then the result. Each search waits for a worker anew."""
        margin = _deadline_margin(timeout or 0)
        deadline = None if timeout is None else time.monotonic() + timeout - margin
        await self._validate(request)
        _fit_time_limit(request.options, deadline)
        trade_off = await asyncio.to_thread(TradeOff, request)
        for step in trade_off.steps():
            if point := trade_off.record(await self._solve_point(step, deadline, patience=margin / 2)):
                yield TradeOffResponse(point=point)
        yield TradeOffResponse(result=trade_off.result())

    async def _solve_point(self, step: Step, deadline: float | None, patience: float) -> Result:
        try:
            async with asyncio.timeout(None if deadline is None else deadline - time.monotonic()):
                search = await self._pool.solve(*step)
        except TimeoutError:
            return Result(stop_reason=STOP_REASON_DEADLINE)
        try:
            if deadline is not None:
                search.stop_after(deadline - time.monotonic(), STOP_REASON_DEADLINE, patience)
            [result] = [event.result async for event in search.events() if event.HasField("result")]
            return result
        finally:
            search.stop(STOP_REASON_CANCELLED)

    async def _check_point(self, request: EvaluateRequest, deadline: float | None) -> Evaluation | Result:
        try:
            async with asyncio.timeout(None if deadline is None else deadline - time.monotonic()):
                return await self._pool.evaluate(request)
        except TimeoutError:
            return Result(stop_reason=STOP_REASON_DEADLINE)

    async def evaluate(self, request: EvaluateRequest) -> Evaluation:
        await self._validate(request)
        return await self._pool.evaluate(request)

    async def sequence(self, request: SequenceRequest, timeout: float | None = None) -> LaunchOrder:
        """Answers before `timeout` seconds pass, with the best order so far if need be."""
        stop_at = None if timeout is None else time.monotonic() + timeout - _deadline_margin(timeout)
        try:
            async with asyncio.timeout(timeout):
                await self._validate(request)
                return await self._pool.sequence(request, stop_at)
        except TimeoutError:
            raise DeadlineExceededError("the deadline passed before there was a launch order") from None

    async def simulate(
        self, request: SimulateRequest, timeout: float | None = None
    ) -> AsyncGenerator[SimulateResponse, None]:
        """Yields the estimate so far, and the result before `timeout` seconds pass. Closing it stops the run."""
        stop_at = None if timeout is None else time.monotonic() + timeout - _deadline_margin(timeout)
        latest, changed = SimulateResponse(), asyncio.Event()
        log_line_of(request.line)  # The task below has a context of its own.

        def hear(event: SimulateResponse) -> None:
            nonlocal latest
            latest = event
            changed.set()

        async def answer() -> SimulateResponse:
            try:
                async with asyncio.timeout(timeout):
                    await self._validate(request)
                    return SimulateResponse(result=await self._pool.simulate(request, stop_at, hear))
            except TimeoutError:
                raise DeadlineExceededError("the deadline passed before there was an estimate") from None
            finally:
                changed.set()

        running = asyncio.create_task(answer())
        try:
            while not running.done() and await changed.wait() and not running.done():
                changed.clear()
                yield latest
            yield running.result()
        finally:
            running.cancel()

    async def validate(self, request: JobRequest) -> None:
        """For a job, which will run later, so however busy the workers are."""
        await self._validate(request, needs_room=False)

    async def _validate(self, request: AnyRequest, needs_room: bool = True) -> None:
        """Refuses bad input without making it wait for a worker. Takes the features rule out of the request."""
        check = _CHECKS[type(request)]
        log_line_of(request.line)
        unmark(request.line)
        locate_tools(request.line, plan_of(request))
        if request.ByteSize() <= _SMALL_REQUEST_BYTES:
            check(request)
            return
        # Here and now, so that input past a limit does not wait behind other large requests.
        _check_sizes(request)
        async with self._validating.turn():
            if needs_room:
                self._pool.admission.check_room()
            await asyncio.to_thread(check, request)


def _check_sizes(request: AnyRequest) -> None:
    if isinstance(request, SolveRequest | TradeOffRequest):
        faults = list(size_faults(request.line, request.starting_plan, "starting_plan"))
    elif isinstance(request, SweepRequest):
        faults = list(size_faults(request.line, Assignment(), ""))
    else:
        faults = list(size_faults(request.line, request.assignment, "assignment"))
    if faults:
        raise InvalidInputError(faults)


def _fit_time_limit(options: SolveOptions | QuestionRequest, deadline: float | None) -> None:
    """Steps take shares of the limit, so under a nearer deadline the first would leave nothing to the others."""
    if deadline is not None:
        left = round(max(deadline - time.monotonic(), 0.001), 3)
        options.time_limit_seconds = min(options.time_limit_seconds or SHARED_SECONDS, left)


def _deadline_margin(seconds_left: float) -> float:
    """The time kept back for the search to stop and for its result to travel."""
    return min(max(seconds_left / 10, 0.3), 2.0, seconds_left / 2)
