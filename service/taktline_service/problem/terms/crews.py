"""Crews: several operators on each side of a station, and tasks that take several at once."""

from typing import NamedTuple

import numpy as np

from taktline._terms.crews import crew_size
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline_service.problem.arrays import Ints
from taktline_service.problem.faults import Faults, range_faults
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_CREW
from taktline_service.problem.names import Names
from taktline_service.problem.terms.term import Term, Uses


class Crew(NamedTuple):
    size: int  # on each side
    needs: Ints  # [task]: its operators


def read_crew(line: Line) -> Crew | None:
    size = crew_size(line)
    return Crew(size, np.array([task.operators or 1 for task in line.tasks], np.int64)) if size > 1 else None


def _uses(line: Line) -> Uses:
    if crew_size(line) > 1:
        yield "line.crew", "crews (--crew, or tasks for several operators)"


def _faults(line: Line, _: Names) -> Faults:
    if line.HasField("crew"):
        yield from range_faults("line.crew", "the crew", line.crew, 1, MAX_CREW)
    for index, task in enumerate(line.tasks):
        if task.HasField("operators"):
            field = f"line.tasks[{index}].operators"
            yield from range_faults(field, f"the number of operators of task {task.id}", task.operators, 1, MAX_CREW)
            if 0 < line.crew < task.operators <= MAX_CREW:
                text = f"task {task.id} takes {task.operators} operators, but the crew (--crew) is {line.crew}"
                yield FieldViolation(field, text)


CREWS = Term(Feature.CREWS, ("crew",), _uses, _faults)
