"""The changes that a caller makes to its jobs."""

import json
import secrets
from collections.abc import Callable

import sqlalchemy as sa
import structlog

from taktline._features import marked
from taktline._job_kinds import asked_in, kind_of
from taktline.errors import AlreadyExistsError
from taktline.v1.jobs_pb2 import JOB_STATE_QUEUED, JOB_STATE_RUNNING, CreateJobRequest, Job
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service import tracing
from taktline_service.jobs import reading
from taktline_service.jobs.announcing import announce_deletion
from taktline_service.jobs.features import later_features
from taktline_service.jobs.record import Record
from taktline_service.jobs.tables import jobs, labels, questions, requests, take_turn
from taktline_service.jobs.turns import check_room
from taktline_service.storage.texts import MAX_TEXT_LENGTH

_COMPARED = {
    "question": "another question",
    "request": "another line or other options",
    "labels": "other labels",
    "notify": "another receiver to notify",
    "scenario_id": "another scenario_id",
}

log = structlog.get_logger()


def create_job(
    connection: sa.Connection,
    owner: str,
    request: CreateJobRequest,
    max_waiting: int,
    enqueue: Callable[[sa.Connection, str], None],
) -> Job:
    """The request is stored with its features, so that no replica ignores a term of it."""
    take_turn(connection)  # That keeps both the request ids and the limit exact over all replicas.
    if request.request_id:
        earlier = connection.scalar(sa.select(jobs.c.id).filter_by(owner=owner, request_id=request.request_id))
        if earlier is not None:
            return _repeated(reading.get_job(connection, owner, earlier, include_request=True), request)
    check_room(connection, owner, max_waiting)

    job = Job(
        id=secrets.token_hex(10),
        state=JOB_STATE_QUEUED,
        request_id=request.request_id,
        labels=request.labels,
        line_name=asked_in(request).line.name[:MAX_TEXT_LENGTH],
        unknown_features=later_features(request),
        kind=kind_of(request),
        notify=request.notify,
        scenario_id=request.scenario_id,
    )
    job.create_time.GetCurrentTime()
    row = jobs.insert().values(
        id=job.id,
        owner=owner,
        request_id=job.request_id or None,
        state=job.state,
        created=job.create_time.ToMicroseconds(),
        sequence=0,
        summary=job.SerializeToString(),
        kind=job.kind,
        causes=json.dumps(tracing.causes()),
    )
    record = Record(connection, connection.execute(row.returning(jobs)).one())
    record.save()
    search = marked(request.request)
    if request.HasField("question"):
        question = marked(request).question.SerializeToString()
        connection.execute(questions.insert().values(job_id=job.id, question=question))
        search = SolveRequest(line={"rules": [{"features": {"names": job.unknown_features}}]})
    connection.execute(requests.insert().values(job_id=job.id, request=search.SerializeToString()))
    if job.labels:
        connection.execute(labels.insert(), [{"job_id": job.id, "key": k, "value": v} for k, v in job.labels.items()])
    enqueue(connection, job.id)
    log.info("job created", job_id=job.id)
    return reading.get_summary(connection, owner, job.id)


def _repeated(job: Job, request: CreateJobRequest) -> Job:
    for field, differing in _COMPARED.items():
        if getattr(job, field) != getattr(request, field):
            raise AlreadyExistsError(f"request_id {job.request_id!r} belongs to job {job.id}, which has {differing}")
    job.ClearField("request")
    job.ClearField("question")
    return job


def ask_to_cancel(connection: sa.Connection, owner: str, job_id: str) -> None:
    """Ends a waiting job. A running one is left for its replica to end, with the search's last plan."""
    record = Record.lock(connection, reading.owned(owner, job_id))
    if record is not None and record.job.state == JOB_STATE_RUNNING:
        record.mark_cancelling()
    elif record is not None and not record.ended:
        record.cancel()


def cancel_job(connection: sa.Connection, owner: str, job_id: str) -> Job:
    """Takes effect at once, with the stored plan. A replica that still runs the job stops when it finds it ended."""
    record = Record.lock(connection, reading.owned(owner, job_id))
    if record is not None and not record.ended:
        record.cancel()
    return reading.get_job(connection, owner, job_id)


def delete_job(connection: sa.Connection, owner: str, job_id: str) -> None:
    """One that has not ended is cancelled first, since a receiver or a dashboard may wait for its end."""
    if (record := Record.lock(connection, reading.owned(owner, job_id))) is None:
        raise reading.not_found(job_id)
    if not record.ended:
        record.cancel()
    announce_deletion(connection, connection.execute(jobs.delete().filter_by(id=job_id).returning(jobs)).one())
    log.info("job deleted", job_id=job_id)
