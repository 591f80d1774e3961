"""The searches of `BalancerService` over HTTP."""

import math
from collections.abc import Awaitable, Callable
from contextlib import aclosing
from typing import TypeVar

from google.protobuf.message import Message
from starlette.responses import Response
from starlette.routing import Route

from taktline._connection import SOLVE_ID_KEY
from taktline.v1.roster_pb2 import StaffRequest, TrainRequest
from taktline.v1.saving_pb2 import SaveStationRequest
from taktline.v1.sequencing_pb2 import SequenceRequest, SequenceResponse
from taktline.v1.simulating_pb2 import SimulateRequest
from taktline.v1.solving_pb2 import (
    SolveRequest,
    StopSolveRequest,
    StopSolveResponse,
    SweepRequest,
    TradeOffRequest,
)
from taktline_service.server.balancer import Balancer
from taktline_service.server.web.encoding import json_response
from taktline_service.server.web.events import Events
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.parsing import parse_body
from taktline_service.server.web.refusals import invalid

Request = TypeVar("Request", bound=Message)
_Handler = Callable[[Call], Awaitable[Response | Events]]


def balancer_routes(gateway: Gateway, balancer: Balancer, file_workers: FileWorkers) -> list[Route]:
    async def solve(call: Call) -> Response | Events:
        request = await parse_body(call, SolveRequest, file_workers)
        solve_id = call.request.headers.get(SOLVE_ID_KEY)
        key = (call.caller, solve_id) if solve_id else None
        return await _as_accepted(call, balancer.solve(request, positive_number(call, "timeoutSeconds"), key))

    async def stop_solve(call: Call) -> Response:
        request = await parse_body(call, StopSolveRequest, file_workers)
        return await json_response(StopSolveResponse(found=balancer.stop((call.caller, request.solve_id))))

    def streaming(kind: type[Request], answer: Callable[[Balancer, Request, float | None], Events]) -> _Handler:
        async def handle(call: Call) -> Response | Events:
            request = await parse_body(call, kind, file_workers)
            return await _as_accepted(call, answer(balancer, request, positive_number(call, "timeoutSeconds")))

        return handle

    async def sequence(call: Call) -> Response:
        request = await parse_body(call, SequenceRequest, file_workers)
        launch_order = await balancer.sequence(request, positive_number(call, "timeoutSeconds"))
        return await json_response(SequenceResponse(launch_order=launch_order))

    streams = [
        ("POST /v1/sweep", "Sweep", streaming(SweepRequest, Balancer.sweep)),
        ("POST /v1/save-station", "SaveStation", streaming(SaveStationRequest, Balancer.save_station)),
        ("POST /v1/trade-off", "TradeOff", streaming(TradeOffRequest, Balancer.trade_off)),
        ("POST /v1/simulate", "Simulate", streaming(SimulateRequest, Balancer.simulate)),
        ("POST /v1/staff", "Staff", streaming(StaffRequest, Balancer.staff)),
        ("POST /v1/train", "Train", streaming(TrainRequest, Balancer.train)),
    ]
    return [
        gateway.route("POST /v1/solve", "Solve", solve, "timeoutSeconds"),
        gateway.route("POST /v1/solve/stop", "StopSolve", stop_solve),
        gateway.route("POST /v1/sequence", "Sequence", sequence, "timeoutSeconds"),
        *(gateway.route(*stream, "timeoutSeconds") for stream in streams),
    ]


def positive_number(call: Call, name: str) -> float | None:
    if (text := call.request.query_params.get(name)) is None:
        return None
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 < number < 1e9:
        raise invalid(name, f"{name} is {text[:100]!r}, but must be a number above 0 and below 1,000,000,000")
    return number


async def _as_accepted(call: Call, events: Events) -> Response | Events:
    """The whole stream for a caller who asks for it, and else its last message."""
    if "text/event-stream" in call.request.headers.get("accept", "").lower():
        return events
    async with aclosing(events):
        async for event in events:
            last = event
    return await json_response(last)
