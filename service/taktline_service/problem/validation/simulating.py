"""Faults in a request for a simulation."""

from taktline._station_names import station_label
from taktline._takt import takt_faults
from taktline.errors import FieldViolation, InvalidInputError
from taktline.v1.line_pb2 import Takt
from taktline.v1.simulating_pb2 import FLOW_UNPACED, Distribution, Downtime, Flow, SimulateRequest
from taktline_service.problem.faults import Faults, range_faults, shown
from taktline_service.problem.features import STRAIGHT, Feature
from taktline_service.problem.limits import MAX_ID_LENGTH, MAX_UNITS
from taktline_service.problem.phrases import count, listing
from taktline_service.problem.request_features import unsupported
from taktline_service.problem.validation import validate_evaluation
from taktline_service.problem.validation.options import RANGES
from taktline_service.problem.validation.orders import unknown_model_faults
from taktline_service.problem.validation.sequencing import plan_request

# The lines that work as `SimulateRequest` says.
SIMULATED = STRAIGHT.plus(Feature.EQUIPMENT, Feature.OTHER_DEMANDS, Feature.PEOPLE)

MAX_BUFFER_PLACES, MAX_PLACED_BUFFERS = 10_000, 1_000
MAX_DOWNTIME_ENTRIES = 10_000
_LONGEST_MEAN = 10**12
_RANGES = {
    "precision": ("the precision in percent", 0.001, 50),
    "place_buffers": ("the number of buffer places", 0, MAX_PLACED_BUFFERS),
    **{name: RANGES[name] for name in ("time_limit_seconds", "threads")},
}


def validate_simulation(request: SimulateRequest) -> None:
    """Raises `InvalidInputError` for all that shows without scheduling the plan."""
    faults = [*unsupported(request.line, SIMULATED, "a line cannot be simulated"), *_setting_faults(request)]
    try:
        validate_evaluation(plan_request(request))
    except InvalidInputError as error:
        faults += error.violations
    if request.assignment.placements and not any(fault.field.startswith("assignment") for fault in faults):
        stations = max(placement.station for placement in request.assignment.placements)
        faults += [*_buffer_faults(request, stations), *_downtime_faults(request, stations)]
    if faults:
        raise InvalidInputError(dict.fromkeys(faults))


def _setting_faults(request: SimulateRequest) -> Faults:
    for field, value in request.ListFields():
        if field.name in _RANGES:
            what, low, high = _RANGES[field.name]
            yield from range_faults(field.name, what, value, low, high)
    if request.flow not in Flow.values():
        yield FieldViolation("flow", f"flow {request.flow} is unknown")
    if request.distribution not in Distribution.values():
        yield FieldViolation("distribution", f"distribution {request.distribution} is unknown")
    yield from range_faults("order", "the number of units in the order", len(request.order), 0, MAX_UNITS)
    yield from unknown_model_faults(request.line, request.order, "order")
    if request.HasField("target"):
        # A target may leave out what a takt needs.
        has_units = request.target.HasField("units_per_day") or request.target.HasField("units_per_shift")
        whole = Takt(units_per_day=None if has_units else 1, working_minutes=1)
        whole.MergeFrom(request.target)
        yield from takt_faults(whole, request.line, "target")


def _buffer_faults(request: SimulateRequest, stations: int) -> Faults:
    buffers, names = request.buffers, request.line.station_names
    if request.flow != FLOW_UNPACED and (any(buffers) or request.place_buffers):
        field = "place_buffers" if request.place_buffers else "buffers"
        yield FieldViolation(field, "a paced line has no buffers: make the flow unpaced (--flow unpaced)")
    if buffers and request.HasField("place_buffers"):
        yield FieldViolation("place_buffers", "give the buffers or a number of places to find for them, not both")
    if stations == 1 and request.place_buffers:
        yield FieldViolation("place_buffers", "a line of one station has nowhere to put a buffer")
    if buffers and len(buffers) != stations - 1:
        text = f"{count(len(buffers), 'buffer')} for {count(stations, 'station')}"
        yield FieldViolation("buffers", f"{text}: give {stations - 1}, one after each station but the last")
        return
    for number, places in enumerate(buffers, 1):
        yield from range_faults("buffers", f"the buffer after station {station_label(names, number)}", places, 0)
    yield from range_faults("buffers", "the number of places", sum(map(abs, buffers)), 0, MAX_BUFFER_PLACES)


def _downtime_faults(request: SimulateRequest, stations: int) -> Faults:
    line, seen = request.line, set()
    tools = list(dict.fromkeys(tool for task in line.tasks for tool in task.needs))
    yield from range_faults("downtime", "the number of entries", len(request.downtime), 0, MAX_DOWNTIME_ENTRIES)
    for index, entry in enumerate(request.downtime[:MAX_DOWNTIME_ENTRIES]):
        field, kind = f"downtime[{index}]", entry.WhichOneof("of")
        what = f"tool '{entry.tool[:MAX_ID_LENGTH]}'"
        if kind is None:
            yield FieldViolation(field, "each downtime must name a station or a tool")
            continue
        if kind == "station":
            what = f"station {station_label(line.station_names, entry.station)}"
            if not 1 <= entry.station <= stations:
                text = f"there is downtime for {what}, but the plan has {count(stations, 'station')}"
                yield FieldViolation(f"{field}.station", text)
        elif entry.tool not in tools:
            known = f"the tasks need {listing(tools)}" if tools else "name it in the tasks' column needs"
            yield FieldViolation(f"{field}.tool", f"there is downtime for {what}, which no task needs: {known}")
        if what in seen:
            yield FieldViolation(field, f"the downtime of {what} is given twice")
        seen.add(what)
        yield from _mean_faults(entry, field, what)


def _mean_faults(entry: Downtime, field: str, what: str) -> Faults:
    given = [name for name in ("between", "repair", "availability") if entry.HasField(name)]
    yield from range_faults(
        f"{field}.between", f"the time between breakdowns of {what}", entry.between, 0, _LONGEST_MEAN
    )
    yield from range_faults(f"{field}.repair", f"the repair time of {what}", entry.repair, 0, _LONGEST_MEAN)
    if "availability" in given and not 1 < entry.availability <= 100:
        text = f"the availability of {what} is {shown(entry.availability)}"
        yield FieldViolation(f"{field}.availability", f"{text}, but must be a percentage above 1 and at most 100")
    never = given == ["between"] and not entry.between
    if len(given) != 2 and given != ["availability"] and not never:
        text = "two of the time between breakdowns, the repair time and the availability, or the last alone"
        yield FieldViolation(field, f"the downtime of {what} needs {text}")
