from google.api import field_behavior_pb2 as _field_behavior_pb2
from taktline.v1 import line_pb2 as _line_pb2
from taktline.v1 import mixes_pb2 as _mixes_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Leg(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    LEG_UNSPECIFIED: _ClassVar[Leg]
    LEG_IN: _ClassVar[Leg]
    LEG_OUT: _ClassVar[Leg]

class ViolationKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    VIOLATION_KIND_UNSPECIFIED: _ClassVar[ViolationKind]
    VIOLATION_KIND_MISSING_TASK: _ClassVar[ViolationKind]
    VIOLATION_KIND_UNKNOWN_TASK: _ClassVar[ViolationKind]
    VIOLATION_KIND_WRONG_SIDE: _ClassVar[ViolationKind]
    VIOLATION_KIND_PREDECESSOR_DOWNSTREAM: _ClassVar[ViolationKind]
    VIOLATION_KIND_EARLY_START: _ClassVar[ViolationKind]
    VIOLATION_KIND_OVERLAP: _ClassVar[ViolationKind]
    VIOLATION_KIND_OVER_CYCLE: _ClassVar[ViolationKind]
    VIOLATION_KIND_PAIR_NOT_FACING: _ClassVar[ViolationKind]
    VIOLATION_KIND_PAIR_NOT_TOGETHER: _ClassVar[ViolationKind]
    VIOLATION_KIND_PLANT_RULE: _ClassVar[ViolationKind]
    VIOLATION_KIND_OVER_AVERAGE: _ClassVar[ViolationKind]
    VIOLATION_KIND_TOO_MANY_STATIONS: _ClassVar[ViolationKind]
    VIOLATION_KIND_STAFFING: _ClassVar[ViolationKind]
    VIOLATION_KIND_WRONG_CREW: _ClassVar[ViolationKind]
    VIOLATION_KIND_SPACE_TAKEN: _ClassVar[ViolationKind]
LEG_UNSPECIFIED: Leg
LEG_IN: Leg
LEG_OUT: Leg
VIOLATION_KIND_UNSPECIFIED: ViolationKind
VIOLATION_KIND_MISSING_TASK: ViolationKind
VIOLATION_KIND_UNKNOWN_TASK: ViolationKind
VIOLATION_KIND_WRONG_SIDE: ViolationKind
VIOLATION_KIND_PREDECESSOR_DOWNSTREAM: ViolationKind
VIOLATION_KIND_EARLY_START: ViolationKind
VIOLATION_KIND_OVERLAP: ViolationKind
VIOLATION_KIND_OVER_CYCLE: ViolationKind
VIOLATION_KIND_PAIR_NOT_FACING: ViolationKind
VIOLATION_KIND_PAIR_NOT_TOGETHER: ViolationKind
VIOLATION_KIND_PLANT_RULE: ViolationKind
VIOLATION_KIND_OVER_AVERAGE: ViolationKind
VIOLATION_KIND_TOO_MANY_STATIONS: ViolationKind
VIOLATION_KIND_STAFFING: ViolationKind
VIOLATION_KIND_WRONG_CREW: ViolationKind
VIOLATION_KIND_SPACE_TAKEN: ViolationKind

class Plan(_message.Message):
    __slots__ = ("cycle_time", "stations", "models", "operator_count", "smoothness", "line_efficiency", "simulation", "share_ranges")
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    MODELS_FIELD_NUMBER: _ClassVar[int]
    OPERATOR_COUNT_FIELD_NUMBER: _ClassVar[int]
    SMOOTHNESS_FIELD_NUMBER: _ClassVar[int]
    LINE_EFFICIENCY_FIELD_NUMBER: _ClassVar[int]
    SIMULATION_FIELD_NUMBER: _ClassVar[int]
    SHARE_RANGES_FIELD_NUMBER: _ClassVar[int]
    cycle_time: float
    stations: _containers.RepeatedCompositeFieldContainer[Station]
    models: _containers.RepeatedCompositeFieldContainer[ModelFigures]
    operator_count: int
    smoothness: float
    line_efficiency: float
    simulation: Simulation
    share_ranges: _containers.RepeatedCompositeFieldContainer[_mixes_pb2.ShareRange]
    def __init__(self, cycle_time: _Optional[float] = ..., stations: _Optional[_Iterable[_Union[Station, _Mapping]]] = ..., models: _Optional[_Iterable[_Union[ModelFigures, _Mapping]]] = ..., operator_count: _Optional[int] = ..., smoothness: _Optional[float] = ..., line_efficiency: _Optional[float] = ..., simulation: _Optional[_Union[Simulation, _Mapping]] = ..., share_ranges: _Optional[_Iterable[_Union[_mixes_pb2.ShareRange, _Mapping]]] = ...) -> None: ...

class Simulation(_message.Message):
    __slots__ = ("samples", "chance_of_running_over", "sampling_error", "chance_at_take_rates")
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    CHANCE_OF_RUNNING_OVER_FIELD_NUMBER: _ClassVar[int]
    SAMPLING_ERROR_FIELD_NUMBER: _ClassVar[int]
    CHANCE_AT_TAKE_RATES_FIELD_NUMBER: _ClassVar[int]
    samples: int
    chance_of_running_over: float
    sampling_error: float
    chance_at_take_rates: float
    def __init__(self, samples: _Optional[int] = ..., chance_of_running_over: _Optional[float] = ..., sampling_error: _Optional[float] = ..., chance_at_take_rates: _Optional[float] = ...) -> None: ...

class Cost(_message.Message):
    __slots__ = ("per_year", "per_unit", "units_per_year", "operators", "stations", "tools", "buffers", "moves")
    PER_YEAR_FIELD_NUMBER: _ClassVar[int]
    PER_UNIT_FIELD_NUMBER: _ClassVar[int]
    UNITS_PER_YEAR_FIELD_NUMBER: _ClassVar[int]
    OPERATORS_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    TOOLS_FIELD_NUMBER: _ClassVar[int]
    BUFFERS_FIELD_NUMBER: _ClassVar[int]
    MOVES_FIELD_NUMBER: _ClassVar[int]
    per_year: float
    per_unit: float
    units_per_year: float
    operators: float
    stations: float
    tools: float
    buffers: float
    moves: float
    def __init__(self, per_year: _Optional[float] = ..., per_unit: _Optional[float] = ..., units_per_year: _Optional[float] = ..., operators: _Optional[float] = ..., stations: _Optional[float] = ..., tools: _Optional[float] = ..., buffers: _Optional[float] = ..., moves: _Optional[float] = ...) -> None: ...

class Station(_message.Message):
    __slots__ = ("number", "sides", "shared", "copies")
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    SHARED_FIELD_NUMBER: _ClassVar[int]
    COPIES_FIELD_NUMBER: _ClassVar[int]
    number: int
    sides: _containers.RepeatedCompositeFieldContainer[StationSide]
    shared: bool
    copies: int
    def __init__(self, number: _Optional[int] = ..., sides: _Optional[_Iterable[_Union[StationSide, _Mapping]]] = ..., shared: _Optional[bool] = ..., copies: _Optional[int] = ...) -> None: ...

class StationSide(_message.Message):
    __slots__ = ("side", "tasks", "loads", "average", "uses", "chance_of_running_over", "operator", "other_averages", "people", "chance_at_take_rates", "peak")
    class UsesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    SIDE_FIELD_NUMBER: _ClassVar[int]
    TASKS_FIELD_NUMBER: _ClassVar[int]
    LOADS_FIELD_NUMBER: _ClassVar[int]
    AVERAGE_FIELD_NUMBER: _ClassVar[int]
    USES_FIELD_NUMBER: _ClassVar[int]
    CHANCE_OF_RUNNING_OVER_FIELD_NUMBER: _ClassVar[int]
    OPERATOR_FIELD_NUMBER: _ClassVar[int]
    OTHER_AVERAGES_FIELD_NUMBER: _ClassVar[int]
    PEOPLE_FIELD_NUMBER: _ClassVar[int]
    CHANCE_AT_TAKE_RATES_FIELD_NUMBER: _ClassVar[int]
    PEAK_FIELD_NUMBER: _ClassVar[int]
    side: _line_pb2.Side
    tasks: _containers.RepeatedCompositeFieldContainer[PlannedTask]
    loads: _containers.RepeatedCompositeFieldContainer[SideLoad]
    average: float
    uses: _containers.ScalarMap[str, float]
    chance_of_running_over: float
    operator: int
    other_averages: _containers.RepeatedScalarFieldContainer[float]
    people: _containers.RepeatedScalarFieldContainer[str]
    chance_at_take_rates: float
    peak: float
    def __init__(self, side: _Optional[_Union[_line_pb2.Side, str]] = ..., tasks: _Optional[_Iterable[_Union[PlannedTask, _Mapping]]] = ..., loads: _Optional[_Iterable[_Union[SideLoad, _Mapping]]] = ..., average: _Optional[float] = ..., uses: _Optional[_Mapping[str, float]] = ..., chance_of_running_over: _Optional[float] = ..., operator: _Optional[int] = ..., other_averages: _Optional[_Iterable[float]] = ..., people: _Optional[_Iterable[str]] = ..., chance_at_take_rates: _Optional[float] = ..., peak: _Optional[float] = ...) -> None: ...

class PlannedTask(_message.Message):
    __slots__ = ("task", "timings", "leg")
    TASK_FIELD_NUMBER: _ClassVar[int]
    TIMINGS_FIELD_NUMBER: _ClassVar[int]
    LEG_FIELD_NUMBER: _ClassVar[int]
    task: str
    timings: _containers.RepeatedCompositeFieldContainer[Timing]
    leg: Leg
    def __init__(self, task: _Optional[str] = ..., timings: _Optional[_Iterable[_Union[Timing, _Mapping]]] = ..., leg: _Optional[_Union[Leg, str]] = ...) -> None: ...

class Timing(_message.Message):
    __slots__ = ("model", "start", "finish", "set_up", "walk")
    MODEL_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    FINISH_FIELD_NUMBER: _ClassVar[int]
    SET_UP_FIELD_NUMBER: _ClassVar[int]
    WALK_FIELD_NUMBER: _ClassVar[int]
    model: str
    start: float
    finish: float
    set_up: float
    walk: float
    def __init__(self, model: _Optional[str] = ..., start: _Optional[float] = ..., finish: _Optional[float] = ..., set_up: _Optional[float] = ..., walk: _Optional[float] = ...) -> None: ...

class SideLoad(_message.Message):
    __slots__ = ("model", "load", "wait", "idle", "set_up", "walk", "margin", "end")
    MODEL_FIELD_NUMBER: _ClassVar[int]
    LOAD_FIELD_NUMBER: _ClassVar[int]
    WAIT_FIELD_NUMBER: _ClassVar[int]
    IDLE_FIELD_NUMBER: _ClassVar[int]
    SET_UP_FIELD_NUMBER: _ClassVar[int]
    WALK_FIELD_NUMBER: _ClassVar[int]
    MARGIN_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    model: str
    load: float
    wait: float
    idle: float
    set_up: float
    walk: float
    margin: float
    end: float
    def __init__(self, model: _Optional[str] = ..., load: _Optional[float] = ..., wait: _Optional[float] = ..., idle: _Optional[float] = ..., set_up: _Optional[float] = ..., walk: _Optional[float] = ..., margin: _Optional[float] = ..., end: _Optional[float] = ...) -> None: ...

class ModelFigures(_message.Message):
    __slots__ = ("model", "smoothness", "balance_rate", "idle", "line_efficiency")
    MODEL_FIELD_NUMBER: _ClassVar[int]
    SMOOTHNESS_FIELD_NUMBER: _ClassVar[int]
    BALANCE_RATE_FIELD_NUMBER: _ClassVar[int]
    IDLE_FIELD_NUMBER: _ClassVar[int]
    LINE_EFFICIENCY_FIELD_NUMBER: _ClassVar[int]
    model: str
    smoothness: float
    balance_rate: float
    idle: float
    line_efficiency: float
    def __init__(self, model: _Optional[str] = ..., smoothness: _Optional[float] = ..., balance_rate: _Optional[float] = ..., idle: _Optional[float] = ..., line_efficiency: _Optional[float] = ...) -> None: ...

class Assignment(_message.Message):
    __slots__ = ("placements", "cycle_time")
    PLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    placements: _containers.RepeatedCompositeFieldContainer[Placement]
    cycle_time: float
    def __init__(self, placements: _Optional[_Iterable[_Union[Placement, _Mapping]]] = ..., cycle_time: _Optional[float] = ...) -> None: ...

class Placement(_message.Message):
    __slots__ = ("task", "station", "side", "position", "starts", "times", "operator", "people", "leg", "joint_placements")
    class StartsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class TimesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    TASK_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    TIMES_FIELD_NUMBER: _ClassVar[int]
    OPERATOR_FIELD_NUMBER: _ClassVar[int]
    PEOPLE_FIELD_NUMBER: _ClassVar[int]
    LEG_FIELD_NUMBER: _ClassVar[int]
    JOINT_PLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    task: str
    station: int
    side: _line_pb2.Side
    position: int
    starts: _containers.ScalarMap[str, float]
    times: _containers.ScalarMap[str, float]
    operator: int
    people: _containers.RepeatedScalarFieldContainer[str]
    leg: Leg
    joint_placements: _containers.RepeatedCompositeFieldContainer[JointPlacement]
    def __init__(self, task: _Optional[str] = ..., station: _Optional[int] = ..., side: _Optional[_Union[_line_pb2.Side, str]] = ..., position: _Optional[int] = ..., starts: _Optional[_Mapping[str, float]] = ..., times: _Optional[_Mapping[str, float]] = ..., operator: _Optional[int] = ..., people: _Optional[_Iterable[str]] = ..., leg: _Optional[_Union[Leg, str]] = ..., joint_placements: _Optional[_Iterable[_Union[JointPlacement, _Mapping]]] = ...) -> None: ...

class JointPlacement(_message.Message):
    __slots__ = ("operator", "position", "people")
    OPERATOR_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    PEOPLE_FIELD_NUMBER: _ClassVar[int]
    operator: int
    position: int
    people: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, operator: _Optional[int] = ..., position: _Optional[int] = ..., people: _Optional[_Iterable[str]] = ...) -> None: ...

