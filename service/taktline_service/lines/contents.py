"""What a worker does with a revision's contents. Messages come and go in their wire format.

What only a worker needs is imported there, to keep the server's own process small.
"""

from taktline._features import features_of, unmark
from taktline._requests import assignment_of
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.revisions_pb2 import ProposeRevisionRequest, Revision
from taktline.v1.scenarios_pb2 import Scenario
from taktline_service.scenarios.checking import check_request
from taktline_service.scenarios.validation import content_faults

_MOST_CHANGES, _LONGEST_CHANGE = 20, 300


def checked(proposed: bytes) -> bytes:
    """A revision with the proposal's contents. The plan's figures are worked out here, and never taken on trust."""
    from taktline.files.own.saved_request import request_of
    from taktline_service.evaluation import evaluate

    given = ProposeRevisionRequest.FromString(proposed)
    unmark(given.request.line)
    plan = given.plan if given.plan.stations else None
    if faults := content_faults(Scenario(request=given.request, plan=plan, locks=given.locks)):
        raise InvalidInputError(FieldViolation(field.removeprefix("scenario."), text) for field, text in faults)
    assignment = assignment_of(plan or given.request.starting_plan)
    if not assignment.placements:
        raise InvalidInputError([FieldViolation("plan", "a revision needs a plan: balance the line first")])
    if assignment.cycle_time and given.request.line.HasField("cycle_time"):
        given.request.line.cycle_time = assignment.cycle_time  # As in `Evaluate`, the plan's goes before the line's.
    evaluation = evaluate(check_request(given.request, assignment))
    # As a workbook holds it, so that a revision does not differ from its own files.
    request = request_of(given.request.line, evaluation, given.request.options)
    request.ClearField("starting_plan")
    revision = Revision(request=request, plan=evaluation.plan, locks=given.locks, evaluation=evaluation)
    revision.evaluation.ClearField("plan")
    revision.features.extend(features_of(request))
    revision.station_count = sum(max(station.copies, 1) for station in revision.plan.stations)
    return revision.SerializeToString()


def changes(old: bytes, new: bytes) -> tuple[list[str], int]:
    """The first differences between two revisions, and how many there are."""
    from taktline._diff import diff

    found = diff(Revision.FromString(old), Revision.FromString(new))
    sentences = (change.message for change in found.changes[:_MOST_CHANGES])
    shown = [text if len(text) <= _LONGEST_CHANGE else f"{text[: _LONGEST_CHANGE - 1]}…" for text in sentences]
    return shown, len(found.changes) + found.omitted_changes
