"""The jobs in DBOS's table of workflows. A job's workflow has the job's id.

DBOS serves each queue apart, with a limit of its own. A replica must take from all the queues that it can serve in
one order and under one limit.
"""

from collections.abc import Collection

import sqlalchemy as sa

from taktline_service.jobs.features import can_serve
from taktline_service.jobs.reading import UNFINISHED
from taktline_service.jobs.tables import jobs
from taktline_service.storage.workflow_table import DONE, WAITING, change, claim, held_by, table_in

# Stored with each waiting job, so changing it strands the job.
NAME = "run_job"


def take(connection: sa.Connection, replica: str, room: int, passing_over: Collection[str]) -> list[str]:
    """Up to `room` more jobs for a replica. First come any that it took in a call whose answer was lost."""
    table = table_in(connection)
    others = sa.select(table.c.workflow_uuid).where(table.c.name == NAME, table.c.workflow_uuid.not_in(passing_over))
    others = others.order_by(table.c.priority, table.c.created_at).limit(room)
    if held := list(connection.scalars(others.where(held_by(table, replica)))):
        return held
    if not (queues := [queue for queue in _count_by_queue(connection) if can_serve(queue)]):
        return []
    return claim(connection, replica, others.where(table.c.queue_name.in_(queues)), _waiting(table))


def release(connection: sa.Connection, replica: str, job_id: str) -> None:
    """An unfinished job waits again. Were its workflow to end, an older replica would put it in the wrong queue."""
    table = table_in(connection)
    status = sa.case((_is_unfinished(table), WAITING), else_=DONE)
    connection.execute(change(table, status).where(held_by(table, replica), table.c.workflow_uuid == job_id))


def count_unsupported(connection: sa.Connection) -> int:
    """The waiting jobs that this release cannot run."""
    counts = _count_by_queue(connection, _is_unfinished(table_in(connection)))
    return sum(count for queue, count in counts.items() if not can_serve(queue))


def abandoned(connection: sa.Connection) -> list[str]:
    """The workflows that still wait though their jobs were cancelled or deleted. No replica may ever take them."""
    table = table_in(connection)
    return list(connection.scalars(sa.select(table.c.workflow_uuid).where(_waiting(table), ~_is_unfinished(table))))


def _count_by_queue(connection: sa.Connection, *which: sa.ColumnElement[bool]) -> dict[str, int]:
    table = table_in(connection)
    query = sa.select(table.c.queue_name, sa.func.count()).where(_waiting(table), *which).group_by(table.c.queue_name)
    return {row[0]: row[1] for row in connection.execute(query)}


def _waiting(table: sa.TableClause) -> sa.ColumnElement[bool]:
    return sa.and_(table.c.name == NAME, table.c.status == WAITING)


def _is_unfinished(table: sa.TableClause) -> sa.ColumnElement[bool]:
    return sa.exists().where(jobs.c.id == table.c.workflow_uuid, jobs.c.state.in_(UNFINISHED)).correlate(table)
