"""What a request means where it leaves something out, and its decimals as exact numbers."""

from fractions import Fraction
from itertools import chain

import numpy as np

from taktline._takt import takt_time
from taktline.v1.line_pb2 import Line
from taktline.v1.solving_pb2 import EvaluateRequest, SolveRequest, TradeOffRequest
from taktline_service.problem.arrays import Floats
from taktline_service.problem.limits import MAX_STATIONS

MILLION = 1_000_000


def millionths(time: float) -> int:
    return round(time * MILLION)


def exact(time: float) -> Fraction:
    return Fraction(millionths(time), MILLION)


def model_names(line: Line) -> tuple[str, ...]:
    return tuple(model.name for model in line.models) or ("default",)


def time_table(line: Line) -> Floats:
    """Times by task and model. A task with the wrong number of times gets none."""
    models = len(line.models) or 1
    rows = (task.times[:] if len(task.times) == models else [0.0] * models for task in line.tasks)
    return np.fromiter(chain.from_iterable(rows), np.float64).reshape(-1, models)


def question(request: SolveRequest) -> tuple[float | None, int | None]:
    """The cycle time and the number of stations that apply."""
    options = request.options
    source = options if any(map(options.HasField, ("cycle_time", "takt", "stations"))) else request.line
    given = source.cycle_time if source.HasField("cycle_time") else None
    return (
        takt_time(options.takt, request.line) if options.HasField("takt") else given,
        source.stations if source.HasField("stations") else None,
    )


def search_of(request: TradeOffRequest) -> SolveRequest:
    """What all searches of a trade-off share. With no question at all, the line keeps today's length."""
    search = SolveRequest(line=request.line, options=request.options, starting_plan=request.starting_plan)
    if question(search) == (None, None) and not search.options.HasField("takt"):
        length = max((placement.station for placement in request.starting_plan.placements), default=1)
        search.options.stations = min(max(length, 1), MAX_STATIONS)
    return search


def evaluation_stations(request: EvaluateRequest) -> int | None:
    """The line's own cap goes with the line's own cycle time, as in `question`."""
    if any(map(request.HasField, ("cycle_time", "takt", "stations"))):
        return request.stations or None
    line, made_for = request.line, millionths(request.assignment.cycle_time)
    return line.stations or None if made_for in (0, millionths(line.cycle_time)) else None


def evaluation_cycle_time(request: EvaluateRequest) -> float | None:
    if request.HasField("takt"):
        return takt_time(request.takt, request.line)
    sources = (request, request.assignment, request.line)
    return next((source.cycle_time for source in sources if source.HasField("cycle_time")), None)
