"""The plant's own rules. A task that the plan lacks breaks none of them: it is reported as missing."""

from collections.abc import Iterator
from typing import NamedTuple

from taktline.v1.line_pb2 import SCOPE_OPERATOR, ClosedSide, Line, Pin, Rule, StationRange, TaskGroup
from taktline.v1.plan_pb2 import VIOLATION_KIND_PLANT_RULE, Violation
from taktline_service.problem.checker.plan_index import SIDE_WORDS, Place, PlanIndex


class Breach(NamedTuple):
    text: str
    tasks: list[str]
    station: int
    stations_off: int = 0


def rule_violations(line: Line, indexed: PlanIndex) -> Iterator[Violation]:
    last = max((place.station for place in indexed.work), default=0)
    for index, rule in enumerate(line.rules):
        for breach in _breaches(rule, indexed, last):
            yield Violation(
                kind=VIOLATION_KIND_PLANT_RULE,
                message=breach.text,
                tasks=breach.tasks,
                amount=breach.stations_off,
                station=breach.station,
                rule_index=index,
            )


def _breaches(rule: Rule, indexed: PlanIndex, last: int) -> Iterator[Breach]:
    match rule.WhichOneof("kind"):
        case "pin" if rule.pin.task in indexed.place:
            yield from _pin(rule.pin, indexed.place[rule.pin.task])
        case "station_range" if rule.station_range.task in indexed.place:
            yield from _range(rule.station_range, indexed.place[rule.station_range.task].station)
        case "together":
            yield from _together(rule.together, indexed)
        case "apart":
            for place, tasks in _gathered(rule.apart, indexed).items():
                if len(tasks) > 1:
                    yield Breach(f"{_listed(tasks)} must be apart, but share {place}", tasks, place.station)
        case "closed_side":
            yield from _closed(rule.closed_side, indexed)
        case "max_stations" if last > rule.max_stations:
            beyond = [task for task, place in indexed.place.items() if place.station > rule.max_stations]
            text = f"the plan has {last} stations, but the line has room for {rule.max_stations}"
            yield Breach(text, beyond, last, last - rule.max_stations)


def _pin(pin: Pin, place: Place) -> Iterator[Breach]:
    off = abs(pin.station - place.station) if pin.station else 0
    if off or (pin.side and pin.side != place.side):
        wanted = Place(pin.station, pin.side) if pin.station else f"the {SIDE_WORDS[pin.side]} side"
        yield Breach(f"task {pin.task} is pinned to {wanted}, but is at {place}", [pin.task], place.station, off)


def _range(span: StationRange, station: int) -> Iterator[Breach]:
    if station < span.first_station:
        text = f"task {span.task} must be at station {span.first_station} or later, but is at station {station}"
        yield Breach(text, [span.task], station, span.first_station - station)
    elif span.last_station and station > span.last_station:
        text = f"task {span.task} must be at station {span.last_station} or earlier, but is at station {station}"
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
    if tasks := [task for side in sides for task in indexed.work.get(Place(closed.station, side), [])]:
        yield Breach(f"{Place(closed.station, closed.side)} is closed, but has {_listed(tasks)}", tasks, closed.station)


def _gathered(group: TaskGroup, indexed: PlanIndex) -> dict[Place, list[str]]:
    """The group's tasks by operator or by station, as its scope says."""
    gathered: dict[Place, list[str]] = {}
    for task in group.tasks:
        if place := indexed.place.get(task):
            gathered.setdefault(place if group.scope == SCOPE_OPERATOR else Place(place.station, 0), []).append(task)
    return gathered


def _listed(tasks: list[str]) -> str:
    if len(tasks) == 1:
        return f"task {tasks[0]}"
    words = tasks if len(tasks) <= 10 else [*tasks[:9], f"{len(tasks) - 9} more"]
    return f"tasks {', '.join(words[:-1])} and {words[-1]}"
