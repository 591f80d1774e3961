"""The notices that are still to be delivered. Each is a DBOS workflow with the notice's id, in its receiver's queue."""

import hashlib
import json
from collections.abc import Collection, Mapping
from typing import NamedTuple

import sqlalchemy as sa
from google.protobuf.json_format import MessageToDict

from taktline.v1.notices_pb2 import Notice
from taktline_service.storage import workflow_table
from taktline_service.storage.workflow_table import DELAYED, FAILED, HELD, WAITING, change, held_by, now_ms, table_in

# Stored with each waiting notice, as is an `Envelope`, so changing them strands it.
WORKFLOW, _QUEUE_PREFIX = "post_notice", "notices+"
_NOT_HELD = (WAITING, DELAYED)


class Envelope(NamedTuple):
    """Its receiver must still admit the `caller` who picked it, or follow the `line`, at each attempt."""

    body: str
    caller: str | None
    line: str | None
    causes: dict[str, str]


class Taken(NamedTuple):
    id: str
    receiver: str
    attempt: int
    envelope: Envelope


def add(
    connection: sa.Connection,
    receiver: str,
    notice: Notice,
    causes: dict[str, str],
    *,
    caller: str | None,
    line: str | None = None,
) -> None:
    """In the transaction of what it tells of. The same notice to the same receiver always has the same id."""
    fields = MessageToDict(notice, always_print_fields_with_no_presence=True)
    body = json.dumps(fields, ensure_ascii=False, separators=(",", ":"), sort_keys=True)
    notice_id = "msg_" + hashlib.sha256(f"{receiver} {body}".encode()).hexdigest()[:32]
    table = table_in(connection)
    if connection.scalar(sa.select(table.c.status).filter_by(workflow_uuid=notice_id)) is None:
        envelope = json.dumps(Envelope(body, caller, line, causes)._asdict())
        workflow_table.enqueue(connection, WORKFLOW, _QUEUE_PREFIX + receiver, notice_id, envelope, priority=1)


def take(connection: sa.Connection, replica: str, room: Mapping[str, int], in_hand: Collection[str]) -> list[Taken]:
    """The oldest due notices, up to each receiver's `room`, and any that were taken in a call whose answer was lost."""
    table = table_in(connection)
    ours = sa.and_(table.c.name == WORKFLOW, table.c.workflow_uuid.not_in(in_hand))
    is_due = sa.and_(table.c.status.in_(_NOT_HELD), sa.func.coalesce(table.c.delay_until_epoch_ms, 0) <= now_ms())
    for queue in connection.scalars(sa.select(table.c.queue_name).where(ours, is_due).distinct()).all():
        if (count := room.get(queue.removeprefix(_QUEUE_PREFIX), 0)) > 0:
            next_up = sa.select(table.c.workflow_uuid).where(ours, table.c.queue_name == queue)
            workflow_table.claim(connection, replica, next_up.order_by(table.c.created_at).limit(count), is_due)
    held = sa.select(table.c.workflow_uuid, table.c.queue_name, table.c.recovery_attempts)
    return [
        Taken(notice_id, queue.removeprefix(_QUEUE_PREFIX), (failures or 0) + 1, _envelope(connection, notice_id))
        for notice_id, queue, failures in connection.execute(held.where(ours, held_by(table, replica))).all()
    ]


def _envelope(connection: sa.Connection, notice_id: str) -> Envelope:
    stored = json.loads(workflow_table.argument_of(connection, notice_id))
    return Envelope(*(stored[field] for field in Envelope._fields))


def release(connection: sa.Connection, replica: str, notice: Taken, status: str, pause_seconds: float) -> None:
    """Only here is an attempt counted, so one that a crash cut short costs the notice nothing."""
    table, due = table_in(connection), now_ms() + round(1000 * pause_seconds)
    ending = change(table, status).values(recovery_attempts=notice.attempt, delay_until_epoch_ms=due)
    connection.execute(ending.where(held_by(table, replica), table.c.workflow_uuid == notice.id))


def backlog(connection: sa.Connection) -> tuple[int, float]:
    """How many notices are not delivered yet, and the age of the oldest in seconds."""
    table = table_in(connection)
    query = sa.select(sa.func.count(), sa.func.min(table.c.created_at))
    count, oldest = connection.execute(
        query.where(table.c.name == WORKFLOW, table.c.status.in_([*_NOT_HELD, HELD]))
    ).one()
    return count, max(now_ms() - oldest, 0) / 1000 if count else 0


def abandon_untaken(connection: sa.Connection, seconds: float) -> list[str]:
    """Ends the notices that no replica has touched for so long, since none knows their receiver."""
    table = table_in(connection)
    untaken = (
        table.c.name == WORKFLOW,
        table.c.status.in_(_NOT_HELD),
        table.c.updated_at < now_ms() - 1000 * int(seconds),
    )
    return list(connection.scalars(change(table, FAILED).where(*untaken).returning(table.c.workflow_uuid)))
