from taktline.v1 import line_pb2 as _line_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class ChangeoverList(_message.Message):
    __slots__ = ("added", "dropped", "retimed", "operators", "tools")
    ADDED_FIELD_NUMBER: _ClassVar[int]
    DROPPED_FIELD_NUMBER: _ClassVar[int]
    RETIMED_FIELD_NUMBER: _ClassVar[int]
    OPERATORS_FIELD_NUMBER: _ClassVar[int]
    TOOLS_FIELD_NUMBER: _ClassVar[int]
    added: _containers.RepeatedScalarFieldContainer[str]
    dropped: _containers.RepeatedScalarFieldContainer[str]
    retimed: _containers.RepeatedScalarFieldContainer[str]
    operators: _containers.RepeatedCompositeFieldContainer[OperatorChange]
    tools: _containers.RepeatedCompositeFieldContainer[ToolShift]
    def __init__(self, added: _Optional[_Iterable[str]] = ..., dropped: _Optional[_Iterable[str]] = ..., retimed: _Optional[_Iterable[str]] = ..., operators: _Optional[_Iterable[_Union[OperatorChange, _Mapping]]] = ..., tools: _Optional[_Iterable[_Union[ToolShift, _Mapping]]] = ...) -> None: ...

class OperatorChange(_message.Message):
    __slots__ = ("station", "old_station", "side", "operator", "place", "comes", "goes", "changes", "reordered", "reprint", "old_people", "people")
    STATION_FIELD_NUMBER: _ClassVar[int]
    OLD_STATION_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    OPERATOR_FIELD_NUMBER: _ClassVar[int]
    PLACE_FIELD_NUMBER: _ClassVar[int]
    COMES_FIELD_NUMBER: _ClassVar[int]
    GOES_FIELD_NUMBER: _ClassVar[int]
    CHANGES_FIELD_NUMBER: _ClassVar[int]
    REORDERED_FIELD_NUMBER: _ClassVar[int]
    REPRINT_FIELD_NUMBER: _ClassVar[int]
    OLD_PEOPLE_FIELD_NUMBER: _ClassVar[int]
    PEOPLE_FIELD_NUMBER: _ClassVar[int]
    station: int
    old_station: int
    side: _line_pb2.Side
    operator: int
    place: str
    comes: _containers.RepeatedCompositeFieldContainer[ChangedTask]
    goes: _containers.RepeatedCompositeFieldContainer[ChangedTask]
    changes: _containers.RepeatedCompositeFieldContainer[ChangedTask]
    reordered: bool
    reprint: bool
    old_people: _containers.RepeatedScalarFieldContainer[str]
    people: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, station: _Optional[int] = ..., old_station: _Optional[int] = ..., side: _Optional[_Union[_line_pb2.Side, str]] = ..., operator: _Optional[int] = ..., place: _Optional[str] = ..., comes: _Optional[_Iterable[_Union[ChangedTask, _Mapping]]] = ..., goes: _Optional[_Iterable[_Union[ChangedTask, _Mapping]]] = ..., changes: _Optional[_Iterable[_Union[ChangedTask, _Mapping]]] = ..., reordered: _Optional[bool] = ..., reprint: _Optional[bool] = ..., old_people: _Optional[_Iterable[str]] = ..., people: _Optional[_Iterable[str]] = ...) -> None: ...

class ChangedTask(_message.Message):
    __slots__ = ("task", "name", "detail")
    TASK_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    task: str
    name: str
    detail: str
    def __init__(self, task: _Optional[str] = ..., name: _Optional[str] = ..., detail: _Optional[str] = ...) -> None: ...

class ToolShift(_message.Message):
    __slots__ = ("tool", "from_stations", "to_stations", "message")
    TOOL_FIELD_NUMBER: _ClassVar[int]
    FROM_STATIONS_FIELD_NUMBER: _ClassVar[int]
    TO_STATIONS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    tool: str
    from_stations: _containers.RepeatedScalarFieldContainer[int]
    to_stations: _containers.RepeatedScalarFieldContainer[int]
    message: str
    def __init__(self, tool: _Optional[str] = ..., from_stations: _Optional[_Iterable[int]] = ..., to_stations: _Optional[_Iterable[int]] = ..., message: _Optional[str] = ...) -> None: ...
