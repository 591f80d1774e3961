"""A U-line: a unit passes each station twice, and an operator may work on both legs."""

from taktline._terms.crews import crew_size
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import SHAPE_U, Line, Shape
from taktline_service.problem.faults import Faults, range_faults
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_TIME
from taktline_service.problem.names import Names
from taktline_service.problem.reading import millionths
from taktline_service.problem.terms.term import Term, Uses


def read_crossing(line: Line) -> int | None:
    """In millionths. None on a straight line."""
    return millionths(line.crossing) if line.shape == SHAPE_U else None


def _uses(line: Line) -> Uses:
    if line.shape == SHAPE_U:
        yield "line.shape", "a U shape (--shape u)"


def _faults(line: Line, _: Names) -> Faults:
    if line.shape not in Shape.values():
        yield FieldViolation("line.shape", f"shape {line.shape} is unknown")
    yield from range_faults("line.crossing", "the crossing", line.crossing, 0, MAX_TIME)
    if line.shape == SHAPE_U:
        clashes = {
            "two sides": line.two_sided,
            "crews": crew_size(line) > 1,
            "cure times": any(task.cure_time for task in line.tasks),
        }
        for what in filter(clashes.get, clashes):
            yield FieldViolation("line.shape", f"a U-line (--shape u) cannot have {what}")


U_SHAPE = Term(Feature.U_SHAPE, ("shape", "crossing"), _uses, _faults)
