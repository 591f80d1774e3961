"""Turns the arguments of the clients' methods into requests."""

import difflib
from collections.abc import Collection, Iterable
from typing import Any, Literal, TypedDict, TypeVar, get_args, get_origin

from taktline._operators import operators_of
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.line_pb2 import Line, Takt
from taktline.v1.plan_pb2 import Assignment, Placement, Plan
from taktline.v1.roster_pb2 import StaffRequest, TrainRequest
from taktline.v1.saving_pb2 import SaveStationRequest
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.simulating_pb2 import SimulateRequest
from taktline.v1.solving_pb2 import (
    Algorithm,
    EvaluateRequest,
    Objective,
    PaperGaOptions,
    SolveOptions,
    SolveRequest,
    SweepRequest,
    TradeOffRequest,
)

OfPlan = TypeVar("OfPlan", SequenceRequest, SimulateRequest)
Asked = TypeVar("Asked", SaveStationRequest, StaffRequest, TrainRequest)


class SolveKeywords(TypedDict, total=False):
    """The fields of `SolveOptions`, and the starting plan. None is the same as leaving one out.

    A word in a `Literal` stands for the enum value of that name: "paper-ga" for `ALGORITHM_PAPER_GA`.
    """

    cycle_time: float | None
    takt: Takt | None
    stations: int | None
    time_limit_seconds: float | None
    generations: int | None
    seed: int | None
    threads: int | None
    algorithm: Literal["hybrid", "paper-ga"] | Algorithm | None
    goal: Literal["stations", "operators", "smoothness", "output"] | Objective | None
    no_sharing: bool | None
    max_moves: int | None
    renumber_stations: bool | None
    paper_ga: PaperGaOptions | None
    starting_plan: Assignment | Plan | None


def solve_request(line: Line | SolveRequest, keywords: SolveKeywords) -> SolveRequest:
    """A new request, in which the keywords override what a given request holds."""
    request = SolveRequest()
    if isinstance(line, SolveRequest):
        request.CopyFrom(line)
    else:
        request.line.CopyFrom(_checked_line(line))
    if keywords.get("cycle_time") is not None or keywords.get("takt") is not None:
        request.options.ClearField("cycle_time")  # Each takes the other's place.
        request.options.ClearField("takt")
    violations = []
    for name, value in keywords.items():
        check_keyword(name, SolveKeywords.__annotations__)
        if value is None:
            continue
        if name == "starting_plan":
            request.starting_plan.CopyFrom(assignment_of(value))
            request.ClearField("starting_line")  # It went with the other plan.
            continue
        try:
            _set_option(request.options, name, value)
        except (TypeError, ValueError) as error:
            violations.append(FieldViolation(f"options.{name}", f"{name} cannot be {value!r}: {error}"))
    if violations:
        raise InvalidInputError(violations)
    return request


def sweep_request(
    line: Line | SweepRequest,
    cycle_times: Iterable[float] | None,
    compare_sharing: bool,
    keywords: SolveKeywords,
    station_counts: Iterable[int] | None = None,
    shift_minutes: float | None = None,
) -> SweepRequest:
    """A new request, in which the arguments override what a given request holds."""
    given = line if isinstance(line, SweepRequest) else SweepRequest(line=_checked_line(line))
    point = solve_request(SolveRequest(options=given.options), keywords)
    if point.HasField("starting_plan"):
        raise TypeError("a sweep takes no starting plan")
    request = SweepRequest()
    request.CopyFrom(given)
    request.options.CopyFrom(point.options)
    request.compare_sharing |= compare_sharing
    lists = {"cycle_times": cycle_times, "stations": station_counts}
    _override(request, {name: list(values) for name, values in lists.items() if values is not None})
    _override(request, {"shift_minutes": shift_minutes})
    return request


def trade_off_request(line: Line | TradeOffRequest, keywords: SolveKeywords) -> TradeOffRequest:
    """A new request, in which the keywords override what a given request holds."""
    given = line if isinstance(line, TradeOffRequest) else TradeOffRequest(line=_checked_line(line))
    search = solve_request(SolveRequest(options=given.options, starting_plan=given.starting_plan), keywords)
    return TradeOffRequest(line=given.line, options=search.options, starting_plan=search.starting_plan)


