"""One search of a question that takes several. The question says what to solve next, and its caller solves it."""

from typing import NamedTuple

from taktline.v1 import solving_pb2 as api
from taktline.v1.plan_pb2 import Plan
from taktline.v1.solving_pb2 import Result, SolveRequest

SHARED_SECONDS = 30.0  # for all the steps of a call that gives no time limit
INTERRUPTIONS = (api.STOP_REASON_CANCELLED, api.STOP_REASON_DEADLINE, api.STOP_REASON_SHUTDOWN)


class Step(NamedTuple):
    request: SolveRequest
    resume_from: Plan | None


def seconds_charged(request: SolveRequest, result: Result, waited: float) -> float:
    """What a step takes from a shared time limit. The rest went on compiling, or on waiting for a worker."""
    searched = result.history[-1].elapsed_seconds if result.history else 0
    return max(searched, min(waited, request.options.time_limit_seconds))
