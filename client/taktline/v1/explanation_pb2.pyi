from taktline.v1 import line_pb2 as _line_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class BoundCause(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    BOUND_CAUSE_UNSPECIFIED: _ClassVar[BoundCause]
    BOUND_CAUSE_WORK: _ClassVar[BoundCause]
    BOUND_CAUSE_AVERAGE: _ClassVar[BoundCause]
    BOUND_CAUSE_LIMIT: _ClassVar[BoundCause]
    BOUND_CAUSE_PACKING: _ClassVar[BoundCause]
    BOUND_CAUSE_PRECEDENCE: _ClassVar[BoundCause]
    BOUND_CAUSE_RULE: _ClassVar[BoundCause]
    BOUND_CAUSE_BENCHES: _ClassVar[BoundCause]
BOUND_CAUSE_UNSPECIFIED: BoundCause
BOUND_CAUSE_WORK: BoundCause
BOUND_CAUSE_AVERAGE: BoundCause
BOUND_CAUSE_LIMIT: BoundCause
BOUND_CAUSE_PACKING: BoundCause
BOUND_CAUSE_PRECEDENCE: BoundCause
BOUND_CAUSE_RULE: BoundCause
BOUND_CAUSE_BENCHES: BoundCause

class StationExplanation(_message.Message):
    __slots__ = ("message", "cause", "stations", "model", "side", "tasks", "rule_indexes")
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    TASKS_FIELD_NUMBER: _ClassVar[int]
    RULE_INDEXES_FIELD_NUMBER: _ClassVar[int]
    message: str
    cause: BoundCause
    stations: int
    model: str
    side: _line_pb2.Side
    tasks: _containers.RepeatedScalarFieldContainer[str]
    rule_indexes: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, message: _Optional[str] = ..., cause: _Optional[_Union[BoundCause, str]] = ..., stations: _Optional[int] = ..., model: _Optional[str] = ..., side: _Optional[_Union[_line_pb2.Side, str]] = ..., tasks: _Optional[_Iterable[str]] = ..., rule_indexes: _Optional[_Iterable[int]] = ...) -> None: ...
