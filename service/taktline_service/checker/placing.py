"""The rules on where a task may be: its side, its predecessors' stations and its partner."""

from collections.abc import Iterator

from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import (
    LEG_OUT,
    VIOLATION_KIND_PAIR_NOT_FACING,
    VIOLATION_KIND_PREDECESSOR_DOWNSTREAM,
    VIOLATION_KIND_WRONG_CREW,
    VIOLATION_KIND_WRONG_SIDE,
    Violation,
)
from taktline_service.checker.plan_index import SIDE_WORDS, PlanIndex


def place_violations(line: Line, indexed: PlanIndex) -> Iterator[Violation]:
    crew = line.crew or max([1, *(task.operators for task in line.tasks)])
    for task in line.tasks:
        if (place := indexed.place.get(task.id)) is None:
            continue
        text = ""
        if (count := len(indexed.operators[task.id])) != (needed := task.operators or 1):
            wrong = f"task {task.id} at {place} has {count} operator{'s' * (count > 1)}, but takes {needed}"
            yield Violation(kind=VIOLATION_KIND_WRONG_CREW, message=wrong, tasks=[task.id], station=place.station)
        stray = next((each for each in indexed.operators[task.id] if not 0 <= each.number < crew), None)
        if indexed.leg[task.id] == LEG_OUT and not indexed.is_u:
            text = f"task {task.id} is on the way out, but the line is no U"
        elif place.station < 1 or stray or (place.side not in SIDE_WORDS if line.two_sided else place.side):
            text = f"task {task.id} is at {stray or place}, which is not an operator's place on this line"
        elif task.side and task.side != place.side:
            text = f"task {task.id} needs the {SIDE_WORDS[task.side]} side, but is at {place}"
        if text:
            yield Violation(kind=VIOLATION_KIND_WRONG_SIDE, message=text, tasks=[task.id], station=place.station)
        for other in indexed.before[task.id]:
            if other in indexed.place and indexed.stop(other) > indexed.stop(task.id):
                yield Violation(
                    kind=VIOLATION_KIND_PREDECESSOR_DOWNSTREAM,
                    message=f"task {task.id} is at {_stop(indexed, task.id)}, "
                    f"but its predecessor {other} is at {_stop(indexed, other)}",
                    tasks=[other, task.id],
                    amount=abs(indexed.place[other].station - place.station),
                    station=place.station,
                )
    for first, second in placed_pairs(line, indexed):
        one, facing = indexed.place[first], indexed.place[second]
        if one.station != facing.station or one.side == facing.side:
            yield Violation(
                kind=VIOLATION_KIND_PAIR_NOT_FACING,
                message=f"tasks {first} and {second} must face each other, but are at {one} and {facing}",
                tasks=[first, second],
                amount=abs(one.station - facing.station),
                station=one.station,
            )


def _stop(indexed: PlanIndex, task: str) -> str:
    leg = " on the way out" if indexed.leg[task] == LEG_OUT else " on the way in" * indexed.is_u
    return f"station {indexed.place[task].label}{leg}"


def placed_pairs(line: Line, indexed: PlanIndex) -> list[tuple[str, str]]:
    """Each pair once, though the line may list it from both ends."""
    pairs = {frozenset((pair.first, pair.second)): (pair.first, pair.second) for pair in reversed(line.sync_pairs)}
    return [pair for pair in reversed(pairs.values()) if pair[0] in indexed.place and pair[1] in indexed.place]
