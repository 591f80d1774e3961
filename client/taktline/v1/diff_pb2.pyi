from taktline.v1 import changeover_pb2 as _changeover_pb2
from taktline.v1 import line_pb2 as _line_pb2
from taktline.v1 import plan_pb2 as _plan_pb2
from taktline.v1 import scenarios_pb2 as _scenarios_pb2
from taktline.v1 import solving_pb2 as _solving_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Snapshot(_message.Message):
    __slots__ = ("line", "options", "plan", "locks")
    LINE_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    LOCKS_FIELD_NUMBER: _ClassVar[int]
    line: _line_pb2.Line
    options: _solving_pb2.SolveOptions
    plan: _plan_pb2.Assignment
    locks: _containers.RepeatedCompositeFieldContainer[_scenarios_pb2.Lock]
    def __init__(self, line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., options: _Optional[_Union[_solving_pb2.SolveOptions, _Mapping]] = ..., plan: _Optional[_Union[_plan_pb2.Assignment, _Mapping]] = ..., locks: _Optional[_Iterable[_Union[_scenarios_pb2.Lock, _Mapping]]] = ...) -> None: ...

class Diff(_message.Message):
    __slots__ = ("added", "dropped", "retimed", "moved", "changes", "omitted_changes", "changeover_list")
    ADDED_FIELD_NUMBER: _ClassVar[int]
    DROPPED_FIELD_NUMBER: _ClassVar[int]
    RETIMED_FIELD_NUMBER: _ClassVar[int]
    MOVED_FIELD_NUMBER: _ClassVar[int]
    CHANGES_FIELD_NUMBER: _ClassVar[int]
    OMITTED_CHANGES_FIELD_NUMBER: _ClassVar[int]
    CHANGEOVER_LIST_FIELD_NUMBER: _ClassVar[int]
    added: _containers.RepeatedScalarFieldContainer[str]
    dropped: _containers.RepeatedScalarFieldContainer[str]
    retimed: _containers.RepeatedScalarFieldContainer[str]
    moved: _containers.RepeatedScalarFieldContainer[str]
    changes: _containers.RepeatedCompositeFieldContainer[Change]
    omitted_changes: int
    changeover_list: _changeover_pb2.ChangeoverList
    def __init__(self, added: _Optional[_Iterable[str]] = ..., dropped: _Optional[_Iterable[str]] = ..., retimed: _Optional[_Iterable[str]] = ..., moved: _Optional[_Iterable[str]] = ..., changes: _Optional[_Iterable[_Union[Change, _Mapping]]] = ..., omitted_changes: _Optional[int] = ..., changeover_list: _Optional[_Union[_changeover_pb2.ChangeoverList, _Mapping]] = ...) -> None: ...

class Change(_message.Message):
    __slots__ = ("path", "subject", "before", "after", "message")
    PATH_FIELD_NUMBER: _ClassVar[int]
    SUBJECT_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    path: str
    subject: str
    before: str
    after: str
    message: str
    def __init__(self, path: _Optional[str] = ..., subject: _Optional[str] = ..., before: _Optional[str] = ..., after: _Optional[str] = ..., message: _Optional[str] = ...) -> None: ...
