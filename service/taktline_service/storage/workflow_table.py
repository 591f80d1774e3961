"""DBOS's table of workflows, which holds the queues of jobs and of notices.

DBOS would run a workflow on any replica that knows of its queue, also on one of a release that cannot. So no queue is
registered with it, and replicas take workflows here. DBOS recovers them as it does those that it handed out.
"""

import json
import time
from functools import cache
from typing import TYPE_CHECKING, Any

import sqlalchemy as sa

if TYPE_CHECKING:
    from dbos import DBOSClient

# Releases 1.0.0 and 1.1.0 have DBOS run the workflows, and it runs only those with these two.
APPLICATION, VERSION = "taktline", "1"
WAITING, DELAYED, HELD, DONE, FAILED = "ENQUEUED", "DELAYED", "PENDING", "SUCCESS", "ERROR"
_SCHEMAS = {"sqlite": None, "postgresql": "dbos"}
_COLUMNS: dict[str, Any] = {
    **dict.fromkeys(("workflow_uuid", "name", "status", "queue_name", "executor_id"), sa.Text),
    **dict.fromkeys(
        ("priority", "recovery_attempts", "created_at", "updated_at", "delay_until_epoch_ms"), sa.BigInteger
    ),
}
_TABLES = {
    dialect: sa.table("workflow_status", *(sa.column(*each) for each in _COLUMNS.items()), schema=schema)
    for dialect, schema in _SCHEMAS.items()
}


def table_in(connection: sa.Connection) -> sa.TableClause:
    return _TABLES[connection.dialect.name]


def now_ms() -> int:
    return time.time_ns() // 1_000_000


def enqueue(connection: sa.Connection, name: str, queue: str, workflow_id: str, argument: str, priority: int) -> None:
    """In the connection's transaction."""
    _client(connection.engine).enqueue_in_transaction(
        connection,
        {
            "workflow_name": name,
            "queue_name": queue,
            "workflow_id": workflow_id,
            "app_version": VERSION,
            "priority": priority,
        },
        argument,
    )


def argument_of(connection: sa.Connection, workflow_id: str) -> str:
    columns = sa.column("workflow_uuid", sa.Text), sa.column("inputs", sa.Text)
    inputs = sa.table("workflow_input", *columns, schema=_SCHEMAS[connection.dialect.name])
    stored = connection.execute(sa.select(inputs.c.inputs).filter_by(workflow_uuid=workflow_id)).scalar_one()
    argument: str = json.loads(stored)["positionalArgs"][0]
    return argument


def claim(connection: sa.Connection, replica: str, next_up: sa.Select[Any], free: sa.ColumnElement[bool]) -> list[str]:
    """Gives a replica those workflows that a query selects among the `free` ones, in its order."""
    table = table_in(connection)
    if not (chosen := list(connection.scalars(next_up.where(free).with_for_update(skip_locked=True)))):
        return []
    # SQLite has locked nothing yet, so another replica may have been quicker.
    taking = change(table, HELD).values(executor_id=replica).where(free, table.c.workflow_uuid.in_(chosen))
    taken = set(connection.scalars(taking.returning(table.c.workflow_uuid)))
    return [workflow_id for workflow_id in chosen if workflow_id in taken]


def held_by(table: sa.TableClause, replica: str) -> sa.ColumnElement[bool]:
    return sa.and_(table.c.executor_id == replica, table.c.status == HELD)


def change(table: sa.TableClause, status: str | sa.ColumnElement[str]) -> sa.Update:
    return table.update().values(status=status, updated_at=now_ms())


@cache
def _client(engine: sa.Engine) -> "DBOSClient":
    from dbos import DBOSClient, DBOSPortableJSONSerializer  # Imported here, since it is slow to load.

    return DBOSClient(
        system_database_engine=engine,
        serializer=DBOSPortableJSONSerializer(),
        application_name=APPLICATION,
        lazy=True,
        retry_connection_errors=False,
    )
