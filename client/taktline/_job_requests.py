"""Builds the requests of the job calls from the clients' arguments."""

import uuid
from collections.abc import Mapping
from typing import Any, Literal, get_args

from taktline._job_kinds import JobRequest, creation_of
from taktline._requests import check_keyword, question_request, solve_request, sweep_request, trade_off_request
from taktline._term_keywords import apply_terms
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.jobs_pb2 import CreateJobRequest, JobKind, JobState, ListJobsRequest
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment, Plan
from taktline.v1.solving_pb2 import SweepRequest, TradeOffRequest

_States = Literal["queued", "running", "succeeded", "failed", "cancelled"]
_Kinds = Literal["solve", "sweep", "trade-off", "save-station", "sequence", "simulate", "staff", "train"]
StateFilter = _States | JobState | None
KindFilter = _Kinds | JobKind | None


def create_request(
    asked: Line | JobRequest,
    plan: Assignment | Plan | None,
    keywords: Mapping[str, Any],
    request_id: str | None,
    labels: Mapping[str, str] | None,
    notify: str | None,
    scenario_id: str | None,
) -> CreateJobRequest:
    request = creation_of(_with_keywords(asked, plan, keywords))
    # With an id of our own, a try whose answer was lost cannot make a second job.
    request_id = request_id or str(uuid.uuid4())
    request.MergeFrom(
        CreateJobRequest(request_id=request_id, labels=_checked(labels), notify=notify, scenario_id=scenario_id)
    )
    return request


def _with_keywords(asked: Any, plan: Assignment | Plan | None, keywords: Mapping[str, Any]) -> JobRequest:
    """A new request, in which the arguments override what a given request holds."""
    if isinstance(asked, JobRequest) and hasattr(asked, "assignment"):
        given: Any = asked
        line, options = apply_terms(given.line, keywords)
        for name in options:
            check_keyword(name, list(given.DESCRIPTOR.fields_by_name))
        request: JobRequest = question_request(type(given), given, plan, **options)
        request.line.CopyFrom(line)
        return request
    asked, options = apply_terms(asked, keywords if plan is None else {**keywords, "starting_plan": plan})
    if isinstance(asked, SweepRequest):
        return sweep_request(asked, None, False, options)
    return trade_off_request(asked, options) if isinstance(asked, TradeOffRequest) else solve_request(asked, options)


def list_request(state: StateFilter, labels: Mapping[str, str] | None, kind: KindFilter) -> ListJobsRequest:
    request = ListJobsRequest(labels=_checked(labels), page_size=200, all_kinds=True)
    for field, value, words in (("state", state, _States), ("kind", kind, _Kinds)):
        name: Any = f"job_{field}_{value}".upper().replace("-", "_") if isinstance(value, str) else value
        try:
            request.MergeFrom(ListJobsRequest(**{field: name}))
        except ValueError:
            description = f"{field} cannot be {value!r}: choose from {', '.join(get_args(words))}"
            raise InvalidInputError([FieldViolation(field, description)]) from None
    return request


def _checked(labels: Mapping[str, str] | None) -> Mapping[str, str] | None:
    for key, value in (labels or {}).items():
        if not (isinstance(key, str) and isinstance(value, str)):
            raise TypeError(f"a label's key and value must be text, not {key!r}: {value!r}")
    return labels
