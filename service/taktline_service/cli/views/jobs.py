"""Shows jobs on the terminal."""

import sys
from collections.abc import Sequence
from datetime import UTC

from rich.table import Table

from taktline._features import KNOWN, features_of
from taktline.files.formats.message_json import message_to_json
from taktline.v1.jobs_pb2 import JOB_STATE_QUEUED, Job, JobState
from taktline_service.cli.views.result import print_result
from taktline_service.cli.views.terminal import literal, say, stdout


def print_job(job: Job, *, as_json: bool) -> None:
    """The job must have been fetched with its request."""
    line = job.request.line
    if job.HasField("result") and (unknown := [name for name in features_of(job.request) if name not in KNOWN]):
        say(f"This command does not know {', '.join(unknown)}, and shows the job without: upgrade it.", style="yellow")
    if as_json:
        printed = Job()
        printed.CopyFrom(job)
        printed.ClearField("request")
        sys.stdout.write(message_to_json(printed))
    else:
        so_far = ". The best so far:" if job.HasField("result") and not job.HasField("end_time") else ""
        stdout.print(f"Job {job.id}: {_state(job)}{so_far}", soft_wrap=True)
        say_what_it_waits_for(job)
        if job.HasField("result"):
            print_result(line, job.result, ended=job.HasField("end_time"))


def say_what_it_waits_for(job: Job) -> None:
    if wait := _wait_of(job):
        say(f"Job {job.id} {wait}. The one that answered is of an older release.", style="yellow")


def print_jobs(jobs: Sequence[Job]) -> None:
    if not jobs:
        say("There are no such jobs.")
        return
    table = Table(box=None, pad_edge=False)
    for title in ("id", "state", "created", "stations"):
        table.add_column(title, no_wrap=True)
    table.add_column("line and labels", overflow="fold")
    for job in jobs:
        created = job.create_time.ToDatetime(UTC).astimezone().strftime("%Y-%m-%d %H:%M")
        words = [job.line_name, *(f"{key}={value}" for key, value in sorted(job.labels.items()))]
        words += [f"({wait})"] if (wait := _wait_of(job)) else []
        table.add_row(job.id, _state(job), created, str(job.result.station_count or ""), literal(" ".join(words)))
    stdout.print(table)


def _wait_of(job: Job) -> str | None:
    if job.state == JOB_STATE_QUEUED and job.unknown_features:
        return f"waits for a replica that knows {', '.join(job.unknown_features)}"
    return None


def _state(job: Job) -> str:
    return JobState.Name(job.state).removeprefix("JOB_STATE_").lower()
