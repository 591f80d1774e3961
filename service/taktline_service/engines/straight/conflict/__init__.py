"""Says why no plan exists."""

from taktline.v1.solving_pb2 import Conflict, SolveRequest
from taktline_service.search.stop import StopCondition

from .equipment import ways_out
from .reasons import describe
from .shrinking import shrink
from .trial import Trial
from .witnesses import confirm


def explain(request: SolveRequest, stop: StopCondition, threads: int) -> Conflict:
    """For a request that is proven infeasible."""
    trial, minimal = confirm(shrink(Trial.of(request), stop), stop, threads)
    return Conflict(message=describe(trial) + ways_out(trial), rule_indexes=list(trial.rules), minimal=minimal)
