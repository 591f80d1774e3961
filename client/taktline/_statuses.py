"""How exceptions travel as gRPC statuses. Both directions are here so that they stay in step."""

import re
from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple

import grpc
from google.protobuf.message import DecodeError
from google.rpc import error_details_pb2, status_pb2

from taktline._connection import MAX_REQUEST_BYTES
from taktline._features import KNOWN, METADATA_KEY
from taktline.errors import (
    AbortedError,
    AlreadyExistsError,
    BusyError,
    DeadlineExceededError,
    FailedPreconditionError,
    FieldViolation,
    InvalidInputError,
    NotFoundError,
    PermissionDeniedError,
    ServerError,
    TaktlineError,
    UnauthenticatedError,
    UnavailableError,
)

DETAILS_KEY = "grpc-status-details-bin"

# Clients turn trailers of over 8 KB into another error, and encoding inflates these on the way.
_MESSAGE_BYTES, _LONE_MESSAGE_BYTES = 400, 1400  # With violations beside it, and without.
_VIOLATIONS_BYTES = 4000
_DESCRIPTION_BYTES = 2000
_FIELD_BYTES = 200

_REFUSALS: dict[grpc.StatusCode, type[ServerError]] = {
    grpc.StatusCode.UNAUTHENTICATED: UnauthenticatedError,
    grpc.StatusCode.PERMISSION_DENIED: PermissionDeniedError,
    grpc.StatusCode.NOT_FOUND: NotFoundError,
    grpc.StatusCode.ALREADY_EXISTS: AlreadyExistsError,
    grpc.StatusCode.ABORTED: AbortedError,
    grpc.StatusCode.FAILED_PRECONDITION: FailedPreconditionError,
}
_CODES: dict[type[TaktlineError], grpc.StatusCode] = {
    **{kind: code for code, kind in _REFUSALS.items()},
    InvalidInputError: grpc.StatusCode.INVALID_ARGUMENT,
    BusyError: grpc.StatusCode.RESOURCE_EXHAUSTED,
    UnavailableError: grpc.StatusCode.UNAVAILABLE,
    DeadlineExceededError: grpc.StatusCode.DEADLINE_EXCEEDED,
}


class _Details(NamedTuple):
    info: error_details_pb2.ErrorInfo
    bad_request: error_details_pb2.BadRequest
    retry: error_details_pb2.RetryInfo


def code_of(error: TaktlineError) -> grpc.StatusCode:
    return next((code for kind, code in _CODES.items() if isinstance(error, kind)), grpc.StatusCode.INTERNAL)


def status_of(error: TaktlineError) -> status_pb2.Status:
    """The google.rpc.Status that tells a client of `error`."""
    room = _MESSAGE_BYTES if isinstance(error, InvalidInputError) else _LONE_MESSAGE_BYTES
    status = status_pb2.Status(code=code_of(error).value[0], message=_clip(str(error), room))
    reason = error.reason if isinstance(error, ServerError) else "INVALID_INPUT"
    metadata = {METADATA_KEY: ",".join(KNOWN)} if isinstance(error, InvalidInputError) else None
    status.details.add().Pack(error_details_pb2.ErrorInfo(reason=reason, domain="taktline", metadata=metadata))
    if isinstance(error, InvalidInputError):
        status.details.add().Pack(_bad_request(error.violations))
    if isinstance(error, BusyError):
        status.details.add().Pack(error_details_pb2.RetryInfo(retry_delay=timedelta(seconds=error.retry_after_seconds)))
    return status


def error_of(failure: Any, address: str) -> TaktlineError:
    """The exception for a failed call of either gRPC flavour."""
    code, message = failure.code(), failure.details() or ""
    info, bad_request, retry = _read_details(failure)
    if code == grpc.StatusCode.INVALID_ARGUMENT:
        violations = [FieldViolation(each.field, each.description) for each in bad_request.field_violations]
        return InvalidInputError(violations or [FieldViolation("", message)])
    if code == grpc.StatusCode.RESOURCE_EXHAUSTED and retry.HasField("retry_delay"):
        return BusyError(message, info.reason, retry.retry_delay.ToTimedelta().total_seconds())
    if code == grpc.StatusCode.RESOURCE_EXHAUSTED and "larger than max" in message:
        # gRPC itself refuses these, so they come with no details.
        return too_large(message)
    if not info.reason and re.search(r"status:? 413\b", message):
        description = f"the request is over the size limit of a proxy at {address} (in nginx, client_max_body_size)"
        return InvalidInputError([FieldViolation("", description)])
    if code == grpc.StatusCode.UNAVAILABLE:
        if info.reason:
            return UnavailableError(message, info.reason)
        return UnavailableError(f"cannot reach a Taktline server at {address}: {message}")
    if code == grpc.StatusCode.DEADLINE_EXCEEDED:
        return DeadlineExceededError(f"the server at {address} gave no answer within the timeout")
    if info.reason:
        return _REFUSALS.get(code, ServerError)(message, info.reason)
    if "Data frame with END_STREAM" in message:
        # An error page, whose HTTP status gRPC loses if the request is still being sent.
        message += "; a proxy may have refused the request for its size (in nginx, client_max_body_size)"
    return ServerError(f"the call to {address} failed with {code.name}: {message}", code.name)


def lacking_features(failure: Any, needed: Sequence[str]) -> list[str]:
    """Those that the server does not know. Its list of problems cannot tell, since that may be cut short."""
    info = _read_details(failure).info
    known = info.metadata.get(METADATA_KEY, "").split(",")
    return [name for name in needed if name not in known] if info.reason == "INVALID_INPUT" else []


def too_large(sizes: str) -> InvalidInputError:
    description = f"the request is over the server's size limit of {MAX_REQUEST_BYTES >> 20} MiB: {sizes}"
    return InvalidInputError([FieldViolation("", description)])


def _read_details(failure: Any) -> _Details:
    details = _Details(error_details_pb2.ErrorInfo(), error_details_pb2.BadRequest(), error_details_pb2.RetryInfo())
    encoded = next((value for key, value in failure.trailing_metadata() or () if key == DETAILS_KEY), b"")
    try:
        for packed in status_pb2.Status.FromString(encoded).details:
            for detail in details:
                packed.Unpack(detail)  # Does nothing unless the types match.
    except DecodeError:
        pass  # The code and the message still say what happened.
    return details


def _bad_request(violations: Sequence[FieldViolation]) -> error_details_pb2.BadRequest:
    detail = error_details_pb2.BadRequest()
    for index, (field, description) in enumerate(violations):
        last = detail.field_violations.add(
            field=_clip(field, _FIELD_BYTES), description=_clip(description, _DESCRIPTION_BYTES)
        )
        if detail.ByteSize() > _VIOLATIONS_BYTES:
            last.field, last.description = "", f"and {len(violations) - index} more, left out for lack of room"
            break
    return detail


def _clip(text: str, size: int) -> str:
    encoded = text.encode(errors="replace")
    return encoded[:size].decode(errors="ignore") + ("..." if len(encoded) > size else "")
