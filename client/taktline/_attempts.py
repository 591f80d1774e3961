"""Decides where a call goes, and whether and when it is tried again. Both clients follow it."""

import random
import time
import uuid
from collections.abc import Mapping, Sequence
from typing import Any

import grpc
from google.protobuf.message import Message

from taktline._connection import MAX_REQUEST_BYTES, SOLVE_ID_KEY, Route
from taktline._features import UNSUPPORTED, describe_lack, features_of, marked
from taktline._statuses import error_of, lacking_features, too_large
from taktline.errors import ServerError
from taktline.v1.jobs_pb2_grpc import JobServiceStub
from taktline.v1.revisions_pb2_grpc import LineServiceStub
from taktline.v1.scenarios_pb2_grpc import ScenarioServiceStub
from taktline.v1.solving_pb2 import StopSolveRequest
from taktline.v1.solving_pb2_grpc import BalancerServiceStub

# After each round of all the addresses.
_PAUSES_SECONDS = (0.1, 0.2, 0.4, 0.8)
# A stopping server cancels the calls that it has received but not begun.
_PASSING = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED)
# One address may stand for several replicas, which take calls in turn, and only one of them has the search.
STOP_TRIES = 32
# In an upgrade, older replicas may stand beside newer ones at one address.
OLDER_REPLICA_TRIES = 8
# How long a stopped search may take to send its result, before the last plan received stands for it.
STOP_SECONDS = 30.0
_STOP_CALL_SECONDS = 2.0

Rpcs = Mapping[str, Any]


def rpcs_of(channel: Any) -> Rpcs:
    stubs = (BalancerServiceStub, JobServiceStub, ScenarioServiceStub, LineServiceStub)
    return {name: rpc for stub in stubs for name, rpc in vars(stub(channel)).items()}


class Attempts:
    """The tries of one call. While `persistent` is set, only the timeout ends them."""

    def __init__(self, route: Route, rpcs: Sequence[Rpcs], timeout: float | None) -> None:
        self.persistent = False
        self._route = route
        self._rpcs = rpcs
        self._metadata = route.call_metadata()
        self._deadline = None if timeout is None else time.monotonic() + timeout
        self._index = next(route.turns) % len(rpcs)
        self._failures = 0
        self._older_replicas = 0
        self._method = ""
        self._features: list[str] = []
        self._solve_id = uuid.uuid4().hex

    @property
    def address(self) -> str:
        return self._route.addresses[self._index]

    def start(self, method: str, request: Message) -> Any:
        if self._route.closed:
            raise ServerError("the client is closed", "CANCELLED")
        self._method, self._features, request = method, features_of(request), marked(request)
        # A server or a proxy may just hang up on such a request.
        if request.ByteSize() > MAX_REQUEST_BYTES:
            raise too_large(f"{request.ByteSize()} bytes, where {MAX_REQUEST_BYTES} are allowed")
        timeout = None if self._deadline is None else max(self._deadline - time.monotonic(), 0)
        metadata = self._metadata + ([(SOLVE_ID_KEY, self._solve_id)] if method == "Solve" else [])
        return self._rpcs[self._index][method](request, timeout=timeout, metadata=tuple(metadata))

    def stop_solve(self) -> Any:
        """Starts the call that stops this one's search."""
        if self._route.closed:
            raise ServerError("the client is closed", "CANCELLED")
        request, metadata = StopSolveRequest(solve_id=self._solve_id), tuple(self._metadata)
        return self._rpcs[self._index]["StopSolve"](request, timeout=_STOP_CALL_SECONDS, metadata=metadata)

    def got_through(self) -> None:
        """Notes that a watch has worked, so that a failure from now on is an outage and not a wrong address."""
        self.persistent, self._failures, self._older_replicas = True, 0, 0

    def pause_after(self, failure: Any) -> float:
        """Turns to the next address and returns the seconds to wait first, or raises the call's error."""
        if outdated := self._outdated(failure):
            self._older_replicas += 1
            if self._older_replicas >= OLDER_REPLICA_TRIES * len(self._rpcs):
                raise outdated from None
            self._index = (self._index + 1) % len(self._rpcs)
            return 0
        error = error_of(failure, self.address)
        rounds, place = divmod(self._failures, len(self._rpcs))
        ends_round = place == len(self._rpcs) - 1
        pause = _PAUSES_SECONDS[min(rounds, len(_PAUSES_SECONDS) - 1)] * random.uniform(0.8, 1.2) if ends_round else 0
        # Another replica may have room, but waiting for room is the caller's choice.
        passing = failure.code() in _PASSING or (getattr(error, "reason", "") == "QUEUE_FULL" and not ends_round)
        spent = ends_round and rounds >= len(_PAUSES_SECONDS) and not self.persistent
        late = self._deadline is not None and time.monotonic() + pause >= self._deadline
        if not passing or spent or late or self._route.closed:
            raise error from None
        self._failures += 1
        self._index = (self._index + 1) % len(self._rpcs)
        return pause

    def _outdated(self, failure: Any) -> ServerError | None:
        server = f"the server at {self.address}"
        if failure.code() == grpc.StatusCode.UNIMPLEMENTED:
            message = f"{server} has no call {self._method}: upgrade it, or check that this is Taktline's gRPC port"
            return ServerError(message, "UNIMPLEMENTED")
        lacking = lacking_features(failure, self._features)
        return ServerError(describe_lack(server, lacking), UNSUPPORTED) if lacking else None
