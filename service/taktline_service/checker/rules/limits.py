"""A cap on what each operator's tasks use."""

from collections.abc import Iterator

from taktline.v1.line_pb2 import Limit
from taktline_service.checker.plan_index import SCALE, PlanIndex, decimal
from taktline_service.checker.rules.breach import Breach


def limit(limit: Limit, indexed: PlanIndex) -> Iterator[Breach]:
    uses = {task.id: round(task.uses.get(limit.name, 0) * SCALE) for task in indexed.line.tasks}
    most = round(limit.amount * SCALE)
    for place, work in indexed.work.items():
        if (over := sum(uses[task] for task in work) - most) > 0:
            text = f"{place} uses {decimal(most + over)} of {limit.name}, "
            text += f"which is {decimal(over)} over the limit of {decimal(most)}"
            yield Breach(text, [task for task in work if uses[task]], place.station, over / SCALE)
