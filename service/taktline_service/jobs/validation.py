"""Refuses bad input to the job calls."""

import re
from collections.abc import Iterator, Mapping

from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.jobs_pb2 import CreateJobRequest, JobKind, JobState, ListJobsRequest
from taktline_service.storage.paging import ID_PATTERN, page_size_faults
from taktline_service.storage.texts import MAX_TEXT_LENGTH, text_faults

MAX_LABELS = 32
MAX_KEY_LENGTH = 63


def validate_creation(request: CreateJobRequest) -> None:
    faults = [
        *text_faults("request_id", "the request_id", request.request_id, MAX_TEXT_LENGTH),
        *_label_faults(request.labels),
    ]
    if request.HasField("question") and request.HasField("request"):
        faults.append(FieldViolation("question", "a job has either a request or a question, but not both"))
    elif request.HasField("question") and not request.question.WhichOneof("kind"):
        kinds = ", ".join(field.name for field in request.question.DESCRIPTOR.fields)
        faults.append(FieldViolation("question", f"the question must have one of {kinds}"))
    if request.scenario_id and not re.fullmatch(ID_PATTERN, request.scenario_id):
        faults.append(FieldViolation("scenario_id", f"{request.scenario_id[:40]!r} is not the id of a scenario"))
    if faults:
        raise InvalidInputError(faults)


def validate_listing(request: ListJobsRequest) -> None:
    faults = list(_label_faults(request.labels))
    if request.state not in JobState.values():
        faults.append(FieldViolation("state", f"state {request.state} is unknown"))
    if request.kind not in JobKind.values():
        faults.append(FieldViolation("kind", f"kind {request.kind} is unknown"))
    faults += page_size_faults(request)
    if faults:
        raise InvalidInputError(faults)


def _label_faults(labels: Mapping[str, str]) -> Iterator[FieldViolation]:
    if len(labels) > MAX_LABELS:
        yield FieldViolation("labels", f"there are {len(labels):,} labels, above the limit of {MAX_LABELS}")
        return
    for key, value in labels.items():
        shown = repr(key[:MAX_KEY_LENGTH])
        if not key or "=" in key:
            yield FieldViolation("labels", f"the label key {shown} must not be empty or hold '='")
        yield from text_faults("labels", f"the label key {shown}", key, MAX_KEY_LENGTH)
        yield from text_faults("labels", f"the value of label {shown}", value, MAX_TEXT_LENGTH)
