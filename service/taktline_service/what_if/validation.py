"""Refuses bad input to each question, with all its problems at once."""

from taktline._takt import takt_faults
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.roster_pb2 import StaffRequest, TrainRequest
from taktline.v1.saving_pb2 import SaveStationRequest
from taktline.v1.solving_pb2 import EvaluateRequest, SolveOptions, SolveRequest, SweepRequest, TradeOffRequest
from taktline_service.engines import engine_faults, validate
from taktline_service.problem import limits, validate_evaluation
from taktline_service.problem.faults import Faults, cycle_time_faults, range_faults
from taktline_service.problem.features import FLOOR_TERMS, STRAIGHT, Feature
from taktline_service.problem.reading import evaluation_cycle_time, search_of
from taktline_service.problem.request_features import unsupported
from taktline_service.problem.terms.changeovers import no_sharing_faults
from taktline_service.problem.validation.fit import clock_faults, sweep_bench_faults
from taktline_service.problem.validation.line import line_faults
from taktline_service.problem.validation.options import RANGES, option_faults
from taktline_service.problem.validation.refusing import refuse
from taktline_service.problem.validation.sizes import size_faults

NO_STARTING_PLAN = FieldViolation("starting_plan", "a trade-off needs today's plan to count moves from")
_SAVING = STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS)
_TRADE_OFF = STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS, *FLOOR_TERMS)
_RANGES = RANGES | {
    "shift_minutes": ("a shift's time in minutes", 1, 24 * 60),
    "max_trainings": ("the number of trainings", 0, 100),
}


def validate_sweep(request: SweepRequest) -> None:
    """Raises `InvalidInputError` unless the sweep can run. It may hold cycle times that some task exceeds."""
    refuse(size_faults(request.line, Assignment(), ""))
    if request.stations:
        _validate_station_sweep(request)
        return
    refuse(
        line_faults(request.line, None, shortest_cycle=False),
        _sweep_faults(request),
        engine_faults(SolveRequest(line=request.line, options=request.options)),
        no_sharing_faults(request.line, "options.no_sharing") if request.options.no_sharing else [],
        no_sharing_faults(request.line, "compare_sharing") if request.compare_sharing else [],
    )
    no_sharing = request.options.no_sharing or request.compare_sharing
    refuse(clock_faults(request.line), sweep_bench_faults(request.line, request.cycle_times, no_sharing=no_sharing))


def _validate_station_sweep(request: SweepRequest) -> None:
    faults = list(_station_sweep_faults(request))
    point = SolveRequest(line=request.line, options=request.options)
    point.options.stations = 1
    point.options.ClearField("cycle_time")
    point.options.ClearField("takt")
    try:
        validate(point)
    except InvalidInputError as error:
        faults += error.violations
    refuse(faults)


def _station_sweep_faults(request: SweepRequest) -> Faults:
    options, size, most = request.options, len(request.stations), limits.MAX_SWEEP_CYCLE_TIMES
    if size > most:
        yield FieldViolation("stations", f"a sweep takes from 1 to {most} numbers of stations, but has {size:,}")
    for index, stations in enumerate(request.stations[:most]):
        yield from _range_faults(f"stations[{index}]", "stations", stations)
    clashes = {
        "cycle_times": request.cycle_times,
        "options.cycle_time": options.HasField("cycle_time"),
        "options.stations": options.HasField("stations"),
    }
    for field in filter(clashes.get, clashes):
        yield FieldViolation(field, "a sweep over stations finds the cycle time for each of its own; leave this unset")
    if request.compare_sharing:
        yield FieldViolation("compare_sharing", "sharing is compared across cycle times, and not across stations")
    if options.HasField("takt"):
        yield from takt_faults(options.takt, request.line, "options.takt")
    if request.HasField("shift_minutes"):
        yield from _range_faults("shift_minutes", "shift_minutes", request.shift_minutes)
        if options.HasField("takt"):
            yield FieldViolation("shift_minutes", "the takt gives the shift already; leave this unset")


