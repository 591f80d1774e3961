"""A revision in words, and the mark that says which revision a line came from."""

import re
from datetime import UTC, datetime, time

from taktline.v1 import revisions_pb2 as messages
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.revisions_pb2 import Approval, Revision

DRAFT = "Draft"


def origin(revision: Revision) -> str:
    """The value of `Line.based_on`."""
    return f"{revision.name}@{revision.number}"


def based_on(line: Line, name: str) -> int | None:
    """The revision of this shared line that the line came from, if it came from one."""
    found = re.fullmatch(r"(.+)@([0-9]{1,9})", line.based_on)
    return int(found[2]) if found and found[1] == name else None


def evaluation_of(revision: Revision) -> Evaluation:
    evaluation = Evaluation(plan=revision.plan)
    evaluation.MergeFrom(revision.evaluation)
    return evaluation


def stamp(revision: Revision | None) -> str:
    """What a work sheet or a report says of where its plan stands."""
    if revision is None:
        return DRAFT
    title = f"{revision.name}, revision {revision.number}"
    if not revision.HasField("approval"):
        return f"{DRAFT}: {title}, {describe_proposal(revision)}"
    superseded = "Superseded: " * (revision.state == messages.REVISION_STATE_SUPERSEDED)
    return f"{superseded}{title}, {describe_approval(revision.approval)}"


def describe_proposal(revision: Revision) -> str:
    return f"proposed{_by(revision.author)} on {revision.create_time.ToDatetime(UTC).astimezone():%Y-%m-%d}"


def describe_approval(approval: Approval) -> str:
    """In the time zone of the approval, so that every copy of a sheet has the same dates."""
    effective = datetime.fromisoformat(approval.effective)
    approved = approval.approve_time.ToDatetime(UTC).astimezone(effective.tzinfo)
    hour = f" {effective:%H:%M %Z}" * (effective.time() != time())
    return f"approved{_by(approval.approver)} on {approved:%Y-%m-%d}, effective {effective:%Y-%m-%d}{hour}"


def _by(caller: str) -> str:
    return f" by {caller}" * bool(caller)
