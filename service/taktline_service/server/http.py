"""The HTTP port. Its probes and metrics need no token, certificate or host name, and hold no caller's data."""

import asyncio
import contextlib
import socket
from collections.abc import Callable, Iterator

import uvicorn
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Mount, Route
from starlette.types import ASGIApp
from uvicorn.protocols.http.h11_impl import H11Protocol

from taktline.errors import ServerError
from taktline_service.server.settings import Settings
from taktline_service.server.tls import certificate_name, http_context


def build_app(is_ready: Callable[[], bool], web: ASGIApp) -> Starlette:
    async def healthz(_: Request) -> Response:
        return PlainTextResponse("alive\n")

    async def readyz(_: Request) -> Response:
        return PlainTextResponse("ready\n") if is_ready() else PlainTextResponse("not ready\n", 503)

    async def metrics(_: Request) -> Response:
        return Response(generate_latest(), media_type=CONTENT_TYPE_LATEST)

    probes = [Route("/healthz", healthz), Route("/readyz", readyz), Route("/metrics", metrics)]
    app = Starlette(routes=[*probes, Mount("", web)])
    app.router.default = web  # A mount does not match a path that has a line break.
    return app


class _Protocol(H11Protocol):
    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        # Uvicorn does not pass the peer's certificate on, but copies this into each request's `state`.
        self.app_state = {"certificate_name": certificate_name(transport.get_extra_info("peercert") or {})}


class _Uvicorn(uvicorn.Server):
    @contextlib.contextmanager
    def capture_signals(self) -> Iterator[None]:
        yield  # The port must outlive the signal, to say that the server is not ready.


class HttpServer:
    def __init__(self, settings: Settings, app: Starlette) -> None:
        self._settings = settings
        config = uvicorn.Config(
            app,
            http=_Protocol,
            ws="none",
            lifespan="off",
            log_config=None,
            log_level="warning",
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=1,
        )
        config.load()
        config.ssl = http_context(settings)
        self._server = _Uvicorn(config)

    def start(self) -> str:
        """Starts to listen, and returns the URL."""
        host, port = self._settings.host.strip("[]"), self._settings.chosen_http_port
        shown = f"[{host}]" if ":" in host else host
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            listener = socket.create_server((host, port), family=family, dualstack_ipv6=host == "::")
        except (OSError, ValueError) as error:
            raise ServerError(
                f"cannot listen on {shown}:{port} for HTTP; choose another --http-port: {error}"
            ) from None
        self._serving = asyncio.create_task(self._server.serve([listener]))
        return f"{'https' if self._server.config.ssl else 'http'}://{shown}:{listener.getsockname()[1]}"

    async def stop(self) -> None:
        self._server.should_exit = True
        await self._serving
