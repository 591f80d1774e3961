"""Reads lines and revisions, each function in one transaction."""

import time
from collections.abc import Collection
from typing import Any

import sqlalchemy as sa

from taktline._features import UNSUPPORTED, describe_lack
from taktline.errors import NotFoundError, ServerError
from taktline.v1 import revisions_pb2 as messages
from taktline.v1.revisions_pb2 import Revision, SharedLine
from taktline_service.jobs.features import unknown_among
from taktline_service.lines.tables import approvals, lines, revisions
from taktline_service.storage.paging import last_listed, read_rows


def now() -> int:
    return time.time_ns() // 1000


def latest_number(connection: sa.Connection, name: str) -> int:
    """0 if there is no such line."""
    return connection.scalar(_latest(name)) or 0


def approved_by(connection: sa.Connection, name: str, moment: int) -> int:
    """The number of the revision that is in force then, or 0."""
    return connection.scalar(_in_force(name, moment)) or 0


def get_line(connection: sa.Connection, name: str) -> SharedLine:
    if (row := connection.execute(_lines().where(lines.c.name == name)).first()) is None:
        raise _no_line(name)
    return _line_of(row)


def list_lines(
    connection: sa.Connection, among: Collection[str] | None, request: messages.ListLinesRequest
) -> messages.ListLinesResponse:
    query = _lines().order_by(lines.c.folded_name)
    if among is not None:
        query = query.where(lines.c.name.in_(among))
    if last := last_listed(request, r"line:([^\0]+)"):
        query = query.where(lines.c.folded_name > last[1])
    rows, token = read_rows(connection, query, request, lambda row: f"line:{row.folded_name}")
    return messages.ListLinesResponse(lines=map(_line_of, rows), next_page_token=token)


def get_revision(connection: sa.Connection, name: str, number: int) -> Revision:
    return _whole(connection, name, number, f"no revision {number}")


def get_approved(connection: sa.Connection, name: str) -> Revision:
    try:
        return _whole(connection, name, _in_force(name, now()).correlate(None).scalar_subquery(), "")
    except NotFoundError as error:
        if error.reason == "LINE_NOT_FOUND":
            raise
    waiting = connection.scalar(sa.select(sa.func.count()).where(approvals.c.line == name))
    why = "each approval is from a date still to come" if waiting else "none has been approved"
    latest = latest_number(connection, name)
    message = f"no revision of the line {name!r} is in force: {why}. The latest is revision {latest}"
    raise NotFoundError(message, "NO_REVISION_IN_FORCE")


def list_revisions(connection: sa.Connection, request: messages.ListRevisionsRequest) -> messages.ListRevisionsResponse:
    query = _revisions(request.name, revisions.c.summary).order_by(revisions.c.number.desc())
    if last := last_listed(request, "[0-9]{1,9}"):
        query = query.where(revisions.c.number < int(last[0]))
    rows, token = read_rows(connection, query, request, lambda row: row.number)
    if not rows and not latest_number(connection, request.name):
        raise _no_line(request.name)
    return messages.ListRevisionsResponse(revisions=map(_revision_of, rows), next_page_token=token)


def _whole(connection: sa.Connection, name: str, number: int | sa.ScalarSelect[int], missing: str) -> Revision:
    row = connection.execute(_revisions(name, revisions.c.revision).where(revisions.c.number == number)).first()
    if row is None:
        if latest := latest_number(connection, name):
            raise NotFoundError(f"the line {name!r} has {missing}; its latest is {latest}", "REVISION_NOT_FOUND")
        raise _no_line(name)
    if unknown := unknown_among(row.features.split()):  # Its JSON, its files and its check would leave them out.
        raise ServerError(describe_lack("this server", unknown), UNSUPPORTED)
    return _revision_of(row)


def _latest(name: str | sa.Column[str]) -> sa.Select[Any]:
    return sa.select(sa.func.max(revisions.c.number)).where(revisions.c.line == name)


def _in_force(name: str | sa.Column[str], moment: int) -> sa.Select[Any]:
    each = approvals.alias()
    return sa.select(sa.func.max(each.c.number)).where(each.c.line == name, each.c.starts <= moment)


def _lines() -> sa.Select[Any]:
    last = revisions.alias()
    is_last = sa.and_(last.c.line == lines.c.name, last.c.number == _latest(lines.c.name).scalar_subquery())
    in_force = _in_force(lines.c.name, now()).scalar_subquery().label("in_force")
    return sa.select(lines, last.c.number, last.c.created, in_force).join_from(lines, last, is_last)


def _line_of(row: Any) -> SharedLine:
    line = SharedLine(name=row.name, latest_number=row.number, in_force_number=row.in_force)
    line.update_time.FromMicroseconds(row.created)
    return line


def _revisions(name: str, content: sa.Column[bytes]) -> Any:
    """One statement, so that an approval made meanwhile is seen in all of a row or in none of it."""
    in_force = _in_force(name, now()).scalar_subquery().label("in_force")
    query = sa.select(
        revisions.c.number, revisions.c.features, content.label("content"), approvals.c.approval, in_force
    )
    return query.outerjoin_from(revisions, approvals).where(revisions.c.line == name)


def _revision_of(row: Any) -> Revision:
    revision, in_force = Revision.FromString(row.content), row.in_force or 0
    if row.approval is None:
        revision.state = messages.REVISION_STATE_DRAFT
        return revision
    revision.approval.MergeFromString(row.approval)
    if revision.number == in_force:
        revision.state = messages.REVISION_STATE_IN_FORCE
    elif revision.number < in_force:
        revision.state = messages.REVISION_STATE_SUPERSEDED
    else:
        revision.state = messages.REVISION_STATE_SCHEDULED
    return revision


def _no_line(name: str) -> NotFoundError:
    return NotFoundError(f"there is no line {name!r}", "LINE_NOT_FOUND")
