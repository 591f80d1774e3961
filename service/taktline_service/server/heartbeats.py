"""Keeps a waiting or quiet RPC from looking dead to a proxy."""

import asyncio
import contextlib
import time
from typing import Any, Self

import grpc
from google.protobuf.message import Message

from taktline.v1.jobs_pb2 import WatchJobResponse, WatchJobsResponse
from taktline.v1.roster_pb2 import StaffResponse, TrainResponse
from taktline.v1.saving_pb2 import SaveStationResponse
from taktline.v1.simulating_pb2 import SimulateResponse
from taktline.v1.solving_pb2 import Progress, SolveResponse, SweepResponse, TradeOffResponse

# Until it has a call's headers, nginx does not count the connection's pings as signs of life. They are not sent at
# once, since gRPC's own retries apply only to a call that has had none.
_HEADERS_SECONDS = 3.0
_QUIET_SECONDS = 20.0
_ENDING_IN_A_RESULT: dict[str, type[Message]] = {
    "Sweep": SweepResponse,
    "SaveStation": SaveStationResponse,
    "TradeOff": TradeOffResponse,
    "Simulate": SimulateResponse,
    "Staff": StaffResponse,
    "Train": TrainResponse,
}


def heartbeat_for(method: str, asked: bool) -> Message | None:
    """A message that tells the method's callers nothing new, if it has one."""
    if method == "Solve":
        return SolveResponse(progress=Progress())
    if method in _ENDING_IN_A_RESULT:
        return _ENDING_IN_A_RESULT[method]()
    if method == "WatchJobs":
        return WatchJobsResponse()
    # A watcher that has not asked would take it for an event, and start again from sequence number 0.
    return WatchJobResponse() if method == "WatchJob" and asked else None


class Heartbeats:
    """Inside its block, a slow call sends its headers early, and a quiet stream sends `heartbeat`."""

    def __init__(self, context: grpc.aio.ServicerContext[Any, Any], heartbeat: Message | None) -> None:
        self._context = context
        self._heartbeat = heartbeat
        self._writing = asyncio.Lock()
        self._has_written = False
        self._quiet_since = time.monotonic()

    async def __aenter__(self) -> Self:
        self._beating = asyncio.create_task(self._beat())
        return self

    async def __aexit__(self, *_: object) -> None:
        try:
            async with self._writing:  # The call's status must not overtake a write.
                pass
        finally:
            self._beating.cancel()
            del self._beating  # Its exception leads back here, and that cycle would keep the call's buffers.

    async def write(self, response: Message) -> None:
        if isinstance(response, SolveResponse) and isinstance(self._heartbeat, SolveResponse):
            self._heartbeat.progress.CopyFrom(response.progress)
            if response.HasField("result"):
                self._heartbeat = None
        elif type(response) in _ENDING_IN_A_RESULT.values() and response.HasField("result"):
            self._heartbeat = None
        async with self._writing:
            await self._write(response)

    async def _write(self, response: Message) -> None:
        self._has_written = True
        await self._context.write(response)
        self._quiet_since = time.monotonic()

    async def _beat(self) -> None:
        await asyncio.sleep(_HEADERS_SECONDS)
        with contextlib.suppress(grpc.aio.BaseError):  # The caller has left, and the handler will hear of it.
            async with self._writing:
                if not self._has_written:
                    await self._context.send_initial_metadata(())
            while self._heartbeat is not None:
                await asyncio.sleep(self._quiet_since + _QUIET_SECONDS - time.monotonic())
                async with self._writing:
                    if self._heartbeat is not None and time.monotonic() >= self._quiet_since + _QUIET_SECONDS:
                        await self._write(self._heartbeat)
