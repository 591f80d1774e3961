"""The job calls over HTTP, and a job's report and workbook."""

import re
from functools import partial

from starlette.responses import Response
from starlette.routing import Route

from taktline._features import describe_lack
from taktline.v1 import jobs_pb2 as messages
from taktline_service.jobs.service import Jobs
from taktline_service.server.web import job_work
from taktline_service.server.web.downloads import DOWNLOADS, Download
from taktline_service.server.web.encoding import json_response
from taktline_service.server.web.events import Events
from taktline_service.server.web.file_workers import FileWorkers
from taktline_service.server.web.gateway import Call, Gateway
from taktline_service.server.web.parsing import parse_body, parse_parameters
from taktline_service.server.web.refusals import invalid


def job_routes(gateway: Gateway, jobs: Jobs, file_workers: FileWorkers) -> list[Route]:
    async def create(call: Call) -> Response:
        request = await parse_body(call, messages.CreateJobRequest, file_workers)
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

    async def export(download: Download, call: Call) -> Response:
        job = await jobs.get(call.caller, call.job_id, include_request=True)
        if job.unknown_features:  # The file would leave those terms out.
            raise invalid("id", describe_lack("this server", job.unknown_features))
        if not job.HasField("result"):
            raise invalid("id", f"job {job.id} has no result{'' if job.HasField('end_time') else ' yet'}")
        content = await file_workers.run(job_work.job_file, job.SerializeToString(), download.ending)
        return download.response(job.line_name, content)

    return [
        gateway.route("POST /v1/jobs", "CreateJob", create),
        gateway.route("GET /v1/jobs", "ListJobs", list_page, "state", "label", "pageSize", "pageToken"),
        gateway.route("GET /v1/jobs/{id}", "GetJob", get, "includeRequest"),
        gateway.route("DELETE /v1/jobs/{id}", "DeleteJob", delete),
        gateway.route("GET /v1/jobs/{id}/events", "WatchJob", watch, "afterSequence"),
        gateway.route("POST /v1/jobs/{id}/cancel", "CancelJob", cancel),
        *(gateway.route(f"GET /v1/jobs/{{id}}/{each.path}", each.method, partial(export, each)) for each in DOWNLOADS),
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
