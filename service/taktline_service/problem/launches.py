"""How many units of each model a launch order has."""

import math
from fractions import Fraction

from taktline._takt import demand_units, units_in_a_day
from taktline.v1.line_pb2 import Line
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline_service.problem.limits import MAX_OPERATOR_UNITS, MAX_UNITS
from taktline_service.problem.reading import model_names
from taktline_service.problem.terms.mix import exact_shares

_SAMPLE_UNITS, _MOST_EXACT_UNITS = 100, 1_000


def states_demand(line: Line) -> bool:
    return any(model.HasField("demand_share") for model in line.models)


def quotas(line: Line, units: int) -> list[Fraction]:
    return [share * units for share in exact_shares(line)]


def share_out(line: Line, units: int) -> list[int]:
    """By largest remainder; a tie goes to the earlier model."""
    exact = quotas(line, units)
    counts = [math.floor(quota) for quota in exact]
    for model in sorted(range(len(exact)), key=lambda model: -(exact[model] % 1))[: units - sum(counts)]:
        counts[model] += 1
    return counts


def sample_units(line: Line) -> int:
    """The most units, up to 100, that the demand divides exactly, or else 100."""
    smallest = _smallest_batch(line)
    return _SAMPLE_UNITS // smallest * smallest or _SAMPLE_UNITS


def exact_units(line: Line) -> int:
    """The same, but up to 1,000 where 100 would have to be rounded."""
    return max(
        sample_units(line) * (_smallest_batch(line) <= _SAMPLE_UNITS), min(_smallest_batch(line), _MOST_EXACT_UNITS)
    )


def _smallest_batch(line: Line) -> int:
    return math.lcm(*(share.denominator for share in exact_shares(line)))


def default_units(request: SequenceRequest) -> int:
    """A day's units, if the takt or the demand tells them."""
    if day := units_in_a_day(request.takt, request.line):
        return day
    if (total := demand_units(request.line)) and total <= MAX_UNITS:
        return total * math.ceil((request.min_units or 1) / total)
    return sample_units(request.line)


def unit_counts(request: SequenceRequest, operators: int = 1) -> list[int]:
    line = request.line
    if order := request.order[:] or [unit.model for unit in request.orders]:
        return [order.count(name) for name in model_names(line)]
    return share_out(line, request.units or min(default_units(request), MAX_UNITS, MAX_OPERATOR_UNITS // operators))
