"""The calls on shared lines over HTTP, and the files of a revision."""

from functools import partial
from typing import Any

from google.protobuf import message_factory
from starlette.responses import Response
from starlette.routing import Route

from taktline_service.lines.service import Lines
from taktline_service.server.line_rpcs import METHODS, handler_of
from taktline_service.server.web import line_work
from taktline_service.server.web.downloads import DOWNLOADS, Download
from taktline_service.server.web.encoding import json_response
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.parsing import parse_body, parse_parameters
from taktline_service.server.web.refusals import invalid

# A name in braces is a field of the request.
ROUTES = {
    "ListLines": "GET /v1/lines",
    "GetLine": "GET /v1/lines/{name}",
    "GetApprovedRevision": "GET /v1/lines/{name}/approved",
    "ListRevisions": "GET /v1/lines/{name}/revisions",
    "ProposeRevision": "POST /v1/lines/{name}/revisions",
    "GetRevision": "GET /v1/lines/{name}/revisions/{number}",
    "ApproveRevision": "POST /v1/lines/{name}/revisions/{number}/approve",
    "RestoreRevision": "POST /v1/lines/{name}/revisions/{number}/restore",
}


def line_routes(gateway: Gateway, lines: Lines, file_workers: FileWorkers) -> list[Route]:
    async def ask(method: str, call: Call) -> Any:
        kind = message_factory.GetMessageClass(METHODS[method].input_type)
        has_body = call.request.method == "POST" and call.body
        request = await parse_body(call, kind, file_workers) if has_body else kind()
        for field, value in parse_parameters(
            {**call.request.query_params, **call.request.path_params}, kind()
        ).ListFields():
            if getattr(request, field.name) not in (field.default_value, value):
                raise invalid(field.name, f"the body and the URL differ in their {field.name}")
            setattr(request, field.name, value)
        return await handler_of(lines, method)(call.caller, request)

    async def answer(method: str, call: Call) -> Response:
        return await json_response(await ask(method, call))

    async def export(method: str, download: Download, call: Call) -> Response:
        revision = (await ask(method, call)).revision
        content = await file_workers.run(line_work.revision_file, revision.SerializeToString(), download.ending)
        return download.response(f"{revision.name[:40]}-revision-{revision.number}", content)

    return [
        *(
            gateway.route(route, method, partial(answer, method), *("pageSize", "pageToken") * ("List" in method))
            for method, route in ROUTES.items()
        ),
        *(
            gateway.route(f"{ROUTES[method]}/{download.path}", download.method, partial(export, method, download))
            for method in ("GetRevision", "GetApprovedRevision")
            for download in DOWNLOADS
        ),
    ]
