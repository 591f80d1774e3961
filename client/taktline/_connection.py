"""Where both clients connect and how they prove who they are, and the figures that the server must match."""

import itertools
import os
import random
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from taktline.errors import FieldViolation, InvalidInputError

DEFAULT_PORT = 50051
DEFAULT_ADDRESS = f"127.0.0.1:{DEFAULT_PORT}"
MAX_REQUEST_BYTES = 64 * 2**20
# Servers of every release hang up on a client that pings more often than this.
LEAST_PING_INTERVAL_MS = 10_000
SOLVE_ID_KEY = "taktline-solve-id"
# Sent with any value by a client that passes over an empty `WatchJobResponse`.
HEARTBEATS_KEY = "taktline-heartbeats"
TRACEPARENT_KEY = "traceparent"
TOKEN_PATTERN = re.compile(r"[!-~]+")

File = str | os.PathLike[str]
Traceparent = str | Callable[[], str | None] | None


class Route:
    """A client's addresses and credentials."""

    def __init__(
        self,
        address: str | Sequence[str],
        token: str | None,
        tls: bool,
        tls_ca: File | None,
        tls_cert: File | None,
        tls_key: File | None,
        traceparent: Traceparent = None,
    ) -> None:
        self.addresses = [each.strip() for each in (address.split(",") if isinstance(address, str) else address)]
        if not self.addresses or not all(self.addresses):
            raise _refusal("address", "a server's address is empty; give HOST:PORT")
        if url := next((each for each in self.addresses if each.startswith(("http://", "https://"))), None):
            raise _refusal("address", f"give the server as HOST:PORT, not as the URL {url}")
        if token is not None and not TOKEN_PATTERN.fullmatch(token.strip()):
            raise _refusal("token", "the token must be one word of printable ASCII characters")
        if (tls_cert is None) != (tls_key is None):
            raise _refusal("tls_cert", "a client certificate and its key must be given together")
        self.metadata = [(HEARTBEATS_KEY, "1")]
        if token is not None:
            self.metadata.append(("authorization", f"Bearer {token.strip()}"))
        # In the order of grpc.ssl_channel_credentials.
        pems = (_read_pem("tls_ca", tls_ca), _read_pem("tls_key", tls_key), _read_pem("tls_cert", tls_cert))
        self.pems = pems if tls or any(pems) else None
        self.closed = False
        self._traceparent = traceparent
        # Starts anywhere, so that clients that make one call each also spread.
        self.turns = itertools.count(random.SystemRandom().randrange(len(self.addresses)))

    def call_metadata(self) -> list[tuple[str, str]]:
        """For a call that begins now. A traceparent that gRPC cannot carry is as invalid as any, and is left out."""
        given = self._traceparent() if callable(self._traceparent) else self._traceparent
        traceparent = (given or "").strip()
        return self.metadata + [(TRACEPARENT_KEY, traceparent)] * bool(TOKEN_PATTERN.fullmatch(traceparent))


def channel_options(address: str) -> list[tuple[str, int | str]]:
    options: list[tuple[str, int | str]] = [
        # Spreads calls over all the replicas that a name resolves to.
        ("grpc.lb_policy_name", "round_robin"),
        # Notices a frozen server. Which of the two timeouts applies depends on gRPC's release.
        ("grpc.keepalive_time_ms", LEAST_PING_INTERVAL_MS + 1000),
        ("grpc.keepalive_timeout_ms", 10_000),
        ("grpc.http2.ping_timeout_ms", 10_000),
        ("grpc.http2.max_pings_without_data", 0),
        # gRPC's own backoff grows to two minutes, long after a restarted server is back.
        ("grpc.initial_reconnect_backoff_ms", 200),
        ("grpc.max_reconnect_backoff_ms", 1000),
        # Despite its name, the time allowed for connecting. A frozen server still accepts, and then says nothing.
        ("grpc.min_reconnect_backoff_ms", 10_000),
        # Its own 30 s between look-ups would outlast a rolling restart.
        ("grpc.dns_min_time_between_resolutions_ms", 1000),
        # The plan of a large line with many models is over the default of 4 MB.
        ("grpc.max_receive_message_length", -1),
    ]
    if address.rsplit(":", 1)[0] in ("localhost", "127.0.0.1", "[::1]"):
        # gRPC would send even these to a plant's HTTP proxy.
        options.append(("grpc.enable_http_proxy", 0))
    return options


def _read_pem(field: str, path: File | None) -> bytes | None:
    if path is None:
        return None
    if "-----BEGIN " in str(path):  # It may be a private key, which no message must repeat.
        raise _refusal(field, f"{field} must be the path of a PEM file, not its contents")
    try:
        pem = Path(path).read_bytes()
    except OSError as error:
        raise _refusal(field, f"cannot read {path}: {error.strerror}") from None
    if b"-----BEGIN " not in pem:
        raise _refusal(field, f"{path} is not a PEM file")
    return pem


def _refusal(field: str, description: str) -> InvalidInputError:
    return InvalidInputError([FieldViolation(field, description)])
