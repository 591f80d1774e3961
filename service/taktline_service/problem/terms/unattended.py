"""Time that passes after a task with nobody at work: a machine runs on, or a bond cures."""

from functools import partial

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline_service.problem.arrays import Ints
from taktline_service.problem.faults import Faults, range_faults
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_TIME
from taktline_service.problem.names import Names
from taktline_service.problem.reading import millionths
from taktline_service.problem.terms.term import Term, Uses


def read_unattended(line: Line, field: str) -> Ints | None:
    """By task, in millionths. It passes only on the models that have the task."""
    times = np.array([millionths(getattr(task, field)) for task in line.tasks], np.int64)
    return times if times.any() else None


def _uses(field: str, line: Line) -> Uses:
    for index, task in enumerate(line.tasks):
        if getattr(task, field):
            yield f"line.tasks[{index}].{field}", f"a {field.replace('_', ' ')} (task {task.id} has one)"
            break


def _faults(field: str, line: Line, _: Names) -> Faults:
    for index, task in enumerate(line.tasks):
        if task.HasField(field):
            what = f"the {field.replace('_', ' ')} of task {task.id}"
            yield from range_faults(f"line.tasks[{index}].{field}", what, getattr(task, field), 0, MAX_TIME)


MACHINES = Term(Feature.MACHINES, ("machine_time",), partial(_uses, "machine_time"), partial(_faults, "machine_time"))
CURES = Term(Feature.CURES, ("cure_time",), partial(_uses, "cure_time"), partial(_faults, "cure_time"))
