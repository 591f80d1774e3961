"""A plan's files as HTTP answers, and whose plan they can show."""

import re
from typing import NamedTuple
from urllib.parse import quote

from starlette.responses import Response

from taktline_service.server.web.bindings import BINDINGS, Binding
from taktline_service.server.web.file_work import WORK_SHEETS_ENDING

WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# A report holds a caller's text, so it gets no script and none of this origin's storage.
_REPORT_POLICY = "sandbox allow-modals; default-src 'none'; style-src 'unsafe-inline'; img-src data:"


class Download(NamedTuple):
    path: str  # the last part of its routes
    method: str  # its name in logs and metrics
    ending: str
    media_type: str
    disposition: str
    title: str  # for the OpenAPI description

    def response(self, title: str, content: bytes) -> Response:
        name, plan = quote(re.sub(r"[^\w -]+", "_", title)[:60].strip() or "line"), f"plan{self.ending}"
        headers = {
            "content-disposition": f"{self.disposition}; filename=\"{plan}\"; filename*=UTF-8''{name}-{plan}",
            "content-security-policy": _REPORT_POLICY,
        }
        return Response(content, 200, headers, self.media_type)


class Source(NamedTuple):
    """Where a plan comes from: the answer of an RPC, under whose path its files are, or else a posted `Scenario`."""

    name: str
    binding: Binding | None
    title: str

    def route(self, download: Download) -> str:
        return f"GET {self.binding.path}/{download.path}" if self.binding else f"POST /v1/{download.path}"


JOB = Source("Job", BINDINGS["GetJob"], "a job")
SCENARIO = Source("Scenario", BINDINGS["GetScenario"], "a stored scenario")
POSTED_SCENARIO = Source("PostedScenario", None, "a scenario with a request and a plan, which is not stored")
REVISION = Source("Revision", BINDINGS["GetRevision"], "a revision")
APPROVED_REVISION = Source("ApprovedRevision", BINDINGS["GetApprovedRevision"], "the revision in force")
SOURCES = (JOB, SCENARIO, POSTED_SCENARIO, REVISION, APPROVED_REVISION)

DOWNLOADS = (
    Download("report", "GetReport", ".html", "text/html", "inline", "report"),
    Download("workbook", "GetWorkbook", ".xlsx", WORKBOOK_TYPE, "attachment", "XLSX workbook"),
    Download("work-sheets", "GetWorkSheets", WORK_SHEETS_ENDING, "text/html", "inline", "printable work sheets"),
    Download("plan.csv", "GetPlanCsv", ".csv", "text/csv", "attachment", "CSV table"),
    Download("plan.json", "GetPlanJson", ".json", "application/json", "attachment", "JSON file"),
)
