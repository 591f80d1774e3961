"""Parallel benches: a station is built several times, and each copy gets every k-th unit."""

import numpy as np

from taktline.v1.line_pb2 import Line
from taktline_service.problem.arrays import Ints
from taktline_service.problem.faults import Faults, range_faults
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_BENCHES
from taktline_service.problem.names import Names
from taktline_service.problem.terms.term import Term, Uses


def read_benches(line: Line) -> Ints | None:
    benches = np.array([task.benches or not line.parallel for task in line.tasks], np.int64)
    return None if (benches == 1).all() else benches


def _uses(line: Line) -> Uses:
    if line.parallel:
        yield "line.parallel", "parallel benches (--parallel)"
    for index, task in enumerate(line.tasks):
        if task.benches > 1:
            yield f"line.tasks[{index}].benches", f"parallel benches (task {task.id} has {task.benches})"
            break


def _faults(line: Line, _: Names) -> Faults:
    for index, task in enumerate(line.tasks):
        if task.benches:
            what = f"the number of benches of task {task.id}"
            yield from range_faults(f"line.tasks[{index}].benches", what, task.benches, 1, MAX_BENCHES)


BENCHES = Term(Feature.BENCHES, ("parallel", "benches"), _uses, _faults)
