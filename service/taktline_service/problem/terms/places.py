"""Where tasks may be: pins, ranges of stations, closed sides and the cap on stations."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from taktline._station_names import station_label
from taktline.errors import FieldViolation
from taktline.v1.line_pb2 import Line, Pin, StationRange
from taktline_service.problem.arrays import EITHER, LEFT, NO_LIMIT, Ints
from taktline_service.problem.faults import Faults, range_faults, side_faults
from taktline_service.problem.features import Feature
from taktline_service.problem.limits import MAX_STATIONS
from taktline_service.problem.names import Names
from taktline_service.problem.phrases import SIDE_NAMES, station_cap
from taktline_service.problem.terms.equipment import allowed_stations
from taktline_service.problem.terms.term import Term, Uses, rules_of


def allowed_places(line: Line, index: dict[str, int]) -> tuple[Ints, Ints, Ints, dict[int, frozenset[int]]]:
    """The sides, first and last stations and allowed stations of `Problem`. A `Side` is also its mask."""
    sides: list[int] = [(task.side or EITHER) if line.two_sided else LEFT for task in line.tasks]
    first, last = [0] * len(index), [NO_LIMIT] * len(index)
    for rule in line.rules:
        if rule.HasField("pin"):
            task, low, high = index[rule.pin.task], rule.pin.station, rule.pin.station
            sides[task] &= rule.pin.side or EITHER
        elif rule.HasField("station_range"):
            span = rule.station_range
            task, low, high = index[span.task], span.first_station, span.last_station
        else:
            continue
        first[task] = max(first[task], low - 1)
        last[task] = min(last[task], high - 1 if high else NO_LIMIT)
    with_gaps = {}
    for task, stations in allowed_stations(line, index).items():
        left = frozenset(station for station in stations if first[task] <= station <= last[task])
        first[task], last[task] = min(left, default=1), max(left, default=0)
        if len(left) <= last[task] - first[task]:
            with_gaps[task] = left
    return np.array(sides, np.int64), np.array(first, np.int64), np.array(last, np.int64), with_gaps


def closed_places(line: Line) -> frozenset[tuple[int, int]]:
    whole = (0, 1) if line.two_sided else (0,)
    places = (rule.closed_side for rule in line.rules if rule.HasField("closed_side"))
    return frozenset(
        (place.station - 1, side) for place in places for side in ((place.side - 1,) if place.side else whole)
    )


def _uses(line: Line) -> Uses:
    for kind, words in (("pin", "pins"), ("station_range", "ranges of stations"), ("closed_side", "closed sides")):
        yield from ((field, words) for field, _ in islice(rules_of(line, kind), 1))


def _faults(line: Line, names: Names) -> Faults:
    for field, pin in rules_of(line, "pin"):
        yield from _pin_faults(field, pin, names, line.two_sided)
    for field, span in rules_of(line, "station_range"):
        yield from _range_faults(field, span, names, line)
    for field, closed in rules_of(line, "closed_side"):
        yield from range_faults(f"{field}.station", "the station to close", closed.station, 1, MAX_STATIONS)
        whose = f"closing station {station_label(line.station_names, closed.station)}"
        yield from side_faults(f"{field}.side", whose, closed.side, line.two_sided)
    for field, most in rules_of(line, "max_stations"):
        yield from range_faults(field, "the cap on stations", most, 1, MAX_STATIONS)


def _pin_faults(field: str, pin: Pin, names: Names, two_sided: bool) -> Faults:
    whose = f"the pin of task {pin.task[:200]}"
    if pin.task not in names.index:
        yield FieldViolation(f"{field}.task", f"a pin names task {names.unknown(pin.task)}")
    if pin.station:
        yield from range_faults(f"{field}.station", f"the station in {whose}", pin.station, 1, MAX_STATIONS)
    elif not pin.side:
        yield FieldViolation(field, f"{whose} names neither a station nor a side")
    yield from side_faults(f"{field}.side", whose, pin.side, two_sided)


def _range_faults(field: str, span: StationRange, names: Names, line: Line) -> Faults:
    task = f"task {span.task[:200]}"
    if span.task not in names.index:
        yield FieldViolation(f"{field}.task", f"a range of stations names task {names.unknown(span.task)}")
    for end, station in (("first", span.first_station), ("last", span.last_station)):
        if station:
            yield from range_faults(f"{field}.{end}_station", f"the {end} station for {task}", station, 1, MAX_STATIONS)
    if span.first_station > span.last_station > 0:
        first, last = (station_label(line.station_names, end) for end in (span.first_station, span.last_station))
        text = f"the range of {task} runs backwards, from station {first} to {last}"
        yield FieldViolation(field, text)


def _place(names: Sequence[str], station: int, side: int) -> str:
    sides = [name for each, name in SIDE_NAMES.items() if each == side]
    return " of ".join([*sides, f"station {station_label(names, station)}"] if station else sides)


def _span(names: Sequence[str], span: StationRange) -> str:
    first, last = station_label(names, max(span.first_station, 1)), station_label(names, span.last_station)
    if not span.last_station:
        return f"station {first} or later"
    return f"station {first}" if first == last else f"one of stations {first} to {last}"


PLACES = Term(
    Feature.PLACES,
    (),
    _uses,
    _faults,
    statements={
        "pin": lambda pin, names: f"task {pin.task} is pinned to {_place(names, pin.station, pin.side)}",
        "station_range": lambda span, names: f"task {span.task} must be at {_span(names, span)}",
        "closed_side": lambda closed, names: f"{_place(names, closed.station, closed.side)} is closed",
        "max_stations": lambda most, _: station_cap(most),
    },
)
