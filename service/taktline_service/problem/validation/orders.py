"""Faults in the units that are given to launch."""

from collections.abc import Iterable
from itertools import islice

from taktline._terms.options import is_option
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line
from taktline.v1.sequencing_pb2 import SequenceRequest
from taktline_service.problem.faults import Faults, range_faults
from taktline_service.problem.limits import MAX_ID_LENGTH, MAX_UNITS
from taktline_service.problem.phrases import listing
from taktline_service.problem.reading import model_names

_MOST_FAULTS = 100


def unknown_model_faults(line: Line, order: Iterable[str], field: str) -> Faults:
    names = model_names(line)
    if unknown := [f"'{name[:MAX_ID_LENGTH]}'" for name in dict.fromkeys(order) if name not in names]:
        yield FieldViolation(field, f"the line has no model {listing(unknown)}: its models are {listing(names)}")


def orders_faults(request: SequenceRequest) -> Faults:
    """For a valid line."""
    if not request.orders:
        if request.keep_order:
            yield FieldViolation("keep_order", "there are no orders (--orders) whose order to keep")
        return
    if request.order or request.units not in (0, len(request.orders)):
        yield FieldViolation("orders", "the orders say what to launch, so give no order of models or number of units")
    yield from range_faults("orders", "the number of orders", len(request.orders), 0, MAX_UNITS)
    if unknown := list(unknown_model_faults(request.line, (unit.model for unit in request.orders), "orders")):
        yield from unknown
    else:
        yield from islice(_option_faults(request), _MOST_FAULTS)


def _option_faults(request: SequenceRequest) -> Faults:
    names, options = model_names(request.line), {task.id: task for task in request.line.tasks if is_option(task)}
    for index, unit in enumerate(request.orders):
        for option in unit.options:
            opening = f"order {unit.id[:MAX_ID_LENGTH] or index + 1} has the option '{option[:MAX_ID_LENGTH]}'"
            if option not in options:
                yield FieldViolation(
                    f"orders[{index}].options", f"{opening}, which is no task with a take rate below 100"
                )
            elif not options[option].times[names.index(unit.model)]:
                yield FieldViolation(f"orders[{index}].options", f"{opening}, which has no time on model {unit.model}")
