from google.api import field_behavior_pb2 as _field_behavior_pb2
from taktline.v1 import line_pb2 as _line_pb2
from taktline.v1 import plan_pb2 as _plan_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class SequenceRequest(_message.Message):
    __slots__ = ("line", "assignment", "cycle_time", "units", "order", "time_limit_seconds", "seed", "takt", "stations", "no_sharing", "min_units", "orders", "keep_order")
    LINE_FIELD_NUMBER: _ClassVar[int]
    ASSIGNMENT_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    UNITS_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    TAKT_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    MIN_UNITS_FIELD_NUMBER: _ClassVar[int]
    ORDERS_FIELD_NUMBER: _ClassVar[int]
    KEEP_ORDER_FIELD_NUMBER: _ClassVar[int]
    line: _line_pb2.Line
    assignment: _plan_pb2.Assignment
    cycle_time: float
    units: int
    order: _containers.RepeatedScalarFieldContainer[str]
    time_limit_seconds: float
    seed: int
    takt: _line_pb2.Takt
    stations: int
    no_sharing: bool
    min_units: int
    orders: _containers.RepeatedCompositeFieldContainer[Unit]
    keep_order: bool
    def __init__(self, line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., assignment: _Optional[_Union[_plan_pb2.Assignment, _Mapping]] = ..., cycle_time: _Optional[float] = ..., units: _Optional[int] = ..., order: _Optional[_Iterable[str]] = ..., time_limit_seconds: _Optional[float] = ..., seed: _Optional[int] = ..., takt: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ..., stations: _Optional[int] = ..., no_sharing: _Optional[bool] = ..., min_units: _Optional[int] = ..., orders: _Optional[_Iterable[_Union[Unit, _Mapping]]] = ..., keep_order: _Optional[bool] = ...) -> None: ...

class Unit(_message.Message):
    __slots__ = ("id", "model", "options")
    ID_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    id: str
    model: str
    options: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, id: _Optional[str] = ..., model: _Optional[str] = ..., options: _Optional[_Iterable[str]] = ...) -> None: ...

class SequenceResponse(_message.Message):
    __slots__ = ("launch_order",)
    LAUNCH_ORDER_FIELD_NUMBER: _ClassVar[int]
    launch_order: LaunchOrder
    def __init__(self, launch_order: _Optional[_Union[LaunchOrder, _Mapping]] = ...) -> None: ...

class LaunchOrder(_message.Message):
    __slots__ = ("order", "overload", "overload_lower_bound", "optimal", "given", "interrupted", "cycle_time", "even_spread_overload", "operators", "causes", "violations", "seed", "elapsed_seconds", "units", "at_take_rates")
    ORDER_FIELD_NUMBER: _ClassVar[int]
    OVERLOAD_FIELD_NUMBER: _ClassVar[int]
    OVERLOAD_LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    OPTIMAL_FIELD_NUMBER: _ClassVar[int]
    GIVEN_FIELD_NUMBER: _ClassVar[int]
    INTERRUPTED_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    EVEN_SPREAD_OVERLOAD_FIELD_NUMBER: _ClassVar[int]
    OPERATORS_FIELD_NUMBER: _ClassVar[int]
    CAUSES_FIELD_NUMBER: _ClassVar[int]
    VIOLATIONS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_SECONDS_FIELD_NUMBER: _ClassVar[int]
    UNITS_FIELD_NUMBER: _ClassVar[int]
    AT_TAKE_RATES_FIELD_NUMBER: _ClassVar[int]
    order: _containers.RepeatedScalarFieldContainer[str]
    overload: float
    overload_lower_bound: float
    optimal: bool
    given: bool
    interrupted: bool
    cycle_time: float
    even_spread_overload: float
    operators: _containers.RepeatedCompositeFieldContainer[OperatorDrift]
    causes: _containers.RepeatedCompositeFieldContainer[OverloadCause]
    violations: _containers.RepeatedCompositeFieldContainer[_plan_pb2.Violation]
    seed: int
    elapsed_seconds: float
    units: _containers.RepeatedCompositeFieldContainer[Unit]
    at_take_rates: LaunchOrder
    def __init__(self, order: _Optional[_Iterable[str]] = ..., overload: _Optional[float] = ..., overload_lower_bound: _Optional[float] = ..., optimal: _Optional[bool] = ..., given: _Optional[bool] = ..., interrupted: _Optional[bool] = ..., cycle_time: _Optional[float] = ..., even_spread_overload: _Optional[float] = ..., operators: _Optional[_Iterable[_Union[OperatorDrift, _Mapping]]] = ..., causes: _Optional[_Iterable[_Union[OverloadCause, _Mapping]]] = ..., violations: _Optional[_Iterable[_Union[_plan_pb2.Violation, _Mapping]]] = ..., seed: _Optional[int] = ..., elapsed_seconds: _Optional[float] = ..., units: _Optional[_Iterable[_Union[Unit, _Mapping]]] = ..., at_take_rates: _Optional[_Union[LaunchOrder, _Mapping]] = ...) -> None: ...

