"""Turns the arguments of the questions about people into requests."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar

from taktline._requests import question_request
from taktline._term_keywords import apply_terms
from taktline.v1.line_pb2 import Line, Takt
from taktline.v1.plan_pb2 import Assignment, Plan
from taktline.v1.roster_pb2 import StaffRequest, TrainRequest

Request = TypeVar("Request", StaffRequest, TrainRequest)


class _Fields(TypedDict, total=False):
    cycle_time: float | None
    takt: Takt | None
    stations: int | None
    no_sharing: bool | None
    time_limit_seconds: float | None
    seed: int | None
    threads: int | None
    shift_minutes: float | None


if TYPE_CHECKING:
    from taktline.files.line_file import TermKeywords

    class RosterKeywords(_Fields, TermKeywords, total=False):
        """The fields of the request, and the terms of its line, such as `absent` and `paces`."""


def roster_request(
    kind: type[Request], line: Line | Request, plan: Assignment | Plan | None, keywords: Mapping[str, Any], **more: Any
) -> Request:
    """A new request, in which the arguments override what a given request holds."""
    fields = {name: value for name, value in keywords.items() if name in _Fields.__annotations__}
    terms = {name: value for name, value in keywords.items() if name not in fields}
    request = question_request(kind, line, plan, **fields, **more)
    if terms.get("people") and request.assignment.placements:
        terms.setdefault("stations_from", request.assignment)
    if terms:
        request.line.CopyFrom(apply_terms(request.line, terms, options=False)[0])
    return request
