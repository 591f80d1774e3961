"""A request's downtime, as mean times between breakdowns and to repair."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from taktline._station_names import station_label
from taktline._takt import time_in_unit
from taktline._text import time_with_unit
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Plan
from taktline.v1.simulating_pb2 import Downtime, SimulateRequest
from taktline_service.problem.reading import MILLION

NEVER_DOWN = math.inf, 0.0
_USUAL_REPAIR_SECONDS, _USUAL_REPAIR_CYCLES = 600, 10
_MOST_PER_UNIT = 100  # breakdowns


class Breakdowns(NamedTuple):
    """Between and repair, in millionths, of those that lose any time."""

    stations: dict[int, tuple[float, float]]
    tools: dict[str, tuple[float, float]]


NO_BREAKDOWNS = Breakdowns({}, {})


def read_breakdowns(request: SimulateRequest, plan: Plan) -> Breakdowns:
    """For a valid request. Raises `InvalidInputError` for a rate of breakdowns that can only be a slip."""
    line, found, faults = request.line, Breakdowns({}, {}), []
    ends = {each.number: max(load.end for side in each.sides for load in side.loads) for each in plan.stations}
    for index, entry in enumerate(request.downtime):
        between, repair = _times(entry, _usual_repair(line, plan))
        if not (between and repair):
            continue
        work = ends[entry.station] if entry.station else _longest_use(line, entry.tool)
        if between * _MOST_PER_UNIT < work:
            what = f"station {station_label(line.station_names, entry.station)}" if entry.station else entry.tool
            text = f"{what} would break down every {time_with_unit(line, between)}, over 100 times a unit"
            faults.append(FieldViolation(f"downtime[{index}]", f"{text}: is that the line's unit of time?"))
        if entry.station:
            found.stations[entry.station] = between * MILLION, repair * MILLION
        else:
            found.tools[entry.tool] = between * MILLION, repair * MILLION
    if faults:
        raise InvalidInputError(faults)
    return found


def downtime_assumptions(request: SimulateRequest, plan: Plan) -> Iterator[str]:
    if any(
        entry.availability < 100 and len(entry.ListFields()) == 2 for entry in request.downtime if entry.availability
    ):
        repair = time_with_unit(request.line, _usual_repair(request.line, plan))
        yield f"Where only an availability is given, a repair is taken to last {repair} on average."


def _usual_repair(line: Line, plan: Plan) -> float:
    return time_in_unit(_USUAL_REPAIR_SECONDS, line) or _USUAL_REPAIR_CYCLES * plan.cycle_time


def _longest_use(line: Line, tool: str) -> float:
    return max(max(task.times) for task in line.tasks if tool in task.needs)


def _times(entry: Downtime, usual_repair: float) -> tuple[float, float]:
    if not entry.HasField("availability"):
        return entry.between, entry.repair
    if entry.availability == 100:
        return 0, 0
    odds = entry.availability / (100 - entry.availability)
    if entry.HasField("between"):
        return entry.between, entry.between / odds
    repair = entry.repair if entry.HasField("repair") else usual_repair
    return repair * odds, repair
