"""Refuses bad input to the job calls."""

from collections.abc import Iterator, Mapping

from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.jobs_pb2 import CreateJobRequest, JobState, ListJobsRequest
from taktline_service.jobs.paging import page_size_faults

MAX_LABELS = 32
MAX_KEY_LENGTH = 63
MAX_TEXT_LENGTH = 200


def validate_creation(request: CreateJobRequest) -> None:
    faults = [
        *text_faults("request_id", "the request_id", request.request_id, MAX_TEXT_LENGTH),
        *_label_faults(request.labels),
    ]
    if faults:
        raise InvalidInputError(faults)


def validate_listing(request: ListJobsRequest) -> None:
    faults = list(_label_faults(request.labels))
    if request.state not in JobState.values():
        faults.append(FieldViolation("state", f"state {request.state} is unknown"))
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


def text_faults(field: str, what: str, text: str, limit: int) -> Iterator[FieldViolation]:
    if len(text) > limit:
        yield FieldViolation(field, f"{what} has {len(text):,} characters, above the limit of {limit}")
    elif any(character < " " or character == "\x7f" for character in text):
        yield FieldViolation(field, f"{what} holds a character that is not printable")
