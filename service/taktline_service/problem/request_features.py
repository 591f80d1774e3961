"""The features that a request has, before it is compiled."""

from collections.abc import Iterator
from typing import NamedTuple

from taktline._terms import FEATURES
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import SolveRequest
from taktline_service.problem.faults import Faults
from taktline_service.problem.features import Feature, Support
from taktline_service.problem.terms import TERMS


class Use(NamedTuple):
    feature: str
    field: str
    words: str  # a planner's


def line_uses(line: Line) -> Iterator[Use]:
    if line.two_sided:
        yield Use(Feature.TWO_SIDED, "line.two_sided", "two sides")
    if line.sync_pairs:
        yield Use(Feature.PAIRS, "line.sync_pairs", "synchronous pairs")
    for term in TERMS:
        yield from (Use(term.feature, *use) for use in term.uses(line))
    # What the SDK can send and no term here stands for is a feature too, which nothing supports.
    accounted_for = {name for term in TERMS for name in term.api_names}
    for name, in_force in FEATURES.items():
        if name not in accounted_for and in_force(line):
            yield Use(name, "line", name)


def request_uses(request: SolveRequest) -> Iterator[Use]:
    yield from line_uses(request.line)
    if request.options.no_sharing:
        yield Use(Feature.NO_SHARING, "options.no_sharing", "no workstation sharing (--no-sharing)")
    if request.HasField("starting_plan"):
        yield Use(Feature.STARTING_PLAN, "starting_plan", "a starting plan (--from)")
    if request.options.renumber_stations:
        yield Use(Feature.RENUMBERING, "options.renumber_stations", "renumbered stations (--renumber-stations)")


def line_features(line: Line) -> set[str]:
    return {use.feature for use in line_uses(line)}


def unsupported(line: Line, support: Support, refusal: str) -> Faults:
    """Names each feature of the line that is not supported. `refusal` is such as "no launch order can be found"."""
    for feature, field, words in line_uses(line):
        if feature not in support.features:
            yield FieldViolation(field, f"{refusal} with {words}; leave that out")
