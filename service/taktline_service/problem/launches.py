"""How many units of each model a launch order has."""

import math
from fractions import Fraction

from taktline.v1.line_pb2 import Line
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline_service.problem.compiling_terms import exact_shares
from taktline_service.problem.limits import MAX_UNITS
from taktline_service.problem.reading import model_names

_SAMPLE_UNITS = 100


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
    smallest = math.lcm(*(share.denominator for share in exact_shares(line)))
    return _SAMPLE_UNITS // smallest * smallest or _SAMPLE_UNITS


def unit_counts(request: SequenceRequest) -> list[int]:
    line = request.line
    if order := request.order[:]:
        return [order.count(name) for name in model_names(line)]
    demand = [model.demand_share for model in line.models]
    in_units = all(amount.is_integer() for amount in demand) and 0 < sum(demand) <= MAX_UNITS
    return share_out(line, request.units or (int(sum(demand)) if in_units else sample_units(line)))
