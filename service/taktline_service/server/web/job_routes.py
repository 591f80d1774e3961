"""The job calls over HTTP, and a job's report and workbook."""

import re
from functools import partial
from urllib.parse import quote

from starlette.responses import Response
from starlette.routing import Route

from taktline.v1 import jobs_pb2 as messages
from taktline_service.jobs.service import Jobs
from taktline_service.server.web import file_work
from taktline_service.server.web.encoding import json_response, parse_body, parse_parameters
from taktline_service.server.web.events import Events
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.refusals import invalid

WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# A report holds a caller's text, so it gets no script and none of this origin's storage.
_REPORT_POLICY = "sandbox allow-modals; default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def job_routes(gateway: Gateway, jobs: Jobs, file_workers: FileWorkers) -> list[Route]:
    async def create(call: Call) -> Response:
        request = await parse_body(call.body, messages.CreateJobRequest(), file_workers)
        return await json_response(messages.CreateJobResponse(job=await jobs.create(call.caller, request)))

    async def list_page(call: Call) -> Response:
        return await json_response(await jobs.list_page(call.caller, _list_request(call)))

    async def get(call: Call) -> Response:
        request = parse_parameters(call.request.query_params, messages.GetJobRequest())
        job = await jobs.get(call.caller, call.job_id, request.include_request)
        return await json_response(messages.GetJobResponse(job=job))

    async def watch(call: Call) -> Events:
        # The header wins, since an EventSource comes back to the URL that it began with.
        after = call.request.headers.get("last-event-id") or call.request.query_params.get("afterSequence", "0")
        if not re.fullmatch("[0-9]{1,18}", after):
            raise invalid("after_sequence", f"Last-Event-ID or afterSequence is {after[:100]!r}, not an event's number")
        return jobs.watch(call.caller, call.job_id, int(after))

    async def cancel(call: Call) -> Response:
        return await json_response(messages.CancelJobResponse(job=await jobs.cancel(call.caller, call.job_id)))

    async def delete(call: Call) -> Response:
        await jobs.delete(call.caller, call.job_id)
        return await json_response(messages.DeleteJobResponse())

    async def export(ending: str, media_type: str, disposition: str, call: Call) -> Response:
        job = await jobs.get(call.caller, call.job_id, include_request=True)
        if not job.HasField("result"):
            raise invalid("id", f"job {job.id} has no result{'' if job.HasField('end_time') else ' yet'}")
        name = quote(re.sub(r"[^\w -]+", "_", job.line_name)[:60].strip() or "line")
        headers = {
            "content-disposition": f"{disposition}; filename=\"plan{ending}\"; filename*=UTF-8''{name}-plan{ending}",
            "content-security-policy": _REPORT_POLICY,
        }
        return Response(
            await file_workers.run(file_work.job_file, job.SerializeToString(), ending), 200, headers, media_type
        )

    return [
        gateway.route("POST /v1/jobs", "CreateJob", create),
        gateway.route("GET /v1/jobs", "ListJobs", list_page, "state", "label", "pageSize", "pageToken"),
        gateway.route("GET /v1/jobs/{id}", "GetJob", get, "includeRequest"),
        gateway.route("DELETE /v1/jobs/{id}", "DeleteJob", delete),
        gateway.route("GET /v1/jobs/{id}/events", "WatchJob", watch, "afterSequence"),
        gateway.route("POST /v1/jobs/{id}/cancel", "CancelJob", cancel),
        gateway.route("GET /v1/jobs/{id}/report", "GetReport", partial(export, ".html", "text/html", "inline")),
        gateway.route(
            "GET /v1/jobs/{id}/workbook", "GetWorkbook", partial(export, ".xlsx", WORKBOOK_TYPE, "attachment")
        ),
    ]


def _list_request(call: Call) -> messages.ListJobsRequest:
    query = call.request.query_params
    request = parse_parameters({name: query[name] for name in query if name != "label"}, messages.ListJobsRequest())
    for label in query.getlist("label"):
        key, equals, value = label.partition("=")
        if not equals or key in request.labels:
            raise invalid("labels", f"write label=KEY=VALUE, once for each key, not {label[:100]!r}")
        request.labels[key] = value
    return request
