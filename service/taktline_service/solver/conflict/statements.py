"""Each kind of rule in a planner's words."""

from collections.abc import Sequence

from taktline._station_names import station_label
from taktline.v1.line_pb2 import SCOPE_OPERATOR, SIDE_LEFT, SIDE_RIGHT, Rule, StationRange
from taktline_service.problem.phrases import count, some_tasks, time_text

SIDE_NAMES = {SIDE_LEFT: "the left side", SIDE_RIGHT: "the right side"}


def statement(rule: Rule, names: Sequence[str]) -> str:
    match rule.WhichOneof("kind"):
        case "pin":
            return f"task {rule.pin.task} is pinned to {_place(names, rule.pin.station, rule.pin.side)}"
        case "station_range":
            return f"task {rule.station_range.task} must be at {_span(names, rule.station_range)}"
        case "together":
            place = "an operator" if rule.together.scope == SCOPE_OPERATOR else "a station"
            return f"{some_tasks(rule.together.tasks)} must share {place}"
        case "apart":
            places = "have different operators" if rule.apart.scope == SCOPE_OPERATOR else "be at different stations"
            return f"{some_tasks(rule.apart.tasks)} must {places}"
        case "closed_side":
            return f"{_place(names, rule.closed_side.station, rule.closed_side.side)} is closed"
        case "limit":
            return f"an operator may use {time_text(rule.limit.amount)} of {rule.limit.name} at most"
        case "tool":
            return f"only {count(rule.tool.stations, 'station')} may have the tool {rule.tool.name}"
        case _:
            return station_cap(rule.max_stations)


def station_cap(stations: int) -> str:
    return f"the line may have {count(stations, 'station')} at most"


def _place(names: Sequence[str], station: int, side: int) -> str:
    sides = [name for each, name in SIDE_NAMES.items() if each == side]
    return " of ".join([*sides, f"station {station_label(names, station)}"] if station else sides)


def _span(names: Sequence[str], span: StationRange) -> str:
    first, last = station_label(names, max(span.first_station, 1)), station_label(names, span.last_station)
    if not span.last_station:
        return f"station {first} or later"
    return f"station {first}" if first == last else f"one of stations {first} to {last}"
