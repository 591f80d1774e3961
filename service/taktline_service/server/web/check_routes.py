"""The checks that a planner waits for while editing a plan. They wait neither for a search nor for a report."""

import contextlib

from starlette.responses import Response
from starlette.routing import Route

from taktline.errors import ServerError
from taktline.v1.solving_pb2 import EvaluateRequest, EvaluateResponse
from taktline_service.server.balancer import Balancer
from taktline_service.server.web import check_work
from taktline_service.server.web.encoding import json_response
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.parsing import parse_body

# A larger body takes seconds, and would hold up the quick ones.
_QUICK_BYTES = 8 * 2**20


def check_routes(gateway: Gateway, balancer: Balancer, file_workers: FileWorkers) -> list[Route]:
    # Starting a process takes longer than a check. So one stays through a planner's pauses, and finishes a check
    # that the page no longer wants.
    check_workers = FileWorkers(at_once=1, idle_seconds=3600, patience_seconds=2)

    async def evaluate(call: Call) -> Response:
        if len(call.body) <= _QUICK_BYTES:
            with contextlib.suppress(ServerError):  # Too many wait, or it is too much work: a search worker can do it.
                if answer := await check_workers.run(check_work.evaluate_settled, call.body):
                    return Response(answer, media_type="application/json")
        request = await parse_body(call, EvaluateRequest, file_workers)
        return await json_response(EvaluateResponse(evaluation=await balancer.evaluate(request)))

    def workers_for(call: Call) -> FileWorkers:
        return check_workers if len(call.body) <= _QUICK_BYTES else file_workers

    async def check(call: Call) -> Response:
        answer = await workers_for(call).run(check_work.check_edit, call.body, "shortest" in call.request.query_params)
        return Response(answer, media_type="application/json")

    async def places(call: Call) -> Response:
        task = call.request.query_params.get("task", "")
        answer = await workers_for(call).run(check_work.find_places, call.body, task)
        return Response(answer, media_type="application/json")

    return [
        gateway.route("POST /v1/evaluate", "Evaluate", evaluate),
        gateway.route("POST /page/check", "CheckEdit", check, "shortest"),
        gateway.route("POST /page/places", "FindPlaces", places, "task"),
    ]
