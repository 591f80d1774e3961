"""Tasks that may be only at some stations, and tools that stand only at some."""

from collections import defaultdict
from collections.abc import Iterator

from taktline.v1.equipment_pb2 import AllowedStations, FixedTool
from taktline_service.checker.plan_index import PlanIndex
from taktline_service.checker.rules.breach import Breach, listed


def allowed_stations(allowed: AllowedStations, indexed: PlanIndex) -> Iterator[Breach]:
    if (place := indexed.place.get(allowed.task)) and place.station not in allowed.stations:
        labels = [indexed.at(number).label for number in sorted(set(allowed.stations))]
        wanted, found = listed(labels, "station"), indexed.at(place.station)
        off = min(abs(number - place.station) for number in allowed.stations)
        text = f"task {allowed.task} is allowed only at {wanted}, but is at {found}"
        yield Breach(text, [allowed.task], place.station, off)


def fixed_tool(tool: FixedTool, indexed: PlanIndex) -> Iterator[Breach]:
    working, lacking = set(tool.stations) - set(tool.down), defaultdict(list)
    for task in indexed.line.tasks:
        if tool.name in task.needs and (place := indexed.place.get(task.id)) and place.station not in working:
            lacking[place.station].append(task.id)
    for station, tasks in sorted(lacking.items()):
        why = "where it is out of service" if station in tool.down else "which does not have it"
        text = f"the tool {tool.name} is needed by {listed(tasks)} at {indexed.at(station)}, {why}"
        yield Breach(text, tasks, station)
