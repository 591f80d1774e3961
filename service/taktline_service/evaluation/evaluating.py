"""The evaluation of a plan that is checked, and of one that a search starts from."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from taktline._station_names import station_label
from taktline._takt import with_units
from taktline._terms.costs import cost_of, has_costs
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import (
    VIOLATION_KIND_MISSING_TASK,
    VIOLATION_KIND_STAFFING,
    VIOLATION_KIND_UNKNOWN_TASK,
    Evaluation,
    Violation,
)
from taktline.v1.solving_pb2 import EvaluateRequest, SolveOptions, SolveRequest
from taktline_service.checker import check_cap
from taktline_service.evaluation.arranging import ARRANGED, Arrangement
from taktline_service.evaluation.completing import complete
from taktline_service.evaluation.filling import Filling
from taktline_service.evaluation.given import Given, read_given
from taktline_service.evaluation.overrun_risk import simulate
from taktline_service.evaluation.proven import is_of_schedule
from taktline_service.evaluation.staffing import complete_with_people
from taktline_service.exact import Halt
from taktline_service.problem import NONE, Layout, Problem, validate_evaluation
from taktline_service.problem.compiling import compile_validated
from taktline_service.problem.features import STRAIGHT, Feature
from taktline_service.problem.pace import benches_at
from taktline_service.problem.reading import MILLION, evaluation_cycle_time, evaluation_stations
from taktline_service.problem.validation import validate_assignment


def compile_valid_evaluation(request: EvaluateRequest) -> Problem:
    cycle_time, stations = evaluation_cycle_time(request), evaluation_stations(request)
    options = SolveOptions(cycle_time=cycle_time, stations=stations, no_sharing=request.no_sharing)
    return compile_validated(SolveRequest(line=request.line, options=options), finest=True)


def compile_evaluation(request: EvaluateRequest, problem: Problem | None = None) -> tuple[Problem, Given]:
    """`problem` is that of an earlier request that differs only in its placements.

    Raises `InvalidInputError` for bad input.
    """
    if problem is None:
        validate_evaluation(request)
        problem = compile_valid_evaluation(request)
    else:
        validate_assignment(request.line, request.assignment)
    return problem, read_given(request.line, problem, request.assignment)


def evaluate(request: EvaluateRequest, problem: Problem | None = None, halt: Halt | None = None) -> Evaluation:
    """The schedule, the figures and every broken rule. Raises `InvalidInputError` for bad input."""
    problem, given = compile_evaluation(request, problem)
    halt = halt or Halt()
    if not ARRANGED.covers(problem.features):
        filling = Filling(problem, request.assignment, given, restaff=request.restaff)
        evaluation = filling.evaluation(request.line, request.no_sharing, halt)
    elif problem.terms.skills:
        evaluation, _ = complete_with_people(
            request.line, problem, given, halt, no_sharing=request.no_sharing, restaff=request.restaff
        )
    else:
        evaluation, _ = complete(request.line, Arrangement(problem, given, halt), request.no_sharing)
    judge_cap(request.line, evaluation, evaluation_stations(request))
    evaluation.retimed.extend(given.retimed)
    if request.no_sharing:
        evaluation.no_sharing = True
    if not request.no_simulation:
        simulate(request.line, evaluation.plan)
    if has_costs(request.line):
        evaluation.cost.CopyFrom(cost_of(request.line, evaluation.plan))
    if request.HasField("takt"):
        evaluation.takt.CopyFrom(with_units(request.takt, request.line))
    known = set(problem.task_ids)
    for placement in request.assignment.placements:
        if placement.task not in known:
            evaluation.valid = False
            station = station_label(request.line.station_names, placement.station)
            evaluation.violations.add(
                kind=VIOLATION_KIND_UNKNOWN_TASK,
                message=f"task {placement.task} at station {station} is not a task of the line",
                tasks=[placement.task],
                station=placement.station,
            )
    return evaluation


class Start(NamedTuple):
    evaluation: Evaluation
    layout: Layout | None  # if its stations and sides can all be kept
    must_move: bool  # it is proven that they cannot


def assess_start(
    request: SolveRequest, problem: Problem, halt: Halt | None = None, repaired: Layout | None = None
) -> Start:
    """What a search may take from its starting plan.

    Where the cycle time is to be found, the plan is taken at the shortest one that it fits. Where it is `repaired`
    already, or cannot be kept, the check is brief: the search needs the time.
    """
    problem, halt = _in_millionths(request, problem), halt or Halt()
    given = read_given(request.line, problem, request.starting_plan)._replace(suggested=repaired)
    if problem.cycle_time is None:
        given = given._replace(starts={})
    no_sharing, hopeless = request.options.no_sharing, NONE in given.station
    hopeless |= problem.terms.crossing is None and bool((np.diff(given.station[problem.arcs]) < 0).any())
    is_brief = problem.cycle_time is not None and (hopeless or repaired is not None)
    given = given._replace(is_brief=is_brief)

    def completed(given: Given) -> tuple[Evaluation, Layout]:
        nonlocal hopeless
        if not ARRANGED.covers(problem.features):
            filling, hopeless = Filling(problem, request.starting_plan, given, restaff=True), True
            return filling.evaluation(request.line, no_sharing, halt), filling.layout
        if problem.terms.skills:
            return complete_with_people(request.line, problem, given, halt, no_sharing=no_sharing, restaff=True)
        arrangement = Arrangement(problem, given, halt, all_or_nothing=True)
        hopeless = hopeless or arrangement.is_overloaded()
        if hopeless and problem.cycle_time is not None:
            arrangement.be_brief()
        return complete(request.line, arrangement, no_sharing)

    def of_schedule(fault: Violation) -> bool:
        return fault.kind == VIOLATION_KIND_STAFFING or is_of_schedule(request.line, fault)

    evaluation, layout = completed(given)
    evaluation.retimed.extend(given.retimed)
    verdict = evaluation
    ordered = given.position.any() or any(given.starts.values())
    if not (verdict.valid or hopeless) and ordered and all(map(of_schedule, evaluation.violations)):
        verdict, layout = completed(given.places_only())
        ordered = False
    mendable = ordered or _new_tasks_may_help(problem, given)
    faults = (fault for fault in verdict.violations if fault.kind != VIOLATION_KIND_MISSING_TASK)
    must_move = ARRANGED.covers(problem.features) and any(not (mendable and of_schedule(fault)) for fault in faults)
    usable = verdict.valid and sum(station.copies for station in verdict.plan.stations) <= problem.max_stations
    return Start(evaluation, layout if usable else None, must_move)


def judge_cap(line: Line, evaluation: Evaluation, stations: int | None) -> None:
    """Adds a cap on stations to the verdict, and records it so that a saved verdict can be reached again."""
    if stations:
        evaluation.max_stations = stations
        evaluation.violations.extend(check_cap(line, evaluation.plan, stations))
        evaluation.valid &= not evaluation.violations


def _new_tasks_may_help(problem: Problem, given: Given) -> bool:
    """A task that the plan lacks may bring its station more benches, or a way round a long changeover."""
    if not (new := given.station == NONE).any():
        return False
    if not STRAIGHT.minus(Feature.CHANGEOVERS).plus(Feature.PEOPLE).covers(problem.features):
        return True
    return problem.cycle is not None and bool(benches_at(problem, problem.cycle)[new].max() > 1)


def _in_millionths(request: SolveRequest, problem: Problem) -> Problem:
    """A given start need not be a multiple of the task times' divisor."""
    if problem.terms.changes_timing:
        return compile_validated(request, finest=True)
    scale = int(problem.tick * MILLION)
    return replace(problem, tick=Fraction(1, MILLION), times=problem.times * scale, reserved=problem.reserved * scale)
