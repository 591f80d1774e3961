"""Keeps foreign web pages from driving the server through a visitor's browser."""

import ipaddress
import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from taktline_service.server.settings import Settings
from taktline_service.server.web.refusals import refusal

_HOST = re.compile(r"(?:\[([^\]]+)\]|([^:]+))(?::\d+)?")
_ON_EVERY_ANSWER = {
    "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "no-store",
    "vary": "Origin",
}
_PREFLIGHT = {
    "access-control-allow-methods": "GET, POST, PATCH, DELETE",
    "access-control-allow-headers": "Authorization, Content-Type, Last-Event-ID, Taktline-Solve-Id, Traceparent",
    "access-control-max-age": "600",
}


class OriginGuard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._origins = settings.listed_origins
        self._hosts = {"localhost", settings.host.lower(), *settings.listed_hosts}
        # A page that points its own name at this server still lacks a token, and fails the TLS handshake.
        self._any_host = bool(settings.tokens or settings.tls_client_ca) or "*" in self._hosts

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        origin = headers.get("origin", "").lower()

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                answer = MutableHeaders(scope=message)
                for name, value in _ON_EVERY_ANSWER.items():
                    answer.setdefault(name, value)
                if origin in self._origins:
                    answer["access-control-allow-origin"] = origin
                    answer["access-control-allow-credentials"] = "true"
                    answer["access-control-expose-headers"] = "Content-Disposition, Retry-After"
            await send(message)

        await self._choose(scope, headers, origin)(scope, receive, send_with_headers)

    def _choose(self, scope: Scope, headers: Headers, origin: str) -> ASGIApp:
        host = headers.get("host", "").lower()
        if not self._is_our_host(host):
            message = f"this server has no tokens and is not known as {host[:200]!r}; list the name in --http-hosts"
            return refusal(403, "HOST_NOT_ALLOWED", message)
        if origin in self._origins:
            return Response(status_code=204, headers=_PREFLIGHT) if scope["method"] == "OPTIONS" else self._app
        if origin:
            # A proxy may have added TLS, but none takes it away.
            allowed = origin in (f"https://{host}", f"{scope['scheme']}://{host}")
        else:
            # Images, scripts and frames name no origin. A link that someone follows is welcome.
            is_foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site")
            allowed = not is_foreign or (scope["method"] == "GET" and headers.get("sec-fetch-dest") == "document")
        if allowed:
            return self._app
        message = f"pages from {origin[:200] or 'other origins'} may not call this server; see --http-origins"
        return refusal(403, "ORIGIN_NOT_ALLOWED", message)

    def _is_our_host(self, host: str) -> bool:
        match = _HOST.fullmatch(host)
        name = (match[1] or match[2]).removesuffix(".") if match else ""
        if self._any_host or name in self._hosts:
            return True
        try:
            ipaddress.ip_address(name)  # Only a name can be pointed somewhere else after its page has loaded.
        except ValueError:
            return False
        return True
