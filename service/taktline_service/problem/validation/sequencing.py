"""Faults in a request for a launch order."""

import math
from collections import Counter

from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline.v1.simulating_pb2 import SimulateRequest
from taktline.v1.solving_pb2 import EvaluateRequest
from taktline_service.problem.faults import Faults, range_faults
from taktline_service.problem.features import STRAIGHT, Feature
from taktline_service.problem.launches import quotas, states_demand
from taktline_service.problem.limits import MAX_UNITS
from taktline_service.problem.phrases import count
from taktline_service.problem.reading import model_names
from taktline_service.problem.request_features import unsupported
from taktline_service.problem.validation import validate_evaluation
from taktline_service.problem.validation.options import RANGES
from taktline_service.problem.validation.orders import orders_faults, unknown_model_faults

# The lines that move past their operators as `SequenceRequest` says.
LAUNCHED = STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS, Feature.PEOPLE)


def plan_request(request: SequenceRequest | SimulateRequest) -> EvaluateRequest:
    shared = EvaluateRequest.DESCRIPTOR.fields_by_name
    return EvaluateRequest(**{field.name: value for field, value in request.ListFields() if field.name in shared})


def validate_sequence(request: SequenceRequest) -> None:
    """Raises `InvalidInputError` for all that shows without scheduling the plan."""
    faults = list(_number_faults(request))
    faults += unsupported(request.line, LAUNCHED, "no launch order can be found")
    try:
        validate_evaluation(plan_request(request))
    except InvalidInputError as error:
        faults += error.violations
    if request.order and not any(fault.field.startswith(("line", "order", "units")) for fault in faults):
        faults += _order_faults(request)
    if not any(fault.field.startswith("line") for fault in faults):
        faults += orders_faults(request)
    if faults:
        raise InvalidInputError(faults)


def _number_faults(request: SequenceRequest) -> Faults:
    if request.HasField("units"):
        yield from range_faults("units", "the number of units", request.units, 1, MAX_UNITS)
    if request.HasField("min_units"):
        yield from range_faults("min_units", "the least number of units", request.min_units, 1, MAX_UNITS)
    yield from range_faults("order", "the number of units in the order", len(request.order), 0, MAX_UNITS)
    if request.HasField("time_limit_seconds"):
        what, low, high = RANGES["time_limit_seconds"]
        yield from range_faults("time_limit_seconds", what, request.time_limit_seconds, low, high)


def _order_faults(request: SequenceRequest) -> Faults:
    line, size, found = request.line, len(request.order), Counter(request.order)
    names = model_names(line)
    if unknown := list(unknown_model_faults(line, found, "order")):
        yield from unknown
        return
    if request.units not in (0, size):
        yield FieldViolation(
            "order", f"the order has {count(size, 'unit')}, but the number of units is {request.units}"
        )
    for name, quota in zip(names, quotas(line, request.units or size), strict=True):
        low, high, has = math.floor(quota), math.ceil(quota), found[name]
        opening = f"the order has {count(has, 'unit') if has else 'no unit'} of model {name}"
        if not states_demand(line):
            if not has:
                yield FieldViolation("order", f"{opening}: add it, or state a demand in which it has 0")
        elif not low <= has <= high:
            wanted = f"{low} or {high}" if low < high else low
            yield FieldViolation("order", f"{opening}, but the demand gives it {wanted} of {request.units or size}")
        elif low < high and not request.units:
            remedy = "give the number of units (--units) to allow rounding"
            yield FieldViolation("order", f"{opening}, but the demand gives it {float(quota):.6g} of {size}: {remedy}")
