"""Gives each change of a job its position in its owner's feed, and each end its notice.

That is done after the change, for any job whose `sequence` has moved on. So it also covers what a replica of an earlier
release has written, and storing a plan waits for no lock on a feed. Positions are committed in rising order.
"""

import json
import time
from typing import Any

import sqlalchemy as sa

from taktline.v1.jobs_pb2 import Job, JobState
from taktline.v1.notices_pb2 import EndedJob, Notice, NoticeData
from taktline_service.jobs.reading import job_of
from taktline_service.jobs.tables import UNANNOUNCED, deletions, feeds, jobs, take_turn
from taktline_service.notices import outbox

_AT_ONCE = 200


def announce(connection: sa.Connection) -> bool:
    """Tells whether more may be due."""
    changed = sa.select(jobs).where(UNANNOUNCED).order_by(jobs.c.created).limit(_AT_ONCE)
    deleted = sa.select(deletions).where(deletions.c.position.is_(None)).limit(_AT_ONCE)
    if not connection.scalar(sa.select(sa.or_(changed.exists(), deleted.exists()))):
        return False
    take_turn(connection)
    rows = connection.execute(changed.with_for_update(skip_locked=True)).all()
    for row in rows:
        position = _next_position(connection, row.owner)
        connection.execute(jobs.update().filter_by(id=row.id).values(announced=row.sequence, position=position))
        _notify(connection, row)
    for row in connection.execute(deleted).all():
        position = _next_position(connection, row.owner)
        connection.execute(deletions.update().filter_by(id=row.id).values(position=position))
    return len(rows) == _AT_ONCE


def announce_deletion(connection: sa.Connection, row: sa.Row[Any]) -> None:
    """For the row of an ended job, in the transaction that removes it."""
    if row.sequence != row.announced:
        _notify(connection, row)
    job = job_of(row.summary)
    summary = Job(id=job.id, kind=job.kind, state=job.state).SerializeToString()
    now = time.time_ns() // 1000
    connection.execute(deletions.insert().values(id=row.id, owner=row.owner, deleted=now, summary=summary))


def _next_position(connection: sa.Connection, owner: str) -> int:
    advance = feeds.update().filter_by(owner=owner).values(position=feeds.c.position + 1)
    position: int | None = connection.scalar(advance.returning(feeds.c.position))
    if position is None:
        connection.execute(feeds.insert().values(owner=owner, position=1))
    return position or 1


def _notify(connection: sa.Connection, row: sa.Row[Any]) -> None:
    job = job_of(row.summary)
    if not (job.notify and job.HasField("end_time")):
        return
    ended = EndedJob(
        id=job.id,
        kind=job.kind,
        state=job.state,
        request_id=job.request_id,
        labels=job.labels,
        failure_reason=job.failure.reason,
    )
    word = JobState.Name(job.state).removeprefix("JOB_STATE_").lower()
    notice = Notice(type=f"job.{word}", timestamp=job.end_time, data=NoticeData(job=ended))
    outbox.add(connection, job.notify, notice, json.loads(row.causes) | {"job_id": job.id}, caller=row.owner)
