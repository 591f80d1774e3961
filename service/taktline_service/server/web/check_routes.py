"""The checks that a planner waits for while editing a plan. They wait neither for a search nor for a report."""

import contextlib

from starlette.responses import Response
from starlette.routing import Route

from taktline.errors import ServerError
from taktline_service.server.web import check_work
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway

# A larger body takes seconds, and would hold up the quick ones.
_QUICK_BYTES = 8 * 2**20


def new_check_workers() -> FileWorkers:
    # Starting a process takes longer than a check. So one stays through a planner's pauses, and finishes a check
    # that the page no longer wants.
    return FileWorkers(at_once=1, idle_seconds=3600, patience_seconds=2)


async def evaluate_quickly(check_workers: FileWorkers, call: Call) -> Response | None:
    """None if `Evaluate` needs a search worker."""
    if len(call.body) <= _QUICK_BYTES:
        with contextlib.suppress(ServerError):  # Too many wait, or it is too much work.
            if answer := await check_workers.run(check_work.evaluate_settled, call.body):
                return Response(answer, media_type="application/json")
    return None


def check_routes(gateway: Gateway, check_workers: FileWorkers, file_workers: FileWorkers) -> list[Route]:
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
        gateway.route("POST /page/check", "CheckEdit", check, "shortest"),
        gateway.route("POST /page/places", "FindPlaces", places, "task"),
    ]
