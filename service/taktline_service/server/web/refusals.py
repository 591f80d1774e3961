"""Errors as HTTP answers. The body is the google.rpc.Status that an RPC would give."""

import math

from google.protobuf.json_format import MessageToDict
from google.rpc import code_pb2, error_details_pb2, status_pb2
from starlette.responses import JSONResponse, Response

from taktline._connection import MAX_REQUEST_BYTES
from taktline._statuses import status_of
from taktline.errors import BusyError, FieldViolation, InvalidInputError, ServerError, TaktlineError

_HTTP_STATUSES = {
    code_pb2.INVALID_ARGUMENT: 400,
    code_pb2.FAILED_PRECONDITION: 400,
    code_pb2.UNAUTHENTICATED: 401,
    code_pb2.PERMISSION_DENIED: 403,
    code_pb2.NOT_FOUND: 404,
    code_pb2.ALREADY_EXISTS: 409,
    code_pb2.ABORTED: 409,
    code_pb2.RESOURCE_EXHAUSTED: 429,
    code_pb2.UNAVAILABLE: 503,
    code_pb2.DEADLINE_EXCEEDED: 504,
}


class TooLargeError(InvalidInputError):
    def __init__(self) -> None:
        super().__init__([FieldViolation("", f"the request is over the size limit of {MAX_REQUEST_BYTES >> 20} MiB")])


def invalid(field: str, description: str) -> InvalidInputError:
    return InvalidInputError([FieldViolation(field, description)])


def error_response(error: TaktlineError) -> Response:
    status = status_of(error)
    if isinstance(error, ServerError) and error.best is not None:
        status.details.add().Pack(error.best)
    response = JSONResponse(MessageToDict(status), _HTTP_STATUSES.get(status.code, 500))
    if isinstance(error, TooLargeError):
        # Keeping the connection would mean receiving the rest of the body, however long.
        response.status_code, response.headers["connection"] = 413, "close"
    elif isinstance(error, BusyError):
        response.headers["retry-after"] = str(math.ceil(error.retry_after_seconds))
    elif status.code == code_pb2.UNAUTHENTICATED:
        response.headers["www-authenticate"] = "Bearer"
    return response


def refusal(http_status: int, reason: str, message: str) -> Response:
    """For a request that never becomes a call."""
    code = code_pb2.PERMISSION_DENIED if http_status == 403 else code_pb2.UNIMPLEMENTED
    status = status_pb2.Status(code=code, message=message)
    status.details.add().Pack(error_details_pb2.ErrorInfo(reason=reason, domain="taktline"))
    return JSONResponse(MessageToDict(status), http_status)
