from google.api import field_behavior_pb2 as _field_behavior_pb2
from taktline.v1 import equipment_pb2 as _equipment_pb2
from taktline.v1 import mixes_pb2 as _mixes_pb2
from taktline.v1 import people_pb2 as _people_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Side(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SIDE_UNSPECIFIED: _ClassVar[Side]
    SIDE_LEFT: _ClassVar[Side]
    SIDE_RIGHT: _ClassVar[Side]

class Scope(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SCOPE_UNSPECIFIED: _ClassVar[Scope]
    SCOPE_STATION: _ClassVar[Scope]
    SCOPE_OPERATOR: _ClassVar[Scope]

class Shape(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SHAPE_UNSPECIFIED: _ClassVar[Shape]
    SHAPE_STRAIGHT: _ClassVar[Shape]
    SHAPE_U: _ClassVar[Shape]
SIDE_UNSPECIFIED: Side
SIDE_LEFT: Side
SIDE_RIGHT: Side
SCOPE_UNSPECIFIED: Scope
SCOPE_STATION: Scope
SCOPE_OPERATOR: Scope
SHAPE_UNSPECIFIED: Shape
SHAPE_STRAIGHT: Shape
SHAPE_U: Shape

class Line(_message.Message):
    __slots__ = ("name", "models", "tasks", "two_sided", "sync_pairs", "rules", "cycle_time", "stations", "time_unit", "overrun", "parallel", "service_level", "walks", "set_ups", "station_names", "guesses", "other_demands", "based_on", "people", "crew", "shape", "crossing", "costs")
    NAME_FIELD_NUMBER: _ClassVar[int]
    MODELS_FIELD_NUMBER: _ClassVar[int]
    TASKS_FIELD_NUMBER: _ClassVar[int]
    TWO_SIDED_FIELD_NUMBER: _ClassVar[int]
    SYNC_PAIRS_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    TIME_UNIT_FIELD_NUMBER: _ClassVar[int]
    OVERRUN_FIELD_NUMBER: _ClassVar[int]
    PARALLEL_FIELD_NUMBER: _ClassVar[int]
    SERVICE_LEVEL_FIELD_NUMBER: _ClassVar[int]
    WALKS_FIELD_NUMBER: _ClassVar[int]
    SET_UPS_FIELD_NUMBER: _ClassVar[int]
    STATION_NAMES_FIELD_NUMBER: _ClassVar[int]
    GUESSES_FIELD_NUMBER: _ClassVar[int]
    OTHER_DEMANDS_FIELD_NUMBER: _ClassVar[int]
    BASED_ON_FIELD_NUMBER: _ClassVar[int]
    PEOPLE_FIELD_NUMBER: _ClassVar[int]
    CREW_FIELD_NUMBER: _ClassVar[int]
    SHAPE_FIELD_NUMBER: _ClassVar[int]
    CROSSING_FIELD_NUMBER: _ClassVar[int]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    name: str
    models: _containers.RepeatedCompositeFieldContainer[Model]
    tasks: _containers.RepeatedCompositeFieldContainer[Task]
    two_sided: bool
    sync_pairs: _containers.RepeatedCompositeFieldContainer[SyncPair]
    rules: _containers.RepeatedCompositeFieldContainer[Rule]
    cycle_time: float
    stations: int
    time_unit: str
    overrun: float
    parallel: bool
    service_level: float
    walks: _containers.RepeatedCompositeFieldContainer[Walk]
    set_ups: _containers.RepeatedCompositeFieldContainer[SetUps]
    station_names: _containers.RepeatedScalarFieldContainer[str]
    guesses: _containers.RepeatedScalarFieldContainer[str]
    other_demands: _containers.RepeatedCompositeFieldContainer[_mixes_pb2.Demand]
    based_on: str
    people: _containers.RepeatedCompositeFieldContainer[_people_pb2.Person]
    crew: int
    shape: Shape
    crossing: float
    costs: Costs
    def __init__(self, name: _Optional[str] = ..., models: _Optional[_Iterable[_Union[Model, _Mapping]]] = ..., tasks: _Optional[_Iterable[_Union[Task, _Mapping]]] = ..., two_sided: _Optional[bool] = ..., sync_pairs: _Optional[_Iterable[_Union[SyncPair, _Mapping]]] = ..., rules: _Optional[_Iterable[_Union[Rule, _Mapping]]] = ..., cycle_time: _Optional[float] = ..., stations: _Optional[int] = ..., time_unit: _Optional[str] = ..., overrun: _Optional[float] = ..., parallel: _Optional[bool] = ..., service_level: _Optional[float] = ..., walks: _Optional[_Iterable[_Union[Walk, _Mapping]]] = ..., set_ups: _Optional[_Iterable[_Union[SetUps, _Mapping]]] = ..., station_names: _Optional[_Iterable[str]] = ..., guesses: _Optional[_Iterable[str]] = ..., other_demands: _Optional[_Iterable[_Union[_mixes_pb2.Demand, _Mapping]]] = ..., based_on: _Optional[str] = ..., people: _Optional[_Iterable[_Union[_people_pb2.Person, _Mapping]]] = ..., crew: _Optional[int] = ..., shape: _Optional[_Union[Shape, str]] = ..., crossing: _Optional[float] = ..., costs: _Optional[_Union[Costs, _Mapping]] = ...) -> None: ...

class Costs(_message.Message):
    __slots__ = ("operator", "station", "tool", "buffer", "move", "hours")
    OPERATOR_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    TOOL_FIELD_NUMBER: _ClassVar[int]
    BUFFER_FIELD_NUMBER: _ClassVar[int]
    MOVE_FIELD_NUMBER: _ClassVar[int]
    HOURS_FIELD_NUMBER: _ClassVar[int]
    operator: float
    station: float
    tool: float
    buffer: float
    move: float
    hours: float
    def __init__(self, operator: _Optional[float] = ..., station: _Optional[float] = ..., tool: _Optional[float] = ..., buffer: _Optional[float] = ..., move: _Optional[float] = ..., hours: _Optional[float] = ...) -> None: ...

class Takt(_message.Message):
    __slots__ = ("units_per_day", "units_per_shift", "working_minutes", "shifts", "availability", "units_from_demand")
    UNITS_PER_DAY_FIELD_NUMBER: _ClassVar[int]
    UNITS_PER_SHIFT_FIELD_NUMBER: _ClassVar[int]
    WORKING_MINUTES_FIELD_NUMBER: _ClassVar[int]
    SHIFTS_FIELD_NUMBER: _ClassVar[int]
    AVAILABILITY_FIELD_NUMBER: _ClassVar[int]
    UNITS_FROM_DEMAND_FIELD_NUMBER: _ClassVar[int]
    units_per_day: float
    units_per_shift: float
    working_minutes: float
    shifts: int
    availability: float
    units_from_demand: bool
    def __init__(self, units_per_day: _Optional[float] = ..., units_per_shift: _Optional[float] = ..., working_minutes: _Optional[float] = ..., shifts: _Optional[int] = ..., availability: _Optional[float] = ..., units_from_demand: _Optional[bool] = ...) -> None: ...

class Walk(_message.Message):
    __slots__ = ("from_zone", "to_zone", "time")
    FROM_ZONE_FIELD_NUMBER: _ClassVar[int]
    TO_ZONE_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    from_zone: str
    to_zone: str
    time: float
    def __init__(self, from_zone: _Optional[str] = ..., to_zone: _Optional[str] = ..., time: _Optional[float] = ...) -> None: ...

class SetUps(_message.Message):
    __slots__ = ("from_task", "to_tasks", "times", "return_times")
    FROM_TASK_FIELD_NUMBER: _ClassVar[int]
    TO_TASKS_FIELD_NUMBER: _ClassVar[int]
    TIMES_FIELD_NUMBER: _ClassVar[int]
    RETURN_TIMES_FIELD_NUMBER: _ClassVar[int]
    from_task: str
    to_tasks: _containers.RepeatedScalarFieldContainer[str]
    times: _containers.RepeatedScalarFieldContainer[float]
    return_times: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, from_task: _Optional[str] = ..., to_tasks: _Optional[_Iterable[str]] = ..., times: _Optional[_Iterable[float]] = ..., return_times: _Optional[_Iterable[float]] = ...) -> None: ...

class Model(_message.Message):
    __slots__ = ("name", "demand_share")
    NAME_FIELD_NUMBER: _ClassVar[int]
    DEMAND_SHARE_FIELD_NUMBER: _ClassVar[int]
    name: str
    demand_share: float
    def __init__(self, name: _Optional[str] = ..., demand_share: _Optional[float] = ...) -> None: ...

class Task(_message.Message):
    __slots__ = ("id", "times", "predecessors", "side", "name", "take_rate", "benches", "zone", "uses", "needs", "std_dev", "skills", "operators", "occupies", "blocks", "machine_time", "cure_time")
    class UsesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    ID_FIELD_NUMBER: _ClassVar[int]
    TIMES_FIELD_NUMBER: _ClassVar[int]
    PREDECESSORS_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    TAKE_RATE_FIELD_NUMBER: _ClassVar[int]
    BENCHES_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    USES_FIELD_NUMBER: _ClassVar[int]
    NEEDS_FIELD_NUMBER: _ClassVar[int]
    STD_DEV_FIELD_NUMBER: _ClassVar[int]
    SKILLS_FIELD_NUMBER: _ClassVar[int]
    OPERATORS_FIELD_NUMBER: _ClassVar[int]
    OCCUPIES_FIELD_NUMBER: _ClassVar[int]
    BLOCKS_FIELD_NUMBER: _ClassVar[int]
    MACHINE_TIME_FIELD_NUMBER: _ClassVar[int]
    CURE_TIME_FIELD_NUMBER: _ClassVar[int]
    id: str
    times: _containers.RepeatedScalarFieldContainer[float]
    predecessors: _containers.RepeatedScalarFieldContainer[str]
    side: Side
    name: str
    take_rate: float
    benches: int
    zone: str
    uses: _containers.ScalarMap[str, float]
    needs: _containers.RepeatedScalarFieldContainer[str]
    std_dev: float
    skills: _containers.RepeatedScalarFieldContainer[str]
    operators: int
    occupies: _containers.RepeatedScalarFieldContainer[str]
    blocks: _containers.RepeatedScalarFieldContainer[str]
    machine_time: float
    cure_time: float
    def __init__(self, id: _Optional[str] = ..., times: _Optional[_Iterable[float]] = ..., predecessors: _Optional[_Iterable[str]] = ..., side: _Optional[_Union[Side, str]] = ..., name: _Optional[str] = ..., take_rate: _Optional[float] = ..., benches: _Optional[int] = ..., zone: _Optional[str] = ..., uses: _Optional[_Mapping[str, float]] = ..., needs: _Optional[_Iterable[str]] = ..., std_dev: _Optional[float] = ..., skills: _Optional[_Iterable[str]] = ..., operators: _Optional[int] = ..., occupies: _Optional[_Iterable[str]] = ..., blocks: _Optional[_Iterable[str]] = ..., machine_time: _Optional[float] = ..., cure_time: _Optional[float] = ...) -> None: ...

class SyncPair(_message.Message):
    __slots__ = ("first", "second")
    FIRST_FIELD_NUMBER: _ClassVar[int]
    SECOND_FIELD_NUMBER: _ClassVar[int]
    first: str
    second: str
    def __init__(self, first: _Optional[str] = ..., second: _Optional[str] = ...) -> None: ...

class Rule(_message.Message):
    __slots__ = ("pin", "station_range", "together", "apart", "closed_side", "max_stations", "limit", "tool", "features", "allowed_stations", "fixed_tool")
    PIN_FIELD_NUMBER: _ClassVar[int]
    STATION_RANGE_FIELD_NUMBER: _ClassVar[int]
    TOGETHER_FIELD_NUMBER: _ClassVar[int]
    APART_FIELD_NUMBER: _ClassVar[int]
    CLOSED_SIDE_FIELD_NUMBER: _ClassVar[int]
    MAX_STATIONS_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    TOOL_FIELD_NUMBER: _ClassVar[int]
    FEATURES_FIELD_NUMBER: _ClassVar[int]
    ALLOWED_STATIONS_FIELD_NUMBER: _ClassVar[int]
    FIXED_TOOL_FIELD_NUMBER: _ClassVar[int]
    pin: Pin
    station_range: StationRange
    together: TaskGroup
    apart: TaskGroup
    closed_side: ClosedSide
    max_stations: int
    limit: Limit
    tool: ScarceTool
    features: Features
    allowed_stations: _equipment_pb2.AllowedStations
    fixed_tool: _equipment_pb2.FixedTool
    def __init__(self, pin: _Optional[_Union[Pin, _Mapping]] = ..., station_range: _Optional[_Union[StationRange, _Mapping]] = ..., together: _Optional[_Union[TaskGroup, _Mapping]] = ..., apart: _Optional[_Union[TaskGroup, _Mapping]] = ..., closed_side: _Optional[_Union[ClosedSide, _Mapping]] = ..., max_stations: _Optional[int] = ..., limit: _Optional[_Union[Limit, _Mapping]] = ..., tool: _Optional[_Union[ScarceTool, _Mapping]] = ..., features: _Optional[_Union[Features, _Mapping]] = ..., allowed_stations: _Optional[_Union[_equipment_pb2.AllowedStations, _Mapping]] = ..., fixed_tool: _Optional[_Union[_equipment_pb2.FixedTool, _Mapping]] = ...) -> None: ...

class Features(_message.Message):
    __slots__ = ("names",)
    NAMES_FIELD_NUMBER: _ClassVar[int]
    names: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, names: _Optional[_Iterable[str]] = ...) -> None: ...

class Limit(_message.Message):
    __slots__ = ("name", "amount")
    NAME_FIELD_NUMBER: _ClassVar[int]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    name: str
    amount: float
    def __init__(self, name: _Optional[str] = ..., amount: _Optional[float] = ...) -> None: ...

class ScarceTool(_message.Message):
    __slots__ = ("name", "stations")
    NAME_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    name: str
    stations: int
    def __init__(self, name: _Optional[str] = ..., stations: _Optional[int] = ...) -> None: ...

class Pin(_message.Message):
    __slots__ = ("task", "station", "side")
    TASK_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    task: str
    station: int
    side: Side
    def __init__(self, task: _Optional[str] = ..., station: _Optional[int] = ..., side: _Optional[_Union[Side, str]] = ...) -> None: ...

class StationRange(_message.Message):
    __slots__ = ("task", "first_station", "last_station")
    TASK_FIELD_NUMBER: _ClassVar[int]
    FIRST_STATION_FIELD_NUMBER: _ClassVar[int]
    LAST_STATION_FIELD_NUMBER: _ClassVar[int]
    task: str
    first_station: int
    last_station: int
    def __init__(self, task: _Optional[str] = ..., first_station: _Optional[int] = ..., last_station: _Optional[int] = ...) -> None: ...

class TaskGroup(_message.Message):
    __slots__ = ("tasks", "scope")
    TASKS_FIELD_NUMBER: _ClassVar[int]
    SCOPE_FIELD_NUMBER: _ClassVar[int]
    tasks: _containers.RepeatedScalarFieldContainer[str]
    scope: Scope
    def __init__(self, tasks: _Optional[_Iterable[str]] = ..., scope: _Optional[_Union[Scope, str]] = ...) -> None: ...

class ClosedSide(_message.Message):
    __slots__ = ("station", "side")
    STATION_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    station: int
    side: Side
    def __init__(self, station: _Optional[int] = ..., side: _Optional[_Union[Side, str]] = ...) -> None: ...
