from google.api import field_behavior_pb2 as _field_behavior_pb2
from taktline.v1 import line_pb2 as _line_pb2
from taktline.v1 import people_pb2 as _people_pb2
from taktline.v1 import plan_pb2 as _plan_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class AbsenceEffect(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ABSENCE_EFFECT_UNSPECIFIED: _ClassVar[AbsenceEffect]
    ABSENCE_EFFECT_COVERED: _ClassVar[AbsenceEffect]
    ABSENCE_EFFECT_HAND_OVER: _ClassVar[AbsenceEffect]
    ABSENCE_EFFECT_SLOWS: _ClassVar[AbsenceEffect]
    ABSENCE_EFFECT_UNKNOWN: _ClassVar[AbsenceEffect]
    ABSENCE_EFFECT_STOPS: _ClassVar[AbsenceEffect]
ABSENCE_EFFECT_UNSPECIFIED: AbsenceEffect
ABSENCE_EFFECT_COVERED: AbsenceEffect
ABSENCE_EFFECT_HAND_OVER: AbsenceEffect
ABSENCE_EFFECT_SLOWS: AbsenceEffect
ABSENCE_EFFECT_UNKNOWN: AbsenceEffect
ABSENCE_EFFECT_STOPS: AbsenceEffect

class StaffRequest(_message.Message):
    __slots__ = ("line", "assignment", "cycle_time", "takt", "stations", "no_sharing", "time_limit_seconds", "seed", "threads", "shift_minutes")
    LINE_FIELD_NUMBER: _ClassVar[int]
    ASSIGNMENT_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    TAKT_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    SHIFT_MINUTES_FIELD_NUMBER: _ClassVar[int]
    line: _line_pb2.Line
    assignment: _plan_pb2.Assignment
    cycle_time: float
    takt: _line_pb2.Takt
    stations: int
    no_sharing: bool
    time_limit_seconds: float
    seed: int
    threads: int
    shift_minutes: float
    def __init__(self, line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., assignment: _Optional[_Union[_plan_pb2.Assignment, _Mapping]] = ..., cycle_time: _Optional[float] = ..., takt: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ..., stations: _Optional[int] = ..., no_sharing: _Optional[bool] = ..., time_limit_seconds: _Optional[float] = ..., seed: _Optional[int] = ..., threads: _Optional[int] = ..., shift_minutes: _Optional[float] = ...) -> None: ...

class StaffResponse(_message.Message):
    __slots__ = ("so_far", "result")
    SO_FAR_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    so_far: Roster
    result: Roster
    def __init__(self, so_far: _Optional[_Union[Roster, _Mapping]] = ..., result: _Optional[_Union[Roster, _Mapping]] = ...) -> None: ...

class Roster(_message.Message):
    __slots__ = ("cycle_time", "shift_minutes", "units", "message", "gaps", "choices", "interrupted", "no_sharing")
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    SHIFT_MINUTES_FIELD_NUMBER: _ClassVar[int]
    UNITS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    GAPS_FIELD_NUMBER: _ClassVar[int]
    CHOICES_FIELD_NUMBER: _ClassVar[int]
    INTERRUPTED_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    cycle_time: float
    shift_minutes: float
    units: int
    message: str
    gaps: _containers.RepeatedCompositeFieldContainer[_plan_pb2.Violation]
    choices: _containers.RepeatedCompositeFieldContainer[Choice]
    interrupted: bool
    no_sharing: bool
    def __init__(self, cycle_time: _Optional[float] = ..., shift_minutes: _Optional[float] = ..., units: _Optional[int] = ..., message: _Optional[str] = ..., gaps: _Optional[_Iterable[_Union[_plan_pb2.Violation, _Mapping]]] = ..., choices: _Optional[_Iterable[_Union[Choice, _Mapping]]] = ..., interrupted: _Optional[bool] = ..., no_sharing: _Optional[bool] = ...) -> None: ...

class Choice(_message.Message):
    __slots__ = ("message", "plan", "cycle_time", "units", "moves", "transfers", "proven")
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    UNITS_FIELD_NUMBER: _ClassVar[int]
    MOVES_FIELD_NUMBER: _ClassVar[int]
    TRANSFERS_FIELD_NUMBER: _ClassVar[int]
    PROVEN_FIELD_NUMBER: _ClassVar[int]
    message: str
    plan: _plan_pb2.Plan
    cycle_time: float
    units: int
    moves: _containers.RepeatedCompositeFieldContainer[_plan_pb2.Move]
    transfers: _containers.RepeatedCompositeFieldContainer[Transfer]
    proven: bool
    def __init__(self, message: _Optional[str] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ..., cycle_time: _Optional[float] = ..., units: _Optional[int] = ..., moves: _Optional[_Iterable[_Union[_plan_pb2.Move, _Mapping]]] = ..., transfers: _Optional[_Iterable[_Union[Transfer, _Mapping]]] = ..., proven: _Optional[bool] = ...) -> None: ...

class Transfer(_message.Message):
    __slots__ = ("person", "from_place", "to_place")
    PERSON_FIELD_NUMBER: _ClassVar[int]
    FROM_PLACE_FIELD_NUMBER: _ClassVar[int]
    TO_PLACE_FIELD_NUMBER: _ClassVar[int]
    person: str
    from_place: str
    to_place: str
    def __init__(self, person: _Optional[str] = ..., from_place: _Optional[str] = ..., to_place: _Optional[str] = ...) -> None: ...

class TrainRequest(_message.Message):
    __slots__ = ("line", "assignment", "cycle_time", "takt", "stations", "no_sharing", "time_limit_seconds", "seed", "threads", "shift_minutes", "max_trainings")
    LINE_FIELD_NUMBER: _ClassVar[int]
    ASSIGNMENT_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    TAKT_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    SHIFT_MINUTES_FIELD_NUMBER: _ClassVar[int]
    MAX_TRAININGS_FIELD_NUMBER: _ClassVar[int]
    line: _line_pb2.Line
    assignment: _plan_pb2.Assignment
    cycle_time: float
    takt: _line_pb2.Takt
    stations: int
    no_sharing: bool
    time_limit_seconds: float
    seed: int
    threads: int
    shift_minutes: float
    max_trainings: int
    def __init__(self, line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., assignment: _Optional[_Union[_plan_pb2.Assignment, _Mapping]] = ..., cycle_time: _Optional[float] = ..., takt: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ..., stations: _Optional[int] = ..., no_sharing: _Optional[bool] = ..., time_limit_seconds: _Optional[float] = ..., seed: _Optional[int] = ..., threads: _Optional[int] = ..., shift_minutes: _Optional[float] = ..., max_trainings: _Optional[int] = ...) -> None: ...

class TrainResponse(_message.Message):
    __slots__ = ("so_far", "result")
    SO_FAR_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    so_far: TrainingAdvice
    result: TrainingAdvice
    def __init__(self, so_far: _Optional[_Union[TrainingAdvice, _Mapping]] = ..., result: _Optional[_Union[TrainingAdvice, _Mapping]] = ...) -> None: ...

class TrainingAdvice(_message.Message):
    __slots__ = ("cycle_time", "shift_minutes", "units", "message", "plan", "rare_tasks", "absences", "trainings", "interrupted", "no_sharing")
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    SHIFT_MINUTES_FIELD_NUMBER: _ClassVar[int]
    UNITS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    RARE_TASKS_FIELD_NUMBER: _ClassVar[int]
    ABSENCES_FIELD_NUMBER: _ClassVar[int]
    TRAININGS_FIELD_NUMBER: _ClassVar[int]
    INTERRUPTED_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    cycle_time: float
    shift_minutes: float
    units: int
    message: str
    plan: _plan_pb2.Plan
    rare_tasks: _containers.RepeatedCompositeFieldContainer[RareTask]
    absences: _containers.RepeatedCompositeFieldContainer[Absence]
    trainings: _containers.RepeatedCompositeFieldContainer[Training]
    interrupted: bool
    no_sharing: bool
    def __init__(self, cycle_time: _Optional[float] = ..., shift_minutes: _Optional[float] = ..., units: _Optional[int] = ..., message: _Optional[str] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ..., rare_tasks: _Optional[_Iterable[_Union[RareTask, _Mapping]]] = ..., absences: _Optional[_Iterable[_Union[Absence, _Mapping]]] = ..., trainings: _Optional[_Iterable[_Union[Training, _Mapping]]] = ..., interrupted: _Optional[bool] = ..., no_sharing: _Optional[bool] = ...) -> None: ...

class RareTask(_message.Message):
    __slots__ = ("task", "people")
    TASK_FIELD_NUMBER: _ClassVar[int]
    PEOPLE_FIELD_NUMBER: _ClassVar[int]
    task: str
    people: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, task: _Optional[str] = ..., people: _Optional[_Iterable[str]] = ...) -> None: ...