class OperatorDrift(_message.Message):
    __slots__ = ("station", "side", "copies", "window", "starts", "ends", "overloads", "overload")
    STATION_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    COPIES_FIELD_NUMBER: _ClassVar[int]
    WINDOW_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    ENDS_FIELD_NUMBER: _ClassVar[int]
    OVERLOADS_FIELD_NUMBER: _ClassVar[int]
    OVERLOAD_FIELD_NUMBER: _ClassVar[int]
    station: int
    side: _line_pb2.Side
    copies: int
    window: float
    starts: _containers.RepeatedScalarFieldContainer[float]
    ends: _containers.RepeatedScalarFieldContainer[float]
    overloads: _containers.RepeatedScalarFieldContainer[float]
    overload: float
    def __init__(self, station: _Optional[int] = ..., side: _Optional[_Union[_line_pb2.Side, str]] = ..., copies: _Optional[int] = ..., window: _Optional[float] = ..., starts: _Optional[_Iterable[float]] = ..., ends: _Optional[_Iterable[float]] = ..., overloads: _Optional[_Iterable[float]] = ..., overload: _Optional[float] = ...) -> None: ...

class OverloadCause(_message.Message):
    __slots__ = ("station", "side", "models", "units", "overload")
    STATION_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    MODELS_FIELD_NUMBER: _ClassVar[int]
    UNITS_FIELD_NUMBER: _ClassVar[int]
    OVERLOAD_FIELD_NUMBER: _ClassVar[int]
    station: int
    side: _line_pb2.Side
    models: _containers.RepeatedScalarFieldContainer[str]
    units: _containers.RepeatedScalarFieldContainer[int]
    overload: float
    def __init__(self, station: _Optional[int] = ..., side: _Optional[_Union[_line_pb2.Side, str]] = ..., models: _Optional[_Iterable[str]] = ..., units: _Optional[_Iterable[int]] = ..., overload: _Optional[float] = ...) -> None: ...

class OverrunCost(_message.Message):
    __slots__ = ("peak", "station", "side", "model", "order", "overload", "overload_lower_bound", "overload_at_take_rates")
    PEAK_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    OVERLOAD_FIELD_NUMBER: _ClassVar[int]
    OVERLOAD_LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    OVERLOAD_AT_TAKE_RATES_FIELD_NUMBER: _ClassVar[int]
    peak: float
    station: int
    side: _line_pb2.Side
    model: str
    order: _containers.RepeatedScalarFieldContainer[str]
    overload: float
    overload_lower_bound: float
    overload_at_take_rates: float
    def __init__(self, peak: _Optional[float] = ..., station: _Optional[int] = ..., side: _Optional[_Union[_line_pb2.Side, str]] = ..., model: _Optional[str] = ..., order: _Optional[_Iterable[str]] = ..., overload: _Optional[float] = ..., overload_lower_bound: _Optional[float] = ..., overload_at_take_rates: _Optional[float] = ...) -> None: ...
