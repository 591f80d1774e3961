"""The scenario calls over HTTP, and the files of a scenario, stored or not."""

from functools import partial

from starlette.responses import Response
from starlette.routing import Route

from taktline.v1 import scenarios_pb2 as messages
from taktline_service.scenarios.service import Scenarios
from taktline_service.server.web import scenario_work
from taktline_service.server.web.downloads import DOWNLOADS, Download
from taktline_service.server.web.encoding import json_response
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.parsing import parse_body, parse_parameters
from taktline_service.server.web.refusals import invalid


def scenario_routes(gateway: Gateway, scenarios: Scenarios, file_workers: FileWorkers) -> list[Route]:
    async def create(call: Call) -> Response:
        request = await parse_body(call, messages.CreateScenarioRequest, file_workers)
        scenario = await scenarios.create(call.caller, request)
        return await json_response(messages.CreateScenarioResponse(scenario=scenario))

    async def list_page(call: Call) -> Response:
        request = parse_parameters(call.request.query_params, messages.ListScenariosRequest())
        return await json_response(await scenarios.list_page(call.caller, request))

    async def get(call: Call) -> Response:
        return await json_response(messages.GetScenarioResponse(scenario=await scenarios.get(call.caller, _id(call))))

    async def update(call: Call) -> Response:
        request = await parse_body(call, messages.UpdateScenarioRequest, file_workers)
        if request.scenario.id not in ("", _id(call)):
            raise invalid("scenario.id", "the body and the URL name different scenarios")
        request.scenario.id = _id(call)
        scenario = await scenarios.update(call.caller, request)
        return await json_response(messages.UpdateScenarioResponse(scenario=scenario))

    async def delete(call: Call) -> Response:
        await scenarios.delete(call.caller, _id(call), call.request.query_params.get("etag", ""))
        return await json_response(messages.DeleteScenarioResponse())

    async def export(download: Download, call: Call) -> Response:
        if "id" in call.request.path_params:
            scenario = await scenarios.get(call.caller, _id(call))
        else:
            scenario = await parse_body(call, messages.Scenario, file_workers)
        content = await file_workers.run(scenario_work.scenario_file, scenario.SerializeToString(), download.ending)
        return download.response(scenario.name or scenario.request.line.name, content)

    return [
        gateway.route("POST /v1/scenarios", "CreateScenario", create),
        gateway.route("GET /v1/scenarios", "ListScenarios", list_page, "pageSize", "pageToken"),
        gateway.route("GET /v1/scenarios/{id}", "GetScenario", get),
        gateway.route("PATCH /v1/scenarios/{id}", "UpdateScenario", update),
        gateway.route("DELETE /v1/scenarios/{id}", "DeleteScenario", delete, "etag"),
        *(
            gateway.route(f"{start}/{download.path}", download.method, partial(export, download))
            for start in ("GET /v1/scenarios/{id}", "POST /v1")
            for download in DOWNLOADS
        ),
    ]


def _id(call: Call) -> str:
    return str(call.request.path_params["id"])
