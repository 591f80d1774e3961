"""What a log line says of the request that caused it, also when the work is done later or on another replica."""

import re
import secrets
from collections.abc import Mapping, Sequence

from structlog.contextvars import bind_contextvars, get_contextvars

from taktline.v1.line_pb2 import Line

_TRACEPARENT = re.compile(
    r"(?P<version>(?!ff)[0-9a-f]{2})-(?P<trace_id>(?!0{32})[0-9a-f]{32})-(?!0{16})[0-9a-f]{16}"
    r"-(?P<flags>[0-9a-f]{2})(?P<rest>-.*)?"
)
_KNOWN_FLAGS = 0b11  # Sampled, and a random trace id. The others must not be passed on.
_BASED_ON = re.compile(r"([^@]{1,100})@[0-9]{1,9}")
_CAUSES = ("caller", "trace_id", "trace_flags", "scenario_id", "line")


def log_trace(traceparents: Sequence[str]) -> None:
    """Takes a call's `traceparent` headers. Unless there is just one, and it is valid, W3C says to ignore them."""
    found = _TRACEPARENT.fullmatch(traceparents[0].strip(" \t")) if len(traceparents) == 1 else None
    if found and not (found["version"] == "00" and found["rest"]):  # Only a later version may have more.
        bind_contextvars(trace_id=found["trace_id"], trace_flags=f"{int(found['flags'], 16) & _KNOWN_FLAGS:02x}")


def log_line_of(line: Line) -> None:
    """Names the shared line that it came from, if it did."""
    if found := _BASED_ON.fullmatch(line.based_on):
        bind_contextvars(line=found[1])


def causes() -> dict[str, str]:
    """The fields of this call's log lines that are stored with the work that it leaves behind."""
    return {name: value for name, value in get_contextvars().items() if name in _CAUSES}


def trace_headers(stored_causes: Mapping[str, str]) -> dict[str, str]:
    """For a request of our own, in the same trace."""
    if "trace_id" not in stored_causes:
        return {}
    return {"traceparent": f"00-{stored_causes['trace_id']}-{secrets.token_hex(8)}-{stored_causes['trace_flags']}"}