def evaluate_request(
    line: Line,
    plan: Assignment | Plan,
    cycle_time: float | None,
    no_sharing: bool,
    takt: Takt | None = None,
    stations: int | None = None,
) -> EvaluateRequest:
    return EvaluateRequest(
        line=_checked_line(line),
        assignment=assignment_of(plan),
        cycle_time=cycle_time,
        no_sharing=no_sharing,
        takt=takt,
        stations=stations,
    )


def plan_request(kind: type[OfPlan], line: Line | OfPlan, plan: Assignment | Plan | None, **fields: Any) -> OfPlan:
    """A new request, in which the arguments override what a given request holds. A word may stand for an enum value."""
    request = kind()
    if isinstance(line, kind):
        request.CopyFrom(line)
    else:
        request.line.CopyFrom(_checked_line(line))
    if plan is not None or not isinstance(line, kind):
        request.assignment.CopyFrom(assignment_of(plan))
    if isinstance(fields["order"], str):
        raise TypeError("order is a list of model names, not one text")
    for name in ("flow", "distribution"):
        if isinstance(word := fields.get(name), str):
            fields[name] = f"{name}_{word}".upper()
    _override(request, fields)
    return request


def question_request(kind: type[Asked], line: Line | Asked, plan: Assignment | Plan | None, **fields: Any) -> Asked:
    """A new request, in which the arguments override what a given request holds."""
    request = kind()
    request.MergeFrom(line if isinstance(line, kind) else kind(line=_checked_line(line)))
    _override(request, {**fields, "assignment": None if plan is None else assignment_of(plan)})
    return request


def _override(request: Any, fields: dict[str, Any]) -> None:
    given = {name: value for name, value in fields.items() if value is not None}
    for name in [*given, *(("cycle_time", "takt") if given.keys() & {"cycle_time", "takt"} else ())]:
        request.ClearField(name)
    for name, value in given.items():
        try:
            request.MergeFrom(type(request)(**{name: value}))
        except (TypeError, ValueError) as error:
            raise InvalidInputError([FieldViolation(name, f"{name} cannot be {value!r}: {error}")]) from None


def _checked_line(line: object) -> Line:
    if not isinstance(line, Line):
        raise TypeError(f"expected a Line, not {type(line).__name__}; taktline.read_line(path) reads one from a file")
    return line


def check_keyword(name: str, known: Collection[str]) -> None:
    if name not in known:
        close = difflib.get_close_matches(name, known, n=1)
        raise TypeError(f"there is no option {name!r}" + (f" (did you mean {close[0]!r}?)" if close else ""))


def _set_option(options: SolveOptions, name: str, value: Any) -> None:
    field = SolveOptions.DESCRIPTOR.fields_by_name[name]
    if field.is_repeated or field.message_type is not None:
        options.ClearField(name)
        options.MergeFrom(SolveOptions(**{name: value}))
        return
    if field.enum_type is not None and isinstance(value, str):
        kinds = get_args(SolveKeywords.__annotations__[name])
        words = [word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind)]
        if value not in words:
            raise ValueError(f"choose from {', '.join(words)}")
        prefix = field.enum_type.values[0].name.removesuffix("UNSPECIFIED")
        value = field.enum_type.values_by_name[prefix + value.upper().replace("-", "_")].number
    setattr(options, name, value)


def assignment_of(plan: object) -> Assignment:
    if isinstance(plan, Assignment):
        return plan
    if not isinstance(plan, Plan):
        raise TypeError(f"expected a Plan, such as result.plan, or an Assignment, not {type(plan).__name__}")
    assignment = Assignment(cycle_time=plan.cycle_time or None)
    placed: dict[str, Placement] = {}
    for operator in operators_of(plan):
        people = operator.work.people
        for position, planned in operator.positions():
            first = placed.get(planned.task)
            if first and (first.station, first.side) == operator[:2] and (first.operator or 1) != operator.number:
                first.joint_placements.add(operator=operator.number, position=position, people=people)
                continue
            placed[planned.task] = placement = assignment.placements.add(
                task=planned.task,
                station=operator.station,
                side=operator.work.side,
                operator=operator.number if operator.number > 1 else None,
                position=position,
                people=people,
                leg=planned.leg or None,
            )
            starts, times = placement.starts, placement.times
            for timing in planned.timings:
                model, start = timing.model, timing.start
                starts[model], times[model] = start, round(timing.finish - start, 6)
    return assignment
