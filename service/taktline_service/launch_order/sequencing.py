"""Answers a `SequenceRequest`."""

import secrets
from collections.abc import Callable, Sequence

from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1 import plan_pb2
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.sequencing_pb2 import LaunchOrder, SequenceRequest
from taktline_service.evaluation import evaluate
from taktline_service.jit import Kernel
from taktline_service.jit.loading import CompileProgress, load
from taktline_service.problem.launches import unit_counts
from taktline_service.problem.limits import MAX_OPERATOR_UNITS
from taktline_service.problem.reading import MILLION, model_names
from taktline_service.problem.validation.sequencing import plan_request, validate_sequence
from taktline_service.search.stop import Stop, StopCondition

from .annealing import anneal_order
from .bounds import capacity_bound
from .branching import solve_batches
from .drift import Visit, causes, follow, operator_drifts, total_overload
from .search import Found, even_spread, search
from .stations import StationWork, read_stations

KERNELS: list[Kernel[...]] = [anneal_order, solve_batches]
DEFAULT_TIME_LIMIT = 10.0

_UNBUILDABLE = (
    plan_pb2.VIOLATION_KIND_MISSING_TASK,
    plan_pb2.VIOLATION_KIND_UNKNOWN_TASK,
    plan_pb2.VIOLATION_KIND_PREDECESSOR_DOWNSTREAM,
    plan_pb2.VIOLATION_KIND_PAIR_NOT_FACING,
)
_JUDGING_SECONDS = 1e-6  # for each task and unit
_MOST_WORK = 1 << 56  # in millionths, over all units: the search's sums must fit a machine word


def sequence(
    request: SequenceRequest,
    *,
    stop: Stop | None = None,
    on_compile: Callable[[CompileProgress], None] = lambda progress: None,
) -> LaunchOrder:
    """Finds or judges a launch order. Raises `InvalidInputError` for bad input."""
    validate_sequence(request)
    asked, names = stop or Stop(), model_names(request.line)

    def carry_on(progress: CompileProgress) -> bool:
        on_compile(progress)
        return not asked.reason

    searching = not request.order and load(KERNELS, carry_on)
    clock = StopCondition(asked, request.time_limit_seconds or DEFAULT_TIME_LIMIT)
    evaluation = _buildable(request)
    stations = read_stations(request.line, evaluation.plan)
    counts = unit_counts(request, evaluation.plan.operator_count)
    _check_size(stations, sum(counts))
    clock.reserve = min(_JUDGING_SECONDS * len(request.line.tasks) * sum(counts), clock.time_limit / 2)
    answer = LaunchOrder(given=bool(request.order), cycle_time=evaluation.plan.cycle_time)
    if searching:
        answer.seed = request.seed if request.HasField("seed") else secrets.randbits(31)
        order, _, bound, even = found = search(stations, counts, answer.seed, clock)
        visits = checked_visits(stations, found)
    else:
        order = [names.index(name) for name in request.order] or even_spread(counts)
        bound, even = capacity_bound(stations, counts), total_overload(_visits(stations, even_spread(counts)))
        visits = _visits(stations, order)
    overload = total_overload(visits)
    answer.order.extend(names[model] for model in order)
    answer.overload, answer.overload_lower_bound = overload / MILLION, bound / MILLION
    answer.even_spread_overload, answer.optimal = even / MILLION, overload == bound
    answer.interrupted = bool(asked.reason) and not (answer.optimal or answer.given)
    for work, row in zip(stations, visits, strict=True):
        answer.operators.extend(operator_drifts(work, row))
    answer.causes.extend(causes(stations, visits, answer.order[:]))
    answer.violations.extend(evaluation.violations)
    answer.elapsed_seconds = clock.elapsed
    return answer


def checked_visits(stations: Sequence[StationWork], found: Found) -> list[list[Visit]]:
    visits = _visits(stations, found.order)
    if not found.bound <= found.overload == total_overload(visits):
        raise RuntimeError("the search misjudged its launch order, which is withheld")
    return visits


def can_add_up(stations: Sequence[StationWork], units: int) -> bool:
    longest = (max(sum(step.time for step in steps) for steps in work.steps) for work in stations)
    return units * sum(longest) <= _MOST_WORK


def _visits(stations: Sequence[StationWork], order: Sequence[int]) -> list[list[Visit]]:
    return [follow(work, order) for work in stations]


def _buildable(request: SequenceRequest) -> Evaluation:
    question = plan_request(request)
    if all(placement.position for placement in question.assignment.placements):
        for placement in question.assignment.placements:
            placement.ClearField("starts")  # They could only add an order, and here every task starts when it can.
    evaluation = evaluate(question)
    if faults := [fault.message for fault in evaluation.violations if fault.kind in _UNBUILDABLE]:
        raise InvalidInputError(FieldViolation("assignment", f"the plan cannot be built: {text}") for text in faults)
    return evaluation


def _check_size(stations: Sequence[StationWork], units: int) -> None:
    operators = sum(bool(side.tasks) for work in stations for side in work.station.sides)
    if units * operators > MAX_OPERATOR_UNITS:
        text = f"{units:,} units are too many for {operators:,} operators: at most {MAX_OPERATOR_UNITS // operators:,}"
        raise InvalidInputError([FieldViolation("units", text)])
    if not can_add_up(stations, units):
        text = f"the work on {units:,} units is too long to add up exactly: launch fewer, or use a larger unit of time"
        raise InvalidInputError([FieldViolation("units", text)])
