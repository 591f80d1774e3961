"""What a workbook or a report keeps in order to be checked and solved again: the line, the settings and the plan."""

import base64
import re

from google.protobuf.message import DecodeError

from taktline._requests import assignment_of
from taktline._station_names import line_after
from taktline._takt import takt_time, with_units
from taktline.files.cells.problems import unreadable
from taktline.v1 import solving_pb2 as solving
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Evaluation
from taktline.v1.solving_pb2 import Result, SolveOptions, SolveRequest, SweepResult

_GOALS = (solving.OBJECTIVE_STATIONS, solving.OBJECTIVE_OPERATORS, solving.OBJECTIVE_SMOOTHNESS)
_TAG = '<meta name="taktline-request" content="'


def request_of(line: Line, outcome: Result | Evaluation | SweepResult, options: SolveOptions | None) -> SolveRequest:
    """The request that takes up where the outcome ended. Without a new plan, it keeps the starting plan."""
    request = SolveRequest(
        line=line_after(line, outcome), options=options_shown(outcome) if options is None else options
    )
    options = request.options
    options.ClearField("threads")  # they belong to a machine
    if isinstance(outcome, SweepResult):
        options.ClearField("time_limit_seconds")  # that of one point
    elif outcome.plan.stations:
        request.starting_plan.CopyFrom(assignment_of(outcome.plan))
    elif isinstance(outcome, Result) and outcome.before.plan.stations:
        request.starting_plan.CopyFrom(assignment_of(outcome.before.plan))
    if not any(map(options.HasField, ("cycle_time", "takt", "stations"))):
        options.MergeFrom(question_of(line))
    if options.HasField("takt"):
        options.takt.CopyFrom(with_units(options.takt, line))
    set_question(request.line, options)
    return request


def question_of(message: Line | SolveOptions) -> SolveOptions:
    """The cycle time and the number of stations, which put the question together."""
    return SolveOptions(
        cycle_time=message.cycle_time if message.HasField("cycle_time") else None,
        stations=message.stations if message.HasField("stations") else None,
    )


def set_question(line: Line, options: SolveOptions) -> None:
    """Makes the question the line's own, so that it holds wherever the line goes without its options."""
    line.ClearField("cycle_time")
    line.ClearField("stations")
    for field, value in question_of(options).ListFields():
        setattr(line, field.name, value)
    if cycle_time := takt_time(options.takt, line):
        line.cycle_time = cycle_time


def embed_request(page: str, request: SolveRequest) -> str:
    content = base64.b64encode(request.SerializeToString(deterministic=True)).decode()
    return page.replace("</head>", f'{_TAG}{content}">\n</head>', 1)


def embedded_request(data: bytes) -> SolveRequest | None:
    """None for any file but a report."""
    found = re.match(rb"\s*<", data) and re.search(re.escape(_TAG.encode()) + rb'([^"]*)("?)', data)
    if not found:
        return None
    try:
        if found[2]:
            return SolveRequest.FromString(base64.b64decode(found[1], validate=True))
    except (ValueError, DecodeError):
        pass
    raise unreadable("the report is damaged: use the workbook or the task table")


def options_shown(outcome: Result | Evaluation | SweepResult) -> SolveOptions:
    if isinstance(outcome, SweepResult):
        no_sharing = bool(outcome.points) and all(point.no_sharing for point in outcome.points)
        return SolveOptions(no_sharing=no_sharing, takt=outcome.takt if outcome.HasField("takt") else None)
    if isinstance(outcome, Evaluation):
        takt = outcome.takt if outcome.HasField("takt") else None
        cycle_time, stations = None if takt else outcome.plan.cycle_time or None, outcome.max_stations or None
        return SolveOptions(cycle_time=cycle_time, takt=takt, stations=stations, no_sharing=outcome.no_sharing)
    goal = next((objective for objective in reversed(outcome.objectives) if objective in _GOALS), None)
    goal = solving.OBJECTIVE_OUTPUT if outcome.HasField("output_choice") else goal
    options = SolveOptions(goal=goal, no_sharing=outcome.no_sharing, algorithm=outcome.algorithm)
    options.renumber_stations = outcome.HasField("renumbering")
    if outcome.caps.HasField("moves"):
        options.max_moves = outcome.caps.moves
    if outcome.caps.HasField("stations"):
        options.stations = outcome.caps.stations
    if outcome.HasField("takt"):
        options.takt.CopyFrom(outcome.takt)
    elif solving.OBJECTIVE_CYCLE_TIME not in outcome.objectives:
        if outcome.cycle_time:
            options.cycle_time = outcome.cycle_time
    elif outcome.station_count and not options.stations:  # release 1.0.0 recorded no caps
        options.stations = outcome.station_count
    return options
