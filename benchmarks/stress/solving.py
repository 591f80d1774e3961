"""What must hold of the result of a search, and of each point of a sweep."""

import re
from collections.abc import Iterator

from taktline.errors import InvalidInputError
from taktline.v1 import solving_pb2 as api
from taktline.v1.plan_pb2 import Plan
from taktline_service.problem import check_plan
from taktline_service.solver import solve
from taktline_service.what_if.sweep import Sweep
from tests.support.brute_force import brute_force, count_moves

from .cases import Case, may_stop_sharing, stream

TOLERANCE = 1e-9
TASK_TIME = re.compile(r"line\.tasks\[\d+\]\.times\[\d+\]")


def solve_request(case: Case) -> api.SolveRequest:
    return case.request


def solve_faults(case: Case) -> Iterator[str]:
    try:
        result = solve(case.request)
    except InvalidInputError as error:
        if not all(TASK_TIME.fullmatch(violation.field) for violation in error.violations):
            raise
        # A task that fits no station is refused, which claims as much as "infeasible" does.
        if case.is_tiny and brute_force(case.request):
            yield f"refused, but brute force finds a plan: {error}"
    else:
        yield from result_faults(case.request, result, case.is_tiny)


def sweep_request(case: Case) -> api.SweepRequest:
    rng, line = stream(case.seed, "sweep"), case.request.line
    cycle_times = {round(line.cycle_time * rng.uniform(0.6, 1.6), 4) for _ in range(3)}
    request = api.SweepRequest(line=line, cycle_times=sorted(cycle_times), options=case.request.options)
    for name in ("cycle_time", "stations", "max_moves", "renumber_stations"):
        request.options.ClearField(name)
    request.compare_sharing = not request.options.no_sharing and may_stop_sharing(line) and rng.random() < 0.3
    return request


def sweep_faults(case: Case) -> Iterator[str]:
    request = sweep_request(case)
    sweep = Sweep(request)
    for step in sweep.steps():
        sweep.record(solve(step.request, resume_from=step.resume_from))
    for point in sweep.result().points:
        options = api.SolveOptions(cycle_time=point.cycle_time, no_sharing=point.no_sharing)
        for fault in result_faults(api.SolveRequest(line=request.line, options=options), point, case.is_tiny):
            yield f"at a cycle time of {point.cycle_time}: {fault}"


def result_faults(request: api.SolveRequest, result: api.Result, is_tiny: bool) -> Iterator[str]:
    if result.HasField("plan") != (result.status in (api.STATUS_OPTIMAL, api.STATUS_FEASIBLE)):
        yield f"the status {api.Status.Name(result.status)} does not go with its plan"
    if result.HasField("plan"):
        yield from plan_faults(request, result)
    elif _may_keep_start(request, result):
        yield "no plan, though the starting plan is valid"
    if result.status == api.STATUS_INFEASIBLE and not result.conflict.message:
        yield "called infeasible, with no reason"
    if is_tiny:
        yield from false_claims(result, brute_force(request, result.cycle_time_step))


def plan_faults(request: api.SolveRequest, result: api.Result) -> Iterator[str]:
    options = request.options
    for violation in check_plan(request.line, result.plan, no_sharing=options.no_sharing):
        yield f"invalid plan: {violation.message}"
    if options.HasField("cycle_time") and result.plan.cycle_time != options.cycle_time:
        yield f"the plan is for a cycle time of {result.plan.cycle_time}"
    if options.HasField("stations") and _station_count(result.plan) > options.stations:
        yield f"{_station_count(result.plan)} stations are over the cap"
    if len(result.moves) != (moves := count_moves(request.starting_plan, result.plan, options.renumber_stations)):
        yield f"{len(result.moves)} moves are listed, but the plan makes {moves}"
    if options.HasField("max_moves") and len(result.moves) > options.max_moves:
        yield f"{len(result.moves)} moves are over the cap"
    if (result.status == api.STATUS_OPTIMAL) != (result.proven == result.objectives):
        yield "the status does not go with what is proven"
    for objective, (value, bound) in _values_and_bounds(result).items():
        if objective in result.objectives and bound > value + TOLERANCE:
            yield f"{api.Objective.Name(objective)}: the bound {bound} is above the plan's {value}"


def _station_count(plan: Plan) -> int:
    return sum(station.copies or 1 for station in plan.stations)


def _may_keep_start(request: api.SolveRequest, result: api.Result) -> bool:
    stations = _station_count(result.before.plan)
    return result.before.valid and stations <= (request.options.stations or stations)


def false_claims(result: api.Result, optima: dict[api.Objective, float] | None) -> Iterator[str]:
    if optima is None:
        if result.HasField("plan"):
            yield "a plan, where brute force finds none"
        return
    if result.status == api.STATUS_INFEASIBLE:
        yield "called infeasible, but brute force finds a plan"
        return
    for objective, best in optima.items():
        if objective not in result.objectives:
            return
        name, (value, bound) = api.Objective.Name(objective), _values_and_bounds(result)[objective]
        if bound > best + TOLERANCE:
            yield f"{name}: the bound {bound} is above the optimum {best}"
        if not result.HasField("plan"):
            return
        if abs(value - best) > TOLERANCE:
            if value < best or objective in result.proven:
                yield f"{name}: {value} is {'reported' if value < best else 'called proven'}, but the optimum is {best}"
            return  # later claims are about plans that tie with this one


def _values_and_bounds(result: api.Result) -> dict[api.Objective, tuple[float, float]]:
    return {
        api.OBJECTIVE_CYCLE_TIME: (result.cycle_time, result.cycle_time_lower_bound),
        api.OBJECTIVE_STATIONS: (result.station_count, result.station_lower_bound),
        api.OBJECTIVE_OPERATORS: (result.operator_count, result.operator_lower_bound),
        api.OBJECTIVE_MOVES: (len(result.moves), result.move_lower_bound),
    }
