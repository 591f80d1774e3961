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

class SavingKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SAVING_KIND_UNSPECIFIED: _ClassVar[SavingKind]
    SAVING_KIND_REBALANCE: _ClassVar[SavingKind]
    SAVING_KIND_CYCLE_TIME: _ClassVar[SavingKind]
    SAVING_KIND_DROP_RULE: _ClassVar[SavingKind]
    SAVING_KIND_SHORTEN_TASKS: _ClassVar[SavingKind]
SAVING_KIND_UNSPECIFIED: SavingKind
SAVING_KIND_REBALANCE: SavingKind
SAVING_KIND_CYCLE_TIME: SavingKind
SAVING_KIND_DROP_RULE: SavingKind
SAVING_KIND_SHORTEN_TASKS: SavingKind

class SaveStationRequest(_message.Message):
    __slots__ = ("line", "assignment", "cycle_time", "takt", "stations", "no_sharing", "time_limit_seconds", "seed", "threads")
    LINE_FIELD_NUMBER: _ClassVar[int]
    ASSIGNMENT_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    TAKT_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    line: _line_pb2.Line
    assignment: _plan_pb2.Assignment
    cycle_time: float
    takt: _line_pb2.Takt
    stations: int
    no_sharing: bool
    time_limit_seconds: float
    seed: int
    threads: int
    def __init__(self, line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., assignment: _Optional[_Union[_plan_pb2.Assignment, _Mapping]] = ..., cycle_time: _Optional[float] = ..., takt: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ..., stations: _Optional[int] = ..., no_sharing: _Optional[bool] = ..., time_limit_seconds: _Optional[float] = ..., seed: _Optional[int] = ..., threads: _Optional[int] = ...) -> None: ...

class SaveStationResponse(_message.Message):
    __slots__ = ("so_far", "result")
    SO_FAR_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    so_far: StationSavings
    result: StationSavings
    def __init__(self, so_far: _Optional[_Union[StationSavings, _Mapping]] = ..., result: _Optional[_Union[StationSavings, _Mapping]] = ...) -> None: ...

class StationSavings(_message.Message):
    __slots__ = ("cycle_time", "station_count", "message", "change_needed", "savings", "interrupted", "no_sharing")
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    STATION_COUNT_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    CHANGE_NEEDED_FIELD_NUMBER: _ClassVar[int]
    SAVINGS_FIELD_NUMBER: _ClassVar[int]
    INTERRUPTED_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    cycle_time: float
    station_count: int
    message: str
    change_needed: bool
    savings: _containers.RepeatedCompositeFieldContainer[Saving]
    interrupted: bool
    no_sharing: bool
    def __init__(self, cycle_time: _Optional[float] = ..., station_count: _Optional[int] = ..., message: _Optional[str] = ..., change_needed: _Optional[bool] = ..., savings: _Optional[_Iterable[_Union[Saving, _Mapping]]] = ..., interrupted: _Optional[bool] = ..., no_sharing: _Optional[bool] = ...) -> None: ...

class Saving(_message.Message):
    __slots__ = ("kind", "message", "plan", "station_count", "line", "proven", "cycle_time_lower_bound", "rule_indexes", "cuts")
    KIND_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    STATION_COUNT_FIELD_NUMBER: _ClassVar[int]
    LINE_FIELD_NUMBER: _ClassVar[int]
    PROVEN_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    RULE_INDEXES_FIELD_NUMBER: _ClassVar[int]
    CUTS_FIELD_NUMBER: _ClassVar[int]
    kind: SavingKind
    message: str
    plan: _plan_pb2.Plan
    station_count: int
    line: _line_pb2.Line
    proven: bool
    cycle_time_lower_bound: float
    rule_indexes: _containers.RepeatedScalarFieldContainer[int]
    cuts: _containers.RepeatedCompositeFieldContainer[TaskCut]
    def __init__(self, kind: _Optional[_Union[SavingKind, str]] = ..., message: _Optional[str] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ..., station_count: _Optional[int] = ..., line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., proven: _Optional[bool] = ..., cycle_time_lower_bound: _Optional[float] = ..., rule_indexes: _Optional[_Iterable[int]] = ..., cuts: _Optional[_Iterable[_Union[TaskCut, _Mapping]]] = ...) -> None: ...

class TaskCut(_message.Message):
    __slots__ = ("task", "model", "from_time", "to_time")
    TASK_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    FROM_TIME_FIELD_NUMBER: _ClassVar[int]
    TO_TIME_FIELD_NUMBER: _ClassVar[int]
    task: str
    model: str
    from_time: float
    to_time: float
    def __init__(self, task: _Optional[str] = ..., model: _Optional[str] = ..., from_time: _Optional[float] = ..., to_time: _Optional[float] = ...) -> None: ...
