"""Uncertain times: each operator keeps a margin for the spread of their own tasks."""

from statistics import NormalDist

import numpy as np

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline_service.problem.arrays import Floats
from taktline_service.problem.faults import Faults, range_faults, shown
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_TIME
from taktline_service.problem.names import Names
from taktline_service.problem.reading import MILLION
from taktline_service.problem.terms.term import Term, Uses


def read_margins(line: Line) -> Floats | None:
    """In millionths, for each task alone."""
    if not line.HasField("service_level"):
        return None
    margins = NormalDist().inv_cdf(line.service_level / 100) * MILLION * np.array([task.std_dev for task in line.tasks])
    return margins if (margins > 0).any() else None


def _uses(line: Line) -> Uses:
    if line.HasField("service_level"):
        yield "line.service_level", "a service level (--service-level)"


def _faults(line: Line, _: Names) -> Faults:
    if not line.HasField("service_level"):
        return
    if not 50 <= line.service_level < 100:
        text = f"the service level is {shown(line.service_level)}, but must be a percentage from 50 to below 100"
        hint = f" (did you mean {shown(line.service_level * 100)}?)" if 0.5 <= line.service_level < 1 else ""
        yield FieldViolation("line.service_level", text + hint)
    for index, task in enumerate(line.tasks):
        what = f"the standard deviation of task {task.id}"
        yield from range_faults(f"line.tasks[{index}].std_dev", what, task.std_dev, 0, MAX_TIME)


MARGINS = Term(Feature.MARGINS, ("service_level",), _uses, _faults)
