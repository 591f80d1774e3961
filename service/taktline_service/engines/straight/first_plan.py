"""A plan by one priority rule, made by plain Python while the kernels are still being compiled."""

import numpy as np

from taktline.v1.solving_pb2 import OBJECTIVE_CYCLE_TIME
from taktline_service.problem.features import STRAIGHT, valid_for
from taktline_service.search.incumbent import Incumbent
from taktline_service.search.scoring import obeys_rules, score

from .bounds import Bounds
from .construction.decoder import decode, new_decoder

_MOST_TASKS = 3_000  # a longer line would take longer than the compiler
_TRIES = 4


@valid_for(STRAIGHT, otherwise=None)
def offer_first_plan(incumbent: Incumbent[Bounds]) -> None:
    """It may find none: under tight rules, or where the stations are capped."""
    bounds, problem, graph = incumbent.bounds, incumbent.problem, incumbent.bounds.graph
    if incumbent.best or incumbent.infeasible or problem.size > _MOST_TASKS:
        return
    cycle = problem.cycle or incumbent.floor(OBJECTIVE_CYCLE_TIME)
    for _ in range(1 if problem.cycle else _TRIES):
        cycle += 0 if problem.cycle else 1 + cycle // 4
        if (windows := bounds.windows(cycle, incumbent.limits.stations)) is None:
            continue
        decoder = new_decoder(graph, cycle, windows, problem.current_side)
        decoder.position[np.argsort(-graph.time.sum(axis=1), kind="stable")] = np.arange(problem.size)
        _, penalty, _ = decode(decoder)
        if not penalty and obeys_rules(problem, layout := graph.layout(*decoder.found)):
            incumbent.offer(score(problem, layout))
            return
