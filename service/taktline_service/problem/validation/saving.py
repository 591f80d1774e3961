"""Refuses a request to save a station, with all its problems at once."""

from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.saving_pb2 import SaveStationRequest
from taktline.v1.solving_pb2 import EvaluateRequest, SolveOptions, SolveRequest
from taktline_service.problem.reading import evaluation_cycle_time
from taktline_service.problem.validation import validate, validate_evaluation
from taktline_service.problem.validation.numbers import range_faults
from taktline_service.problem.validation.options import RANGES


def as_evaluation(request: SaveStationRequest) -> EvaluateRequest:
    shared = set(EvaluateRequest.DESCRIPTOR.fields_by_name) - {"stations"}  # today's number, and no cap
    return EvaluateRequest(**{field.name: value for field, value in request.ListFields() if field.name in shared})


def validate_saving(request: SaveStationRequest) -> None:
    """Raises `InvalidInputError` unless the line can be solved at the request's cycle time."""
    evaluation, faults = as_evaluation(request), list[FieldViolation]()
    try:
        validate_evaluation(evaluation)
        options = SolveOptions(cycle_time=evaluation_cycle_time(evaluation), no_sharing=request.no_sharing)
        validate(SolveRequest(line=request.line, options=options))
    except InvalidInputError as error:
        missing = FieldViolation("cycle_time", "there is no cycle time to save a station at; give one")
        unset = not request.HasField("takt") and evaluation_cycle_time(evaluation) is None
        faults += [missing if unset and fault.field == "cycle_time" else fault for fault in error.violations]
    for field, value in request.ListFields():
        if field.name in RANGES:
            what, low, high = RANGES[field.name]
            faults += range_faults(field.name, what, value, low, high)
    if faults:
        raise InvalidInputError(faults)
