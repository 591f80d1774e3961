"""Plans that the request itself holds, so that no search is needed to find them."""

from taktline.v1.line_pb2 import SIDE_LEFT, SIDE_RIGHT
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.solving_pb2 import OBJECTIVE_MOVES, SolveRequest
from taktline_service.evaluation import assess_start
from taktline_service.problem import LEFT, RIGHT, Layout

from .incumbent import Incumbent
from .lower_bounds import LowerBounds
from .scoring import keeps_pace, score
from .stop import StopCondition


def take_starting_plan(
    request: SolveRequest, incumbent: Incumbent[LowerBounds], stop: StopCondition, repaired: Layout | None = None
) -> Evaluation:
    """Offers it if it is valid, and keeps its order either way: a full station is hard to order afresh.

    Its repair is offered too, and spares the check a search for the orders that it has found.
    """
    repaired = repaired if repaired is not None and keeps_pace(incumbent.problem, repaired) else None
    with stop.halting() as halt:
        evaluation, layout, must_move = assess_start(request, incumbent.problem, halt, repaired)
    if layout is not None:
        plan = score(incumbent.problem, layout)
        incumbent.offer(
            plan._replace(checked=evaluation.plan) if evaluation.valid and incumbent.problem.cycle else plan
        )
    if repaired is not None:
        incumbent.offer(score(incumbent.problem, repaired))
    may_be_renumbered = incumbent.problem.renumber and request.line.rules
    if must_move and not may_be_renumbered and OBJECTIVE_MOVES in incumbent.ranking:
        incumbent.refute(incumbent.limits._replace(moves=0))
    incumbent.bounds.take_starting_plan(evaluation.plan)
    return evaluation


def take_pinned_plan(request: SolveRequest, incumbent: Incumbent[LowerBounds], stop: StopCondition) -> None:
    """Where every task is pinned to a station, only sides and orders are left to choose."""
    problem = incumbent.problem
    if incumbent.best or incumbent.infeasible or (problem.first_station != problem.last_station).any():
        return
    pinned = SolveRequest(line=request.line, options=request.options)
    sides = {LEFT: SIDE_LEFT, RIGHT: SIDE_RIGHT} if problem.two_sided else {}
    for task, station, mask in zip(problem.task_ids, problem.first_station, problem.sides, strict=True):
        pinned.starting_plan.placements.add(task=task, station=station + 1, side=sides.get(mask))
    with stop.halting() as halt:
        layout = assess_start(pinned, problem, halt).layout
    if layout is not None:
        incumbent.offer(score(problem, layout))
