"""The plant's own rules. A task that the plan lacks breaks none of them: it is reported as missing."""

from collections.abc import Iterator
from typing import NamedTuple

from taktline.v1.line_pb2 import SCOPE_OPERATOR, ClosedSide, Limit, Line, Pin, Rule, ScarceTool, StationRange, TaskGroup
from taktline.v1.plan_pb2 import VIOLATION_KIND_PLANT_RULE, VIOLATION_KIND_TOO_MANY_STATIONS, Plan, Violation
from taktline_service.problem.checker.plan_index import SCALE, SIDE_WORDS, Place, PlanIndex, decimal


class Breach(NamedTuple):
    text: str
    tasks: list[str]
    station: int
    amount: float = 0


def rule_violations(line: Line, plan: Plan, indexed: PlanIndex) -> Iterator[Violation]:
    copies = _copies(plan)
    for index, rule in enumerate(line.rules):
        for breach in _breaches(rule, line, indexed, copies):
            yield Violation(
                kind=VIOLATION_KIND_PLANT_RULE,
                message=breach.text,
                tasks=breach.tasks,
                amount=breach.amount,
                station=breach.station,
                rule_index=index,
            )


def cap_violations(line: Line, plan: Plan, most: int) -> Iterator[Violation]:
    """A request's cap on stations is judged as the rule is."""
    if sum(max(station.copies, 1) for station in plan.stations) <= most:
        return
    for text, tasks, station, amount in _room(most, PlanIndex(line, plan), _copies(plan)):
        yield Violation(
            kind=VIOLATION_KIND_TOO_MANY_STATIONS, message=text, tasks=tasks, station=station, amount=amount
        )


def _copies(plan: Plan) -> dict[int, int]:
    return {station.number: station.copies for station in plan.stations if station.copies > 1}


def _breaches(rule: Rule, line: Line, indexed: PlanIndex, copies: dict[int, int]) -> Iterator[Breach]:
    match rule.WhichOneof("kind"):
        case "pin" if rule.pin.task in indexed.place:
            yield from _pin(rule.pin, indexed)
        case "station_range" if rule.station_range.task in indexed.place:
            yield from _range(rule.station_range, indexed)
        case "together":
            yield from _together(rule.together, indexed)
        case "apart":
            for place, tasks in _gathered(rule.apart, indexed).items():
                if len(tasks) > 1:
                    yield Breach(f"{_listed(tasks)} must be apart, but share {place}", tasks, place.station)
        case "closed_side":
            yield from _closed(rule.closed_side, indexed)
        case "max_stations":
            yield from _room(rule.max_stations, indexed, copies)
        case "limit":
            yield from _limit(rule.limit, line, indexed)
        case "tool":
            yield from _tool(rule.tool, line, indexed)


def _room(most: int, indexed: PlanIndex, copies: dict[int, int]) -> Iterator[Breach]:
    def count_to(station: int) -> int:
        return station + sum(count - 1 for number, count in copies.items() if number <= station)

    last = max((place.station for place in indexed.work), default=0)
    if (count := count_to(last)) > most:
        beyond = {place for place in indexed.work if count_to(place.station) > most}
        counting = ", counting each bench" if count > last else ""
        text = f"the plan has {count} stations{counting}, but the line has room for {most}"
        yield Breach(text, [task for task, place in indexed.place.items() if place in beyond], last, count - most)


def _limit(limit: Limit, line: Line, indexed: PlanIndex) -> Iterator[Breach]:
    uses = {task.id: round(task.uses.get(limit.name, 0) * SCALE) for task in line.tasks}
    most = round(limit.amount * SCALE)
    for place, work in indexed.work.items():
        if (over := sum(uses[task] for task in work) - most) > 0:
            text = f"{place} uses {decimal(most + over)} of {limit.name}, "
            text += f"which is {decimal(over)} over the limit of {decimal(most)}"
            yield Breach(text, [task for task in work if uses[task]], place.station, over / SCALE)


def _tool(tool: ScarceTool, line: Line, indexed: PlanIndex) -> Iterator[Breach]:
    tasks = [task.id for task in line.tasks if tool.name in task.needs and task.id in indexed.place]
    stations = sorted({indexed.place[task].station for task in tasks})
    if (over := len(stations) - tool.stations) > 0:
        labels = [indexed.at(number).label for number in stations]
        text = f"the tool {tool.name} is needed at {_listed(labels, 'station')}, "
        yield Breach(f"{text}but only {tool.stations} can have it", tasks, stations[-1], over)


def _pin(pin: Pin, indexed: PlanIndex) -> Iterator[Breach]:
    place = indexed.place[pin.task]
    off = abs(pin.station - place.station) if pin.station else 0
    if off or (pin.side and pin.side != place.side):
        wanted = indexed.at(pin.station, pin.side) if pin.station else f"the {SIDE_WORDS[pin.side]} side"
        yield Breach(f"task {pin.task} is pinned to {wanted}, but is at {place}", [pin.task], place.station, off)


def _range(span: StationRange, indexed: PlanIndex) -> Iterator[Breach]:
    station = indexed.place[span.task].station
    if station < span.first_station:
        text = f"task {span.task} must be at {indexed.at(span.first_station)} or later, but is at {indexed.at(station)}"
        yield Breach(text, [span.task], station, span.first_station - station)
    elif span.last_station and station > span.last_station:
        text = (
            f"task {span.task} must be at {indexed.at(span.last_station)} or earlier, but is at {indexed.at(station)}"
        )
        yield Breach(text, [span.task], station, station - span.last_station)


def _together(group: TaskGroup, indexed: PlanIndex) -> Iterator[Breach]:
    places = sorted(_gathered(group, indexed))
    if len(places) > 1:
        tasks = [task for task in group.tasks if task in indexed.place]
        what = "an operator" if group.scope == SCOPE_OPERATOR else "a station"
        text = f"{_listed(tasks)} must share {what}, but are spread from {places[0]} to {places[-1]}"
        yield Breach(text, tasks, places[0].station, places[-1].station - places[0].station)


def _closed(closed: ClosedSide, indexed: PlanIndex) -> Iterator[Breach]:
    sides = [closed.side] if closed.side else [0, *SIDE_WORDS]
    if tasks := [task for side in sides for task in indexed.work.get(indexed.at(closed.station, side), [])]:
        place = indexed.at(closed.station, closed.side)
        yield Breach(f"{place} is closed, but has {_listed(tasks)}", tasks, closed.station)


def _gathered(group: TaskGroup, indexed: PlanIndex) -> dict[Place, list[str]]:
    """The group's tasks by operator or by station, as its scope says."""
    gathered: dict[Place, list[str]] = {}
    for task in group.tasks:
        if place := indexed.place.get(task):
            gathered.setdefault(place if group.scope == SCOPE_OPERATOR else indexed.at(place.station), []).append(task)
    return gathered


def _listed(names: list[str], noun: str = "task") -> str:
    if len(names) == 1:
        return f"{noun} {names[0]}"
    words = names if len(names) <= 10 else [*names[:9], f"{len(names) - 9} more"]
    return f"{noun}s {', '.join(words[:-1])} and {words[-1]}"
