"""Joins the routes, behind the guard against foreign pages."""

from functools import partial
from pathlib import Path

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp

from taktline_service.jobs.service import Jobs
from taktline_service.server.services import Servicers
from taktline_service.server.settings import Settings
from taktline_service.server.web.check_routes import check_routes, evaluate_quickly, new_check_workers
from taktline_service.server.web.download_routes import download_routes
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Gateway
from taktline_service.server.web.origins import OriginGuard
from taktline_service.server.web.page_routes import file_route, page_routes
from taktline_service.server.web.refusals import refusal
from taktline_service.server.web.simulation_routes import simulation_routes
from taktline_service.server.web.transcoding import Transcoder
from taktline_service.server.web.unread_bodies import DiscardUnreadBodies


def web_routes(gateway: Gateway, servicers: Servicers, jobs: Jobs) -> list[Route]:
    file_workers, check_workers = FileWorkers(), new_check_workers()
    transcoder = Transcoder(servicers, file_workers)
    return [
        *transcoder.routes(gateway, shortcuts={"Evaluate": partial(evaluate_quickly, check_workers)}),
        file_route("/openapi.json", Path(__file__).with_name("openapi.json"), "application/json"),
        *download_routes(gateway, transcoder, file_workers),
        *check_routes(gateway, check_workers, file_workers),
        *simulation_routes(gateway, file_workers),
        *page_routes(gateway, jobs, file_workers),
    ]


def build_web(settings: Settings, routes: list[Route]) -> ASGIApp:
    app = Starlette(routes=routes, exception_handlers={HTTPException: _no_route})
    app.router.redirect_slashes = False  # Behind a proxy, the server does not know its own URL.
    return DiscardUnreadBodies(OriginGuard(app, settings))


async def _no_route(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    route = f"{request.method} {request.scope['path'][:200]}"
    response = refusal(error.status_code, "NO_SUCH_ROUTE", f"there is no route {route}")
    on_path = (each for each in request.app.routes if each.path_regex.match(request.scope["path"]))
    if verbs := {verb for each in on_path for verb in each.methods}:
        response.headers["allow"] = ", ".join(sorted(verbs))
    return response
