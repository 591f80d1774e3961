"""Tasks that must, or must not, share a station or an operator."""

from collections.abc import Iterator

from taktline.v1.line_pb2 import SCOPE_OPERATOR, TaskGroup
from taktline_service.checker.plan_index import Place, PlanIndex
from taktline_service.checker.rules.breach import Breach, listed


def together(group: TaskGroup, indexed: PlanIndex) -> Iterator[Breach]:
    gathered, tasks = _gathered(group, indexed), [task for task in group.tasks if task in indexed.place]
    if tasks and tasks not in gathered.values():
        places = sorted(gathered)
        what = "an operator" if group.scope == SCOPE_OPERATOR else "a station"
        text = f"{listed(tasks)} must share {what}, but are spread from {places[0]} to {places[-1]}"
        yield Breach(text, tasks, places[0].station, places[-1].station - places[0].station)


def apart(group: TaskGroup, indexed: PlanIndex) -> Iterator[Breach]:
    for place, tasks in _gathered(group, indexed).items():
        if len(tasks) > 1:
            yield Breach(f"{listed(tasks)} must be apart, but share {place}", tasks, place.station)


def _gathered(group: TaskGroup, indexed: PlanIndex) -> dict[Place, list[str]]:
    """The group's tasks by operator or by station, as its scope says."""
    gathered: dict[Place, list[str]] = {}
    for task in group.tasks:
        if first := indexed.place.get(task):
            for place in indexed.operators[task] if group.scope == SCOPE_OPERATOR else [indexed.at(first.station)]:
                gathered.setdefault(place, []).append(task)
    return gathered
