from google.api import annotations_pb2 as _annotations_pb2
from taktline.v1 import diff_pb2 as _diff_pb2
from taktline.v1 import line_pb2 as _line_pb2
from taktline.v1 import solving_pb2 as _solving_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class DiffRequest(_message.Message):
    __slots__ = ("before", "after")
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    before: _diff_pb2.Snapshot
    after: _diff_pb2.Snapshot
    def __init__(self, before: _Optional[_Union[_diff_pb2.Snapshot, _Mapping]] = ..., after: _Optional[_Union[_diff_pb2.Snapshot, _Mapping]] = ...) -> None: ...

class DiffResponse(_message.Message):
    __slots__ = ("diff",)
    DIFF_FIELD_NUMBER: _ClassVar[int]
    diff: _diff_pb2.Diff
    def __init__(self, diff: _Optional[_Union[_diff_pb2.Diff, _Mapping]] = ...) -> None: ...

class ChangeTasksRequest(_message.Message):
    __slots__ = ("today", "tasks", "stated_fields")
    TODAY_FIELD_NUMBER: _ClassVar[int]
    TASKS_FIELD_NUMBER: _ClassVar[int]
    STATED_FIELDS_FIELD_NUMBER: _ClassVar[int]
    today: _solving_pb2.SolveRequest
    tasks: _line_pb2.Line
    stated_fields: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, today: _Optional[_Union[_solving_pb2.SolveRequest, _Mapping]] = ..., tasks: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., stated_fields: _Optional[_Iterable[str]] = ...) -> None: ...

class ChangeTasksResponse(_message.Message):
    __slots__ = ("request", "notes")
    REQUEST_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    request: _solving_pb2.SolveRequest
    notes: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, request: _Optional[_Union[_solving_pb2.SolveRequest, _Mapping]] = ..., notes: _Optional[_Iterable[str]] = ...) -> None: ...
