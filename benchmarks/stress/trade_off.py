"""What must hold of a front of moves against stations or the cycle time."""

from collections.abc import Iterator

from taktline.errors import InvalidInputError
from taktline.v1 import solving_pb2 as api
from taktline_service.problem.reading import search_of
from taktline_service.solver import solve
from taktline_service.what_if.trade_off import TradeOff
from taktline_service.what_if.validation import validate_trade_off
from tests.support.brute_force import brute_force_front
from tests.support.random_lines import random_starting_plan

from .cases import Case, stream
from .solving import TASK_TIME, TOLERANCE, plan_faults

TINY_SECONDS = 5.0


def trade_off_request(case: Case) -> api.TradeOffRequest:
    rng, given = stream(case.seed, "trade-off"), case.request
    request = api.TradeOffRequest(line=given.line, options=given.options, starting_plan=given.starting_plan)
    while not request.starting_plan.placements:
        request.starting_plan.CopyFrom(random_starting_plan(rng, given.line))
    options = request.options
    options.renumber_stations = options.algorithm != api.ALGORITHM_PAPER_GA and rng.random() < 0.5
    options.time_limit_seconds = TINY_SECONDS if case.is_tiny else 3 * options.time_limit_seconds
    if not options.HasField("stations") and rng.random() < 0.3:
        options.stations = max(placement.station for placement in request.starting_plan.placements)
    return request


def find_front(request: api.TradeOffRequest) -> api.TradeOffResult | None:
    """None if a task fits no station, which the check of a plain search looks into."""
    try:
        validate_trade_off(request)
    except InvalidInputError as error:
        if all(TASK_TIME.fullmatch(violation.field) for violation in error.violations):
            return None
        raise
    trade_off = TradeOff(request)
    for step in trade_off.steps():
        trade_off.record(solve(step.request, resume_from=step.resume_from))
    return trade_off.result()


def trade_off_faults(case: Case) -> Iterator[str]:
    request = trade_off_request(case)
    if front := find_front(request):
        yield from front_faults(search_of(request), front, case.is_tiny)


def front_faults(search: api.SolveRequest, front: api.TradeOffResult, is_tiny: bool) -> Iterator[str]:
    for point in front.points:
        result = point.result
        value = result.cycle_time if front.against == api.OBJECTIVE_CYCLE_TIME else result.station_count
        if (point.moves, point.value) != (len(result.moves), value):
            yield f"the point of {point.moves} moves and {point.value} has another plan"
        yield from (f"at {point.moves} moves: {fault}" for fault in plan_faults(search, result))
    if is_tiny:
        yield from _false_claims(front, brute_force_front(search, front.cycle_time_step))


def _false_claims(front: api.TradeOffResult, true: list[tuple[int, float]]) -> Iterator[str]:
    found = [(point.moves, round(point.value, 6)) for point in front.points]
    if front.complete and found != [(moves, round(value, 6)) for moves, value in true]:
        yield f"{found} is called complete, but the front is {true}"
    for moves, value in true:
        if moves < front.move_lower_bound or value < front.lower_bound - TOLERANCE:
            yield f"{moves} moves for {value} beat the front's bounds"
        for point in front.points:
            fewer = value <= point.value + TOLERANCE and moves < point.move_lower_bound
            if fewer or (moves <= point.moves and value < point.lower_bound - TOLERANCE):
                yield f"{moves} moves for {value} beat the bounds at {point.moves} moves"
    for point in front.points:
        if not any(moves <= point.moves and value <= point.value + TOLERANCE for moves, value in true):
            yield f"{point.moves} moves for {point.value} beat brute force"
