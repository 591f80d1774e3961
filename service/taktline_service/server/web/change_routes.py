"""`ChangeService` over HTTP."""

from starlette.responses import Response
from starlette.routing import Route

from taktline.v1.changes_pb2 import ChangeTasksRequest, ChangeTasksResponse, DiffRequest, DiffResponse
from taktline_service.server.web import change_work
from taktline_service.server.web.encoding import json_response
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.parsing import parse_body


def change_routes(gateway: Gateway, file_workers: FileWorkers) -> list[Route]:
    async def diff(call: Call) -> Response:
        request = await parse_body(call, DiffRequest, file_workers)
        answer = await file_workers.run(change_work.find_diff, request.SerializeToString())
        return await json_response(DiffResponse.FromString(answer))

    async def change_tasks(call: Call) -> Response:
        request = await parse_body(call, ChangeTasksRequest, file_workers)
        answer = await file_workers.run(change_work.take_tasks, request.SerializeToString())
        return await json_response(ChangeTasksResponse.FromString(answer))

    async def take_upload(call: Call) -> Response:
        answer = await file_workers.run(
            change_work.take_upload, call.request.query_params.get("name", "tasks"), call.body
        )
        return Response(answer, media_type="application/json")

    return [
        gateway.route("POST /page/change-tasks", "ChangeTasksUpload", take_upload, "name"),
        gateway.route("POST /v1/diff", "Diff", diff),
        gateway.route("POST /v1/change-tasks", "ChangeTasks", change_tasks),
    ]