class Absence(_message.Message):
    __slots__ = ("person", "place", "effect", "message", "choice", "proven")
    PERSON_FIELD_NUMBER: _ClassVar[int]
    PLACE_FIELD_NUMBER: _ClassVar[int]
    EFFECT_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    CHOICE_FIELD_NUMBER: _ClassVar[int]
    PROVEN_FIELD_NUMBER: _ClassVar[int]
    person: str
    place: str
    effect: AbsenceEffect
    message: str
    choice: Choice
    proven: bool
    def __init__(self, person: _Optional[str] = ..., place: _Optional[str] = ..., effect: _Optional[_Union[AbsenceEffect, str]] = ..., message: _Optional[str] = ..., choice: _Optional[_Union[Choice, _Mapping]] = ..., proven: _Optional[bool] = ...) -> None: ...

class Training(_message.Message):
    __slots__ = ("person", "tasks", "message", "trained", "eased")
    PERSON_FIELD_NUMBER: _ClassVar[int]
    TASKS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    TRAINED_FIELD_NUMBER: _ClassVar[int]
    EASED_FIELD_NUMBER: _ClassVar[int]
    person: str
    tasks: _containers.RepeatedScalarFieldContainer[str]
    message: str
    trained: _people_pb2.Person
    eased: _containers.RepeatedCompositeFieldContainer[Absence]
    def __init__(self, person: _Optional[str] = ..., tasks: _Optional[_Iterable[str]] = ..., message: _Optional[str] = ..., trained: _Optional[_Union[_people_pb2.Person, _Mapping]] = ..., eased: _Optional[_Iterable[_Union[Absence, _Mapping]]] = ...) -> None: ...
