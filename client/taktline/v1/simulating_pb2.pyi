from google.api import field_behavior_pb2 as _field_behavior_pb2
from taktline.v1 import line_pb2 as _line_pb2
from taktline.v1 import plan_pb2 as _plan_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Flow(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    FLOW_UNSPECIFIED: _ClassVar[Flow]
    FLOW_PACED: _ClassVar[Flow]
    FLOW_UNPACED: _ClassVar[Flow]

class Distribution(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    DISTRIBUTION_UNSPECIFIED: _ClassVar[Distribution]
    DISTRIBUTION_NORMAL: _ClassVar[Distribution]
    DISTRIBUTION_LOGNORMAL: _ClassVar[Distribution]
    DISTRIBUTION_EXPONENTIAL: _ClassVar[Distribution]
FLOW_UNSPECIFIED: Flow
FLOW_PACED: Flow
FLOW_UNPACED: Flow
DISTRIBUTION_UNSPECIFIED: Distribution
DISTRIBUTION_NORMAL: Distribution
DISTRIBUTION_LOGNORMAL: Distribution
DISTRIBUTION_EXPONENTIAL: Distribution

class SimulateRequest(_message.Message):
    __slots__ = ("line", "assignment", "cycle_time", "takt", "stations", "no_sharing", "flow", "distribution", "buffers", "place_buffers", "downtime", "target", "order", "precision", "time_limit_seconds", "seed", "threads")
    LINE_FIELD_NUMBER: _ClassVar[int]
    ASSIGNMENT_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    TAKT_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    FLOW_FIELD_NUMBER: _ClassVar[int]
    DISTRIBUTION_FIELD_NUMBER: _ClassVar[int]
    BUFFERS_FIELD_NUMBER: _ClassVar[int]
    PLACE_BUFFERS_FIELD_NUMBER: _ClassVar[int]
    DOWNTIME_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    PRECISION_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    line: _line_pb2.Line
    assignment: _plan_pb2.Assignment
    cycle_time: float
    takt: _line_pb2.Takt
    stations: int
    no_sharing: bool
    flow: Flow
    distribution: Distribution
    buffers: _containers.RepeatedScalarFieldContainer[int]
    place_buffers: int
    downtime: _containers.RepeatedCompositeFieldContainer[Downtime]
    target: _line_pb2.Takt
    order: _containers.RepeatedScalarFieldContainer[str]
    precision: float
    time_limit_seconds: float
    seed: int
    threads: int
    def __init__(self, line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., assignment: _Optional[_Union[_plan_pb2.Assignment, _Mapping]] = ..., cycle_time: _Optional[float] = ..., takt: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ..., stations: _Optional[int] = ..., no_sharing: _Optional[bool] = ..., flow: _Optional[_Union[Flow, str]] = ..., distribution: _Optional[_Union[Distribution, str]] = ..., buffers: _Optional[_Iterable[int]] = ..., place_buffers: _Optional[int] = ..., downtime: _Optional[_Iterable[_Union[Downtime, _Mapping]]] = ..., target: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ..., order: _Optional[_Iterable[str]] = ..., precision: _Optional[float] = ..., time_limit_seconds: _Optional[float] = ..., seed: _Optional[int] = ..., threads: _Optional[int] = ...) -> None: ...

class Downtime(_message.Message):
    __slots__ = ("station", "tool", "between", "repair", "availability")
    STATION_FIELD_NUMBER: _ClassVar[int]
    TOOL_FIELD_NUMBER: _ClassVar[int]
    BETWEEN_FIELD_NUMBER: _ClassVar[int]
    REPAIR_FIELD_NUMBER: _ClassVar[int]
    AVAILABILITY_FIELD_NUMBER: _ClassVar[int]
    station: int
    tool: str
    between: float
    repair: float
    availability: float
    def __init__(self, station: _Optional[int] = ..., tool: _Optional[str] = ..., between: _Optional[float] = ..., repair: _Optional[float] = ..., availability: _Optional[float] = ...) -> None: ...

class SimulateResponse(_message.Message):
    __slots__ = ("so_far", "result")
    SO_FAR_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    so_far: SimulatedOutput
    result: SimulatedOutput
    def __init__(self, so_far: _Optional[_Union[SimulatedOutput, _Mapping]] = ..., result: _Optional[_Union[SimulatedOutput, _Mapping]] = ...) -> None: ...

class SimulatedOutput(_message.Message):
    __slots__ = ("throughput", "throughput_low", "throughput_high", "buffers", "period", "stations", "bottleneck", "buffer_curve", "precise", "interrupted", "flow", "distribution", "cycle_time", "order", "order_overload", "units", "assumptions", "violations", "seed", "elapsed_seconds", "cost")
    THROUGHPUT_FIELD_NUMBER: _ClassVar[int]
    THROUGHPUT_LOW_FIELD_NUMBER: _ClassVar[int]
    THROUGHPUT_HIGH_FIELD_NUMBER: _ClassVar[int]
    BUFFERS_FIELD_NUMBER: _ClassVar[int]
    PERIOD_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    BOTTLENECK_FIELD_NUMBER: _ClassVar[int]
    BUFFER_CURVE_FIELD_NUMBER: _ClassVar[int]
    PRECISE_FIELD_NUMBER: _ClassVar[int]
    INTERRUPTED_FIELD_NUMBER: _ClassVar[int]
    FLOW_FIELD_NUMBER: _ClassVar[int]
    DISTRIBUTION_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    ORDER_OVERLOAD_FIELD_NUMBER: _ClassVar[int]
    UNITS_FIELD_NUMBER: _ClassVar[int]
    ASSUMPTIONS_FIELD_NUMBER: _ClassVar[int]
    VIOLATIONS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_SECONDS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    throughput: float
    throughput_low: float
    throughput_high: float
    buffers: _containers.RepeatedScalarFieldContainer[int]
    period: PeriodOutput
    stations: _containers.RepeatedCompositeFieldContainer[StationShares]
    bottleneck: int
    buffer_curve: _containers.RepeatedCompositeFieldContainer[BufferPoint]
    precise: bool
    interrupted: bool
    flow: Flow
    distribution: Distribution
    cycle_time: float
    order: _containers.RepeatedScalarFieldContainer[str]
    order_overload: float
    units: float
    assumptions: _containers.RepeatedScalarFieldContainer[str]
    violations: _containers.RepeatedCompositeFieldContainer[_plan_pb2.Violation]
    seed: int
    elapsed_seconds: float
    cost: _plan_pb2.Cost
    def __init__(self, throughput: _Optional[float] = ..., throughput_low: _Optional[float] = ..., throughput_high: _Optional[float] = ..., buffers: _Optional[_Iterable[int]] = ..., period: _Optional[_Union[PeriodOutput, _Mapping]] = ..., stations: _Optional[_Iterable[_Union[StationShares, _Mapping]]] = ..., bottleneck: _Optional[int] = ..., buffer_curve: _Optional[_Iterable[_Union[BufferPoint, _Mapping]]] = ..., precise: _Optional[bool] = ..., interrupted: _Optional[bool] = ..., flow: _Optional[_Union[Flow, str]] = ..., distribution: _Optional[_Union[Distribution, str]] = ..., cycle_time: _Optional[float] = ..., order: _Optional[_Iterable[str]] = ..., order_overload: _Optional[float] = ..., units: _Optional[float] = ..., assumptions: _Optional[_Iterable[str]] = ..., violations: _Optional[_Iterable[_Union[_plan_pb2.Violation, _Mapping]]] = ..., seed: _Optional[int] = ..., elapsed_seconds: _Optional[float] = ..., cost: _Optional[_Union[_plan_pb2.Cost, _Mapping]] = ...) -> None: ...

class PeriodOutput(_message.Message):
    __slots__ = ("is_day", "length", "mean", "demand", "demand_given", "count", "bad", "chance_of_meeting_demand", "spread")
    IS_DAY_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    MEAN_FIELD_NUMBER: _ClassVar[int]
    DEMAND_FIELD_NUMBER: _ClassVar[int]
    DEMAND_GIVEN_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    BAD_FIELD_NUMBER: _ClassVar[int]
    CHANCE_OF_MEETING_DEMAND_FIELD_NUMBER: _ClassVar[int]
    SPREAD_FIELD_NUMBER: _ClassVar[int]
    is_day: bool
    length: float
    mean: float
    demand: int
    demand_given: bool
    count: int
    bad: int
    chance_of_meeting_demand: float
    spread: _containers.RepeatedCompositeFieldContainer[UnitRange]
    def __init__(self, is_day: _Optional[bool] = ..., length: _Optional[float] = ..., mean: _Optional[float] = ..., demand: _Optional[int] = ..., demand_given: _Optional[bool] = ..., count: _Optional[int] = ..., bad: _Optional[int] = ..., chance_of_meeting_demand: _Optional[float] = ..., spread: _Optional[_Iterable[_Union[UnitRange, _Mapping]]] = ...) -> None: ...

class UnitRange(_message.Message):
    __slots__ = ("low", "high", "share")
    LOW_FIELD_NUMBER: _ClassVar[int]
    HIGH_FIELD_NUMBER: _ClassVar[int]
    SHARE_FIELD_NUMBER: _ClassVar[int]
    low: int
    high: int
    share: float
    def __init__(self, low: _Optional[int] = ..., high: _Optional[int] = ..., share: _Optional[float] = ...) -> None: ...

class StationShares(_message.Message):
    __slots__ = ("station", "working", "waiting", "blocked", "down", "stopping_line", "units_per_hour_saved")
    STATION_FIELD_NUMBER: _ClassVar[int]
    WORKING_FIELD_NUMBER: _ClassVar[int]
    WAITING_FIELD_NUMBER: _ClassVar[int]
    BLOCKED_FIELD_NUMBER: _ClassVar[int]
    DOWN_FIELD_NUMBER: _ClassVar[int]
    STOPPING_LINE_FIELD_NUMBER: _ClassVar[int]
    UNITS_PER_HOUR_SAVED_FIELD_NUMBER: _ClassVar[int]
    station: int
    working: float
    waiting: float
    blocked: float
    down: float
    stopping_line: float
    units_per_hour_saved: float
    def __init__(self, station: _Optional[int] = ..., working: _Optional[float] = ..., waiting: _Optional[float] = ..., blocked: _Optional[float] = ..., down: _Optional[float] = ..., stopping_line: _Optional[float] = ..., units_per_hour_saved: _Optional[float] = ...) -> None: ...

class BufferPoint(_message.Message):
    __slots__ = ("places", "buffers", "throughput", "throughput_low", "throughput_high", "cost")
    PLACES_FIELD_NUMBER: _ClassVar[int]
    BUFFERS_FIELD_NUMBER: _ClassVar[int]
    THROUGHPUT_FIELD_NUMBER: _ClassVar[int]
    THROUGHPUT_LOW_FIELD_NUMBER: _ClassVar[int]
    THROUGHPUT_HIGH_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    places: int
    buffers: _containers.RepeatedScalarFieldContainer[int]
    throughput: float
    throughput_low: float
    throughput_high: float
    cost: _plan_pb2.Cost
    def __init__(self, places: _Optional[int] = ..., buffers: _Optional[_Iterable[int]] = ..., throughput: _Optional[float] = ..., throughput_low: _Optional[float] = ..., throughput_high: _Optional[float] = ..., cost: _Optional[_Union[_plan_pb2.Cost, _Mapping]] = ...) -> None: ...
