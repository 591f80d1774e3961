"""Joins the routes, behind the guard against foreign pages."""

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp

from taktline_service.jobs.service import Jobs
from taktline_service.lines.service import Lines
from taktline_service.scenarios.service import Scenarios
from taktline_service.server.balancer import Balancer
from taktline_service.server.settings import Settings
from taktline_service.server.web.balancer_routes import balancer_routes
from taktline_service.server.web.change_routes import change_routes
from taktline_service.server.web.check_routes import check_routes
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Gateway
from taktline_service.server.web.job_routes import job_routes
from taktline_service.server.web.line_routes import line_routes
from taktline_service.server.web.origins import OriginGuard
from taktline_service.server.web.page_routes import page_routes
from taktline_service.server.web.refusals import refusal
from taktline_service.server.web.scenario_routes import scenario_routes
from taktline_service.server.web.simulation_routes import simulation_routes
from taktline_service.server.web.unread_bodies import DiscardUnreadBodies


def build_web(
    settings: Settings, gateway: Gateway, balancer: Balancer, jobs: Jobs, scenarios: Scenarios, lines: Lines
) -> ASGIApp:
    file_workers = FileWorkers()
    routes = [
        *balancer_routes(gateway, balancer, file_workers),
        *check_routes(gateway, balancer, file_workers),
        *change_routes(gateway, file_workers),
        *job_routes(gateway, jobs, file_workers),
        *scenario_routes(gateway, scenarios, file_workers),
        *line_routes(gateway, lines, file_workers),
        *simulation_routes(gateway, file_workers),
        *page_routes(gateway, jobs, file_workers),
    ]
    app = Starlette(routes=routes, exception_handlers={HTTPException: _no_route})
    app.router.redirect_slashes = False  # Behind a proxy, the server does not know its own URL.
    return DiscardUnreadBodies(OriginGuard(app, settings))


async def _no_route(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    route = f"{request.method} {request.scope['path'][:200]}"
    return refusal(error.status_code, "NO_SUCH_ROUTE", f"there is no route {route}")
