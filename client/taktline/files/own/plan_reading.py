"""Reads a plan back, to check it or to start from it."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from taktline._changes.lines import model_names
from taktline._limits import MAX_PLACEMENTS
from taktline._requests import assignment_of
from taktline.errors import FieldViolation, InvalidInputError
from taktline.files.cells.problems import unreadable
from taktline.files.cells.sheet import TOP_ROWS, Sheet
from taktline.files.cells.sizes import check_count
from taktline.files.detection.sheets.excess import distinct_cells
from taktline.files.formats.message_json import json_to_message, load_json
from taktline.files.formats.sheets import is_workbook, read_sheets
from taktline.files.formats.text import decode, decode_leniently, read_bytes
from taktline.files.own.plan_csv import plan_header
from taktline.files.own.plan_sheets import plan_from_sheets
from taktline.files.own.plan_stations import PlanStations
from taktline.files.own.saved_request import embedded_request, options_shown
from taktline.files.own.workbook_line import holds_line, read_options
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment, Evaluation, Plan
from taktline.v1.solving_pb2 import Result, SolveOptions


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
    with _in_the_plan():
        data = source if isinstance(source, bytes) else read_bytes(Path(source))
        if request := embedded_request(data):
            assignment = _with_times(request.starting_plan, request.line)
            stations.take_saved(request.line.station_names)
        elif _is_json(data):
            assignment, _ = _from_json(decode(data))
        else:
            assignment = plan_from_sheets(read_sheets(data, excess=plan_excess), stations)
        if not assignment.placements:
            raise unreadable("it places no task")
    return assignment


def _with_times(plan: Assignment, line: Line) -> Assignment:
    """A report of release 1.1.0 has the times only in its line."""
    times = {task.id: task.times for task in line.tasks}
    for placement in plan.placements:
        if not placement.times:
            by_model = zip(model_names(line), times.get(placement.task, ()), strict=False)
            placement.times.update({model: time for model, time in by_model if time})
    return plan


def read_plan_options(path: Path) -> SolveOptions | None:
    """The settings under which a plan was made or checked, if its file has them."""
    with _in_the_plan():
        data = read_bytes(path)
        if request := embedded_request(data):
            return request.options
        if _is_json(data):
            return _from_json(decode(data))[1]
        sheets = read_sheets(data, excess=plan_excess) if is_workbook(data) else []
        return read_options(sheets) if holds_line(sheets) else None


@contextmanager
def _in_the_plan() -> Iterator[None]:
    try:
        yield
    except InvalidInputError as error:
        raise InvalidInputError(
            FieldViolation(field, f"in the plan: {description}") for field, description in error.violations
        ) from None


def _is_json(data: bytes) -> bool:
    return not is_workbook(data) and decode_leniently(data).lstrip().startswith(("{", "["))


def _from_json(text: str) -> tuple[Assignment, SolveOptions | None]:
    """The fields tell which message it is."""
    try:
        fields = load_json(text)
    except InvalidInputError:
        raise
    except (ValueError, RecursionError):
        fields = {}  # reading it as a result names the fault
    names = set(fields) if isinstance(fields, dict) else set()
    if "placements" in names:
        return json_to_message(text, Assignment()), None
    if "stations" in names:
        return assignment_of(json_to_message(text, Plan())), None
    if names & {"valid", "violations", "undecidedStations", "undecided_stations"}:
        return _shown(json_to_message(text, Evaluation()))
    if "against" in names:
        raise unreadable("it is a trade-off, with a plan for each point: write them with --plans, and pass one")
    if "points" in names:
        raise unreadable("it is a sweep, with a plan for each point: write them with --plans, and pass one")
    if "result" in names:  # a job
        text = json.dumps(fields["result"])
    return _shown(json_to_message(text, Result()))


def _shown(outcome: Result | Evaluation) -> tuple[Assignment, SolveOptions]:
    return assignment_of(outcome.plan), options_shown(outcome)


def plan_excess(sheet: Sheet) -> str:
    """Raises for a sheet of a plan that is too large. Other sheets are not counted."""
    if len(sheet.rows) > MAX_PLACEMENTS and not sheet.hidden and (header := plan_header(sheet)):
        titles = [header.cell(at).casefold() for at in range(len(header.cells))]
        rows = [row for row in sheet.rows[TOP_ROWS:] if row.cell(titles.index("station"))]
        check_count("placements", distinct_cells(rows, titles.index("task")), "the table")
        if "model" in titles:
            check_count("models", distinct_cells(rows, titles.index("model")), "the table")
    return ""
