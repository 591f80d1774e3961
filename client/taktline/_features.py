"""Keeps an older server from passing over a term that it does not know: see `Features` in line.proto."""

from collections.abc import Collection
from typing import Any, TypeVar

from google.protobuf.message import Message

from taktline._job_kinds import KIND_FEATURES, asked_in, kind_of
from taktline._takt import with_units
from taktline._terms import FEATURES
from taktline._terms.costs import has_costs
from taktline.v1.jobs_pb2 import CreateJobRequest, Job
from taktline.v1.line_pb2 import Line
from taktline.v1.revisions_pb2 import ProposeRevisionRequest
from taktline.v1.scenarios_pb2 import Scenario
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.solving_pb2 import OBJECTIVE_OUTPUT, EvaluateRequest, SolveRequest, SweepRequest

Request = TypeVar("Request", bound=Message)

METADATA_KEY = "features"
UNSUPPORTED = "UNSUPPORTED_FEATURE"
_OLDER = "is of an older release"

KNOWN = (
    *FEATURES,
    "takt",
    "renumber_stations",
    "starting_line",
    "units_from_demand",
    "station_cap",
    "orders",
    "output_goal",
    "costs",
    "station_sweep",
    "notify",
    *KIND_FEATURES.values(),
)


def features_of(request: Any) -> list[str]:
    """What a request of any kind relies on, beyond release 1.0.0."""
    of_job = _job_features(request) if isinstance(request, CreateJobRequest) else []
    request = _question(request)
    if not isinstance(line := getattr(request, "line", None), Line):
        return []
    names = [name for name, in_force in FEATURES.items() if in_force(line)]
    asked = getattr(request, "options", request)
    names += ["takt"] * (hasattr(asked, "takt") and asked.HasField("takt"))
    names += ["renumber_stations"] * getattr(asked, "renumber_stations", False)
    names += ["starting_line"] * (isinstance(request, SolveRequest) and request.HasField("starting_line"))
    # A takt that holds the right sum means the same to a server that does not add it up.
    names += ["units_from_demand"] * ("takt" in names and with_units(asked.takt, line) != asked.takt)
    names += ["station_cap"] * (isinstance(request, EvaluateRequest | SequenceRequest) and request.HasField("stations"))
    names += ["station_sweep"] * (isinstance(request, SweepRequest) and bool(request.stations))
    names += ["costs"] * has_costs(line)
    names += ["orders"] * (isinstance(request, SequenceRequest) and bool(request.orders or request.keep_order))
    names += ["output_goal"] * (getattr(asked, "goal", None) == OBJECTIVE_OUTPUT)
    return list(dict.fromkeys([*names, *of_job, *(line.rules[-1].features.names if line.rules else ())]))


def marked(request: Request) -> Request:
    """A copy whose last rule names its features, or the request itself if it has none."""
    if not (names := features_of(request)):
        return request
    copy = type(request)()
    copy.CopyFrom(request)
    rules = _question(copy).line.rules
    last = rules[-1] if rules and rules[-1].HasField("features") else rules.add()
    last.features.names[:] = names
    return copy


def unmark(line: Line) -> None:
    """Removes the features rule, unless it has a name that validation must refuse."""
    if line.rules and line.rules[-1].HasField("features") and set(line.rules[-1].features.names) <= set(KNOWN):
        del line.rules[-1]


def describe_lack(server: str, names: Collection[str]) -> str:
    return f"{server} {_OLDER}, which does not know {', '.join(names)}: upgrade it, or do without"


def was_refused(job: Job) -> bool:
    """A job is valid when it is stored, so only a replica of another release can refuse it."""
    return job.failure.reason == "INVALID_INPUT" and job.kind not in KIND_FEATURES


def explain_failure(job: Job, request: Message) -> None:
    """Names the terms of a refused job, since release 1.0.0 speaks of an unknown rule or of tasks that are too long."""
    if names := features_of(request):
        job.failure.reason = UNSUPPORTED
        if _OLDER not in job.failure.message:
            job.failure.message = describe_lack("the replica that took it up", names)


def _job_features(request: CreateJobRequest) -> list[str]:
    return [*filter(None, [KIND_FEATURES.get(kind_of(request))]), *["notify"] * bool(request.notify)]


def _question(request: Any) -> Any:
    if isinstance(request, CreateJobRequest):
        return asked_in(request)
    request = getattr(request, "scenario", request)
    return request.request if isinstance(request, Scenario | ProposeRevisionRequest) else request
