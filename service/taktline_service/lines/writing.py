"""Adds revisions and approvals, each function in one transaction. Nothing here changes or removes one."""

from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa
import structlog

from taktline._revisions import describe_approval
from taktline.errors import AlreadyExistsError, FailedPreconditionError
from taktline.v1.notices_pb2 import ApprovedRevision, Notice, NoticeData
from taktline.v1.revisions_pb2 import REVISION_STATE_DRAFT, Approval, Revision
from taktline_service import tracing
from taktline_service.lines.reading import approved_by, get_revision, latest_number, now
from taktline_service.lines.tables import SCHEMA, approvals, lines, revisions
from taktline_service.lines.validation import folded
from taktline_service.notices import outbox

MAX_LINES = 1000
# For each line.
MAX_REVISIONS = 10_000
MAX_STORED_BYTES = 4 * 2**30

log = structlog.get_logger()


class Proposal(NamedTuple):
    """What a repeated request is known by."""

    line: str
    author: str
    request_id: str
    request_digest: str


class Told(NamedTuple):
    """The receivers that get a notice of an approval: any that the approver picked, and those that follow the line."""

    picked: str
    followers: list[str]


def made_earlier(connection: sa.Connection, proposal: Proposal) -> Revision | None:
    if not proposal.request_id:
        return None
    query = sa.select(revisions.c.number, revisions.c.request_digest)
    same = query.filter_by(line=proposal.line, author=proposal.author, request_id=proposal.request_id)
    if (earlier := connection.execute(same).first()) is None:
        return None
    if earlier.request_digest != proposal.request_digest:
        raise AlreadyExistsError(
            f"request_id {proposal.request_id!r} belongs to revision {earlier.number}, which differs"
        )
    return get_revision(connection, proposal.line, earlier.number)


def append(connection: sa.Connection, proposal: Proposal, revision: Revision) -> Revision | None:
    """None if another revision has taken its number."""
    _take_turn(connection)
    if revision.number != latest_number(connection, revision.name) + 1:
        return None
    if revision.number == 1:
        _add_line(connection, revision.name)
    revision.create_time.GetCurrentTime()
    whole = revision.SerializeToString()
    _check_room(connection, revision, len(whole))
    connection.execute(
        revisions.insert().values(
            proposal._asdict()
            | {
                "request_id": proposal.request_id or None,
                "number": revision.number,
                "created": revision.create_time.ToMicroseconds(),
                "features": " ".join(revision.features),
                "size": len(whole),
                "summary": _summary(whole),
                "revision": whole,
            }
        )
    )
    log.info("revision proposed", line=revision.name, number=revision.number)
    revision.state = REVISION_STATE_DRAFT
    return revision


def approve(
    connection: sa.Connection, name: str, number: int, approver: str, effective: datetime | None, told: Told
) -> Revision:
    _take_turn(connection)
    revision, moment = get_revision(connection, name, number), now()
    if revision.HasField("approval"):
        approved_before(revision, approver, effective)
        _notify(connection, revision, revision.approval, told._replace(followers=[]))
        return revision
    approval = Approval(approver=approver)
    approval.approve_time.FromMicroseconds(moment)
    effective = effective or datetime.fromtimestamp(moment // 10**6).astimezone()
    approval.effective = effective.isoformat()
    approval.effective_time.FromDatetime(effective)
    starts = approval.effective_time.ToMicroseconds()
    if (later := approved_by(connection, name, max(starts, moment))) > number:
        raise FailedPreconditionError(
            f"revision {number} would never be in force, since revision {later} is by that date; to go back, "
            f"restore revision {number}, and approve the new revision",
            "REVISION_SUPERSEDED",
        )
    stored = approval.SerializeToString()
    connection.execute(
        approvals.insert().values(line=name, number=number, starts=starts if starts > moment else 0, approval=stored)
    )
    log.info("revision approved", line=name, number=number, effective=approval.effective)
    _notify(connection, revision, approval, told)
    return get_revision(connection, name, number)


def _notify(connection: sa.Connection, revision: Revision, approval: Approval, told: Told) -> None:
    approved = ApprovedRevision(name=revision.name, number=revision.number, approval=approval)
    notice = Notice(type="revision.approved", timestamp=approval.approve_time, data=NoticeData(revision=approved))
    for receiver in filter(None, dict.fromkeys([told.picked, *told.followers])):
        caller = approval.approver if receiver == told.picked else None
        outbox.add(connection, receiver, notice, tracing.causes(), caller=caller, line=revision.name)


def approved_before(revision: Revision, approver: str, effective: datetime | None) -> None:
    """Lets the same approval be repeated, and no other be made."""
    approval = revision.approval
    at_once = approval.effective_time.seconds <= approval.approve_time.seconds
    same_date = at_once if effective is None else effective == datetime.fromisoformat(approval.effective)
    if approval.approver == approver and same_date:
        return
    raise FailedPreconditionError(
        f"revision {revision.number} is already {describe_approval(approval)}, and an approval never changes; "
        "for another date, restore it, and approve the new revision",
        "ALREADY_APPROVED",
    )


def _take_turn(connection: sa.Connection) -> None:
    """Writes take turns, which keeps numbers, request ids and limits exact over all replicas."""
    connection.execute(SCHEMA.versions.update().values(version_num=SCHEMA.versions.c.version_num))


def _add_line(connection: sa.Connection, name: str) -> None:
    if twin := connection.scalar(sa.select(lines.c.name).filter_by(folded_name=folded(name))):
        message = f"there is a line {twin!r}: write its name that way, or choose one that differs in more than case"
        raise AlreadyExistsError(message, "LINE_NAME_TAKEN")
    if connection.execute(sa.select(sa.func.count()).select_from(lines)).scalar_one() >= MAX_LINES:
        raise FailedPreconditionError(f"there are {MAX_LINES:,} lines, which is the limit", "TOO_MANY_LINES")
    connection.execute(lines.insert().values(name=name, folded_name=folded(name)))


def _check_room(connection: sa.Connection, revision: Revision, size: int) -> None:
    stored = connection.scalar(sa.select(sa.func.sum(revisions.c.size)).where(revisions.c.line == revision.name))
    if revision.number > MAX_REVISIONS or (stored or 0) + size > MAX_STORED_BYTES:
        raise FailedPreconditionError(
            f"a line may have {MAX_REVISIONS:,} revisions, of {MAX_STORED_BYTES >> 20:,} MiB together; "
            f"go on with {revision.name!r} under a new name",
            "TOO_MANY_REVISIONS",
        )


def _summary(whole: bytes) -> bytes:
    summary = Revision.FromString(whole)
    valid = summary.evaluation.valid
    for field in ("request", "locks", "evaluation"):
        summary.ClearField(field)
    summary.evaluation.valid = valid
    summary.plan.ClearField("stations")
    summary.plan.ClearField("models")
    return summary.SerializeToString()
