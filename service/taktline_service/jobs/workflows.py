"""What we do in DBOS's table of workflows ourselves. A job's workflow has the job's id.

DBOS serves each queue apart, with a limit of its own. A replica must take from all the queues that it can serve in
one order and under one limit, so it takes workflows here. DBOS recovers them as it does those that it handed out.
"""

import time
from collections.abc import Collection

import sqlalchemy as sa

from taktline_service.jobs.features import can_serve
from taktline_service.jobs.reading import UNFINISHED
from taktline_service.jobs.tables import jobs

# Stored with each waiting job, so changing it strands the job.
NAME = "run_job"
WAITING, HELD, DONE = "ENQUEUED", "PENDING", "SUCCESS"
_COLUMNS = ("workflow_uuid", "name", "status", "queue_name", "priority", "executor_id", "created_at", "updated_at")
_TABLES = {
    dialect: sa.table("workflow_status", *map(sa.column, _COLUMNS), schema=schema)
    for dialect, schema in (("sqlite", None), ("postgresql", "dbos"))
}


def table_in(connection: sa.Connection) -> sa.TableClause:
    return _TABLES[connection.dialect.name]


def take(connection: sa.Connection, replica: str, room: int, passing_over: Collection[str]) -> list[str]:
    """Up to `room` more jobs for a replica. First come any that it took in a call whose answer was lost."""
    table = table_in(connection)
    others = sa.select(table.c.workflow_uuid).where(table.c.workflow_uuid.not_in(passing_over))
    others = others.order_by(table.c.priority, table.c.created_at).limit(room)
    if held := list(connection.scalars(others.where(_held_by(table, replica)))):
        return held
    if not (queues := [queue for queue in _count_by_queue(connection) if can_serve(queue)]):
        return []
    next_up = others.where(_waiting(table), table.c.queue_name.in_(queues)).with_for_update(skip_locked=True)
    if not (chosen := list(connection.scalars(next_up))):
        return []
    # SQLite has locked nothing yet, so another replica may have been quicker.
    taking = _change(table, HELD).values(executor_id=replica).where(_waiting(table), table.c.workflow_uuid.in_(chosen))
    taken = set(connection.scalars(taking.returning(table.c.workflow_uuid)))
    return [job_id for job_id in chosen if job_id in taken]


def release(connection: sa.Connection, replica: str, job_id: str) -> None:
    """An unfinished job waits again. Were its workflow to end, an older replica would put it in the wrong queue."""
    table = table_in(connection)
    status = sa.case((_is_unfinished(table), WAITING), else_=DONE)
    connection.execute(_change(table, status).where(_held_by(table, replica), table.c.workflow_uuid == job_id))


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


def _held_by(table: sa.TableClause, replica: str) -> sa.ColumnElement[bool]:
    return sa.and_(table.c.executor_id == replica, table.c.status == HELD)


def _is_unfinished(table: sa.TableClause) -> sa.ColumnElement[bool]:
    return sa.exists().where(jobs.c.id == table.c.workflow_uuid, jobs.c.state.in_(UNFINISHED)).correlate(table)


def _change(table: sa.TableClause, status: str | sa.ColumnElement[str]) -> sa.Update:
    return table.update().values(status=status, updated_at=sa.literal(time.time_ns() // 1_000_000, sa.BigInteger))
