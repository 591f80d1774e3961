"""How a stored plan is checked against the settings that are stored with it."""

from taktline.v1.plan_pb2 import Assignment
from taktline.v1.solving_pb2 import EvaluateRequest, SolveRequest
from taktline_service.problem.reading import question


def check_request(stored: SolveRequest, plan: Assignment) -> EvaluateRequest:
    """The cycle time is that of the settings, or the plan's own if they ask for the shortest."""
    options, (cycle_time, stations) = stored.options, question(stored)
    request = EvaluateRequest(line=stored.line, assignment=plan, stations=stations, no_sharing=options.no_sharing)
    if options.HasField("takt"):
        request.takt.CopyFrom(options.takt)
    elif cycle_time := cycle_time or plan.cycle_time:
        request.cycle_time = cycle_time
    return request
