"""Refuses bad input, with all its problems at once.

Rules that contradict each other are not bad input: they make a line that has no plan.
"""

from collections.abc import Iterable, Iterator

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import (
    EvaluateRequest,
    SolveRequest,
)
from taktline_service.problem.faults import cycle_time_faults, range_faults
from taktline_service.problem.features import FLOOR_TERMS, STRAIGHT, Feature
from taktline_service.problem.reading import evaluation_cycle_time, question
from taktline_service.problem.request_features import unsupported
from taktline_service.problem.terms.changeovers import no_sharing_faults
from taktline_service.problem.validation.assignment import (
    assignment_faults,
    unknown_models,
    unknown_operators,
    unknown_people,
)
from taktline_service.problem.validation.fit import clock_faults, fit_faults
from taktline_service.problem.validation.line import line_faults
from taktline_service.problem.validation.options import RANGES, asked_takt_faults, option_faults
from taktline_service.problem.validation.refusing import first_faults, refuse
from taktline_service.problem.validation.sizes import size_faults

# The lines whose plans the reference schedule can time, and so that can be checked.
SCHEDULED = STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS, Feature.PEOPLE, *FLOOR_TERMS)


def validate(request: SolveRequest, more: Iterable[FieldViolation] = ()) -> None:
    """Raises `InvalidInputError` unless the request is sound. `engines.validate` also asks whether it can be solved."""
    refuse(size_faults(request.line, request.starting_plan, "starting_plan"))
    cycle_time, stations = question(request)
    refuse(
        line_faults(
            request.line, cycle_time, shortest_cycle=cycle_time is None and bool(stations or request.line.people)
        ),
        option_faults(request),
        assignment_faults(request.starting_plan, "starting_plan"),
        _starting_line_faults(request) if request.HasField("starting_line") else [],
        no_sharing_faults(request.line, "options.no_sharing") if request.options.no_sharing else [],
        more,
    )
    no_sharing = request.options.no_sharing
    refuse(clock_faults(request.line), fit_faults(request.line, cycle_time, no_sharing=no_sharing, must_fit=True))


def _starting_line_faults(request: SolveRequest) -> Iterator[FieldViolation]:
    if not request.HasField("starting_plan"):
        yield FieldViolation("starting_line", "a starting line needs the starting plan that was made for it")
    line = request.starting_line
    for field, text in list(size_faults(line, Assignment(), "")) or line_faults(line, None, shortest_cycle=False):
        yield FieldViolation(f"starting_{field}", f"in the line that the starting plan was made for: {text}")


def reading_faults(line: Line, plan: Assignment, cycle_time: float | None = None) -> list[FieldViolation]:
    """What `validate` would refuse in a line that was just read: whatever is asked of it, or at this cycle time."""
    return (
        list(size_faults(line, plan, "starting_plan"))
        or first_faults(line_faults(line, cycle_time, shortest_cycle=False), assignment_faults(plan, "starting_plan"))
        or [*clock_faults(line), *fit_faults(line, cycle_time, no_sharing=False, must_fit=True)]
    )


def validate_evaluation(request: EvaluateRequest) -> None:
    """Raises `InvalidInputError` unless the plan can be checked. A plan that breaks rules can."""
    refuse(size_faults(request.line, request.assignment, "assignment"))
    missing = FieldViolation("cycle_time", "there is no cycle time to check the plan against; give one")
    what, low, high = RANGES["stations"]
    refuse(
        line_faults(request.line, None, shortest_cycle=False),
        assignment_faults(request.assignment, "assignment"),
        unknown_models(request.line, request.assignment),
        unknown_operators(request.line, request.assignment),
        unknown_people(request.line, request.assignment),
        cycle_time_faults("cycle_time", request.cycle_time) if request.HasField("cycle_time") else [],
        range_faults("stations", what, request.stations, low, high) if request.HasField("stations") else [],
        asked_takt_faults(request, request.line, "") if request.HasField("takt") else [],
        [missing] if evaluation_cycle_time(request) is None and not request.HasField("takt") else [],
        no_sharing_faults(request.line, "no_sharing") if request.no_sharing else [],
        unsupported(request.line, SCHEDULED, "a plan cannot be checked"),
    )
    refuse(
        clock_faults(request.line),
        fit_faults(request.line, evaluation_cycle_time(request), no_sharing=request.no_sharing, must_fit=False),
    )


def validate_assignment(line: Line, assignment: Assignment) -> None:
    """The part of `validate_evaluation` that is left to do for another plan of the same line."""
    refuse(size_faults(Line(), assignment, "assignment"))
    refuse(
        assignment_faults(assignment, "assignment"),
        unknown_models(line, assignment),
        unknown_operators(line, assignment),
        unknown_people(line, assignment),
    )
