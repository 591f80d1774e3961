"""Reads a plan back, to check it or to start from it."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from taktline._requests import assignment_of
from taktline.errors import FieldViolation, InvalidInputError
from taktline.files.grids import is_workbook, read_sheets
from taktline.files.message_json import json_to_message, load_json
from taktline.files.plan_sheets import plan_from_sheets
from taktline.files.plan_stations import PlanStations
from taktline.files.problems import unreadable
from taktline.files.saved_request import embedded_request
from taktline.files.tables.excess import plan_excess
from taktline.files.text import decode, decode_leniently, read_bytes
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment, Evaluation, Plan
from taktline.v1.solving_pb2 import Result


def read_plan(
    source: str | os.PathLike[str] | bytes,
    *,
    line: Line | None = None,
    stations_as: Literal["", "names", "numbers"] = "",
    on_note: Callable[[str], None] | None = None,
) -> Assignment:
    """Reads a plan from a path, or from a file's content: a CSV, a workbook, a report or protobuf JSON.

    Stations such as OP10 are looked up in `line`. If it has no names, it is given the plan's, and its rules follow.
    `stations_as` and `on_note` are as for `read_line`. Raises `InvalidInputError` with all the file's problems.
    """
    if stations_as not in ("", "names", "numbers"):
        raise unreadable(f"--stations-as: write names or numbers, not '{stations_as}'")
    stations = PlanStations(line or Line(), stations_as, on_note or (lambda text: None))
    try:
        data = source if isinstance(source, bytes) else read_bytes(Path(source))
        if request := embedded_request(data):
            assignment = request.starting_plan
            stations.take_saved(request.line.station_names)
        elif not is_workbook(data) and decode_leniently(data).lstrip().startswith(("{", "[")):
            assignment = _from_json(decode(data))
        else:
            assignment = plan_from_sheets(read_sheets(data, excess=plan_excess), stations)
        if not assignment.placements:
            raise unreadable("it places no task")
    except InvalidInputError as error:
        raise InvalidInputError(
            FieldViolation(field, f"in the plan: {description}") for field, description in error.violations
        ) from None
    return assignment


def _from_json(text: str) -> Assignment:
    """The fields tell which message it is."""
    try:
        fields = load_json(text)
    except InvalidInputError:
        raise
    except (ValueError, RecursionError):
        fields = {}  # reading it as a result names the fault
    names = set(fields) if isinstance(fields, dict) else set()
    if "placements" in names:
        return json_to_message(text, Assignment())
    if "stations" in names:
        return assignment_of(json_to_message(text, Plan()))
    if names & {"valid", "violations", "undecidedStations", "undecided_stations"}:
        return assignment_of(json_to_message(text, Evaluation()).plan)
    if "against" in names:
        raise unreadable("it is a trade-off, with a plan for each point: write them with --plans, and pass one")
    if "points" in names:
        raise unreadable("it is a sweep, with a plan for each cycle time: solve the line at the one that you want")
    if "result" in names:  # a job
        text = json.dumps(fields["result"])
    return assignment_of(json_to_message(text, Result()).plan)
