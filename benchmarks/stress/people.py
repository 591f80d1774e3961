"""What must hold of a search on a line with people."""

from collections.abc import Iterator

from taktline.errors import InvalidInputError
from taktline.v1 import solving_pb2 as api
from taktline_service.solver import solve
from tests.support.brute_force.people import brute_force_with_people
from tests.support.random_people import add_people

from .cases import TINY, Case, stream
from .solving import TASK_TIME, false_claims, result_faults


def people_request(case: Case) -> api.SolveRequest:
    rng, request = stream(case.seed, "people"), api.SolveRequest()
    request.CopyFrom(case.request)
    tasks = len(request.line.tasks)
    add_people(rng, request.line, None if case.is_tiny else rng.randint(tasks // 3, tasks))
    request.options.ClearField("algorithm")
    if rng.random() < 0.2:
        request.line.ClearField("cycle_time")
    elif rng.random() < 0.5:  # or slow people would mostly leave no plan
        request.line.cycle_time = round(1.5 * request.line.cycle_time, 6)
        if request.options.HasField("cycle_time"):
            request.options.cycle_time = request.line.cycle_time
    return request


def people_faults(case: Case, most_tasks: int = TINY - 1) -> Iterator[str]:
    """Brute force takes lines of up to `most_tasks`. On those, a search with no other limit must also end proven."""
    request = people_request(case)
    try:
        result = solve(request)
    except InvalidInputError as error:  # for too many benches
        if not all(TASK_TIME.fullmatch(violation.field) for violation in error.violations):
            raise
        return
    yield from result_faults(request, result, is_tiny=False)
    if len(request.line.tasks) <= most_tasks:
        yield from false_claims(result, brute_force_with_people(request, result.cycle_time_step))
        if result.stop_reason != api.STOP_REASON_PROVEN and not request.options.generations:
            yield f"not proven, but {api.StopReason.Name(result.stop_reason)}"
