"""Answers a job's `Question` on the workers. Each step waits for a worker anew, so that calls get their turn."""

import asyncio
import time
from collections.abc import Callable
from typing import Any

import structlog
from google.protobuf.message import Message

from taktline.errors import ServerError, TaktlineError, UnavailableError
from taktline.v1.jobs_pb2 import Answer, Question
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.simulating_pb2 import SimulateRequest
from taktline.v1.solving_pb2 import (
    STOP_REASON_SHUTDOWN,
    STOP_REASON_UNSPECIFIED,
    EvaluateRequest,
    Progress,
    Result,
    StopReason,
)
from taktline_service.what_if.roster import Staffer, Trainer
from taktline_service.what_if.save_station import Saver
from taktline_service.what_if.steps import SHARED_SECONDS, Step
from taktline_service.what_if.sweep import Sweep
from taktline_service.what_if.trade_off import TradeOff
from taktline_service.workers.pool import Pool
from taktline_service.workers.worker import Worker

# By their fields in `Question`: what gives the steps, and what gives the answer so far. A worker answers the others.
_IN_STEPS: dict[str, tuple[Callable[[Any], Any], Callable[[Any], Message]]] = {
    "sweep": (Sweep, Sweep.result),
    "trade_off": (TradeOff, TradeOff.result),
    "save_station": (Saver, Saver.answer),
    "staff": (Staffer, Staffer.answer),
    "train": (Trainer, Trainer.answer),
}
_DEFAULT_SEQUENCE_SECONDS = 10.0  # as `SequenceRequest` states

log = structlog.get_logger()


class Asking:
    """`best` is an answer that is not stored yet. `stored` is that of earlier attempts, which ran for `seconds`."""

    def __init__(self, pool: Pool, question: Question, stored: Answer | None, seconds: float) -> None:
        self.best: Answer | None = None
        self._pool = pool
        self._kind = str(question.WhichOneof("kind"))
        self._request = getattr(question, self._kind)
        self._stored, self._earlier_seconds = stored, seconds
        self._sweep: Sweep | None = None
        self._began = time.monotonic()
        self._stopped: asyncio.Future[StopReason] = asyncio.get_running_loop().create_future()
        self.outcome = asyncio.create_task(self._answer())

    def stop(self, reason: StopReason) -> None:
        if not self._stopped.done():
            self._stopped.set_result(reason)

    def progress(self) -> Progress:
        elapsed = time.monotonic() - self._began
        if self._sweep is not None:
            return Progress(elapsed_seconds=elapsed, fraction_done=len(self._sweep.points) / self._sweep.size)
        if self._kind == "sweep":
            return Progress(elapsed_seconds=elapsed)
        default = _DEFAULT_SEQUENCE_SECONDS if self._kind == "sequence" else SHARED_SECONDS
        limit = getattr(self._request, "options", self._request).time_limit_seconds or default
        return Progress(elapsed_seconds=elapsed, fraction_done=min(elapsed / limit, 1))

    async def _answer(self) -> "StopReason | TaktlineError":
        """Gives what interrupted it, if anything did."""
        try:
            answer = await (self._take_steps() if self._kind in _IN_STEPS else self._ask_worker())
        except TaktlineError as error:
            return error
        except Exception:
            log.exception("question failed")
            return ServerError("the server failed on this request; its log has the cause")
        interruption = self._interruption()
        if answer is not None:
            self._learn(answer, is_final=not interruption)
        return interruption

    def _interruption(self) -> StopReason:
        if self._stopped.done():
            return self._stopped.result()
        return STOP_REASON_SHUTDOWN if self._pool.admission.closed else STOP_REASON_UNSPECIFIED

    def _learn(self, answer: Message, *, is_final: bool = False) -> None:
        """A question that has started again knows less than the stored answer, until it has run for as long."""
        has_caught_up = self._sweep is not None or time.monotonic() - self._began >= self._earlier_seconds
        if is_final or self._stored is None or has_caught_up:
            self.best = Answer(**{self._kind: answer})  # type: ignore[arg-type]

    async def _take_steps(self) -> Message:
        pose, answer_of = _IN_STEPS[self._kind]
        question = await asyncio.to_thread(pose, self._request)
        if isinstance(question, Sweep):
            question.resume((self._stored or Answer()).sweep.points, self._earlier_seconds)
            self._sweep = question
        steps, known = question.steps(), answer_of(question)
        while True:
            step, answer = await asyncio.to_thread(lambda: (next(steps, None), answer_of(question)))
            if step is None:
                return answer
            if answer != known:
                self._learn(known := answer)
            question.record(await self._take_step(step))

    async def _take_step(self, step: Step | EvaluateRequest) -> Result | Evaluation:
        if (worker := await self._worker()) is None:
            return Result(stop_reason=self._interruption())
        if isinstance(step, EvaluateRequest):
            return await self._pool.evaluate(step, worker)
        search = self._pool.start(worker, *step)
        await self._until_stopped(search.task)
        if self._stopped.done():
            search.stop(self._stopped.result())
        [result] = [event.result async for event in search.events() if event.HasField("result")]
        return result

    async def _ask_worker(self) -> Message | None:
        request: SequenceRequest | SimulateRequest = self._request
        if (worker := await self._worker()) is None:
            return None
        if isinstance(request, SequenceRequest):
            return await self._pool.sequence(request, None, worker, self._stopped)
        return await self._pool.simulate(request, None, lambda event: self._learn(event.so_far), worker, self._stopped)

    async def _worker(self) -> Worker | None:
        """None after an interruption."""
        if self._interruption():
            return None
        taking = asyncio.create_task(self._pool.admission.take(bounded=False))
        await self._until_stopped(taking)
        try:
            return None if taking.cancel() else taking.result()
        except UnavailableError:
            return None

    async def _until_stopped(self, task: asyncio.Future[Any]) -> None:
        await asyncio.wait([task, self._stopped], return_when=asyncio.FIRST_COMPLETED)
