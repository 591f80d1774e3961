import datetime

from google.api import annotations_pb2 as _annotations_pb2
from google.api import field_behavior_pb2 as _field_behavior_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from taktline.v1 import roster_pb2 as _roster_pb2
from taktline.v1 import saving_pb2 as _saving_pb2
from taktline.v1 import sequencing_pb2 as _sequencing_pb2
from taktline.v1 import simulating_pb2 as _simulating_pb2
from taktline.v1 import solving_pb2 as _solving_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class JobKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    JOB_KIND_UNSPECIFIED: _ClassVar[JobKind]
    JOB_KIND_SOLVE: _ClassVar[JobKind]
    JOB_KIND_SWEEP: _ClassVar[JobKind]
    JOB_KIND_TRADE_OFF: _ClassVar[JobKind]
    JOB_KIND_SAVE_STATION: _ClassVar[JobKind]
    JOB_KIND_SEQUENCE: _ClassVar[JobKind]
    JOB_KIND_SIMULATE: _ClassVar[JobKind]
    JOB_KIND_STAFF: _ClassVar[JobKind]
    JOB_KIND_TRAIN: _ClassVar[JobKind]

class JobState(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    JOB_STATE_UNSPECIFIED: _ClassVar[JobState]
    JOB_STATE_QUEUED: _ClassVar[JobState]
    JOB_STATE_RUNNING: _ClassVar[JobState]
    JOB_STATE_SUCCEEDED: _ClassVar[JobState]
    JOB_STATE_FAILED: _ClassVar[JobState]
    JOB_STATE_CANCELLED: _ClassVar[JobState]
JOB_KIND_UNSPECIFIED: JobKind
JOB_KIND_SOLVE: JobKind
JOB_KIND_SWEEP: JobKind
JOB_KIND_TRADE_OFF: JobKind
JOB_KIND_SAVE_STATION: JobKind
JOB_KIND_SEQUENCE: JobKind
JOB_KIND_SIMULATE: JobKind
JOB_KIND_STAFF: JobKind
JOB_KIND_TRAIN: JobKind
JOB_STATE_UNSPECIFIED: JobState
JOB_STATE_QUEUED: JobState
JOB_STATE_RUNNING: JobState
JOB_STATE_SUCCEEDED: JobState
JOB_STATE_FAILED: JobState
JOB_STATE_CANCELLED: JobState

class Job(_message.Message):
    __slots__ = ("id", "state", "request_id", "labels", "line_name", "create_time", "start_time", "end_time", "attempts", "sequence", "progress", "result", "failure", "request", "unknown_features", "kind", "question", "answer", "notify", "scenario_id")
    class LabelsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ID_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    LINE_NAME_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    END_TIME_FIELD_NUMBER: _ClassVar[int]
    ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    REQUEST_FIELD_NUMBER: _ClassVar[int]
    UNKNOWN_FEATURES_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    QUESTION_FIELD_NUMBER: _ClassVar[int]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    NOTIFY_FIELD_NUMBER: _ClassVar[int]
    SCENARIO_ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    state: JobState
    request_id: str
    labels: _containers.ScalarMap[str, str]
    line_name: str
    create_time: _timestamp_pb2.Timestamp
    start_time: _timestamp_pb2.Timestamp
    end_time: _timestamp_pb2.Timestamp
    attempts: int
    sequence: int
    progress: _solving_pb2.Progress
    result: _solving_pb2.Result
    failure: JobFailure
    request: _solving_pb2.SolveRequest
    unknown_features: _containers.RepeatedScalarFieldContainer[str]
    kind: JobKind
    question: Question
    answer: Answer
    notify: str
    scenario_id: str
    def __init__(self, id: _Optional[str] = ..., state: _Optional[_Union[JobState, str]] = ..., request_id: _Optional[str] = ..., labels: _Optional[_Mapping[str, str]] = ..., line_name: _Optional[str] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., start_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., end_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., attempts: _Optional[int] = ..., sequence: _Optional[int] = ..., progress: _Optional[_Union[_solving_pb2.Progress, _Mapping]] = ..., result: _Optional[_Union[_solving_pb2.Result, _Mapping]] = ..., failure: _Optional[_Union[JobFailure, _Mapping]] = ..., request: _Optional[_Union[_solving_pb2.SolveRequest, _Mapping]] = ..., unknown_features: _Optional[_Iterable[str]] = ..., kind: _Optional[_Union[JobKind, str]] = ..., question: _Optional[_Union[Question, _Mapping]] = ..., answer: _Optional[_Union[Answer, _Mapping]] = ..., notify: _Optional[str] = ..., scenario_id: _Optional[str] = ...) -> None: ...

class Question(_message.Message):
    __slots__ = ("sweep", "trade_off", "save_station", "sequence", "simulate", "staff", "train")
    SWEEP_FIELD_NUMBER: _ClassVar[int]
    TRADE_OFF_FIELD_NUMBER: _ClassVar[int]
    SAVE_STATION_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    SIMULATE_FIELD_NUMBER: _ClassVar[int]
    STAFF_FIELD_NUMBER: _ClassVar[int]
    TRAIN_FIELD_NUMBER: _ClassVar[int]
    sweep: _solving_pb2.SweepRequest
    trade_off: _solving_pb2.TradeOffRequest
    save_station: _saving_pb2.SaveStationRequest
    sequence: _sequencing_pb2.SequenceRequest
    simulate: _simulating_pb2.SimulateRequest
    staff: _roster_pb2.StaffRequest
    train: _roster_pb2.TrainRequest
    def __init__(self, sweep: _Optional[_Union[_solving_pb2.SweepRequest, _Mapping]] = ..., trade_off: _Optional[_Union[_solving_pb2.TradeOffRequest, _Mapping]] = ..., save_station: _Optional[_Union[_saving_pb2.SaveStationRequest, _Mapping]] = ..., sequence: _Optional[_Union[_sequencing_pb2.SequenceRequest, _Mapping]] = ..., simulate: _Optional[_Union[_simulating_pb2.SimulateRequest, _Mapping]] = ..., staff: _Optional[_Union[_roster_pb2.StaffRequest, _Mapping]] = ..., train: _Optional[_Union[_roster_pb2.TrainRequest, _Mapping]] = ...) -> None: ...

class Answer(_message.Message):
    __slots__ = ("sweep", "trade_off", "save_station", "sequence", "simulate", "staff", "train")
    SWEEP_FIELD_NUMBER: _ClassVar[int]
    TRADE_OFF_FIELD_NUMBER: _ClassVar[int]
    SAVE_STATION_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    SIMULATE_FIELD_NUMBER: _ClassVar[int]
    STAFF_FIELD_NUMBER: _ClassVar[int]
    TRAIN_FIELD_NUMBER: _ClassVar[int]
    sweep: _solving_pb2.SweepResult
    trade_off: _solving_pb2.TradeOffResult
    save_station: _saving_pb2.StationSavings
    sequence: _sequencing_pb2.LaunchOrder
    simulate: _simulating_pb2.SimulatedOutput
    staff: _roster_pb2.Roster
    train: _roster_pb2.TrainingAdvice
    def __init__(self, sweep: _Optional[_Union[_solving_pb2.SweepResult, _Mapping]] = ..., trade_off: _Optional[_Union[_solving_pb2.TradeOffResult, _Mapping]] = ..., save_station: _Optional[_Union[_saving_pb2.StationSavings, _Mapping]] = ..., sequence: _Optional[_Union[_sequencing_pb2.LaunchOrder, _Mapping]] = ..., simulate: _Optional[_Union[_simulating_pb2.SimulatedOutput, _Mapping]] = ..., staff: _Optional[_Union[_roster_pb2.Roster, _Mapping]] = ..., train: _Optional[_Union[_roster_pb2.TrainingAdvice, _Mapping]] = ...) -> None: ...

class JobFailure(_message.Message):
    __slots__ = ("reason", "message")
    REASON_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    reason: str
    message: str
    def __init__(self, reason: _Optional[str] = ..., message: _Optional[str] = ...) -> None: ...

class CreateJobRequest(_message.Message):
    __slots__ = ("request", "request_id", "labels", "question", "notify", "scenario_id")
    class LabelsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    REQUEST_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    QUESTION_FIELD_NUMBER: _ClassVar[int]
    NOTIFY_FIELD_NUMBER: _ClassVar[int]
    SCENARIO_ID_FIELD_NUMBER: _ClassVar[int]
    request: _solving_pb2.SolveRequest
    request_id: str
    labels: _containers.ScalarMap[str, str]
    question: Question
    notify: str
    scenario_id: str
    def __init__(self, request: _Optional[_Union[_solving_pb2.SolveRequest, _Mapping]] = ..., request_id: _Optional[str] = ..., labels: _Optional[_Mapping[str, str]] = ..., question: _Optional[_Union[Question, _Mapping]] = ..., notify: _Optional[str] = ..., scenario_id: _Optional[str] = ...) -> None: ...

class CreateJobResponse(_message.Message):
    __slots__ = ("job",)
    JOB_FIELD_NUMBER: _ClassVar[int]
    job: Job
    def __init__(self, job: _Optional[_Union[Job, _Mapping]] = ...) -> None: ...

class GetJobRequest(_message.Message):
    __slots__ = ("id", "include_request")
    ID_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_REQUEST_FIELD_NUMBER: _ClassVar[int]
    id: str
    include_request: bool
    def __init__(self, id: _Optional[str] = ..., include_request: _Optional[bool] = ...) -> None: ...

class GetJobResponse(_message.Message):
    __slots__ = ("job",)
    JOB_FIELD_NUMBER: _ClassVar[int]
    job: Job
    def __init__(self, job: _Optional[_Union[Job, _Mapping]] = ...) -> None: ...

class ListJobsRequest(_message.Message):
    __slots__ = ("state", "labels", "page_size", "page_token", "kind", "all_kinds")
    class LabelsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    STATE_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    ALL_KINDS_FIELD_NUMBER: _ClassVar[int]
    state: JobState
    labels: _containers.ScalarMap[str, str]
    page_size: int
    page_token: str
    kind: JobKind
    all_kinds: bool
    def __init__(self, state: _Optional[_Union[JobState, str]] = ..., labels: _Optional[_Mapping[str, str]] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., kind: _Optional[_Union[JobKind, str]] = ..., all_kinds: _Optional[bool] = ...) -> None: ...

class ListJobsResponse(_message.Message):
    __slots__ = ("jobs", "next_page_token")
    JOBS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    jobs: _containers.RepeatedCompositeFieldContainer[Job]
    next_page_token: str
    def __init__(self, jobs: _Optional[_Iterable[_Union[Job, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class WatchJobRequest(_message.Message):
    __slots__ = ("id", "after_sequence")
    ID_FIELD_NUMBER: _ClassVar[int]
    AFTER_SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    id: str
    after_sequence: int
    def __init__(self, id: _Optional[str] = ..., after_sequence: _Optional[int] = ...) -> None: ...

class WatchJobResponse(_message.Message):
    __slots__ = ("sequence", "state", "progress", "best", "job", "answer")
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    BEST_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    sequence: int
    state: JobState
    progress: _solving_pb2.Progress
    best: _solving_pb2.Result
    job: Job
    answer: Answer
    def __init__(self, sequence: _Optional[int] = ..., state: _Optional[_Union[JobState, str]] = ..., progress: _Optional[_Union[_solving_pb2.Progress, _Mapping]] = ..., best: _Optional[_Union[_solving_pb2.Result, _Mapping]] = ..., job: _Optional[_Union[Job, _Mapping]] = ..., answer: _Optional[_Union[Answer, _Mapping]] = ...) -> None: ...

class WatchJobsRequest(_message.Message):
    __slots__ = ("resume_token",)
    RESUME_TOKEN_FIELD_NUMBER: _ClassVar[int]
    resume_token: str
    def __init__(self, resume_token: _Optional[str] = ...) -> None: ...

class WatchJobsResponse(_message.Message):
    __slots__ = ("resume_token", "job", "deleted")
    RESUME_TOKEN_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    resume_token: str
    job: Job
    deleted: bool
    def __init__(self, resume_token: _Optional[str] = ..., job: _Optional[_Union[Job, _Mapping]] = ..., deleted: _Optional[bool] = ...) -> None: ...

class CancelJobRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class CancelJobResponse(_message.Message):
    __slots__ = ("job",)
    JOB_FIELD_NUMBER: _ClassVar[int]
    job: Job
    def __init__(self, job: _Optional[_Union[Job, _Mapping]] = ...) -> None: ...

class DeleteJobRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteJobResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...
