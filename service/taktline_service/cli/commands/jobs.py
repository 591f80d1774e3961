"""`taktline jobs`."""

import functools
import itertools
import sys
from collections.abc import Callable
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, cast

import typer

from taktline.errors import FieldViolation, InvalidInputError, NotFoundError
from taktline.files.formats.message_json import message_to_json
from taktline.v1.jobs_pb2 import ListJobsResponse
from taktline_service.cli.exits import with_exit_status
from taktline_service.cli.following import conclude, deliver, follow, submit_job
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.groups import with_option_groups
from taktline_service.cli.options.job import JobOptions, parse_labels
from taktline_service.cli.options.job_outputs import JobOutputs
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import PlanOutputs
from taktline_service.cli.options.request import build_request
from taktline_service.cli.options.search import SearchOptions
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.stop_signals import stop_as_ctrl_c
from taktline_service.cli.views.jobs import print_change, print_jobs
from taktline_service.cli.views.terminal import say

if TYPE_CHECKING:
    from taktline._job_requests import KindFilter, StateFilter

jobs = typer.Typer(
    no_args_is_help=True, help="Leave searches and other questions with a server, and collect their results later."
)

JobId = Annotated[str, typer.Argument(metavar="ID", help="The job's id.")]
Labels = Annotated[list[str] | None, typer.Option("--label", metavar="KEY=VALUE", help="A label. May be repeated.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print protobuf JSON.")]


class State(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


def _command(name: str) -> Callable[[Callable[..., None]], object]:
    def register(command: Callable[..., None]) -> object:
        @functools.wraps(command)
        def run(**arguments: object) -> None:
            try:
                command(**arguments)
            except NotFoundError as error:
                # The mistake is the caller's, so the exit status must not blame the server.
                raise InvalidInputError([FieldViolation("id", str(error))]) from None

        return jobs.command(name)(with_exit_status(with_option_groups(run)))

    return register


@_command("submit")
def submit(
    source: LineSource,
    search: SearchOptions,
    takt: TaktOptions,
    outputs: PlanOutputs,
    connection: Connection,
    job: JobOptions,
) -> None:
    """Store a search, and print its job's id. For other questions, give --job to their own commands, such as sweep."""
    submit_job(connection, build_request(source, search, takt, outputs), job, outputs)


@_command("list")
def list_jobs(
    connection: Connection,
    state: Annotated[State | None, typer.Option(help="Only jobs in this state.")] = None,
    kind: Annotated[
        str | None, typer.Option(metavar="K", help="Only jobs of this kind: solve, sweep, trade-off and so on.")
    ] = None,
    labels: Labels = None,
    limit: Annotated[int | None, typer.Option(min=1, max=10**9, metavar="N", help="Only the newest N.")] = None,
    as_json: AsJson = False,
) -> None:
    """List your jobs, newest first."""
    with connection.client() as client:
        found = client.list_jobs(
            state=cast("StateFilter", state), labels=parse_labels(labels), kind=cast("KindFilter", kind)
        )
        listed = list(itertools.islice(found, limit))
    if as_json:
        sys.stdout.write(message_to_json(ListJobsResponse(jobs=listed)))
    else:
        print_jobs(listed)


@_command("get")
def get(job_id: JobId, outputs: JobOutputs, connection: Connection) -> None:
    """Show a job with its best answer so far."""
    _check(outputs)
    with connection.client() as client:
        conclude(client.get_job(job_id, include_request=True), outputs)


@_command("watch")
def watch(job_id: JobId, outputs: JobOutputs, connection: Connection) -> None:
    """Follow a job to its end, and show it. Ctrl-C leaves the job running."""
    _check(outputs)
    with connection.client() as client:
        follow(client, job_id, outputs)


@_command("events")
def events(
    connection: Connection,
    resume_token: Annotated[
        str | None, typer.Option(metavar="TOKEN", help="Go on after the change that had this token.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print protobuf JSON, one change a line.")] = False,
) -> None:
    """Print each change of all your jobs, until Ctrl-C. It starts with those that have not ended."""
    with stop_as_ctrl_c(), connection.client() as client:
        try:
            for event in client.watch_jobs(resume_token=resume_token):
                print_change(event, as_json=as_json)
                resume_token = event.resume_token
        except KeyboardInterrupt:
            if resume_token:
                say(f"To go on from here, give --resume-token {resume_token}")


@_command("cancel")
def cancel(job_id: JobId, outputs: JobOutputs, connection: Connection) -> None:
    """End a job now, and keep its best answer."""
    _check(outputs)
    with connection.client() as client:
        client.cancel_job(job_id)
        deliver(client.get_job(job_id, include_request=True), outputs)


@_command("delete")
def delete(job_id: JobId, connection: Connection, as_json: AsJson = False) -> None:
    """Remove a job for good, stopping it if it runs."""
    with connection.client() as client:
        client.delete_job(job_id)
    say(f"Deleted job {job_id}")
    if as_json:
        print("{}")


def _check(outputs: JobOutputs) -> None:
    if problems := outputs.problems(inputs=[]):
        raise InvalidInputError(problems)