class Move(_message.Message):
    __slots__ = ("task", "from_station", "from_side", "to_station", "to_side", "from_operator", "to_operator", "from_leg", "to_leg")
    TASK_FIELD_NUMBER: _ClassVar[int]
    FROM_STATION_FIELD_NUMBER: _ClassVar[int]
    FROM_SIDE_FIELD_NUMBER: _ClassVar[int]
    TO_STATION_FIELD_NUMBER: _ClassVar[int]
    TO_SIDE_FIELD_NUMBER: _ClassVar[int]
    FROM_OPERATOR_FIELD_NUMBER: _ClassVar[int]
    TO_OPERATOR_FIELD_NUMBER: _ClassVar[int]
    FROM_LEG_FIELD_NUMBER: _ClassVar[int]
    TO_LEG_FIELD_NUMBER: _ClassVar[int]
    task: str
    from_station: int
    from_side: _line_pb2.Side
    to_station: int
    to_side: _line_pb2.Side
    from_operator: int
    to_operator: int
    from_leg: Leg
    to_leg: Leg
    def __init__(self, task: _Optional[str] = ..., from_station: _Optional[int] = ..., from_side: _Optional[_Union[_line_pb2.Side, str]] = ..., to_station: _Optional[int] = ..., to_side: _Optional[_Union[_line_pb2.Side, str]] = ..., from_operator: _Optional[int] = ..., to_operator: _Optional[int] = ..., from_leg: _Optional[_Union[Leg, str]] = ..., to_leg: _Optional[_Union[Leg, str]] = ...) -> None: ...

