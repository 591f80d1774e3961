"""What a file worker does with the page's jobs: asking for one, showing it, and writing its files."""

import json
from typing import Any

from google.protobuf.message import Message

from taktline._job_kinds import asked_in, options_of, outcome_of
from taktline.report import charts, headline, tables
from taktline.report.page import tone_of
from taktline.report.tables import cell_text
from taktline.report.wording import describe_result
from taktline.report.writing import export
from taktline.v1.jobs_pb2 import Job
from taktline.v1.line_pb2 import Side
from taktline.v1.scenarios_pb2 import Scenario
from taktline.v1.solving_pb2 import Result
from taktline_service.server.web.file_work import plan_file
from taktline_service.server.web.planning import as_planned, contents_of_files, request_for
from taktline_service.server.web.planning.locks import OperatorKey
from taktline_service.server.web.protobuf_json import to_json

_MOST_ROWS = 200


def job_request(scenario: bytes, moves_first: bool | None) -> bytes:
    """A `CreateJobRequest` as JSON."""
    return to_json(request_for(Scenario.FromString(scenario), moves_first=moves_first))


def job_file(stored: bytes, ending: str) -> bytes:
    job = Job.FromString(stored)
    if job.HasField("question"):
        return export(asked_in(job).line, outcome_of(job), ending, options=options_of(job))
    line, outcome, options = contents_of_files(job)
    return plan_file(line, job.result if ending == ".json" else outcome, ending, options)


def draw_job(stored: bytes, seen: bytes, with_request: bool) -> bytes:
    """The job as the planner asked it, with the report's words, claims and curve, as JSON.

    `seen` is its history so far.
    """
    job, locks, blamed = as_planned(Job.FromString(stored))
    line, result, ended = job.request.line, job.result, job.HasField("end_time")
    history = result.history or Result.FromString(seen).history
    has_plan = result.HasField("plan")
    sentences = describe_result(line, result, ended=ended) if has_plan or (ended and job.HasField("result")) else []
    findings = [
        tables.before_and_after(line, result),
        tables.broken_rules(line.station_names, result.before, "Faults of the starting plan"),
    ]
    drawing = {
        "locks": [_plain(lock) for lock in locks.messages()],
        "blamed": [_plain(lock) for lock in blamed.messages()],
        "kept": [
            *(_kept(operator, tasks, is_whole=True) for operator, tasks in locks.operators.items()),
            *(_kept(operator, [task], is_whole=False) for task, operator in locks.tasks.items()),
        ],
        "tone": tone_of(result),
        "sentences": sentences,
        "figures": [one._asdict() | {"value": cell_text(one.value)} for one in headline.key_figures(line, result)],
        "convergence": [charts.convergence_chart(result, history)] if has_plan and history else [],
        "findings": [_rows(table) for table in findings if ended and table.rows],
    }
    if not with_request:
        job.ClearField("request")
    return b'{"job":%s,"drawing":%s}' % (to_json(job), json.dumps(drawing).encode())


def _kept(operator: OperatorKey, tasks: list[str], *, is_whole: bool) -> dict[str, Any]:
    return {"station": operator.station, "side": Side.Name(operator.side), "tasks": tasks, "isWhole": is_whole}


def _plain(message: Message) -> Any:
    return json.loads(to_json(message))


def _rows(table: tables.Table) -> dict[str, Any]:
    rows = [[cell_text(cell) for cell in row] for row in table.rows[:_MOST_ROWS]]
    return {"title": table.title, "header": table.header, "rows": rows, "total": len(table.rows)}
