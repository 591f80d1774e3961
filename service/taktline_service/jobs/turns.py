"""Shares the queue among callers: how many jobs each may have waiting, and whose job starts next."""

import sqlalchemy as sa

from taktline.errors import BusyError
from taktline.v1.jobs_pb2 import JOB_STATE_QUEUED
from taktline_service.jobs.reading import UNFINISHED
from taktline_service.jobs.tables import jobs
from taktline_service.jobs.workflows import NAME
from taktline_service.storage.workflow_table import WAITING, table_in

_RETRY_SECONDS = 5.0


def check_room(connection: sa.Connection, owner: str, max_waiting: int) -> None:
    """A full queue refuses only the callers that have an equal share of it, so none can shut another out."""
    query = sa.select(jobs.c.owner, sa.func.count()).where(jobs.c.state == JOB_STATE_QUEUED).group_by(jobs.c.owner)
    waiting = {owner: 0} | {row[0]: row[1] for row in connection.execute(query)}
    share = max(max_waiting // len(waiting), 1)
    if sum(waiting.values()) >= max_waiting and waiting[owner] >= share:
        message = f"the server is busy: it has reached its limit of {max_waiting:,} waiting jobs"
        if len(waiting) > 1:
            message += f", and you have used your share of {share:,}"
        raise BusyError(message, "TOO_MANY_JOBS", _RETRY_SECONDS)


def priority_of(connection: sa.Connection, job_id: str) -> int:
    """The place of a job that is about to be queued. The lowest starts first, and the oldest among equals.

    This is self-clocked fair queuing, with the highest priority started as its clock. A caller's jobs are two
    apart, which leaves a place for a newcomer before the next of them. The clock passes every job in the end.
    """
    workflows = table_in(connection)
    priority, status = workflows.c.priority, workflows.c.status
    owner = connection.scalar(sa.select(jobs.c.owner).filter_by(id=job_id))
    unfinished = jobs.join(workflows, sa.and_(workflows.c.workflow_uuid == jobs.c.id, jobs.c.state.in_(UNFINISHED)))
    figures = (
        sa.select(sa.func.max(priority)).where(workflows.c.name == NAME, status != WAITING),
        sa.select(sa.func.min(priority)).where(workflows.c.name == NAME, status == WAITING),
        sa.select(sa.func.max(priority)).select_from(unfinished).where(jobs.c.owner == owner),
    )
    started, first_waiting, own_last = connection.execute(sa.select(*(f.scalar_subquery() for f in figures))).one()
    clock: int = max(started or 0, (first_waiting or 0) - 2)  # Workflows that have ended are soon removed.
    return clock + 1 if own_last is None else max(clock + 1, int(own_last) + 2)