class Evaluation(_message.Message):
    __slots__ = ("valid", "plan", "violations", "undecided_stations", "takt", "max_stations", "no_sharing", "retimed", "cost")
    VALID_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    VIOLATIONS_FIELD_NUMBER: _ClassVar[int]
    UNDECIDED_STATIONS_FIELD_NUMBER: _ClassVar[int]
    TAKT_FIELD_NUMBER: _ClassVar[int]
    MAX_STATIONS_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    RETIMED_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    valid: bool
    plan: Plan
    violations: _containers.RepeatedCompositeFieldContainer[Violation]
    undecided_stations: _containers.RepeatedScalarFieldContainer[int]
    takt: _line_pb2.Takt
    max_stations: int
    no_sharing: bool
    retimed: _containers.RepeatedScalarFieldContainer[str]
    cost: Cost
    def __init__(self, valid: _Optional[bool] = ..., plan: _Optional[_Union[Plan, _Mapping]] = ..., violations: _Optional[_Iterable[_Union[Violation, _Mapping]]] = ..., undecided_stations: _Optional[_Iterable[int]] = ..., takt: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ..., max_stations: _Optional[int] = ..., no_sharing: _Optional[bool] = ..., retimed: _Optional[_Iterable[str]] = ..., cost: _Optional[_Union[Cost, _Mapping]] = ...) -> None: ...

class Violation(_message.Message):
    __slots__ = ("kind", "message", "tasks", "model", "amount", "station", "rule_index")
    KIND_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    TASKS_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    RULE_INDEX_FIELD_NUMBER: _ClassVar[int]
    kind: ViolationKind
    message: str
    tasks: _containers.RepeatedScalarFieldContainer[str]
    model: str
    amount: float
    station: int
    rule_index: int
    def __init__(self, kind: _Optional[_Union[ViolationKind, str]] = ..., message: _Optional[str] = ..., tasks: _Optional[_Iterable[str]] = ..., model: _Optional[str] = ..., amount: _Optional[float] = ..., station: _Optional[int] = ..., rule_index: _Optional[int] = ...) -> None: ...
