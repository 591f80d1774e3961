from google.api import annotations_pb2 as _annotations_pb2
from google.api import field_behavior_pb2 as _field_behavior_pb2
from taktline.v1 import changeover_pb2 as _changeover_pb2
from taktline.v1 import explanation_pb2 as _explanation_pb2
from taktline.v1 import line_pb2 as _line_pb2
from taktline.v1 import plan_pb2 as _plan_pb2
from taktline.v1 import roster_pb2 as _roster_pb2
from taktline.v1 import saving_pb2 as _saving_pb2
from taktline.v1 import sequencing_pb2 as _sequencing_pb2
from taktline.v1 import simulating_pb2 as _simulating_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Algorithm(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ALGORITHM_UNSPECIFIED: _ClassVar[Algorithm]
    ALGORITHM_HYBRID: _ClassVar[Algorithm]
    ALGORITHM_PAPER_GA: _ClassVar[Algorithm]

class Objective(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    OBJECTIVE_UNSPECIFIED: _ClassVar[Objective]
    OBJECTIVE_STATIONS: _ClassVar[Objective]
    OBJECTIVE_OPERATORS: _ClassVar[Objective]
    OBJECTIVE_SMOOTHNESS: _ClassVar[Objective]
    OBJECTIVE_CYCLE_TIME: _ClassVar[Objective]
    OBJECTIVE_MOVES: _ClassVar[Objective]
    OBJECTIVE_OUTPUT: _ClassVar[Objective]

class Status(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    STATUS_UNSPECIFIED: _ClassVar[Status]
    STATUS_OPTIMAL: _ClassVar[Status]
    STATUS_FEASIBLE: _ClassVar[Status]
    STATUS_INFEASIBLE: _ClassVar[Status]
    STATUS_NO_PLAN_FOUND: _ClassVar[Status]

class StopReason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    STOP_REASON_UNSPECIFIED: _ClassVar[StopReason]
    STOP_REASON_PROVEN: _ClassVar[StopReason]
    STOP_REASON_STALLED: _ClassVar[StopReason]
    STOP_REASON_TIME_LIMIT: _ClassVar[StopReason]
    STOP_REASON_GENERATION_LIMIT: _ClassVar[StopReason]
    STOP_REASON_CANCELLED: _ClassVar[StopReason]
    STOP_REASON_DEADLINE: _ClassVar[StopReason]
    STOP_REASON_SHUTDOWN: _ClassVar[StopReason]
ALGORITHM_UNSPECIFIED: Algorithm
ALGORITHM_HYBRID: Algorithm
ALGORITHM_PAPER_GA: Algorithm
OBJECTIVE_UNSPECIFIED: Objective
OBJECTIVE_STATIONS: Objective
OBJECTIVE_OPERATORS: Objective
OBJECTIVE_SMOOTHNESS: Objective
OBJECTIVE_CYCLE_TIME: Objective
OBJECTIVE_MOVES: Objective
OBJECTIVE_OUTPUT: Objective
STATUS_UNSPECIFIED: Status
STATUS_OPTIMAL: Status
STATUS_FEASIBLE: Status
STATUS_INFEASIBLE: Status
STATUS_NO_PLAN_FOUND: Status
STOP_REASON_UNSPECIFIED: StopReason
STOP_REASON_PROVEN: StopReason
STOP_REASON_STALLED: StopReason
STOP_REASON_TIME_LIMIT: StopReason
STOP_REASON_GENERATION_LIMIT: StopReason
STOP_REASON_CANCELLED: StopReason
STOP_REASON_DEADLINE: StopReason
STOP_REASON_SHUTDOWN: StopReason

class SolveRequest(_message.Message):
    __slots__ = ("line", "options", "starting_plan", "starting_line")
    LINE_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    STARTING_PLAN_FIELD_NUMBER: _ClassVar[int]
    STARTING_LINE_FIELD_NUMBER: _ClassVar[int]
    line: _line_pb2.Line
    options: SolveOptions
    starting_plan: _plan_pb2.Assignment
    starting_line: _line_pb2.Line
    def __init__(self, line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., options: _Optional[_Union[SolveOptions, _Mapping]] = ..., starting_plan: _Optional[_Union[_plan_pb2.Assignment, _Mapping]] = ..., starting_line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ...) -> None: ...

class SolveOptions(_message.Message):
    __slots__ = ("cycle_time", "stations", "time_limit_seconds", "generations", "seed", "threads", "algorithm", "goal", "no_sharing", "max_moves", "paper_ga", "takt", "renumber_stations")
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_SECONDS_FIELD_NUMBER: _ClassVar[int]
    GENERATIONS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    ALGORITHM_FIELD_NUMBER: _ClassVar[int]
    GOAL_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    MAX_MOVES_FIELD_NUMBER: _ClassVar[int]
    PAPER_GA_FIELD_NUMBER: _ClassVar[int]
    TAKT_FIELD_NUMBER: _ClassVar[int]
    RENUMBER_STATIONS_FIELD_NUMBER: _ClassVar[int]
    cycle_time: float
    stations: int
    time_limit_seconds: float
    generations: int
    seed: int
    threads: int
    algorithm: Algorithm
    goal: Objective
    no_sharing: bool
    max_moves: int
    paper_ga: PaperGaOptions
    takt: _line_pb2.Takt
    renumber_stations: bool
    def __init__(self, cycle_time: _Optional[float] = ..., stations: _Optional[int] = ..., time_limit_seconds: _Optional[float] = ..., generations: _Optional[int] = ..., seed: _Optional[int] = ..., threads: _Optional[int] = ..., algorithm: _Optional[_Union[Algorithm, str]] = ..., goal: _Optional[_Union[Objective, str]] = ..., no_sharing: _Optional[bool] = ..., max_moves: _Optional[int] = ..., paper_ga: _Optional[_Union[PaperGaOptions, _Mapping]] = ..., takt: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ..., renumber_stations: _Optional[bool] = ...) -> None: ...

class PaperGaOptions(_message.Message):
    __slots__ = ("population", "crossover_rate", "mutation_rate", "elite_rate")
    POPULATION_FIELD_NUMBER: _ClassVar[int]
    CROSSOVER_RATE_FIELD_NUMBER: _ClassVar[int]
    MUTATION_RATE_FIELD_NUMBER: _ClassVar[int]
    ELITE_RATE_FIELD_NUMBER: _ClassVar[int]
    population: int
    crossover_rate: float
    mutation_rate: float
    elite_rate: float
    def __init__(self, population: _Optional[int] = ..., crossover_rate: _Optional[float] = ..., mutation_rate: _Optional[float] = ..., elite_rate: _Optional[float] = ...) -> None: ...

class SolveResponse(_message.Message):
    __slots__ = ("progress", "best", "result")
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    BEST_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    progress: Progress
    best: Result
    result: Result
    def __init__(self, progress: _Optional[_Union[Progress, _Mapping]] = ..., best: _Optional[_Union[Result, _Mapping]] = ..., result: _Optional[_Union[Result, _Mapping]] = ...) -> None: ...

class StopSolveRequest(_message.Message):
    __slots__ = ("solve_id",)
    SOLVE_ID_FIELD_NUMBER: _ClassVar[int]
    solve_id: str
    def __init__(self, solve_id: _Optional[str] = ...) -> None: ...

class StopSolveResponse(_message.Message):
    __slots__ = ("found",)
    FOUND_FIELD_NUMBER: _ClassVar[int]
    found: bool
    def __init__(self, found: _Optional[bool] = ...) -> None: ...

class Progress(_message.Message):
    __slots__ = ("generation", "evaluations", "best_fitness", "mean_fitness", "bound", "elapsed_seconds", "station_count", "operator_count", "smoothness", "fraction_done")
    GENERATION_FIELD_NUMBER: _ClassVar[int]
    EVALUATIONS_FIELD_NUMBER: _ClassVar[int]
    BEST_FITNESS_FIELD_NUMBER: _ClassVar[int]
    MEAN_FITNESS_FIELD_NUMBER: _ClassVar[int]
    BOUND_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_SECONDS_FIELD_NUMBER: _ClassVar[int]
    STATION_COUNT_FIELD_NUMBER: _ClassVar[int]
    OPERATOR_COUNT_FIELD_NUMBER: _ClassVar[int]
    SMOOTHNESS_FIELD_NUMBER: _ClassVar[int]
    FRACTION_DONE_FIELD_NUMBER: _ClassVar[int]
    generation: int
    evaluations: int
    best_fitness: float
    mean_fitness: float
    bound: float
    elapsed_seconds: float
    station_count: int
    operator_count: int
    smoothness: float
    fraction_done: float
    def __init__(self, generation: _Optional[int] = ..., evaluations: _Optional[int] = ..., best_fitness: _Optional[float] = ..., mean_fitness: _Optional[float] = ..., bound: _Optional[float] = ..., elapsed_seconds: _Optional[float] = ..., station_count: _Optional[int] = ..., operator_count: _Optional[int] = ..., smoothness: _Optional[float] = ..., fraction_done: _Optional[float] = ...) -> None: ...

class Result(_message.Message):
    __slots__ = ("status", "stop_reason", "cycle_time", "station_count", "operator_count", "smoothness", "station_lower_bound", "operator_lower_bound", "cycle_time_lower_bound", "move_lower_bound", "objectives", "proven", "plan", "moves", "before", "conflict", "seed", "threads", "algorithm", "no_sharing", "history", "caps", "starting_cycle_time", "cycle_time_step", "overrun_cost", "takt", "renumbering", "station_explanation", "output_choice", "changeover_list", "cost", "capacity")
    STATUS_FIELD_NUMBER: _ClassVar[int]
    STOP_REASON_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    STATION_COUNT_FIELD_NUMBER: _ClassVar[int]
    OPERATOR_COUNT_FIELD_NUMBER: _ClassVar[int]
    SMOOTHNESS_FIELD_NUMBER: _ClassVar[int]
    STATION_LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    OPERATOR_LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    MOVE_LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVES_FIELD_NUMBER: _ClassVar[int]
    PROVEN_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    MOVES_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    CONFLICT_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    ALGORITHM_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    HISTORY_FIELD_NUMBER: _ClassVar[int]
    CAPS_FIELD_NUMBER: _ClassVar[int]
    STARTING_CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_STEP_FIELD_NUMBER: _ClassVar[int]
    OVERRUN_COST_FIELD_NUMBER: _ClassVar[int]
    TAKT_FIELD_NUMBER: _ClassVar[int]
    RENUMBERING_FIELD_NUMBER: _ClassVar[int]
    STATION_EXPLANATION_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_CHOICE_FIELD_NUMBER: _ClassVar[int]
    CHANGEOVER_LIST_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    status: Status
    stop_reason: StopReason
    cycle_time: float
    station_count: int
    operator_count: int
    smoothness: float
    station_lower_bound: int
    operator_lower_bound: int
    cycle_time_lower_bound: float
    move_lower_bound: int
    objectives: _containers.RepeatedScalarFieldContainer[Objective]
    proven: _containers.RepeatedScalarFieldContainer[Objective]
    plan: _plan_pb2.Plan
    moves: _containers.RepeatedCompositeFieldContainer[_plan_pb2.Move]
    before: _plan_pb2.Evaluation
    conflict: Conflict
    seed: int
    threads: int
    algorithm: Algorithm
    no_sharing: bool
    history: _containers.RepeatedCompositeFieldContainer[Progress]
    caps: Caps
    starting_cycle_time: float
    cycle_time_step: float
    overrun_cost: _sequencing_pb2.OverrunCost
    takt: _line_pb2.Takt
    renumbering: Renumbering
    station_explanation: _explanation_pb2.StationExplanation
    output_choice: OutputChoice
    changeover_list: _changeover_pb2.ChangeoverList
    cost: _plan_pb2.Cost
    capacity: Capacity
    def __init__(self, status: _Optional[_Union[Status, str]] = ..., stop_reason: _Optional[_Union[StopReason, str]] = ..., cycle_time: _Optional[float] = ..., station_count: _Optional[int] = ..., operator_count: _Optional[int] = ..., smoothness: _Optional[float] = ..., station_lower_bound: _Optional[int] = ..., operator_lower_bound: _Optional[int] = ..., cycle_time_lower_bound: _Optional[float] = ..., move_lower_bound: _Optional[int] = ..., objectives: _Optional[_Iterable[_Union[Objective, str]]] = ..., proven: _Optional[_Iterable[_Union[Objective, str]]] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ..., moves: _Optional[_Iterable[_Union[_plan_pb2.Move, _Mapping]]] = ..., before: _Optional[_Union[_plan_pb2.Evaluation, _Mapping]] = ..., conflict: _Optional[_Union[Conflict, _Mapping]] = ..., seed: _Optional[int] = ..., threads: _Optional[int] = ..., algorithm: _Optional[_Union[Algorithm, str]] = ..., no_sharing: _Optional[bool] = ..., history: _Optional[_Iterable[_Union[Progress, _Mapping]]] = ..., caps: _Optional[_Union[Caps, _Mapping]] = ..., starting_cycle_time: _Optional[float] = ..., cycle_time_step: _Optional[float] = ..., overrun_cost: _Optional[_Union[_sequencing_pb2.OverrunCost, _Mapping]] = ..., takt: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ..., renumbering: _Optional[_Union[Renumbering, _Mapping]] = ..., station_explanation: _Optional[_Union[_explanation_pb2.StationExplanation, _Mapping]] = ..., output_choice: _Optional[_Union[OutputChoice, _Mapping]] = ..., changeover_list: _Optional[_Union[_changeover_pb2.ChangeoverList, _Mapping]] = ..., cost: _Optional[_Union[_plan_pb2.Cost, _Mapping]] = ..., capacity: _Optional[_Union[Capacity, _Mapping]] = ...) -> None: ...

class Capacity(_message.Message):
    __slots__ = ("units_per_hour", "units_per_shift", "units_per_operator", "meets_demand")
    UNITS_PER_HOUR_FIELD_NUMBER: _ClassVar[int]
    UNITS_PER_SHIFT_FIELD_NUMBER: _ClassVar[int]
    UNITS_PER_OPERATOR_FIELD_NUMBER: _ClassVar[int]
    MEETS_DEMAND_FIELD_NUMBER: _ClassVar[int]
    units_per_hour: float
    units_per_shift: float
    units_per_operator: float
    meets_demand: bool
    def __init__(self, units_per_hour: _Optional[float] = ..., units_per_shift: _Optional[float] = ..., units_per_operator: _Optional[float] = ..., meets_demand: _Optional[bool] = ...) -> None: ...

class OutputChoice(_message.Message):
    __slots__ = ("plans_simulated", "throughput", "first_throughput", "never_stops")
    PLANS_SIMULATED_FIELD_NUMBER: _ClassVar[int]
    THROUGHPUT_FIELD_NUMBER: _ClassVar[int]
    FIRST_THROUGHPUT_FIELD_NUMBER: _ClassVar[int]
    NEVER_STOPS_FIELD_NUMBER: _ClassVar[int]
    plans_simulated: int
    throughput: float
    first_throughput: float
    never_stops: bool
    def __init__(self, plans_simulated: _Optional[int] = ..., throughput: _Optional[float] = ..., first_throughput: _Optional[float] = ..., never_stops: _Optional[bool] = ...) -> None: ...

class Renumbering(_message.Message):
    __slots__ = ("inserted", "removed", "station_names")
    INSERTED_FIELD_NUMBER: _ClassVar[int]
    REMOVED_FIELD_NUMBER: _ClassVar[int]
    STATION_NAMES_FIELD_NUMBER: _ClassVar[int]
    inserted: _containers.RepeatedScalarFieldContainer[int]
    removed: _containers.RepeatedScalarFieldContainer[int]
    station_names: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, inserted: _Optional[_Iterable[int]] = ..., removed: _Optional[_Iterable[int]] = ..., station_names: _Optional[_Iterable[str]] = ...) -> None: ...

class Caps(_message.Message):
    __slots__ = ("stations", "moves")
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    MOVES_FIELD_NUMBER: _ClassVar[int]
    stations: int
    moves: int
    def __init__(self, stations: _Optional[int] = ..., moves: _Optional[int] = ...) -> None: ...

class Conflict(_message.Message):
    __slots__ = ("message", "rule_indexes", "minimal")
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    RULE_INDEXES_FIELD_NUMBER: _ClassVar[int]
    MINIMAL_FIELD_NUMBER: _ClassVar[int]
    message: str
    rule_indexes: _containers.RepeatedScalarFieldContainer[int]
    minimal: bool
    def __init__(self, message: _Optional[str] = ..., rule_indexes: _Optional[_Iterable[int]] = ..., minimal: _Optional[bool] = ...) -> None: ...

class EvaluateRequest(_message.Message):
    __slots__ = ("line", "assignment", "cycle_time", "no_sharing", "takt", "no_simulation", "stations", "restaff")
    LINE_FIELD_NUMBER: _ClassVar[int]
    ASSIGNMENT_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    TAKT_FIELD_NUMBER: _ClassVar[int]
    NO_SIMULATION_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    RESTAFF_FIELD_NUMBER: _ClassVar[int]
    line: _line_pb2.Line
    assignment: _plan_pb2.Assignment
    cycle_time: float
    no_sharing: bool
    takt: _line_pb2.Takt
    no_simulation: bool
    stations: int
    restaff: bool
    def __init__(self, line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., assignment: _Optional[_Union[_plan_pb2.Assignment, _Mapping]] = ..., cycle_time: _Optional[float] = ..., no_sharing: _Optional[bool] = ..., takt: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ..., no_simulation: _Optional[bool] = ..., stations: _Optional[int] = ..., restaff: _Optional[bool] = ...) -> None: ...

class EvaluateResponse(_message.Message):
    __slots__ = ("evaluation",)
    EVALUATION_FIELD_NUMBER: _ClassVar[int]
    evaluation: _plan_pb2.Evaluation
    def __init__(self, evaluation: _Optional[_Union[_plan_pb2.Evaluation, _Mapping]] = ...) -> None: ...

class SweepRequest(_message.Message):
    __slots__ = ("line", "cycle_times", "options", "compare_sharing", "stations", "shift_minutes")
    LINE_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIMES_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    COMPARE_SHARING_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    SHIFT_MINUTES_FIELD_NUMBER: _ClassVar[int]
    line: _line_pb2.Line
    cycle_times: _containers.RepeatedScalarFieldContainer[float]
    options: SolveOptions
    compare_sharing: bool
    stations: _containers.RepeatedScalarFieldContainer[int]
    shift_minutes: float
    def __init__(self, line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., cycle_times: _Optional[_Iterable[float]] = ..., options: _Optional[_Union[SolveOptions, _Mapping]] = ..., compare_sharing: _Optional[bool] = ..., stations: _Optional[_Iterable[int]] = ..., shift_minutes: _Optional[float] = ...) -> None: ...

class SweepResponse(_message.Message):
    __slots__ = ("point", "result")
    POINT_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    point: Result
    result: SweepResult
    def __init__(self, point: _Optional[_Union[Result, _Mapping]] = ..., result: _Optional[_Union[SweepResult, _Mapping]] = ...) -> None: ...

class SweepResult(_message.Message):
    __slots__ = ("points", "stop_reason", "stations", "shift_minutes", "takt")
    POINTS_FIELD_NUMBER: _ClassVar[int]
    STOP_REASON_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    SHIFT_MINUTES_FIELD_NUMBER: _ClassVar[int]
    TAKT_FIELD_NUMBER: _ClassVar[int]
    points: _containers.RepeatedCompositeFieldContainer[Result]
    stop_reason: StopReason
    stations: _containers.RepeatedScalarFieldContainer[int]
    shift_minutes: float
    takt: _line_pb2.Takt
    def __init__(self, points: _Optional[_Iterable[_Union[Result, _Mapping]]] = ..., stop_reason: _Optional[_Union[StopReason, str]] = ..., stations: _Optional[_Iterable[int]] = ..., shift_minutes: _Optional[float] = ..., takt: _Optional[_Union[_line_pb2.Takt, _Mapping]] = ...) -> None: ...

class TradeOffRequest(_message.Message):
    __slots__ = ("line", "options", "starting_plan")
    LINE_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    STARTING_PLAN_FIELD_NUMBER: _ClassVar[int]
    line: _line_pb2.Line
    options: SolveOptions
    starting_plan: _plan_pb2.Assignment
    def __init__(self, line: _Optional[_Union[_line_pb2.Line, _Mapping]] = ..., options: _Optional[_Union[SolveOptions, _Mapping]] = ..., starting_plan: _Optional[_Union[_plan_pb2.Assignment, _Mapping]] = ...) -> None: ...

class TradeOffResponse(_message.Message):
    __slots__ = ("point", "result")
    POINT_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    point: TradeOffPoint
    result: TradeOffResult
    def __init__(self, point: _Optional[_Union[TradeOffPoint, _Mapping]] = ..., result: _Optional[_Union[TradeOffResult, _Mapping]] = ...) -> None: ...

class TradeOffPoint(_message.Message):
    __slots__ = ("moves", "value", "move_lower_bound", "lower_bound", "result")
    MOVES_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    MOVE_LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    moves: int
    value: float
    move_lower_bound: int
    lower_bound: float
    result: Result
    def __init__(self, moves: _Optional[int] = ..., value: _Optional[float] = ..., move_lower_bound: _Optional[int] = ..., lower_bound: _Optional[float] = ..., result: _Optional[_Union[Result, _Mapping]] = ...) -> None: ...

class TradeOffResult(_message.Message):
    __slots__ = ("points", "against", "complete", "stop_reason", "move_lower_bound", "lower_bound", "cycle_time", "caps", "no_sharing", "renumber_stations", "cycle_time_step", "conflict", "seed")
    POINTS_FIELD_NUMBER: _ClassVar[int]
    AGAINST_FIELD_NUMBER: _ClassVar[int]
    COMPLETE_FIELD_NUMBER: _ClassVar[int]
    STOP_REASON_FIELD_NUMBER: _ClassVar[int]
    MOVE_LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    LOWER_BOUND_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    CAPS_FIELD_NUMBER: _ClassVar[int]
    NO_SHARING_FIELD_NUMBER: _ClassVar[int]
    RENUMBER_STATIONS_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_STEP_FIELD_NUMBER: _ClassVar[int]
    CONFLICT_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    points: _containers.RepeatedCompositeFieldContainer[TradeOffPoint]
    against: Objective
    complete: bool
    stop_reason: StopReason
    move_lower_bound: int
    lower_bound: float
    cycle_time: float
    caps: Caps
    no_sharing: bool
    renumber_stations: bool
    cycle_time_step: float
    conflict: Conflict
    seed: int
    def __init__(self, points: _Optional[_Iterable[_Union[TradeOffPoint, _Mapping]]] = ..., against: _Optional[_Union[Objective, str]] = ..., complete: _Optional[bool] = ..., stop_reason: _Optional[_Union[StopReason, str]] = ..., move_lower_bound: _Optional[int] = ..., lower_bound: _Optional[float] = ..., cycle_time: _Optional[float] = ..., caps: _Optional[_Union[Caps, _Mapping]] = ..., no_sharing: _Optional[bool] = ..., renumber_stations: _Optional[bool] = ..., cycle_time_step: _Optional[float] = ..., conflict: _Optional[_Union[Conflict, _Mapping]] = ..., seed: _Optional[int] = ...) -> None: ...
