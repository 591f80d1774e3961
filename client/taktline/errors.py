"""The exceptions that Taktline raises."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from taktline.v1.solving_pb2 import Result


class FieldViolation(NamedTuple):
    """One problem with the input: where it is, and what is wrong."""

    field: str
    description: str


class TaktlineError(Exception):
    """The base of all Taktline's exceptions."""


class InvalidInputError(TaktlineError, ValueError):
    """The input cannot be used. `violations` lists all its problems."""

    def __init__(self, violations: Iterable[FieldViolation]) -> None:
        self.violations = tuple(violations)
        super().__init__(self.violations)

    def __str__(self) -> str:
        return "\n".join(violation.description for violation in self.violations)


class ServerError(TaktlineError):
    """A call to the server failed. `reason` is a stable word for why, such as "WORKER_CRASHED".

    `best` is the best answer that a search had sent before it failed, if any.
    """

    best: "Result | None" = None

    def __init__(self, message: str, reason: str = "INTERNAL") -> None:
        super().__init__(message)
        self.reason = reason


class UnavailableError(ServerError):
    """The server cannot be reached or is shutting down. Trying again is safe."""

    def __init__(self, message: str, reason: str = "UNAVAILABLE") -> None:
        super().__init__(message, reason)


class BusyError(ServerError):
    """The server has no room for more work. Try again after `retry_after_seconds`."""

    def __init__(self, message: str, reason: str = "QUEUE_FULL", retry_after_seconds: float = 1.0) -> None:
        super().__init__(message, reason)
        self.retry_after_seconds = retry_after_seconds


class DeadlineExceededError(ServerError):
    """The call's timeout passed with no answer."""

    def __init__(self, message: str, reason: str = "DEADLINE_EXCEEDED") -> None:
        super().__init__(message, reason)


class UnauthenticatedError(ServerError):
    """The server needs a token, and got none or one that it does not know."""

    def __init__(self, message: str, reason: str = "UNAUTHENTICATED") -> None:
        super().__init__(message, reason)


class PermissionDeniedError(ServerError):
    """The caller lacks a right to a shared line."""

    def __init__(self, message: str, reason: str = "MISSING_RIGHT") -> None:
        super().__init__(message, reason)


class NotFoundError(ServerError):
    """The caller has no job or scenario with this id, or there is no such line or revision."""

    def __init__(self, message: str, reason: str = "JOB_NOT_FOUND") -> None:
        super().__init__(message, reason)


class AlreadyExistsError(ServerError):
    """The `request_id` belongs to a job, scenario or revision with other contents, or a line's name is taken."""

    def __init__(self, message: str, reason: str = "REQUEST_ID_REUSED") -> None:
        super().__init__(message, reason)


class AbortedError(ServerError):
    """The scenario or shared line has changed since it was read, so the write was not made."""

    def __init__(self, message: str, reason: str = "SCENARIO_CHANGED") -> None:
        super().__init__(message, reason)


class FailedPreconditionError(ServerError):
    """What is stored is at its limit, or the revision cannot be approved. Trying again does not help."""

    def __init__(self, message: str, reason: str = "TOO_MANY_SCENARIOS") -> None:
        super().__init__(message, reason)
