"""Pins, ranges of stations, closed sides and the cap on stations."""

from collections.abc import Iterator

from taktline.v1.line_pb2 import ClosedSide, Pin, StationRange
from taktline_service.checker.plan_index import SIDE_WORDS, PlanIndex
from taktline_service.checker.rules.breach import Breach, listed


def pin(pin: Pin, indexed: PlanIndex) -> Iterator[Breach]:
    if (place := indexed.place.get(pin.task)) is None:
        return
    off = abs(pin.station - place.station) if pin.station else 0
    if off or (pin.side and pin.side != place.side):
        wanted = indexed.at(pin.station, pin.side) if pin.station else f"the {SIDE_WORDS[pin.side]} side"
        yield Breach(f"task {pin.task} is pinned to {wanted}, but is at {place}", [pin.task], place.station, off)


def station_range(span: StationRange, indexed: PlanIndex) -> Iterator[Breach]:
    if span.task not in indexed.place:
        return
    station = indexed.place[span.task].station
    if station < span.first_station:
        text = f"task {span.task} must be at {indexed.at(span.first_station)} or later, but is at {indexed.at(station)}"
        yield Breach(text, [span.task], station, span.first_station - station)
    elif span.last_station and station > span.last_station:
        text = (
            f"task {span.task} must be at {indexed.at(span.last_station)} or earlier, but is at {indexed.at(station)}"
        )
        yield Breach(text, [span.task], station, station - span.last_station)


def closed_side(closed: ClosedSide, indexed: PlanIndex) -> Iterator[Breach]:
    sides = [closed.side] if closed.side else [0, *SIDE_WORDS]
    places = (indexed.at(closed.station, side, number) for side in sides for number in range(indexed.largest_crew))
    if tasks := list(dict.fromkeys(task for place in places for task in indexed.work.get(place, []))):
        place = indexed.at(closed.station, closed.side)
        yield Breach(f"{place} is closed, but has {listed(tasks)}", tasks, closed.station)


def max_stations(most: int, indexed: PlanIndex) -> Iterator[Breach]:
    def count_to(station: int) -> int:
        return station + sum(count - 1 for number, count in indexed.copies.items() if number <= station)

    last = max((place.station for place in indexed.work), default=0)
    if (count := count_to(last)) > most:
        beyond = {place for place in indexed.work if count_to(place.station) > most}
        counting = ", counting each bench" if count > last else ""
        text = f"the plan has {count} stations{counting}, but the line has room for {most}"
        yield Breach(text, [task for task, place in indexed.place.items() if place in beyond], last, count - most)
