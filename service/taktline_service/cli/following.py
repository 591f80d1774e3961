"""Leaves a question with a server, follows its job, and shows the answer."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from taktline._features import UNSUPPORTED, describe_lack
from taktline._job_kinds import JobRequest, answer_is_withheld, outcome_of
from taktline.errors import AlreadyExistsError, FieldViolation, InvalidInputError, ServerError
from taktline.files.formats.message_json import message_to_json
from taktline.report.saving_files import found
from taktline.v1.jobs_pb2 import JOB_KIND_SOLVE, JOB_STATE_FAILED, JOB_STATE_QUEUED, Job
from taktline.v1.solving_pb2 import SolveResponse
from taktline_service.cli.exits import Exit
from taktline_service.cli.options.connection import Connection
from taktline_service.cli.options.job import JobOptions, parse_labels
from taktline_service.cli.options.job_outputs import JobOutputs
from taktline_service.cli.options.outputs import Outputs
from taktline_service.cli.views.jobs import say_what_it_waits_for
from taktline_service.cli.views.progress import ProgressView
from taktline_service.cli.views.terminal import say

if TYPE_CHECKING:
    from taktline import Client

# By the fields of `Answer`: what makes the command of that name exit with 0.
_HAS_FOUND: dict[str, Callable[[Any], object]] = {
    "sweep": lambda sweep: any(point.HasField("plan") for point in sweep.points),
    "trade_off": lambda front: front.points,
    "save_station": found,
    "sequence": lambda launch: launch.order,
    "simulate": lambda output: output.units,
    "staff": lambda roster: roster.choices,
    "train": lambda advice: advice.HasField("plan"),
}


def submit_job(
    connection: Connection,
    request: JobRequest,
    options: JobOptions,
    outputs: Outputs,
    plans: Path | None = None,
    inputs: Sequence[Path | None] = (),
) -> None:
    """Prints the job's id, or follows the job if that is asked for."""
    job_outputs, labels = JobOutputs(**vars(outputs), plans=plans), parse_labels(options.labels)
    with connection.client() as client:
        try:
            job = client.create_job(request, request_id=options.request_id, labels=labels, notify=options.notify)
        except AlreadyExistsError as error:  # The mistake is the caller's, so the status must not blame the server.
            raise InvalidInputError([FieldViolation("request_id", str(error))]) from None
        if options.wait or job_outputs.has_files:
            say(f"Submitted job {job.id}")
            follow(client, job.id, job_outputs, inputs)
        else:
            sys.stdout.write(message_to_json(job) if outputs.as_json else f"{job.id}\n")


def follow(client: "Client", job_id: str, outputs: JobOutputs, inputs: Sequence[Path | None] = ()) -> None:
    job = client.get_job(job_id)
    say_what_it_waits_for(job)
    try:
        with ProgressView(waiting=f"Waiting for job {job_id}") as view:
            if job.HasField("progress") and not job.HasField("end_time"):
                _show(view, job, SolveResponse(progress=job.progress, best=job.result))
            for event in client.watch_job(job_id, after_sequence=job.sequence):
                if event.state == JOB_STATE_QUEUED:
                    say("The search was interrupted, and waits to resume.", style="yellow")
                elif event.HasField("progress") and not event.HasField("job"):
                    best = event.best if event.HasField("best") else None
                    _show(view, job, SolveResponse(progress=event.progress, best=best))
    except KeyboardInterrupt:
        say(f"Job {job_id} goes on. `taktline jobs cancel` ends it.")
        raise
    conclude(client.get_job(job_id, include_request=True), outputs, inputs)


def _show(view: ProgressView, job: Job, event: SolveResponse) -> None:
    seconds = event.progress.elapsed_seconds
    if job.kind == JOB_KIND_SOLVE:
        view.show(event)
    else:
        view.update(f"{seconds:5.1f} s  {event.progress.fraction_done:.0%} done", seconds)


def deliver(job: Job, outputs: JobOutputs, inputs: Sequence[Path | None] = ()) -> None:
    if answer_is_withheld(job):
        raise ServerError(
            describe_lack(f"the replica that answered for job {job.id}", job.unknown_features), UNSUPPORTED
        )
    outputs.deliver_job(job, inputs)


def conclude(job: Job, outputs: JobOutputs, inputs: Sequence[Path | None] = ()) -> None:
    """Shows a job and, once it has ended, exits as the command that asks its question would."""
    deliver(job, outputs, inputs)
    if job.state == JOB_STATE_FAILED:
        raise ServerError(f"job {job.id} failed: {job.failure.message}", job.failure.reason)
    kind = job.answer.WhichOneof("kind")
    has_found = _HAS_FOUND[kind](outcome_of(job)) if kind else job.result.HasField("plan")
    if not has_found and (job.HasField("end_time") or outputs.has_files):
        raise typer.Exit(Exit.NO_PLAN)
