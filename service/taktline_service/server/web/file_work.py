"""What file workers do. Messages come and go in their wire format."""

import importlib
import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from google.protobuf import json_format
from google.protobuf.message import Message

from taktline.errors import FieldViolation
from taktline.files import LineFile, LineFileError, ReadOptions, Upload, read_line_file
from taktline.report.clean_table import write_line
from taktline.report.wording import describe_line
from taktline.report.writing import export, export_work_sheets
from taktline.v1.line_pb2 import Line
from taktline.v1.plan_pb2 import Assignment, Evaluation
from taktline.v1.sequencing_pb2 import LaunchOrder
from taktline.v1.solving_pb2 import Result, SolveOptions
from taktline_service.problem.validation import reading_faults
from taktline_service.server.web.protobuf_json import from_json
from taktline_service.server.web.reading_doubts import describe_doubts, describe_remedies

WORK_SHEETS_ENDING = "-work-sheets.html"
_MOST_PROBLEMS = 200


def parse_json(proto_file: str, message_name: str, body: bytes) -> bytes:
    # A worker has loaded only the messages that its earlier work needed.
    module = importlib.import_module(f"{proto_file.removesuffix('.proto').replace('/', '.')}_pb2")
    message: Message = from_json(getattr(module, message_name), body)
    return message.SerializeToString()


def plan_file(line: Line, outcome: Result | Evaluation, ending: str, options: SolveOptions) -> bytes:
    if ending == WORK_SHEETS_ENDING:
        return export_work_sheets(line, outcome)
    return export(line, outcome, ending, options=options)


def read_upload(upload: Upload, options: ReadOptions, cycle_time: float | None) -> bytes:
    """How a file was read, and all that is wrong with it, as JSON."""
    notes: list[str] = []
    try:
        table = read_line_file(upload, options, on_note=notes.append)
    except LineFileError as error:
        problems = [*error.violations, *map(error.locate, _faults(error.partial, cycle_time) if error.partial else ())]
        remedies = [describe_remedies(fault.remedies) for fault in error.faults[:_MOST_PROBLEMS]]
        found: dict[str, Any] = {"notes": notes}
    else:
        problems = [table.locate(fault) for fault in _faults(table.line, cycle_time)]
        remedies, found = [], _describe_table(table) | describe_doubts(table)
    texts = [problem.description for problem in problems[:_MOST_PROBLEMS]]
    if len(problems) > _MOST_PROBLEMS:
        texts.append(f"{len(problems) - _MOST_PROBLEMS:,} more problems are not shown")
    remedies += [[]] * (len(texts) - len(remedies))
    return json.dumps({**found, "problems": texts, "remedies": remedies}).encode()


def clean_table(upload: Upload, options: ReadOptions) -> bytes:
    table = read_line_file(upload, options)
    with TemporaryDirectory() as folder:
        write_line(path := Path(folder, "line.xlsx"), table.line, table.starting_plan, options=table.options)
        return path.read_bytes()


def _faults(line: Line, cycle_time: float | None) -> list[FieldViolation]:
    """The table's current stations do not count, since the page can balance without them."""
    return reading_faults(line, Assignment(), cycle_time)


def launch_order_csv(launch_order: bytes) -> bytes:
    return export(Line(), LaunchOrder.FromString(launch_order), ".csv")


def _describe_table(table: LineFile) -> dict[str, Any]:
    return {
        "line": json_format.MessageToDict(table.line),
        "startingPlan": table.starting_plan and json_format.MessageToDict(table.starting_plan),
        "options": table.options and json_format.MessageToDict(table.options),
        "about": describe_line(table.line),
        "columns": [column._asdict() for column in table.columns],
        "taskRows": table.task_rows,
        "skippedRows": [row._asdict() for row in table.skipped_rows],
        "mapping": table.mapping,
    }