def _range_faults(field: str, name: str, value: float) -> Faults:
    what, low, high = _RANGES[name]
    return range_faults(field, what, value, low, high)


def _sweep_faults(request: SweepRequest) -> Faults:
    options, size, most = request.options, len(request.cycle_times), limits.MAX_SWEEP_CYCLE_TIMES
    if request.HasField("shift_minutes"):
        yield FieldViolation("shift_minutes", "a shift's time is only for a sweep over stations; leave it unset")
    if not 1 <= size <= most:
        yield FieldViolation("cycle_times", f"a sweep takes from 1 to {most} cycle times, but has {size:,}")
    for index, cycle_time in enumerate(request.cycle_times[:most]):
        yield from cycle_time_faults(f"cycle_times[{index}]", cycle_time)
    for name in filter(options.HasField, ("cycle_time", "takt")):
        yield FieldViolation(f"options.{name}", "a sweep has its own cycle times; leave this one unset")
    if options.no_sharing and request.compare_sharing:
        yield FieldViolation("options.no_sharing", "a comparison already runs both with and without sharing")
    point = SolveRequest(options=options)
    point.options.cycle_time = 1
    point.options.ClearField("takt")
    yield from option_faults(point)


def validate_trade_off(request: TradeOffRequest) -> None:
    """Raises `InvalidInputError` unless the line can be solved, and moves can be counted."""
    faults = [] if request.starting_plan.placements else [NO_STARTING_PLAN]
    faults += unsupported(request.line, _TRADE_OFF, "moves cannot be traded off")
    try:
        validate(search_of(request))
    except InvalidInputError as error:
        faults += error.violations
    refuse(faults)


def as_evaluation(request: SaveStationRequest | StaffRequest | TrainRequest) -> EvaluateRequest:
    shared = set(EvaluateRequest.DESCRIPTOR.fields_by_name) - {"stations"}  # today's number, and no cap
    return EvaluateRequest(**{field.name: value for field, value in request.ListFields() if field.name in shared})


def validate_saving(request: SaveStationRequest) -> None:
    """Raises `InvalidInputError` unless the line can be solved at the request's cycle time."""
    faults = _question_faults(request, "save a station at", must_fit=True)
    refuse(faults or unsupported(request.line, _SAVING, "what would save a station cannot be found"))


def validate_roster(request: StaffRequest | TrainRequest) -> None:
    """Raises `InvalidInputError` unless the line has people, and can be solved. They need not keep the cycle time."""
    faults = _question_faults(request, "staff the line at", must_fit=False)
    if not request.line.people:
        faults.append(FieldViolation("line.people", "the line has no people: give a skill matrix (--people)"))
    if isinstance(request, StaffRequest) and not request.assignment.placements:
        faults.append(FieldViolation("assignment", "there is no plan to staff: give one, or solve the line first"))
    refuse(faults)


def _question_faults(
    request: SaveStationRequest | StaffRequest | TrainRequest, purpose: str, *, must_fit: bool
) -> list[FieldViolation]:
    evaluation, faults = as_evaluation(request), list[FieldViolation]()
    unset = not request.HasField("takt") and evaluation_cycle_time(evaluation) is None
    try:
        validate_evaluation(evaluation)
        options = SolveOptions(cycle_time=evaluation_cycle_time(evaluation), no_sharing=request.no_sharing)
        search = SolveRequest(line=request.line, options=options)
        validate(search) if must_fit else refuse(engine_faults(search))
    except InvalidInputError as error:
        faults += [fault for fault in error.violations if not (unset and fault.field == "cycle_time")]
    faults += [FieldViolation("cycle_time", f"there is no cycle time to {purpose}; give one")] * unset
    for field, value in request.ListFields():
        if field.name in _RANGES:
            faults += _range_faults(field.name, field.name, value)
    return faults
