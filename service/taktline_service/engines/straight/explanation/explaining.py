"""Picks the strongest bound that a planner can follow, and says what else is known about the count."""

from collections.abc import Iterator

from taktline.v1.explanation_pb2 import BOUND_CAUSE_PACKING, StationExplanation
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, Result
from taktline_service.problem import NO_LIMIT
from taktline_service.problem.features import STRAIGHT, valid_for
from taktline_service.problem.phrases import count
from taktline_service.search.aim import Aim
from taktline_service.search.incumbent import Incumbent

from ..bounds import Bounds
from .case import Case
from .places import chain_bound, rule_bounds, window_bound
from .work import sum_bounds

_SHORT_LINE = 1000  # tasks; on longer lines a chain is traced only if it may matter


@valid_for(STRAIGHT, otherwise=None)
def explain_stations(incumbent: Incumbent[Bounds], line: Line, result: Result) -> StationExplanation | None:
    """For the result of the incumbent's best plan."""
    assert incumbent.best is not None
    case = Case(line, incumbent.bounds, incumbent.best.uses.cycle, result.cycle_time)
    stations, floor = result.station_count, result.station_lower_bound
    bound = max([*sum_bounds(case), *rule_bounds(case)], key=lambda each: each.stations)
    for other in _finer_bounds(case, stations) if bound.stations < floor else ():
        if other.stations > bound.stations:
            bound = other
        if bound.stations >= floor:
            break
    if bound.stations >= stations:
        bound.message = f"Why {count(stations, 'station')}: {bound.message}."
    else:
        by_moves = incumbent.ranking[0] == OBJECTIVE_MOVES or case.problem.max_moves != NO_LIMIT
        rest = _beyond(case, stations, floor, bound.stations, by_moves=by_moves)
        bound.message = f"Why {stations} stations: {rest}. A simple bound gives {bound.stations}: {bound.message}."
    return bound


def _finer_bounds(case: Case, stations: int) -> Iterator[StationExplanation]:
    packed, operators = case.bounds.packing(case.cycle)
    if case.problem.size <= _SHORT_LINE or case.bounds.windows(case.cycle, packed) is None:
        yield from chain_bound(case)
    yield from window_bound(case, stations)
    message = (
        "the tasks' sizes leave gaps however they are shared out:"
        f" by a bin-packing bound they need {count(operators, 'operator')} and {count(packed, 'station')}"
    )
    yield StationExplanation(cause=BOUND_CAUSE_PACKING, stations=packed, message=message)


def _beyond(case: Case, stations: int, floor: int, simple: int, *, by_moves: bool) -> str:
    """What is known of a count that is above the simple bound."""
    moves = " with this few moves" * by_moves
    if floor < stations:
        proven = f", and proved only that it takes {floor}" if floor > simple else ", nor a proof that there is none"
        return f"the search found no plan with fewer{moves}{proven}"
    if case.bounds.refutes(Aim(case.cycle, stations - 1)):
        causes = "precedence and the rules" if case.bounds.graph.has_rules else "precedence"
        return f"with {stations - 1}, the stations left to each task by {causes} cannot hold the work"
    if by_moves:
        return "no plan with this few moves has fewer, though one with more moves may"
    return f"only the search proves that {stations - 1} cannot do"
