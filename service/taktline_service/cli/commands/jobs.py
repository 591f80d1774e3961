"""`taktline jobs`."""

import functools
import itertools
import sys
from collections.abc import Callable
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, cast

import typer

from taktline.errors import AlreadyExistsError, FieldViolation, InvalidInputError, NotFoundError, ServerError
from taktline.files.formats.message_json import message_to_json
from taktline.v1.jobs_pb2 import JOB_STATE_FAILED, JOB_STATE_QUEUED, Job, ListJobsResponse
from taktline.v1.solving_pb2 import SolveResponse
from taktline_service.cli.exits import Exit, with_exit_status
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.groups import with_option_groups
from taktline_service.cli.options.line_source import LineSource
from taktline_service.cli.options.outputs import PlanOutputs
from taktline_service.cli.options.request import build_request
from taktline_service.cli.options.search import SearchOptions
from taktline_service.cli.options.takt import TaktOptions
from taktline_service.cli.views.jobs import print_jobs, say_what_it_waits_for
from taktline_service.cli.views.progress import ProgressView
from taktline_service.cli.views.terminal import say

if TYPE_CHECKING:
    from taktline import Client
    from taktline._job_requests import StateFilter

jobs = typer.Typer(no_args_is_help=True, help="Leave searches with a server, and collect their results later.")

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
            except (NotFoundError, AlreadyExistsError) as error:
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
    request_id: Annotated[
        str | None, typer.Option(metavar="KEY", help="Your key for this job. Repeating it returns the same job.")
    ] = None,
    labels: Labels = None,
    wait: Annotated[bool, typer.Option("--wait", help="Follow the job to its end. Writing a file implies it.")] = False,
) -> None:
    """Store a search, and print its job's id."""
    request = build_request(source, search, takt, outputs)
    with connection.client() as client:
        job = client.create_job(request, request_id=request_id, labels=_labels(labels))
        if wait or outputs.has_files:
            say(f"Submitted job {job.id}")
            _follow(client, job.id, outputs)
        else:
            sys.stdout.write(message_to_json(job) if outputs.as_json else f"{job.id}\n")


@_command("list")
def list_jobs(
    connection: Connection,
    state: Annotated[State | None, typer.Option(help="Only jobs in this state.")] = None,
    labels: Labels = None,
    limit: Annotated[int | None, typer.Option(min=1, max=10**9, metavar="N", help="Only the newest N.")] = None,
    as_json: AsJson = False,
) -> None:
    """List your jobs, newest first."""
    with connection.client() as client:
        found = client.list_jobs(state=cast("StateFilter", state), labels=_labels(labels))
        listed = list(itertools.islice(found, limit))
    if as_json:
        sys.stdout.write(message_to_json(ListJobsResponse(jobs=listed)))
    else:
        print_jobs(listed)


@_command("get")
def get(job_id: JobId, outputs: PlanOutputs, connection: Connection) -> None:
    """Show a job with its best plan so far."""
    _check(outputs)
    with connection.client() as client:
        _conclude(client.get_job(job_id, include_request=True), outputs)


@_command("watch")
def watch(job_id: JobId, outputs: PlanOutputs, connection: Connection) -> None:
    """Follow a job to its end, and show it. Ctrl-C leaves the job running."""
    _check(outputs)
    with connection.client() as client:
        _follow(client, job_id, outputs)


@_command("cancel")
def cancel(job_id: JobId, outputs: PlanOutputs, connection: Connection) -> None:
    """End a job now, and keep its best plan."""
    _check(outputs)
    with connection.client() as client:
        client.cancel_job(job_id)
        outputs.deliver_job(client.get_job(job_id, include_request=True))


@_command("delete")
def delete(job_id: JobId, connection: Connection, as_json: AsJson = False) -> None:
    """Remove a job for good, stopping it if it runs."""
    with connection.client() as client:
        client.delete_job(job_id)
    say(f"Deleted job {job_id}")
    if as_json:
        print("{}")


def _labels(pairs: list[str] | None) -> dict[str, str]:
    labels: dict[str, str] = {}
    for pair in pairs or ():
        key, equals, value = pair.partition("=")
        if not equals or key in labels or not pair.isprintable():
            raise typer.BadParameter(f"{pair!r} must be KEY=VALUE, with a key of its own", param_hint="--label")
        labels[key] = value
    return labels


def _check(outputs: PlanOutputs) -> None:
    if problems := outputs.problems(inputs=[]):
        raise InvalidInputError(problems)


def _follow(client: "Client", job_id: str, outputs: PlanOutputs) -> None:
    job = client.get_job(job_id)
    say_what_it_waits_for(job)
    try:
        with ProgressView(waiting=f"Waiting for job {job_id}") as view:
            if job.HasField("progress") and not job.HasField("end_time"):
                view.show(SolveResponse(progress=job.progress, best=job.result))
            for event in client.watch_job(job_id, after_sequence=job.sequence):
                if event.state == JOB_STATE_QUEUED:
                    say("The search was interrupted, and waits to resume.", style="yellow")
                elif event.HasField("progress") and not event.HasField("job"):
                    best = event.best if event.HasField("best") else None
                    view.show(SolveResponse(progress=event.progress, best=best))
    except KeyboardInterrupt:
        say(f"Job {job_id} goes on. `taktline jobs cancel` ends it.")
        raise
    _conclude(client.get_job(job_id, include_request=True), outputs)


def _conclude(job: Job, outputs: PlanOutputs) -> None:
    """Shows a job, and exits as `solve` would once the job has ended."""
    outputs.deliver_job(job)
    if job.state == JOB_STATE_FAILED:
        raise ServerError(f"job {job.id} failed: {job.failure.message}", job.failure.reason)
    if not job.result.HasField("plan") and (job.HasField("end_time") or outputs.has_files):
        raise typer.Exit(Exit.NO_PLAN)
