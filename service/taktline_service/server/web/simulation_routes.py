"""The page's calls that take a line as JSON, and then a file to read or an answer to draw."""

from collections.abc import Callable

from starlette.responses import Response
from starlette.routing import Route

from taktline_service.server.web import drawing_work
from taktline_service.server.web import simulation_work as work
from taktline_service.server.web.downloads import WORKBOOK_TYPE
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.parsing import positive_number
from taktline_service.server.web.refusals import invalid


def simulation_routes(gateway: Gateway, file_workers: FileWorkers) -> list[Route]:
    def route(path: str, name: str, do: Callable[[bytes, bytes], bytes], media_type: str = "application/json") -> Route:
        async def answer(call: Call) -> Response:
            size = int(positive_number(call, "lineSize") or 0)
            if not 0 < size <= len(call.body):
                raise invalid("lineSize", "lineSize must say how many of the body's bytes are the line")
            return Response(await file_workers.run(do, call.body[:size], call.body[size:]), media_type=media_type)

        return gateway.route(f"POST /page/{path}", name, answer, "lineSize")

    return [
        route("downtime", "ReadDowntime", work.downtime),
        route("orders", "ReadOrders", work.orders),
        route("simulation", "DrawSimulation", work.simulation_view),
        route("schedule", "DrawSchedule", drawing_work.schedule),
        route("sweep-workbook", "GetSweepWorkbook", drawing_work.sweep_workbook, WORKBOOK_TYPE),
        # Not as HTML, which a browser might show under this origin.
        route("simulation-report", "GetSimulationReport", work.simulation_report, "application/octet-stream"),
        route("sweep-report", "GetSweepReport", drawing_work.sweep_report, "application/octet-stream"),
    ]
