import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from taktline.v1 import jobs_pb2 as _jobs_pb2
from taktline.v1 import revisions_pb2 as _revisions_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Notice(_message.Message):
    __slots__ = ("type", "timestamp", "data")
    TYPE_FIELD_NUMBER: _ClassVar[int]
    TIMESTAMP_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    type: str
    timestamp: _timestamp_pb2.Timestamp
    data: NoticeData
    def __init__(self, type: _Optional[str] = ..., timestamp: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., data: _Optional[_Union[NoticeData, _Mapping]] = ...) -> None: ...

class NoticeData(_message.Message):
    __slots__ = ("job", "revision")
    JOB_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    job: EndedJob
    revision: ApprovedRevision
    def __init__(self, job: _Optional[_Union[EndedJob, _Mapping]] = ..., revision: _Optional[_Union[ApprovedRevision, _Mapping]] = ...) -> None: ...

class EndedJob(_message.Message):
    __slots__ = ("id", "kind", "state", "request_id", "labels", "failure_reason")
    class LabelsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ID_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    FAILURE_REASON_FIELD_NUMBER: _ClassVar[int]
    id: str
    kind: _jobs_pb2.JobKind
    state: _jobs_pb2.JobState
    request_id: str
    labels: _containers.ScalarMap[str, str]
    failure_reason: str
    def __init__(self, id: _Optional[str] = ..., kind: _Optional[_Union[_jobs_pb2.JobKind, str]] = ..., state: _Optional[_Union[_jobs_pb2.JobState, str]] = ..., request_id: _Optional[str] = ..., labels: _Optional[_Mapping[str, str]] = ..., failure_reason: _Optional[str] = ...) -> None: ...

class ApprovedRevision(_message.Message):
    __slots__ = ("name", "number", "approval")
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    APPROVAL_FIELD_NUMBER: _ClassVar[int]
    name: str
    number: int
    approval: _revisions_pb2.Approval
    def __init__(self, name: _Optional[str] = ..., number: _Optional[int] = ..., approval: _Optional[_Union[_revisions_pb2.Approval, _Mapping]] = ...) -> None: ...
