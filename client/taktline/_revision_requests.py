"""Builds the requests of the calls on shared lines from the clients' arguments."""

import uuid
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime

from taktline._requests import assignment_of
from taktline.v1.plan_pb2 import Assignment, Plan
from taktline.v1.revisions_pb2 import ApproveRevisionRequest, ProposeRevisionRequest, RestoreRevisionRequest
from taktline.v1.scenarios_pb2 import Lock
from taktline.v1.solving_pb2 import SolveRequest


def proposal(
    name: str,
    request: SolveRequest,
    plan: Plan | Assignment | None,
    locks: Iterable[Lock],
    note: str,
    base: int | None,
    request_id: str | None,
) -> ProposeRevisionRequest:
    # With an id of our own, a try whose answer was lost cannot make a second revision.
    proposed = ProposeRevisionRequest(
        name=name, request=request, locks=locks, note=note, base_number=base, request_id=request_id or str(uuid.uuid4())
    )
    if plan is not None:
        proposed.request.starting_plan.CopyFrom(assignment_of(plan))
    return proposed


def restoration(name: str, number: int, note: str, base: int | None, request_id: str | None) -> RestoreRevisionRequest:
    request_id = request_id or str(uuid.uuid4())
    return RestoreRevisionRequest(name=name, number=number, note=note, base_number=base, request_id=request_id)


def approval(name: str, number: int, effective: date | str | None, notify: str | None) -> ApproveRevisionRequest:
    """A date with no time zone gets the caller's. What is no date is left for the server to refuse."""
    text = effective.isoformat() if isinstance(effective, date) else effective or ""
    with suppress(ValueError, OverflowError, OSError):
        if (time := datetime.fromisoformat(text)).tzinfo is None:
            text = time.astimezone().isoformat()
    return ApproveRevisionRequest(name=name, number=number, effective=text, notify=notify)
