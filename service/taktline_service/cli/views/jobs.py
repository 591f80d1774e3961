"""Shows jobs on the terminal."""

import json
import sys
from collections.abc import Callable, Sequence
from datetime import UTC
from typing import Any

from rich.table import Table

from taktline._features import KNOWN, features_of
from taktline._job_kinds import asked_in, kind_name, outcome_of
from taktline.files.formats.message_json import message_to_json
from taktline.report.wording import count
from taktline.v1.jobs_pb2 import JOB_KIND_SOLVE, JOB_STATE_QUEUED, Job, JobState, WatchJobsResponse
from taktline.v1.line_pb2 import Line
from taktline_service.cli.views.launch_order import print_launch_order
from taktline_service.cli.views.result import print_result
from taktline_service.cli.views.roster import print_roster, print_training
from taktline_service.cli.views.savings import print_savings
from taktline_service.cli.views.simulation import print_simulation
from taktline_service.cli.views.sweep import print_sweep
from taktline_service.cli.views.terminal import literal, say, stdout
from taktline_service.cli.views.trade_off import print_trade_off

# By the fields of `Answer`.
_PRINTERS: dict[str, Callable[[Line, Any], None]] = {
    "sweep": print_sweep,
    "trade_off": print_trade_off,
    "save_station": print_savings,
    "sequence": print_launch_order,
    "simulate": print_simulation,
    "train": print_training,
}


def print_job(job: Job, *, as_json: bool, choice: int = 1) -> None:
    """The job must have been fetched with its request. `choice` is that of a roster."""
    line, outcome = asked_in(job).line, outcome_of(job)
    if outcome is not None and (unknown := [name for name in features_of(asked_in(job)) if name not in KNOWN]):
        say(f"This command does not know {', '.join(unknown)}, and shows the job without: upgrade it.", style="yellow")
    if as_json:
        printed = Job()
        printed.CopyFrom(job)
        printed.ClearField("request")
        printed.ClearField("question")
        sys.stdout.write(message_to_json(printed))
    else:
        so_far = ". The best so far:" if outcome is not None and not job.HasField("end_time") else ""
        stdout.print(f"Job {job.id}: {_state(job)}{so_far}", soft_wrap=True)
        say_what_it_waits_for(job)
        if job.HasField("result"):
            print_result(line, job.result, ended=job.HasField("end_time"))
        elif job.answer.HasField("staff"):
            print_roster(line, outcome, choice)
        elif kind := job.answer.WhichOneof("kind"):
            _PRINTERS[kind](line, outcome)


def print_change(event: WatchJobsResponse, *, as_json: bool) -> None:
    job = event.job
    if as_json:
        print(json.dumps(json.loads(message_to_json(event))), flush=True)
    elif event.HasField("job"):
        words = [job.id, kind_name(job.kind), "deleted" if event.deleted else _state(job)]
        words += [f"{job.progress.elapsed_seconds:.1f} s"] * job.HasField("progress")
        words += [f"{job.progress.fraction_done:.0%}"] * job.progress.HasField("fraction_done")
        words += [count(job.result.station_count, "station")] * bool(job.result.station_count)
        stdout.print(literal("  ".join(filter(None, [*words, job.line_name]))), soft_wrap=True)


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
        words = [f"{kind_name(job.kind)}:"] * (job.kind != JOB_KIND_SOLVE)
        words += [job.line_name, *(f"{key}={value}" for key, value in sorted(job.labels.items()))]
        words += [f"({wait})"] if (wait := _wait_of(job)) else []
        table.add_row(job.id, _state(job), created, str(job.result.station_count or ""), literal(" ".join(words)))
    stdout.print(table)


def _wait_of(job: Job) -> str | None:
    if job.state == JOB_STATE_QUEUED and job.unknown_features:
        return f"waits for a replica that knows {', '.join(job.unknown_features)}"
    return None


def _state(job: Job) -> str:
    return JobState.Name(job.state).removeprefix("JOB_STATE_").lower()
