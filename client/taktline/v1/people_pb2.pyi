from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable
from typing import ClassVar as _ClassVar, Optional as _Optional

DESCRIPTOR: _descriptor.FileDescriptor

class Person(_message.Message):
    __slots__ = ("name", "absent", "tasks", "paces", "times", "pace")
    NAME_FIELD_NUMBER: _ClassVar[int]
    ABSENT_FIELD_NUMBER: _ClassVar[int]
    TASKS_FIELD_NUMBER: _ClassVar[int]
    PACES_FIELD_NUMBER: _ClassVar[int]
    TIMES_FIELD_NUMBER: _ClassVar[int]
    PACE_FIELD_NUMBER: _ClassVar[int]
    name: str
    absent: bool
    tasks: _containers.RepeatedScalarFieldContainer[str]
    paces: _containers.RepeatedScalarFieldContainer[float]
    times: _containers.RepeatedScalarFieldContainer[float]
    pace: float
    def __init__(self, name: _Optional[str] = ..., absent: _Optional[bool] = ..., tasks: _Optional[_Iterable[str]] = ..., paces: _Optional[_Iterable[float]] = ..., times: _Optional[_Iterable[float]] = ..., pace: _Optional[float] = ...) -> None: ...
