"""Puts a question that takes several searches, here or to a server."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from taktline.errors import ServerError
from taktline.v1.roster_pb2 import Roster, TrainingAdvice
from taktline.v1.saving_pb2 import StationSavings
from taktline_service.cli.embedded import ask_embedded
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.stop_signals import stop_as_ctrl_c
from taktline_service.cli.views.progress import ProgressView

if TYPE_CHECKING:
    from taktline_service.what_if.searches import Question

Request = TypeVar("Request")
Answer = TypeVar("Answer", StationSavings, Roster, TrainingAdvice)


def ask(
    connection: Connection,
    request: Request,
    pose: "Callable[[Request], Question[Answer]]",
    method: str,
    so_far: Answer,
    waiting: str,
) -> tuple[Answer, ServerError | None]:
    """`method` is the client's. After a stop signal, or if the server fails later on, gives what it has sent."""
    failure = None
    with stop_as_ctrl_c(), ProgressView(waiting=waiting):
        if connection.server is None:
            return ask_embedded(lambda: pose(request)), None
        with connection.client() as client:
            try:
                return getattr(client, method)(request, on_progress=so_far.CopyFrom), None
            except KeyboardInterrupt:
                pass
            except ServerError as error:
                if not so_far.message:
                    raise
                failure = error
    so_far.interrupted = True
    return so_far, failure
