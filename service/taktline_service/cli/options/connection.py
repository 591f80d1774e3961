"""The options that say how to reach a server, and a search run there."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from taktline._connection import DEFAULT_ADDRESS
from taktline.errors import FieldViolation, InvalidInputError, ServerError
from taktline.v1.solving_pb2 import Result, SolveRequest
from taktline_service.cli.views.progress import ProgressView

if TYPE_CHECKING:
    from taktline import Client


def _option(flag: str, metavar: str | None, help: str, envvar: str | None = None) -> Any:
    return typer.Option(flag, metavar=metavar, help=help, envvar=envvar, rich_help_panel="Server")


@dataclass(frozen=True)
class Connection:
    server: Annotated[
        str | None, _option("--server", "HOST:PORT", "Use this server. Separate several replicas with commas.")
    ] = None
    token: Annotated[
        str | None, _option("--token", "TOKEN", "A bearer token. Others can see a flag.", "TAKTLINE_TOKEN")
    ] = field(default=None, repr=False)
    token_file: Annotated[
        Path | None,
        _option("--token-file", "FILE", "A file that holds the token. It wins over --token.", "TAKTLINE_TOKEN_FILE"),
    ] = None
    tls: Annotated[bool, _option("--tls", None, "Use TLS, trusting the usual authorities.")] = False
    tls_ca: Annotated[Path | None, _option("--tls-ca", "FILE", "Use TLS, trusting this authority.")] = None
    tls_cert: Annotated[Path | None, _option("--tls-cert", "FILE", "Your certificate, for mutual TLS.")] = None
    tls_key: Annotated[Path | None, _option("--tls-key", "FILE", "Its private key.")] = None
    traceparent: Annotated[
        str | None, _option("--traceparent", "TEXT", "A W3C trace context, for the server's logs.", "TRACEPARENT")
    ] = None

    def client(self) -> "Client":
        # Imported here so that a solve in this process starts without gRPC.
        from taktline import Client

        return Client(
            DEFAULT_ADDRESS if self.server is None else self.server,
            token=self._read_token(),
            tls=self.tls,
            tls_ca=self.tls_ca,
            tls_cert=self.tls_cert,
            tls_key=self.tls_key,
            traceparent=self.traceparent,
        )

    def _read_token(self) -> str | None:
        if self.token_file is None:
            return self.token
        try:
            return self.token_file.read_text(encoding="utf-8-sig", errors="replace")
        except OSError as error:
            # Not named, since the token itself may have been given in its place.
            description = f"cannot read the token file: {error.strerror}"
            raise InvalidInputError([FieldViolation("token_file", description)]) from None


def solve_remotely(connection: Connection, request: SolveRequest) -> tuple[Result, ServerError | None]:
    """Returns the result. If the server fails after sending a plan, returns that plan and the failure."""
    with connection.client() as client, client.stream(request) as events:
        try:
            with suppress(KeyboardInterrupt), ProgressView(waiting=f"Waiting for {connection.server}") as progress:
                for event in events:
                    progress.show(event)
            with suppress(KeyboardInterrupt):  # A second one settles for the last plan received.
                events.stop()
            return events.result(), None
        except ServerError as failure:
            if events.best is None or not events.best.HasField("plan"):
                raise
            return events.best, failure
