"""The ways to search, and the choice among them."""

from typing import Any

from taktline.errors import FieldViolation
from taktline.v1.solving_pb2 import ALGORITHM_HYBRID, OBJECTIVE_OUTPUT, SolveRequest
from taktline_service import problem
from taktline_service.engines.crews import Crews
from taktline_service.engines.engine import Engine
from taktline_service.engines.people import WithPeople
from taktline_service.engines.straight import Hybrid, PaperGa
from taktline_service.problem.faults import Faults
from taktline_service.problem.request_features import request_uses, unsupported

# A request goes to the first of its algorithm that supports it.
ENGINES: list[Engine[Any]] = [Hybrid(), PaperGa(), WithPeople(), Crews()]


def engine_for(request: SolveRequest) -> Engine[Any] | None:
    """The one that lacks the fewest of the request's features. None for an unknown algorithm."""
    features, algorithm = _features(request), request.options.algorithm or ALGORITHM_HYBRID
    engines = (engine for engine in ENGINES if engine.algorithm == algorithm)
    return min(engines, key=lambda engine: len(features - engine.support.features), default=None)


def engine_faults(request: SolveRequest) -> Faults:
    """Names each feature for which no engine takes the request."""
    if (engine := engine_for(request)) is None:
        return
    features = _features(request)
    way_out = ", or use the hybrid algorithm" * any(other.supports(features) for other in ENGINES)
    for feature, field, words in request_uses(request):
        if not engine.supports({feature}):
            yield FieldViolation(field, f"{engine.name} cannot balance with {words}; leave that out{way_out}")
    if request.options.goal == OBJECTIVE_OUTPUT:
        refusal = "no plan can be chosen for output"
        support = engine.output_support or Hybrid.output_support
        faults = [FieldViolation("options.goal", text) for _, text in unsupported(request.line, support, refusal)]
        yield from faults or [FieldViolation("options.goal", f"{refusal} with {engine.name}")] * (
            not engine.output_support
        )


def validate(request: SolveRequest) -> None:
    """Raises `InvalidInputError` unless the request can be solved."""
    problem.validate(request, engine_faults(request))


def _features(request: SolveRequest) -> set[str]:
    return {use.feature for use in request_uses(request)}
