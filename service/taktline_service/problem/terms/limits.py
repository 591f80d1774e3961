"""Summed limits: a cap on what one operator's tasks use, such as shelf space."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline_service.problem.arrays import Ints
from taktline_service.problem.faults import Faults, range_faults, shown
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_CLOCK, MAX_TIME
from taktline_service.problem.names import Names
from taktline_service.problem.phrases import time_text
from taktline_service.problem.reading import millionths
from taktline_service.problem.terms.term import Term, Uses, name_faults, named_size_faults, rules_of

MAX_LIMITS = 32


class Limit(NamedTuple):
    name: str
    uses: Ints  # [task], in millionths
    amount: int


def read_limits(line: Line) -> tuple[Limit, ...]:
    limits = (rule.limit for rule in line.rules if rule.HasField("limit"))
    return tuple(
        Limit(
            each.name,
            np.array([millionths(task.uses.get(each.name, 0)) for task in line.tasks]),
            millionths(each.amount),
        )
        for each in limits
    )


def _uses(line: Line) -> Uses:
    return ((field, f"the limit on {limit.name} (--limit)") for field, limit in rules_of(line, "limit"))


def _faults(line: Line, _: Names) -> Faults:
    yield from name_faults(line, "limit")
    for field, limit in rules_of(line, "limit"):
        yield from range_faults(f"{field}.amount", f"the limit on {limit.name}", limit.amount, 0, MAX_TIME)
    for name in dict.fromkeys(limit.name for _, limit in rules_of(line, "limit")):
        yield from _use_faults(line, name)


def _use_faults(line: Line, name: str) -> Faults:
    total = 0.0
    for index, task in enumerate(line.tasks):
        if 0 <= (use := task.uses.get(name, 0)) <= MAX_TIME:
            total += use
        else:
            what = f"the use of {name} by task {task.id}"
            yield from range_faults(f'line.tasks[{index}].uses["{name}"]', what, use, 0, MAX_TIME)
    if total > MAX_CLOCK:
        text = f"the uses of {name} add up to {shown(total)}, above the limit of {MAX_CLOCK:,}; use a larger unit"
        yield FieldViolation("line.tasks", text)


def _statement(limit: Any, _: Sequence[str]) -> str:
    return f"an operator may use {time_text(limit.amount)} of {limit.name} at most"


LIMITS = Term(
    Feature.LIMITS, ("limit",), _uses, _faults, partial(named_size_faults, "limit", MAX_LIMITS), {"limit": _statement}
)
