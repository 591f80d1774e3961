import datetime

from google.api import annotations_pb2 as _annotations_pb2
from google.api import field_behavior_pb2 as _field_behavior_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from taktline.v1 import plan_pb2 as _plan_pb2
from taktline.v1 import scenarios_pb2 as _scenarios_pb2
from taktline.v1 import solving_pb2 as _solving_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Right(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    RIGHT_UNSPECIFIED: _ClassVar[Right]
    RIGHT_READ: _ClassVar[Right]
    RIGHT_PROPOSE: _ClassVar[Right]
    RIGHT_APPROVE: _ClassVar[Right]

class RevisionState(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    REVISION_STATE_UNSPECIFIED: _ClassVar[RevisionState]
    REVISION_STATE_DRAFT: _ClassVar[RevisionState]
    REVISION_STATE_SCHEDULED: _ClassVar[RevisionState]
    REVISION_STATE_IN_FORCE: _ClassVar[RevisionState]
    REVISION_STATE_SUPERSEDED: _ClassVar[RevisionState]
RIGHT_UNSPECIFIED: Right
RIGHT_READ: Right
RIGHT_PROPOSE: Right
RIGHT_APPROVE: Right
REVISION_STATE_UNSPECIFIED: RevisionState
REVISION_STATE_DRAFT: RevisionState
REVISION_STATE_SCHEDULED: RevisionState
REVISION_STATE_IN_FORCE: RevisionState
REVISION_STATE_SUPERSEDED: RevisionState

class SharedLine(_message.Message):
    __slots__ = ("name", "latest_number", "in_force_number", "update_time", "rights")
    NAME_FIELD_NUMBER: _ClassVar[int]
    LATEST_NUMBER_FIELD_NUMBER: _ClassVar[int]
    IN_FORCE_NUMBER_FIELD_NUMBER: _ClassVar[int]
    UPDATE_TIME_FIELD_NUMBER: _ClassVar[int]
    RIGHTS_FIELD_NUMBER: _ClassVar[int]
    name: str
    latest_number: int
    in_force_number: int
    update_time: _timestamp_pb2.Timestamp
    rights: _containers.RepeatedScalarFieldContainer[Right]
    def __init__(self, name: _Optional[str] = ..., latest_number: _Optional[int] = ..., in_force_number: _Optional[int] = ..., update_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., rights: _Optional[_Iterable[_Union[Right, str]]] = ...) -> None: ...

class Revision(_message.Message):
    __slots__ = ("name", "number", "request", "plan", "locks", "evaluation", "author", "create_time", "note", "approval", "state", "restored_number", "station_count", "changes", "change_count", "features")
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    REQUEST_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    LOCKS_FIELD_NUMBER: _ClassVar[int]
    EVALUATION_FIELD_NUMBER: _ClassVar[int]
    AUTHOR_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    NOTE_FIELD_NUMBER: _ClassVar[int]
    APPROVAL_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    RESTORED_NUMBER_FIELD_NUMBER: _ClassVar[int]
    STATION_COUNT_FIELD_NUMBER: _ClassVar[int]
    CHANGES_FIELD_NUMBER: _ClassVar[int]
    CHANGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    FEATURES_FIELD_NUMBER: _ClassVar[int]
    name: str
    number: int
    request: _solving_pb2.SolveRequest
    plan: _plan_pb2.Plan
    locks: _containers.RepeatedCompositeFieldContainer[_scenarios_pb2.Lock]
    evaluation: _plan_pb2.Evaluation
    author: str
    create_time: _timestamp_pb2.Timestamp
    note: str
    approval: Approval
    state: RevisionState
    restored_number: int
    station_count: int
    changes: _containers.RepeatedScalarFieldContainer[str]
    change_count: int
    features: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., number: _Optional[int] = ..., request: _Optional[_Union[_solving_pb2.SolveRequest, _Mapping]] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ..., locks: _Optional[_Iterable[_Union[_scenarios_pb2.Lock, _Mapping]]] = ..., evaluation: _Optional[_Union[_plan_pb2.Evaluation, _Mapping]] = ..., author: _Optional[str] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., note: _Optional[str] = ..., approval: _Optional[_Union[Approval, _Mapping]] = ..., state: _Optional[_Union[RevisionState, str]] = ..., restored_number: _Optional[int] = ..., station_count: _Optional[int] = ..., changes: _Optional[_Iterable[str]] = ..., change_count: _Optional[int] = ..., features: _Optional[_Iterable[str]] = ...) -> None: ...

class Approval(_message.Message):
    __slots__ = ("approver", "approve_time", "effective_time", "effective")
    APPROVER_FIELD_NUMBER: _ClassVar[int]
    APPROVE_TIME_FIELD_NUMBER: _ClassVar[int]
    EFFECTIVE_TIME_FIELD_NUMBER: _ClassVar[int]
    EFFECTIVE_FIELD_NUMBER: _ClassVar[int]
    approver: str
    approve_time: _timestamp_pb2.Timestamp
    effective_time: _timestamp_pb2.Timestamp
    effective: str
    def __init__(self, approver: _Optional[str] = ..., approve_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., effective_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., effective: _Optional[str] = ...) -> None: ...

class ListLinesRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListLinesResponse(_message.Message):
    __slots__ = ("lines", "next_page_token")
    LINES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    lines: _containers.RepeatedCompositeFieldContainer[SharedLine]
    next_page_token: str
    def __init__(self, lines: _Optional[_Iterable[_Union[SharedLine, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class GetLineRequest(_message.Message):
    __slots__ = ("name",)
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class GetLineResponse(_message.Message):
    __slots__ = ("line",)
    LINE_FIELD_NUMBER: _ClassVar[int]
    line: SharedLine
    def __init__(self, line: _Optional[_Union[SharedLine, _Mapping]] = ...) -> None: ...

class ProposeRevisionRequest(_message.Message):
    __slots__ = ("name", "request", "plan", "locks", "note", "base_number", "request_id")
    NAME_FIELD_NUMBER: _ClassVar[int]
    REQUEST_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    LOCKS_FIELD_NUMBER: _ClassVar[int]
    NOTE_FIELD_NUMBER: _ClassVar[int]
    BASE_NUMBER_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    name: str
    request: _solving_pb2.SolveRequest
    plan: _plan_pb2.Plan
    locks: _containers.RepeatedCompositeFieldContainer[_scenarios_pb2.Lock]
    note: str
    base_number: int
    request_id: str
    def __init__(self, name: _Optional[str] = ..., request: _Optional[_Union[_solving_pb2.SolveRequest, _Mapping]] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ..., locks: _Optional[_Iterable[_Union[_scenarios_pb2.Lock, _Mapping]]] = ..., note: _Optional[str] = ..., base_number: _Optional[int] = ..., request_id: _Optional[str] = ...) -> None: ...

class ProposeRevisionResponse(_message.Message):
    __slots__ = ("revision",)
    REVISION_FIELD_NUMBER: _ClassVar[int]
    revision: Revision
    def __init__(self, revision: _Optional[_Union[Revision, _Mapping]] = ...) -> None: ...

class RestoreRevisionRequest(_message.Message):
    __slots__ = ("name", "number", "note", "base_number", "request_id")
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    NOTE_FIELD_NUMBER: _ClassVar[int]
    BASE_NUMBER_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    name: str
    number: int
    note: str
    base_number: int
    request_id: str
    def __init__(self, name: _Optional[str] = ..., number: _Optional[int] = ..., note: _Optional[str] = ..., base_number: _Optional[int] = ..., request_id: _Optional[str] = ...) -> None: ...

class RestoreRevisionResponse(_message.Message):
    __slots__ = ("revision",)
    REVISION_FIELD_NUMBER: _ClassVar[int]
    revision: Revision
    def __init__(self, revision: _Optional[_Union[Revision, _Mapping]] = ...) -> None: ...

class ApproveRevisionRequest(_message.Message):
    __slots__ = ("name", "number", "effective", "notify")
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    EFFECTIVE_FIELD_NUMBER: _ClassVar[int]
    NOTIFY_FIELD_NUMBER: _ClassVar[int]
    name: str
    number: int
    effective: str
    notify: str
    def __init__(self, name: _Optional[str] = ..., number: _Optional[int] = ..., effective: _Optional[str] = ..., notify: _Optional[str] = ...) -> None: ...

class ApproveRevisionResponse(_message.Message):
    __slots__ = ("revision",)
    REVISION_FIELD_NUMBER: _ClassVar[int]
    revision: Revision
    def __init__(self, revision: _Optional[_Union[Revision, _Mapping]] = ...) -> None: ...

class GetRevisionRequest(_message.Message):
    __slots__ = ("name", "number")
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    name: str
    number: int
    def __init__(self, name: _Optional[str] = ..., number: _Optional[int] = ...) -> None: ...

class GetRevisionResponse(_message.Message):
    __slots__ = ("revision",)
    REVISION_FIELD_NUMBER: _ClassVar[int]
    revision: Revision
    def __init__(self, revision: _Optional[_Union[Revision, _Mapping]] = ...) -> None: ...

class GetApprovedRevisionRequest(_message.Message):
    __slots__ = ("name",)
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class GetApprovedRevisionResponse(_message.Message):
    __slots__ = ("revision",)
    REVISION_FIELD_NUMBER: _ClassVar[int]
    revision: Revision
    def __init__(self, revision: _Optional[_Union[Revision, _Mapping]] = ...) -> None: ...

class ListRevisionsRequest(_message.Message):
    __slots__ = ("name", "page_size", "page_token")
    NAME_FIELD_NUMBER: _ClassVar[int]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    name: str
    page_size: int
    page_token: str
    def __init__(self, name: _Optional[str] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListRevisionsResponse(_message.Message):
    __slots__ = ("revisions", "next_page_token")
    REVISIONS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    revisions: _containers.RepeatedCompositeFieldContainer[Revision]
    next_page_token: str
    def __init__(self, revisions: _Optional[_Iterable[_Union[Revision, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...
