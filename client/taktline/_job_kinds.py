"""The kinds of job. A field of `Question` names one: "sweep" is also a field of `Answer`, and JOB_KIND_SWEEP."""

from typing import Any

from taktline.v1.jobs_pb2 import CreateJobRequest, Job, JobKind, Question
from taktline.v1.roster_pb2 import StaffRequest, TrainRequest
from taktline.v1.saving_pb2 import SaveStationRequest
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.simulating_pb2 import SimulateRequest
from taktline.v1.solving_pb2 import SolveOptions, SolveRequest, SweepRequest, TradeOffRequest

JobRequest = (
    SolveRequest
    | SweepRequest
    | TradeOffRequest
    | SaveStationRequest
    | SequenceRequest
    | SimulateRequest
    | StaffRequest
    | TrainRequest
)

_FIELDS: dict[str, str] = {field.message_type.name: field.name for field in Question.DESCRIPTOR.fields}  # type: ignore[union-attr]
# What a replica must know to run a job of each kind.
KIND_FEATURES = {JobKind.Value(f"JOB_KIND_{name.upper()}"): f"{name}_job" for name in _FIELDS.values()}


def kind_of(request: CreateJobRequest) -> JobKind:
    return JobKind.Value(f"JOB_KIND_{(request.question.WhichOneof('kind') or 'solve').upper()}")  # type: ignore[return-value]


def kind_name(kind: JobKind) -> str:
    """That of its command, such as "trade-off"."""
    name = JobKind.Name(kind) if kind in JobKind.values() else "unknown"
    return name.removeprefix("JOB_KIND_").lower().replace("_", "-")


def creation_of(asked: JobRequest) -> CreateJobRequest:
    if isinstance(asked, SolveRequest):
        return CreateJobRequest(request=asked)
    return CreateJobRequest(question={_FIELDS[type(asked).__name__]: asked})


def asked_in(job: Job | CreateJobRequest) -> JobRequest:
    """The request of whatever kind, and not a copy."""
    name = job.question.WhichOneof("kind")
    asked: JobRequest = getattr(job.question, name) if name else job.request
    return asked


def options_of(job: Job) -> SolveOptions:
    """The settings to save in the files of its answer."""
    asked = asked_in(job)
    if isinstance(asked, SolveRequest | SweepRequest | TradeOffRequest):
        return asked.options
    return SolveOptions(takt=asked.takt if asked.HasField("takt") else None, no_sharing=asked.no_sharing)


def outcome_of(job: Job) -> Any:
    """Its result or the contents of its answer, or None."""
    if name := job.answer.WhichOneof("kind"):
        return getattr(job.answer, name)
    return job.result if job.HasField("result") else None


def answer_is_withheld(job: Job) -> bool:
    """Whether it has run, but comes from a replica that knows nothing of its kind."""
    return job.attempts > 0 and KIND_FEATURES.get(job.kind) in job.unknown_features
