"""Reads jobs. Each answer comes from one statement, so it is never half of an update."""

import json
import re
from collections.abc import Collection

import sqlalchemy as sa

from taktline._features import explain_failure, unmark, was_refused
from taktline._job_kinds import asked_in
from taktline.errors import NotFoundError
from taktline.v1.jobs_pb2 import (
    JOB_KIND_SOLVE,
    JOB_STATE_QUEUED,
    JOB_STATE_RUNNING,
    Job,
    ListJobsRequest,
    ListJobsResponse,
    Question,
    WatchJobResponse,
)
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.jobs.features import unknown_among
from taktline_service.jobs.tables import answers, events, jobs, labels, questions, requests, results
from taktline_service.storage.paging import ID_PATTERN, read_page

UNFINISHED = (JOB_STATE_QUEUED, JOB_STATE_RUNNING)
_EVENTS_AT_ONCE = 500


def is_job_id(text: str) -> bool:
    return re.fullmatch(ID_PATTERN, text) is not None


def owned(owner: str, job_id: str) -> sa.ColumnElement[bool]:
    if not is_job_id(job_id):
        raise not_found(job_id)
    return sa.and_(jobs.c.id == job_id, jobs.c.owner == owner)


def not_found(job_id: str) -> NotFoundError:
    return NotFoundError(f"there is no job {job_id[:40]!r}: it was deleted, has expired, or is not yours")


def get_job(connection: sa.Connection, owner: str, job_id: str, include_request: bool = False) -> Job:
    query = sa.select(jobs.c.summary, results.c.result, answers.c.answer).select_from(
        jobs.outerjoin(results).outerjoin(answers)
    )
    if include_request:
        query = query.join(requests).outerjoin(questions).add_columns(requests.c.request, questions.c.question)
    row = connection.execute(query.where(owned(owner, job_id))).first()
    if row is None:
        raise not_found(job_id)
    job = job_of(row.summary)
    if row.result is not None:
        job.result.ParseFromString(row.result)
    if row.answer is not None:
        job.answer.ParseFromString(row.answer)
    if include_request:
        (job.request if row.question is None else job.question).ParseFromString(row.question or row.request)
        unmark(asked_in(job).line)
    if was_refused(job):
        explain_failure(job, get_request(connection, job_id))
    return job


def get_summary(connection: sa.Connection, owner: str, job_id: str) -> Job:
    summary = connection.scalar(sa.select(jobs.c.summary).where(owned(owner, job_id)))
    if summary is None:
        raise not_found(job_id)
    return job_of(summary)


def job_of(summary: bytes) -> Job:
    """A job is stored with the features that release 1.1.0 does not know, since that release returns it as stored."""
    job = Job.FromString(summary)
    job.unknown_features[:] = unknown_among(job.unknown_features)
    job.kind = job.kind or JOB_KIND_SOLVE
    return job


def get_request(connection: sa.Connection, job_id: str) -> SolveRequest:
    query = sa.select(requests.c.request).where(requests.c.job_id == job_id)
    return SolveRequest.FromString(connection.execute(query).scalar_one())


def get_question(connection: sa.Connection, job_id: str) -> Question:
    query = sa.select(questions.c.question).where(questions.c.job_id == job_id)
    return Question.FromString(connection.execute(query).scalar_one())


def causes_of(connection: sa.Connection, job_id: str) -> dict[str, str]:
    causes: dict[str, str] = json.loads(connection.scalar(sa.select(jobs.c.causes).filter_by(id=job_id)) or "{}")
    return causes


def list_jobs(connection: sa.Connection, owner: str, request: ListJobsRequest) -> ListJobsResponse:
    query = sa.select(jobs.c.created, jobs.c.id, jobs.c.summary).where(jobs.c.owner == owner)
    if request.state:
        query = query.where(jobs.c.state == request.state)
    if request.kind or not request.all_kinds:
        query = query.where(jobs.c.kind == (request.kind or JOB_KIND_SOLVE))
    for key, value in request.labels.items():
        query = query.where(jobs.c.id.in_(sa.select(labels.c.job_id).filter_by(key=key, value=value)))
    rows, token = read_page(connection, query, request)
    return ListJobsResponse(jobs=[job_of(row.summary) for row in rows], next_page_token=token)


def events_after(connection: sa.Connection, owner: str, job_id: str, sequence: int) -> list[WatchJobResponse]:
    def brought(table: sa.Table) -> sa.ColumnElement[bool]:
        return sa.and_(table.c.job_id == events.c.job_id, table.c.sequence == events.c.sequence)

    rows = connection.execute(
        sa.select(events.c.event, results.c.result, answers.c.answer)
        .select_from(events.outerjoin(results, brought(results)).outerjoin(answers, brought(answers)))
        .where(events.c.job_id == job_id, events.c.sequence > sequence)
        .order_by(events.c.sequence)
        .limit(_EVENTS_AT_ONCE)
    ).all()
    found = [WatchJobResponse.FromString(row.event) for row in rows]
    for event, row in zip(found, rows, strict=True):
        if event.state not in UNFINISHED:
            event.job.CopyFrom(get_job(connection, owner, job_id))  # An ended job no longer changes.
        elif row.result is not None:
            event.best.ParseFromString(row.result)
        elif row.answer is not None:
            event.answer.ParseFromString(row.answer)
    return found


def latest_sequences(connection: sa.Connection, job_ids: Collection[str]) -> dict[str, int]:
    rows = connection.execute(sa.select(jobs.c.id, jobs.c.sequence).where(jobs.c.id.in_(job_ids)))
    return {row.id: row.sequence for row in rows}


def count_unfinished(connection: sa.Connection) -> dict[int, int]:
    query = sa.select(jobs.c.state, sa.func.count()).where(jobs.c.state.in_(UNFINISHED)).group_by(jobs.c.state)
    return {row[0]: row[1] for row in connection.execute(query)}


def unfinished_ids(connection: sa.Connection) -> list[str]:
    return list(connection.scalars(sa.select(jobs.c.id).where(jobs.c.state.in_(UNFINISHED)).order_by(jobs.c.created)))
