"""Answers a `SequenceRequest`."""

import secrets
from collections import deque
from collections.abc import Callable, Sequence

from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1 import plan_pb2
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.sequencing_pb2 import LaunchOrder, SequenceRequest, Unit
from taktline.v1.simulating_pb2 import SimulateRequest
from taktline_service.evaluation import evaluate
from taktline_service.jit import Kernel
from taktline_service.jit.loading import CompileProgress, load
from taktline_service.problem.fitting import take_rates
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
from .stations import StationWork, can_add_up, read_stations
from .variants import Options, Variant, dealt, numbered

KERNELS: list[Kernel[...]] = [anneal_order, solve_batches]
DEFAULT_TIME_LIMIT = 10.0

_UNBUILDABLE = (
    plan_pb2.VIOLATION_KIND_MISSING_TASK,
    plan_pb2.VIOLATION_KIND_UNKNOWN_TASK,
    plan_pb2.VIOLATION_KIND_PREDECESSOR_DOWNSTREAM,
    plan_pb2.VIOLATION_KIND_PAIR_NOT_FACING,
)
_JUDGING_SECONDS = 1e-6  # for each task and unit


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

    is_given = bool(request.order) or request.keep_order
    searching = not is_given and load(KERNELS, carry_on)
    clock = StopCondition(asked, request.time_limit_seconds or DEFAULT_TIME_LIMIT)
    evaluation, options = buildable(request), Options(request.line)
    counts = unit_counts(request, evaluation.plan.operator_count)
    models = [names.index(name) for name in request.order] or even_spread(counts)
    seed = request.seed if request.HasField("seed") else secrets.randbits(31)
    judging = min(_JUDGING_SECONDS * len(request.line.tasks) * sum(counts), clock.time_limit / 2)

    def launch(units: list[Variant], given: list[Variant]) -> tuple[LaunchOrder, list[Variant]]:
        variants, spread = numbered(dealt(units, even_spread(counts)))
        _, order = numbered(given or dealt(units, models))
        stations = read_stations(request.line, evaluation.plan, variants)
        _check_size(stations, len(order))
        if searching:
            order, _, bound, even = found = search(stations, spread, seed, clock)
            visits = checked_visits(stations, found)
        else:
            bound = capacity_bound(stations, [order.count(each) for each in range(len(variants))])
            even, visits = total_overload(_visits(stations, spread)), _visits(stations, order)
        overload, launched = total_overload(visits), [names[variants[each].model] for each in order]
        answer = LaunchOrder(
            order=launched,
            overload=overload / MILLION,
            overload_lower_bound=bound / MILLION,
            optimal=overload == bound,
            given=is_given,
            interrupted=bool(asked.reason) and not (overload == bound or is_given),
            cycle_time=evaluation.plan.cycle_time,
            even_spread_overload=even / MILLION,
            operators=[each for work, row in zip(stations, visits, strict=True) for each in operator_drifts(work, row)],
            causes=causes(stations, visits, launched),
            violations=evaluation.violations,
            seed=seed * searching,
            elapsed_seconds=clock.elapsed,
        )
        return answer, [variants[each] for each in order]

    if request.orders:
        units, clock.reserve = [options.variant_of(unit) for unit in request.orders], judging
        answer, order = launch(units, units * is_given)
        waiting = {variant: deque[Unit]() for variant in units}  # Like units keep their order.
        for variant, unit in zip(units, request.orders, strict=True):
            waiting[variant].append(unit)
        answer.units.extend(waiting[variant].popleft() for variant in order)
        return answer
    has_options = bool(take_rates(request.line))
    clock.reserve = (judging + clock.time_limit) / 2 if has_options else judging
    answer, _ = launch([Variant(model) for model in models], [])
    if has_options and answer.overload:
        clock.reserve = judging
        real, order = launch(options.at_take_rates(counts), [])
        real.units.extend(map(options.unit_of, order))
        answer.at_take_rates.CopyFrom(real)
        answer.elapsed_seconds = clock.elapsed
    return answer


def checked_visits(stations: Sequence[StationWork], found: Found) -> list[list[Visit]]:
    visits = _visits(stations, found.order)
    if not found.bound <= found.overload == total_overload(visits):
        raise RuntimeError("the search misjudged its launch order, which is withheld")
    return visits


def _visits(stations: Sequence[StationWork], order: Sequence[int]) -> list[list[Visit]]:
    return [follow(work, order) for work in stations]


def buildable(request: SequenceRequest | SimulateRequest) -> Evaluation:
    """Raises `InvalidInputError` for a plan that no line could work to."""
    question = plan_request(request)
    question.no_simulation = True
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
