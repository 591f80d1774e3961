from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Demand(_message.Message):
    __slots__ = ("shares",)
    class SharesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    SHARES_FIELD_NUMBER: _ClassVar[int]
    shares: _containers.ScalarMap[str, float]
    def __init__(self, shares: _Optional[_Mapping[str, float]] = ...) -> None: ...

class ShareRange(_message.Message):
    __slots__ = ("model", "low", "high", "gives_way_below", "gives_way_above")
    MODEL_FIELD_NUMBER: _ClassVar[int]
    LOW_FIELD_NUMBER: _ClassVar[int]
    HIGH_FIELD_NUMBER: _ClassVar[int]
    GIVES_WAY_BELOW_FIELD_NUMBER: _ClassVar[int]
    GIVES_WAY_ABOVE_FIELD_NUMBER: _ClassVar[int]
    model: str
    low: float
    high: float
    gives_way_below: OperatorIndex
    gives_way_above: OperatorIndex
    def __init__(self, model: _Optional[str] = ..., low: _Optional[float] = ..., high: _Optional[float] = ..., gives_way_below: _Optional[_Union[OperatorIndex, _Mapping]] = ..., gives_way_above: _Optional[_Union[OperatorIndex, _Mapping]] = ...) -> None: ...

class OperatorIndex(_message.Message):
    __slots__ = ("station", "index")
    STATION_FIELD_NUMBER: _ClassVar[int]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    station: int
    index: int
    def __init__(self, station: _Optional[int] = ..., index: _Optional[int] = ...) -> None: ...
